#include "tests/support/guard.h"

#include <criterion/criterion.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/memory.h"
#include "runtime/plan.h"

enum { GUARD_BYTES = 1 << 20 }; /* wide enough that a stray stride does not step over it */

/* qemu-user refuses a range of no pages. */
static void protect(const Guarded *buffer, int protection) {
    if (buffer->page_bytes)
        cr_assert_eq(mprotect(buffer->pages, buffer->page_bytes, protection), 0);
}

Guarded guarded_new(size_t bytes, GuardSide side, size_t gap) {
    Guarded buffer = {.bytes = bytes,
                      .page_bytes = round_up(bytes + gap, (size_t)sysconf(_SC_PAGESIZE))};
    unsigned char *all = mmap(NULL, buffer.page_bytes + 2 * GUARD_BYTES, PROT_NONE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    cr_assert_neq(all, MAP_FAILED);
    buffer.pages = all + GUARD_BYTES;
    protect(&buffer, PROT_READ | PROT_WRITE);
    memset(buffer.pages, UNTOUCHED, buffer.page_bytes);
    buffer.data = buffer.pages + (side == GUARD_START ? gap : buffer.page_bytes - bytes - gap);
    return buffer;
}

void guarded_protect(const Guarded *buffer) { protect(buffer, PROT_READ); }

static bool is_untouched(const unsigned char *from, const unsigned char *to) {
    return from == to || (*from == UNTOUCHED && !memcmp(from, from + 1, (size_t)(to - from) - 1));
}

void guarded_free(Guarded *buffer) {
    if (!buffer->pages) return;
    const unsigned char *data = buffer->data;
    cr_assert(is_untouched(buffer->pages, data), "a write fell before a buffer");
    cr_assert(is_untouched(data + buffer->bytes, buffer->pages + buffer->page_bytes),
              "a write fell after a buffer");
    munmap(buffer->pages - GUARD_BYTES, buffer->page_bytes + 2 * GUARD_BYTES);
    *buffer = (Guarded){0};
}

#if defined(__x86_64__)
/* Calls `code` with a mark in each callee-saved register, and counts the marks that are lost. */
int count_clobbered(const void *in, void *out, void *work, const void *tables,
                    const RoutineExtras *extras, RoutineCode *code);
__asm__(".pushsection .text\n"
        "count_clobbered:\n"
        "    mov $0x5a17c0dedeadbeef, %rax\n"
        "    .irp saved, rbx, rbp, r12, r13, r14, r15\n"
        "    push %\\saved\n"
        "    mov %rax, %\\saved\n"
        "    rol $8, %rax\n"
        "    .endr\n"
        "    push %rax\n" /* aligns the stack */
        "    call *%r9\n"
        "    pop %rcx\n"
        "    xor %eax, %eax\n"
        "    .irp saved, r15, r14, r13, r12, rbp, rbx\n"
        "    ror $8, %rcx\n"
        "    xor %rcx, %\\saved\n"
        "    neg %\\saved\n" /* carries unless it is zero */
        "    adc $0, %eax\n"
        "    pop %\\saved\n"
        "    .endr\n"
        "    ret\n"
        ".popsection");
#elif defined(__aarch64__)
/* The same, where each register's mark is its own number. */
int count_clobbered(const void *in, void *out, void *work, const void *tables,
                    const RoutineExtras *extras, RoutineCode *code);
__asm__(".pushsection .text\n"
        ".balign 4\n"
        "count_clobbered:\n"
        "    .irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30\n"
        "    str x\\n, [sp, -16]!\n"
        "    mov x\\n, \\n\n"
        "    .endr\n"
        "    .irp n, 8, 9, 10, 11, 12, 13, 14, 15\n"
        "    str d\\n, [sp, -16]!\n"
        "    fmov d\\n, \\n\\().0\n"
        "    .endr\n"
        "    blr x5\n"
        "    mov x0, 0\n"
        "    mov x30, 30\n" /* the call itself changed it */
        "    .irp n, 15, 14, 13, 12, 11, 10, 9, 8\n"
        "    fmov d0, \\n\\().0\n"
        "    fcmp d0, d\\n\n"
        "    cinc x0, x0, ne\n"
        "    ldr d\\n, [sp], 16\n"
        "    .endr\n"
        "    .irp n, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19\n"
        "    cmp x\\n, \\n\n"
        "    cinc x0, x0, ne\n"
        "    ldr x\\n, [sp], 16\n"
        "    .endr\n"
        "    ret\n"
        ".popsection");
#else
static int count_clobbered(const void *in, void *out, void *work, const void *tables,
                           const RoutineExtras *extras, RoutineCode *code) {
    code(in, out, work, tables, extras);
    return 0;
}
#endif

void call_watched(RoutineCode *code, const void *in, void *out, void *work, const void *tables,
                  const RoutineExtras *extras) {
    const int clobbered = count_clobbered(in, out, work, tables, extras, code);
    cr_assert_eq(clobbered, 0, "a routine changed %d callee-saved registers", clobbered);
}

Guarded guarded_aligned(size_t bytes, GuardSide side) {
    return guarded_new(bytes, side, side == GUARD_END ? round_up(bytes, CACHE_LINE) - bytes : 0);
}

void execute_watched(const fftc_plan *plan, const void *in, const void *in_imag, void *out,
                     void *out_imag, GuardSide side) {
    const Kernel *kernel = &plan->compiled->kernel;
    Guarded work = guarded_aligned(kernel->work_bytes, side),
            local = guarded_aligned(kernel->local_bytes, side),
            tables = guarded_aligned(plan->info.table_bytes, side);
    memcpy(tables.data, kernel->tables, tables.bytes);
    guarded_protect(&tables);
    for (int i = 0; i < kernel->routine_count; i++) {
        const RoutineExtras extras = {.in_imag = in_imag,
                                      .out_imag = out_imag,
                                      .local = local.data,
                                      .last = kernel->routines[i].iterations,
                                      .routine = i};
        call_watched(kernel->routines[i].code, in, out, work.data, tables.data, &extras);
    }
    guarded_free(&work);
    guarded_free(&local);
    guarded_free(&tables);
}
