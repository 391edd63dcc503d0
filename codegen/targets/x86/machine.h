/* A Program as x86-64 machine code, for the System V calling convention. */
#ifndef FFTC_CODEGEN_TARGETS_X86_MACHINE_H
#define FFTC_CODEGEN_TARGETS_X86_MACHINE_H

#include "codegen/targets/encoder.h"
#include "codegen/targets/x86/encode.h"

enum { POOL = R11, SPARE_BASE = R10, SPARE_INDEX = RAX };

/* Constants lie on both sides of POOL, within reach of short displacements. */
typedef struct {
    Text scalars; /* below, from the top down */
    Text vectors;
} Pool;

/* A cursor at run time: a register or a stack slot that points `bias` bytes past its start. */
typedef struct {
    Operand holder;
    int64_t bias;
} Pointer;

typedef struct {
    Text code;
    Pool *pool;
    const Pointer *pointers; /* by cursor id */
    size_t spill_bytes;      /* the most that any codelet keeps above rsp */
    bool uses_pool;
} Assembly;

void encode_codelet(Assembly *encoder, const Ir *ir);

#endif
