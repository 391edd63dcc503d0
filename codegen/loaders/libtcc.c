/* Compiles a unit with libtcc. The unit includes and links nothing, so no file is needed. libtcc
 * has global state, and the first use of its own lock can race, so all calls are under ours. */
#include <libtcc.h>
#include <stdio.h>

#include "codegen/loaders/jit.h"
#include "runtime/memory.h"
#include "runtime/os/os.h"

enum { MESSAGE_BYTES = 200 };

typedef struct {
    const char *source, **symbols;
    Kernel *kernel;
    bool loaded;
    char message[MESSAGE_BYTES];
} Job;

static void keep_message(void *message, const char *text) {
    (void)snprintf(message, MESSAGE_BYTES, "%s", text);
}

#ifdef TCC_RELOCATE_AUTO
/* Until 2024, libtcc relocates into a mapping of ours, and the state can go. */
static bool compile_and_place(TCCState *state, const char *source, Kernel *kernel) {
    const int bytes = tcc_compile_string(state, source) < 0 ? 0 : tcc_relocate(state, NULL);
    if (bytes <= 0) return false;
    kernel->code_bytes = (size_t)bytes;
    kernel->mapping_bytes = round_up(kernel->code_bytes, page_bytes());
    kernel->mapping = map_pages(kernel->mapping_bytes, false);
    return kernel->mapping && tcc_relocate(state, kernel->mapping) >= 0;
}
#else
static void delete_state(void *state) {
    take_lock(LOCK_LIBTCC);
    tcc_delete(state);
    release_lock(LOCK_LIBTCC);
}

/* From 2024, the code lies on whole pages that the state owns, and data follows it. Two marks
 * show which pages those are. */
static bool compile_and_place(TCCState *state, const char *source, Kernel *kernel) {
    if (tcc_compile_string(state, "void fftc_first(void) {}") < 0 ||
        tcc_compile_string(state, source) < 0 ||
        tcc_compile_string(state, "char fftc_last = 1;") < 0 || tcc_relocate(state) < 0)
        return false;
    char *first = tcc_get_symbol(state, "fftc_first"), *last = tcc_get_symbol(state, "fftc_last");
    if (!first || !last) return false;
    first -= (uintptr_t)first % page_bytes();
    kernel->mapping = first;
    kernel->code_bytes = (size_t)(last - first);
    kernel->mapping_bytes = round_up(kernel->code_bytes, page_bytes());
    kernel->owner = state;
    kernel->unload = delete_state;
    return true;
}
#endif

static bool find_routines(TCCState *state, const Job *job) {
    for (int i = 0; i < job->kernel->routine_count; i++)
        if (!set_routine(job->kernel, i, tcc_get_symbol(state, job->symbols[i]))) return false;
    return true;
}

static void run_libtcc(Arena *arena, void *context) {
    (void)arena;
    Job *job = context;
    TCCState *state = tcc_new();
    if (!state) return;
    tcc_set_error_func(state, job->message, keep_message);
    tcc_set_options(state, "-nostdlib -nostdinc");
    job->loaded = tcc_set_output_type(state, TCC_OUTPUT_MEMORY) >= 0 &&
                  compile_and_place(state, job->source, job->kernel) && find_routines(state, job);
    if (!job->kernel->owner) tcc_delete(state);
}

void load_with_libtcc(Arena *arena, const char *source, Kernel *kernel) {
    Job job = {.source = source,
               .symbols = NEW_ARRAY(arena, const char *, kernel->routine_count),
               .kernel = kernel};
    for (int i = 0; i < kernel->routine_count; i++) job.symbols[i] = routine_symbol(arena, i);
    take_lock(LOCK_LIBTCC);
    const fftc_status status = libtcc_try(arena, source, run_libtcc, &job);
    release_lock(LOCK_LIBTCC);
    if (status || (!job.loaded && !*job.message))
        fail(arena, FFTC_ERROR_MEMORY, "out of memory for compiled code");
    if (!job.loaded) fail(arena, FFTC_ERROR_SYSTEM, "libtcc failed: %s", job.message);
}
