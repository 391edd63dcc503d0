/* The operators and sums that spectral kernels are composed of. */
#ifndef FFTC_KERNELS_SPECTRAL_OPERATORS_H
#define FFTC_KERNELS_SPECTRAL_OPERATORS_H

#include "kernels/spectral/spectral.h"

/* These are for storing only. Those that add need each element stored once, as a complex DFT does
 * and a real one may not. */
const View *as_magnitude(Lowering *low, const View *reals);
const View *as_power(Lowering *low, const View *reals);
const View *adding_power(Lowering *low, const View *reals);
const View *adding(Lowering *low, const View *sums);

void clear_elements(Lowering *low, const View *view, int64_t count);

/* Sums pairwise. Element 0 of the result is the total. */
const View *sum_elements(Lowering *low, const View *view, int64_t count, bool real);

/* Copies the bins of a one-sided spectrum of n samples that have no mirror image. */
void copy_edge_bins(Lowering *low, const View *from, const View *to, int64_t n);

#endif
