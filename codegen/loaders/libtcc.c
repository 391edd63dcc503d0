/* Compiles a unit with libtcc into pages that are not writable once the call returns. The unit
 * includes and links nothing, so no file is needed. */
#include <libtcc.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "codegen/loaders/jit.h"
#include "codegen/loaders/libtcc_calls.h"
#include "runtime/memory.h"

/* libtcc has global state, and the first use of its own lock can race. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void take_lock(void) { pthread_mutex_lock(&lock); }
static void release_lock(void) { pthread_mutex_unlock(&lock); }
static __attribute__((constructor)) void watch_forks(void) {
    pthread_atfork(take_lock, release_lock, release_lock);
}

static size_t page_bytes(void) { return (size_t)sysconf(_SC_PAGESIZE); }

static void *map_pages(size_t bytes) {
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return pages == MAP_FAILED ? NULL : pages;
}

static const char REFUSED[] = "the system refuses executable memory";

/* libtcc may exit if its own mprotect is refused, so try the same one first. */
const char *libtcc_obstacle(void) {
    void *page = map_pages(1);
    if (!page) return NULL; /* memory is short, which loading will report */
    const bool allowed = !mprotect(page, 1, libtcc_protection());
    munmap(page, 1);
    return allowed ? NULL : REFUSED;
}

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
    kernel->mapping = map_pages(kernel->mapping_bytes);
    return kernel->mapping && tcc_relocate(state, kernel->mapping) >= 0;
}
#else
static void delete_state(void *state) {
    take_lock();
    tcc_delete(state);
    release_lock();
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
    for (int i = 0; i < job->kernel->routine_count; i++) {
        const void *address = tcc_get_symbol(state, job->symbols[i]);
        if (!address) return false;
        memcpy(&job->kernel->routines[i].code, &address, sizeof address);
    }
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
    take_lock();
    const fftc_status status = libtcc_try(arena, source, run_libtcc, &job);
    release_lock();
    if (status || (!job.loaded && !*job.message))
        fail(arena, FFTC_ERROR_MEMORY, "out of memory for compiled code");
    if (!job.loaded) fail(arena, FFTC_ERROR_SYSTEM, "libtcc failed: %s", job.message);
    if (mprotect(kernel->mapping, kernel->mapping_bytes, PROT_READ | PROT_EXEC))
        fail(arena, FFTC_ERROR_UNSUPPORTED, "%s; use the compiler route", REFUSED);
    __builtin___clear_cache(kernel->mapping, (char *)kernel->mapping + kernel->mapping_bytes);
}
