#include "codegen/loaders/jit.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "codegen/targets/list.h"
#include "codegen/targets/machine.h"
#include "codegen/targets/unit.h"
#include "runtime/memory.h"
#include "runtime/stream/stream.h"
#include "templates/templates.h"

static const char UNIT_NAME[] = "fftc_jit";

const char *fftc_route_name(fftc_route route) {
    static const char *const NAMES[] = {"auto", "encoded", "portable", "compiler", "none"};
    return (unsigned)route <= FFTC_ROUTE_NONE ? NAMES[route] : "unknown";
}

Route choose_route(Arena *arena, fftc_isa id, fftc_route route) {
    const bool native = id == FFTC_ISA_NATIVE;
    const Isa *isa = native ? native_isa() : find_isa(id);
    if (!isa || (unsigned)route > FFTC_ROUTE_NONE)
        fail(arena, FFTC_ERROR_ARGUMENT, "there is no instruction set %d or no route %d", (int)id,
             (int)route);
    if (route == FFTC_ROUTE_NONE) return (Route){isa, route};
    if (!isa->runs_here())
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "this CPU cannot run %s code; it can still be generated, on the route 'none'",
             isa->name);
    if (route == FFTC_ROUTE_COMPILER) return (Route){isa, route};
    const char *obstacle = libtcc_obstacle();
    if (route == FFTC_ROUTE_AUTO) {
        if (obstacle || (!native && !isa->encoder && !isa->dialect->plain))
            return (Route){isa, FFTC_ROUTE_COMPILER};
        route = isa->encoder ? FFTC_ROUTE_ENCODED : FFTC_ROUTE_PORTABLE;
    }
    if (obstacle)
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "the %s route cannot work because %s; use the compiler route", fftc_route_name(route),
             obstacle);
    if (native && route == FFTC_ROUTE_PORTABLE) isa = &PORTABLE_ISA;
    if (route == FFTC_ROUTE_ENCODED ? !isa->encoder : !isa->dialect->plain)
        fail(arena, FFTC_ERROR_UNSUPPORTED, "the %s route cannot load %s code",
             fftc_route_name(route), isa->name);
    return (Route){isa, route};
}

const char *routine_symbol(Arena *arena, int number) {
    return formatted(arena, "%s%d", UNIT_NAME, number);
}

/* As a string, which libtcc reads twice as fast as its assembler reads numbers. */
static void print_bytes(Text *text, const char *bytes, size_t count) {
    for (size_t start = 0; start < count; start += CACHE_LINE) {
        char line[4 * CACHE_LINE + 8] = "\n    \"", *end = strchr(line, 0);
        for (size_t i = start; i < start + CACHE_LINE; i++) {
            const unsigned char byte = (unsigned char)bytes[i];
            const bool plain = byte >= '@' && byte <= '~' && byte != '\\';
            *end++ = (char)(plain ? byte : '\\');
            for (int shift = 6; !plain && shift >= 0; shift -= 3)
                *end++ = (char)('0' + (byte >> shift & 7));
        }
        *end++ = '"';
        text_bytes(text, line, (size_t)(end - line));
    }
}

/* Each routine is a whole number of cache lines, so the arrays follow each other with no gap. */
static const char *encoded_source(Arena *arena, const Program *program) {
    const MachineCode code = encode_program(arena, program);
    Text text = {.arena = arena};
    text_reserve(&text, 4 * code.bytes.length);
    for (int i = 0; i < program->routine_count; i++) {
        const size_t end = i + 1 < program->routine_count ? code.entries[i + 1] : code.bytes.length;
        text_format(&text, "__attribute__((section(\".text\"), aligned(64))) const char %s[%zu] =",
                    routine_symbol(arena, i), end - code.entries[i]);
        print_bytes(&text, code.bytes.data + code.entries[i], end - code.entries[i]);
        text_add(&text, ";\n");
    }
    return text.data;
}

