/* A libtcc whose allocations are out of reach: see that memory is there just before it asks. */
#include <string.h>

#include "codegen/loaders/jit.h"
#include "runtime/os/os.h"

enum { FIXED_BYTES = 4 << 20, BYTES_PER_CHARACTER = 8 };

fftc_status libtcc_try(Arena *arena, const char *source, void (*work)(Arena *, void *),
                       void *context) {
    const size_t bytes = FIXED_BYTES + BYTES_PER_CHARACTER * strlen(source);
    void *probe = map_pages(bytes, false);
    if (!probe) return report(FFTC_ERROR_MEMORY, "out of memory for libtcc");
    unmap_pages(probe, bytes);
    return arena_try(arena, work, context);
}

const LibtccKind LIBTCC_KIND = LIBTCC_PLAIN;
