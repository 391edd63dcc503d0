#include "codegen/loaders/jit.h"

#include <stdlib.h>
#include <string.h>

#include "codegen/targets/machine.h"
#include "runtime/memory.h"
#include "runtime/os/os.h"
#include "runtime/stream/stream.h"

/* Encoded code needs no relocation, so it can be copied straight into a mapping. */
static void load_directly(Arena *arena, const Program *program, Kernel *kernel) {
    const MachineCode code = encode_program(arena, program);
    char *pages = map_pages(code.bytes.length, true);
    if (!pages) fail(arena, FFTC_ERROR_MEMORY, "out of memory for compiled code");
    kernel->mapping = memcpy(pages, code.bytes.data, code.bytes.length);
    kernel->mapping_bytes = kernel->code_bytes = code.bytes.length;
    for (int i = 0; i < kernel->routine_count; i++) set_routine(kernel, i, pages + code.entries[i]);
}

static void load_with_compiler(Arena *arena, const Program *program, Kernel *kernel) {
    kernel->unload = close_library;
    insist(arena, compile_library(jit_source(arena, program, FFTC_ROUTE_COMPILER),
                                  program->target.isa->compiler_flags, &kernel->owner,
                                  &kernel->code_bytes));
    for (int i = 0; i < kernel->routine_count; i++)
        if (!set_routine(kernel, i, library_symbol(kernel->owner, routine_symbol(arena, i))))
            fail(arena, FFTC_ERROR_SYSTEM, "cannot load the compiled code: it lacks routine %d", i);
}

/* libtcc takes longer to read encoded bytes than the encoder does to write them. */
static void load_code(Arena *arena, const Program *program, fftc_route route, Kernel *kernel) {
    const bool direct = program->draft || program->hurried || LIBTCC_KIND == LIBTCC_ABSENT;
    if (route == FFTC_ROUTE_COMPILER)
        load_with_compiler(arena, program, kernel);
    else if (route == FFTC_ROUTE_ENCODED && direct)
        load_directly(arena, program, kernel);
    else
        load_with_libtcc(arena, jit_source(arena, program, route), kernel);
    if (kernel->mapping && !make_executable(kernel->mapping, kernel->mapping_bytes))
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "the system refuses executable memory; use the compiler route");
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
    load_code(arena, program, route, kernel);
    fill_tables(program, kernel->tables);
    if (perf_name && kernel->mapping)
        add_to_perf_map(kernel->mapping, kernel->mapping_bytes, perf_name);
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
