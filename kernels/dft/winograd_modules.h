/* Straight-line DFTs with few multiplications, from Winograd's short modules. */
#ifndef FFTC_KERNELS_DFT_WINOGRAD_MODULES_H
#define FFTC_KERNELS_DFT_WINOGRAD_MODULES_H

#include "codegen/ir/value.h"

/* 16 * 9 * 7 * 5: the modules make every length that divides this. */
enum { WINOGRAD_LENGTHS = 5040 };

/* As butterfly(). The modules follow each other as in the prime-factor algorithm, or are `nested`
 * so that all their multiplications merge into one layer. */
Complex *winograd_butterfly(Ir *ir, const Complex *x, int n, bool inverse, bool nested);

#endif