const char *jit_source(Arena *arena, const Program *program, fftc_route route) {
    if (route == FFTC_ROUTE_ENCODED) return encoded_source(arena, program);
    const Unit unit = {arena, program, UNIT_NAME, TABLES_GIVEN, true};
    Text text = {.arena = arena}, extras = {.arena = arena};
    text_add(&text,
             route == FFTC_ROUTE_COMPILER
                 ? "#include <stddef.h>\n#include <stdint.h>\n"
                 : "typedef long ptrdiff_t;\ntypedef int int32_t;\ntypedef long long int64_t;\n");
    print_unit(&text, &unit);
    for (const Routine *routine = program->routines; routine; routine = routine->next) {
        extras.length = 0;
        text_add(&extras, "");
        for (Buffer buffer = BUFFER_IN_IMAG; buffer < BUFFER_COUNT; buffer++)
            if (uses_buffer(routine->body, buffer))
                text_format(&extras, "    void *%s = *(void *const *)(extras + %d);\n",
                            buffer_name(buffer), buffer - BUFFER_IN_IMAG);
        if (is_driven(routine))
            text_format(&extras, "    const ptrdiff_t first = extras[%zu], last = extras[%zu];\n",
                        offsetof(RoutineExtras, first) / 8, offsetof(RoutineExtras, last) / 8);
        expand_template(&text, &unit, TEMPLATE_ENTRY,
                        (const char *[]){"NUMBER", formatted(arena, "%d", routine->id), "EXTRAS",
                                         extras.data, "CALL", routine_call(&unit, routine), NULL});
    }
    return text.data;
}

/* Profiling is an aid, so a map that cannot be written is no error. */
static void add_to_perf_map(Arena *arena, const Kernel *kernel, const char *name) {
    const char *line = formatted(arena, "%" PRIxPTR " %zx fftc %s\n", (uintptr_t)kernel->mapping,
                                 kernel->mapping_bytes, name);
    const int file = open(formatted(arena, "/tmp/perf-%ld.map", (long)getpid()),
                          O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file < 0) return;
    (void)!write(file, line, strlen(line));
    close(file);
}

/* Arithmetic takes as long on zeros, so a draft needs only the tables that steer its accesses. */
static void fill_tables(const Program *program, char *memory) {
    if (program->draft) memset(memory, 0, program->table_bytes);
    for (const Table *table = program->tables; table; table = table->next)
        if (!program->draft || holds_offsets(table))
            fill_table(table, program->target.type, memory + table->offset);
}

void load_program(Arena *arena, const Program *program, fftc_route route, const char *perf_name,
                  Kernel *kernel) {
    kernel->work_bytes = program->work_bytes;
    kernel->local_bytes = program->local_bytes;
    if (program->streaming) {
        kernel->streaming = malloc(sizeof *kernel->streaming);
        if (!kernel->streaming) fail(arena, FFTC_ERROR_MEMORY, "out of memory for a plan");
        *kernel->streaming = *program->streaming;
    }
    if (route == FFTC_ROUTE_NONE) return;
    kernel->routine_count = program->routine_count;
    kernel->routines = calloc((size_t)program->routine_count + 1, sizeof *kernel->routines);
    kernel->tables = alloc_huge(program->table_bytes);
    if (!kernel->routines || !kernel->tables)
        fail(arena, FFTC_ERROR_MEMORY, "out of memory for %zu bytes of tables",
             program->table_bytes);
    for (const Routine *routine = program->routines; routine; routine = routine->next)
        kernel->routines[routine->id].iterations = routine->iterations;
    if (route == FFTC_ROUTE_COMPILER)
        load_with_compiler(arena, jit_source(arena, program, route),
                           program->target.isa->compiler_flags, kernel);
    else if (route == FFTC_ROUTE_ENCODED && program->draft)
        load_encoded_draft(arena, program, kernel);
    else
        load_with_libtcc(arena, jit_source(arena, program, route), kernel);
    fill_tables(program, kernel->tables);
    if (perf_name && kernel->mapping_bytes) add_to_perf_map(arena, kernel, perf_name);
}

typedef struct {
    const Program *program;
    void *array;
    Kernel kernel;
} Once;

static void load_and_run(Arena *arena, void *context) {
    Once *once = context;
    Kernel *kernel = &once->kernel;
    load_program(arena, once->program, FFTC_ROUTE_ENCODED, NULL, kernel);
    char *work = arena_alloc(arena, kernel->work_bytes + CACHE_LINE, 1);
    kernel->routines->code(NULL, once->array, work + -(uintptr_t)work % CACHE_LINE, kernel->tables,
                           NULL);
}

void run_encoded_once(Arena *arena, const Program *helper, void *array) {
    Once once = {.program = helper, .array = array};
    const fftc_status status = arena_try(arena, load_and_run, &once);
    kernel_release(&once.kernel);
    insist(arena, status);
}
