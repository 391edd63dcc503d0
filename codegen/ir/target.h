/* What the stages above the back ends need to know about an instruction set. */
#ifndef FFTC_CODEGEN_IR_TARGET_H
#define FFTC_CODEGEN_IR_TARGET_H

#include "fftc/core.h"

enum { MAX_WIDTH = 16, BLOCK_BYTES = 16 /* x86 shuffles work within or between such blocks */ };

typedef struct {
    fftc_isa isa;
    fftc_type type;
} Target;

static inline int scalar_bytes(Target target) { return target.type == FFTC_F32 ? 4 : 8; }

static inline bool has_fma(Target target) { return target.isa != FFTC_ISA_PORTABLE; }

static inline int register_count(Target target) {
    return target.isa == FFTC_ISA_AVX512 || target.isa == FFTC_ISA_NEON ? 32 : 16;
}

/* Scalars in the target's widest and narrowest vectors. Portable code has vectors of one. */
static inline int widest(Target target) {
    if (target.isa == FFTC_ISA_PORTABLE) return 1;
    const int bytes = target.isa == FFTC_ISA_AVX512 ? 64 : target.isa == FFTC_ISA_AVX2 ? 32 : 16;
    return bytes / scalar_bytes(target);
}

static inline int narrowest(Target target) {
    return target.isa == FFTC_ISA_PORTABLE ? 1 : BLOCK_BYTES / scalar_bytes(target);
}

#endif
