/* A libtcc whose allocations are out of reach: see that memory is there just before it asks. */
#include <string.h>
#include <sys/mman.h>

#include "codegen/loaders/libtcc_calls.h"
#include "runtime/error.h"

enum { FIXED_BYTES = 4 << 20, BYTES_PER_CHARACTER = 8 };

fftc_status libtcc_try(Arena *arena, const char *source, void (*work)(Arena *, void *),
                       void *context) {
    const size_t bytes = FIXED_BYTES + BYTES_PER_CHARACTER * strlen(source);
    void *room = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) return report(FFTC_ERROR_MEMORY, "out of memory for libtcc");
    munmap(room, bytes);
    return arena_try(arena, work, context);
}

int libtcc_protection(void) { return PROT_READ | PROT_WRITE | PROT_EXEC; }
