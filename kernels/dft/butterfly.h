/* Straight-line DFTs of any small size. */
#ifndef FFTC_KERNELS_DFT_BUTTERFLY_H
#define FFTC_KERNELS_DFT_BUTTERFLY_H

#include "codegen/ir/value.h"

/* The DFT of x[0..n), unscaled, as a new array. Zero parts of x cost nothing, and neither do
 * outputs that are never stored, so real and pruned codelets need no builder of their own. */
Complex *butterfly(Ir *ir, const Complex *x, int n, bool inverse);

/* The inverse DFT of a conjugate-symmetric spectrum x[0..n/2], as n real values. Split only. */
Value *real_inverse_butterfly(Ir *ir, const Complex *x, int n);

#endif
