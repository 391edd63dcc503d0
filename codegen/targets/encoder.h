/* A Program as machine code. */
#ifndef FFTC_CODEGEN_TARGETS_ENCODER_H
#define FFTC_CODEGEN_TARGETS_ENCODER_H

#include "codegen/base/text.h"
#include "codegen/ir/program.h"

typedef struct {
    Text bytes;      /* the routines, then their constants; to be loaded at a multiple of 64 */
    size_t *entries; /* where each routine starts */
} MachineCode;

struct Encoder {
    MachineCode (*encode)(Arena *arena, const Program *program);
};

#endif
