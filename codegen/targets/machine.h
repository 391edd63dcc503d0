/* A Program as machine code, for a target that has an encoder. */
#ifndef FFTC_CODEGEN_TARGETS_MACHINE_H
#define FFTC_CODEGEN_TARGETS_MACHINE_H

#include "codegen/targets/encoder.h"

typedef struct {
    Text bytes;      /* the routines, then their constants; to be loaded at a multiple of 64 */
    size_t *entries; /* where each routine starts */
} MachineCode;

MachineCode encode_program(Arena *arena, const Program *program);

#endif
