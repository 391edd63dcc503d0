/* Loads a Program into this process. */
#ifndef FFTC_CODEGEN_LOADERS_JIT_H
#define FFTC_CODEGEN_LOADERS_JIT_H

#include "codegen/base/text.h"
#include "codegen/ir/program.h"
#include "runtime/kernel.h"

typedef struct {
    const Isa *isa;
    fftc_route route;
} Route;

/* Settles NATIVE and AUTO, or fails with the reason that the pair cannot work here. */
Route choose_route(Arena *arena, fftc_isa id, fftc_route route);

/* The C unit that a route compiles. */
const char *jit_source(Arena *arena, const Program *program, fftc_route route);

/* Fills a zeroed kernel; on failure the caller releases it. A `perf_name` may be null. */
void load_program(Arena *arena, const Program *program, fftc_route route, const char *perf_name,
                  Kernel *kernel);

/* Runs a program by the encoded route, and unloads it. */
HelperRunner run_encoded_once;

/* Why libtcc cannot load code here, or null if it can. */
const char *libtcc_obstacle(void);

/* The loaders. Each finds the symbols routine_symbol(0), routine_symbol(1), ... */
const char *routine_symbol(Arena *arena, int number);
void load_with_libtcc(Arena *arena, const char *source, Kernel *kernel);
void load_encoded_draft(Arena *arena, const Program *program, Kernel *kernel);
void load_with_compiler(Arena *arena, const char *source, const char *flags, Kernel *kernel);

#endif
