/* Stands in for libtcc.c in a build without libtcc. */
#include "codegen/loaders/jit.h"

const char *libtcc_obstacle(void) { return "fftc was built without libtcc"; }

void load_with_libtcc(Arena *arena, const char *source, Kernel *kernel) {
    (void)source, (void)kernel;
    fail(arena, FFTC_ERROR_UNSUPPORTED, "%s", libtcc_obstacle());
}
