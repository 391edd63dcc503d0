/* Compiles a unit with libtcc into a mapping of our own, which is never writable and executable
 * once the call returns. The unit includes and links nothing, so no file is needed. */
#include <libtcc.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "codegen/jit/jit.h"
#include "runtime/memory.h"

/* libtcc has global state, and the first use of its own lock can race. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void take_lock(void) { pthread_mutex_lock(&lock); }
static void release_lock(void) { pthread_mutex_unlock(&lock); }
static __attribute__((constructor)) void watch_forks(void) {
    pthread_atfork(take_lock, release_lock, release_lock);
}

bool has_libtcc(void) { return true; }

static void *map_pages(size_t bytes) {
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return pages == MAP_FAILED ? NULL : pages;
}

/* libtcc exits if its own mprotect is refused, so try the same one first. */
bool executable_memory_allowed(void) {
    void *page = map_pages(1);
    if (!page) return true; /* memory is short, which loading will report */
    const bool allowed = !mprotect(page, 1, PROT_READ | PROT_WRITE | PROT_EXEC);
    munmap(page, 1);
    return allowed;
}

enum { MESSAGE_BYTES = 200 };

static void keep_message(void *message, const char *text) {
    (void)snprintf(message, MESSAGE_BYTES, "%s", text);
}

static bool find_routines(TCCState *state, const char *const *symbols, Kernel *kernel) {
    for (int i = 0; i < kernel->routine_count; i++) {
        const void *address = tcc_get_symbol(state, symbols[i]);
        if (!address) return false;
        memcpy(&kernel->routines[i].code, &address, sizeof address);
    }
    return true;
}

static bool map_kernel(Kernel *kernel, size_t bytes) {
    kernel->code_bytes = bytes;
    kernel->mapping_bytes = round_up(bytes, (size_t)sysconf(_SC_PAGESIZE));
    return (kernel->mapping = map_pages(kernel->mapping_bytes));
}

static bool relocate(TCCState *state, const char *const *symbols, Kernel *kernel) {
    const int bytes = tcc_relocate(state, NULL);
    return bytes > 0 && map_kernel(kernel, (size_t)bytes) &&
           tcc_relocate(state, kernel->mapping) >= 0 && find_routines(state, symbols, kernel);
}

void load_with_libtcc(Arena *arena, const char *source, Kernel *kernel) {
    const char **symbols = NEW_ARRAY(arena, const char *, kernel->routine_count);
    for (int i = 0; i < kernel->routine_count; i++) symbols[i] = routine_symbol(arena, i);
    char message[MESSAGE_BYTES] = "";
    take_lock();
    TCCState *state = tcc_new();
    bool loaded = false;
    if (state) {
        tcc_set_error_func(state, message, keep_message);
        tcc_set_options(state, "-nostdlib -nostdinc");
        loaded = tcc_set_output_type(state, TCC_OUTPUT_MEMORY) >= 0 &&
                 tcc_compile_string(state, source) >= 0 && relocate(state, symbols, kernel);
        tcc_delete(state);
    }
    release_lock();
    if (!loaded && !*message) fail(arena, FFTC_ERROR_MEMORY, "out of memory for compiled code");
    if (!loaded) fail(arena, FFTC_ERROR_SYSTEM, "libtcc failed: %s", message);
    if (mprotect(kernel->mapping, kernel->mapping_bytes, PROT_READ | PROT_EXEC))
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "the system refuses executable memory; use the compiler route");
}
