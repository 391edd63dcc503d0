/* Stands in for libtcc.c in a build without libtcc. */
#include "codegen/loaders/jit.h"

const LibtccKind LIBTCC_KIND = LIBTCC_ABSENT;

void load_with_libtcc(Arena *arena, const char *source, Kernel *kernel) {
    (void)source, (void)kernel;
    fail(arena, FFTC_ERROR_UNSUPPORTED, "fftc was built without libtcc");
}
