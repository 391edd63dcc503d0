/* Loads a Program into this process. */
#ifndef FFTC_CODEGEN_LOADERS_JIT_H
#define FFTC_CODEGEN_LOADERS_JIT_H

#include <string.h>

#include "codegen/ir/program.h"
#include "runtime/kernel.h"

typedef struct {
    const Isa *isa;
    fftc_route route;
} Route;

/* Settles NATIVE, and AUTO as a route that compiles; or fails with the reason that the pair cannot
 * work here. */
Route choose_route(Arena *arena, fftc_isa id, fftc_route route);

/* The C unit that a route compiles. */
const char *jit_source(Arena *arena, const Program *program, fftc_route route);

/* Fills a zeroed kernel; on failure the caller releases it. A `perf_name` may be null. */
void load_program(Arena *arena, const Program *program, fftc_route route, const char *perf_name,
                  Kernel *kernel);

/* Runs a program by the encoded route, and unloads it. */
HelperRunner run_encoded_once;

/* The rest is for the loaders. */

/* libtcc exits when memory is short. The build picks one of two ways to keep it from that:
 * libtcc_contained.c where it can rename libtcc's symbols, and libtcc_plain.c elsewhere. */
typedef enum { LIBTCC_ABSENT, LIBTCC_CONTAINED, LIBTCC_PLAIN } LibtccKind;
extern const LibtccKind LIBTCC_KIND;

/* As arena_try, for one thread at a time. `work` compiles `source`, and does not call fail(). */
fftc_status libtcc_try(Arena *arena, const char *source, void (*work)(Arena *, void *),
                       void *context);

/* Leaves the code in the kernel's mapping, for the caller to protect. */
void load_with_libtcc(Arena *arena, const char *source, Kernel *kernel);

/* The name of a routine in jit_source. */
const char *routine_symbol(Arena *arena, int number);

/* Returns false for a null address. */
static inline bool set_routine(Kernel *kernel, int number, const void *address) {
    memcpy(&kernel->routines[number].code, &address, sizeof address);
    return address;
}

#endif
