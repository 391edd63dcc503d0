/* The operators and passes that spectral kernels are composed of. */
#ifndef FFTC_KERNELS_SPECTRAL_PARTS_H
#define FFTC_KERNELS_SPECTRAL_PARTS_H

#include "codegen/base/number.h"
#include "kernels/dft/dft.h"
#include "kernels/spectral/spectral.h"

/* ---- Descriptions and plans ---- */

/* The root of a description, with the type and the kind of samples. */
Plan *describe_spectral(Arena *arena, const Spectral *kernel, const char *family, int64_t size);
void describe_frequencies(Arena *arena, Plan *description, const Frequencies *frequencies);
void describe_segments(Arena *arena, Plan *description, const Segments *segments);

/* As plan_expect, and the node must be of this rule. */
void expect_rule(Lowering *low, const Plan *plan, const char *rule, int64_t size, int children,
                 const char *options);

/* The DFT's plan in `(vectors BITS layout=split|packed unroll=yes|no DFT)`. */
const Plan *dft_under(Lowering *low, const Plan *vectors);

/* Applies such a node until vectors_end, which takes what this returns. */
Vectors vectors_begin(Lowering *low, const Plan *vectors);
void vectors_end(Lowering *low, Vectors before);

/* A real or complex DFT by such a node. */
void lower_whole_dft(Lowering *low, const Plan *vectors, bool real, Dft dft);

/* ---- Operators ---- */

const View *caller_view(Lowering *low, const Spectral *kernel, Direction direction, bool real);

/* These are for storing only. Those that add need each element stored once, as a complex DFT does
 * and a real one may not. */
const View *as_magnitude(Lowering *low, const View *reals);
const View *as_power(Lowering *low, const View *reals);
const View *adding_power(Lowering *low, const View *reals);
const View *adding(Lowering *low, const View *sums);

/* Loads the first `length` samples less their trend, which passes emitted here find. */
const View *detrended(Lowering *low, const View *samples, int64_t length, fftc_detrend detrend,
                      bool real);

/* The segments' window times `scale`, which is zero past its ends. */
Factor window_factor(Lowering *low, const Segments *segments, long double scale);

/* Loads the `fft_length` inputs of a segment's DFT, under a window from window_factor. */
const View *segment_view(Lowering *low, const Segments *segments, Factor window, Array samples);

/* ---- Passes ---- */

void clear_elements(Lowering *low, const View *view, int64_t count);

/* Sums pairwise. Element 0 of the result is the total. */
const View *sum_elements(Lowering *low, const View *view, int64_t count, bool real);

/* Halves the bins of a one-sided power spectrum of n samples that have no mirror image. */
void halve_edges(Lowering *low, const View *bins, int64_t n);

/* The phase that each frequency gains in a sample. */
const Phase *phases_of(Arena *arena, const Frequencies *frequencies);

/* Passes of Goertzel's recursion, with the frequencies or else the samples across the lanes. */
void lower_goertzel(Lowering *low, const Bins *bins, bool across_samples, const View *samples,
                    const View *out);

#endif
