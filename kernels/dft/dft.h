/* Lowering of one-dimensional DFT plans. Each rule is one file here and one in planner/rules/.
 *
 * A rule is entered either with the lanes free, when it must find its own loop to run across
 * them, or with one transform in each lane. It reads all its input before it writes any output,
 * so the two may be the same memory.
 */
#ifndef FFTC_KERNELS_DFT_DFT_H
#define FFTC_KERNELS_DFT_DFT_H

#include "codegen/lower/operators.h"

/* An unscaled DFT. For a real one, `in` (or `out`, if inverse) is real and the other side holds
 * bins 0 to n/2; the inverse ignores the imaginary parts of bins 0 and n/2. */
typedef struct {
    int64_t n;
    const View *in, *out;
    bool inverse;
    /* If set, the bins go through this filter and then the opposite DFT: a cyclic convolution,
     * whose spectrum is never put in order. Complex only. */
    const View *filter;
} Dft;

void lower_dft(Lowering *low, const Plan *plan, Dft dft);
void lower_real_dft(Lowering *low, const Plan *plan, Dft dft);

/* Whether the plan is one pass, which loads and stores its elements together. */
bool is_codelet(const Plan *plan);

/* A filter that multiplies by the spectrum of `kernel`, over n, so that a Dft with it convolves.
 * The spectrum is computed when first needed; `context` must live as long as the arena. */
const View *convolution_filter(Lowering *low, int64_t n, Sequence *kernel, const void *context);

typedef void Rule(Lowering *low, const Plan *plan, const Dft *dft);
Rule lower_codelet, lower_cooley_tukey, lower_pfa, lower_split_radix, lower_rader, lower_chirp_z,
    lower_matrix;
Rule lower_real_codelet, lower_real_cooley_tukey, lower_real_half, lower_real_chirp_z,
    lower_real_as_complex;

#endif
