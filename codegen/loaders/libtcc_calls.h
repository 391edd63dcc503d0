/* libtcc exits when memory is short. The build picks one of two ways to keep it from that:
 * libtcc_contained.c where it can rename libtcc's symbols, and libtcc_plain.c elsewhere. */
#ifndef FFTC_CODEGEN_LOADERS_LIBTCC_CALLS_H
#define FFTC_CODEGEN_LOADERS_LIBTCC_CALLS_H

#include "codegen/loaders/jit.h"

/* As arena_try, for one thread at a time. `work` compiles `source`, and does not call fail(). */
fftc_status libtcc_try(Arena *arena, const char *source, void (*work)(Arena *, void *),
                       void *context);

#endif
