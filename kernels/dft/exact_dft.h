/* A DFT at plan time, in extended precision. */
#ifndef FFTC_KERNELS_DFT_EXACT_DFT_H
#define FFTC_KERNELS_DFT_EXACT_DFT_H

#include "codegen/base/exact.h"

typedef Wide Sequence(const void *context, int64_t i);

/* The forward DFT of sequence(0..n-1), for the fixed operand of a convolution. */
Wide *exact_spectrum(Arena *arena, int64_t n, Sequence *sequence, const void *context);

#endif
