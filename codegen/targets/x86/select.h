/* Chooses the x86 instruction for a shuffle, for the encoder and for intrinsics alike. All work
 * on 32-bit lanes, whatever the element type. */
#ifndef FFTC_CODEGEN_TARGETS_X86_SELECT_H
#define FFTC_CODEGEN_TARGETS_X86_SELECT_H

#include "codegen/ir/ir.h"

typedef enum {
    SHUFFLE_DUPLICATE_EVEN,   /* vmovsldup */
    SHUFFLE_DUPLICATE_ODD,    /* vmovshdup */
    SHUFFLE_DUPLICATE_DOUBLE, /* vmovddup */
    SHUFFLE_BLEND,            /* vblendps, vblendmps */
    SHUFFLE_UNPACK_LOW,       /* vunpcklps */
    SHUFFLE_UNPACK_HIGH,      /* vunpckhps */
    SHUFFLE_WITHIN_BLOCKS,    /* vshufps */
    SHUFFLE_BLOCKS,           /* vperm2f128, vshuff32x4 */
    SHUFFLE_PERMUTE,          /* vpermps */
    SHUFFLE_PERMUTE_TWO       /* vpermi2ps */
} ShuffleKind;

typedef struct {
    ShuffleKind kind;
    unsigned immediate;
    int sources[2];           /* which of the node's operands goes first and second */
    int32_t index[MAX_WIDTH]; /* for the permutes */
} Shuffle;

Shuffle select_shuffle(const Ir *ir, Pattern pattern, bool two_sources);

/* The two users of it, which AVX2 and AVX-512 share. */
extern const Dialect X86_DIALECT;
extern const Encoder X86_ENCODER;

#endif
