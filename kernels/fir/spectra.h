/* What the FFT forms share: how samples enter a complex DFT, and the spectra of the taps.
 *
 * Real samples and real taps take a right-angle convolution. A real polynomial modulo x^2n + 1 is a
 * complex one modulo x^n - i, whose coefficient j is x[j] + i x[j + n]. Weighted by
 * exp(i pi j / 2n), those convolve cyclically. So 2n reals take one complex DFT of n points, with
 * no untangling and in any order of the bins. What wraps around changes sign, but the forms discard
 * it or have none.
 */
#ifndef FFTC_KERNELS_FIR_SPECTRA_H
#define FFTC_KERNELS_FIR_SPECTRA_H

#include "kernels/fir/fir.h"

/* The taps have a spectrum for each output phase p, part t and input phase q, which is row
 * (p * parts + t) * down + q. Part 0 reaches furthest back. */
typedef struct {
    Lowering *low;
    const Fir *fir;
    const Plan *dft;
    int64_t n, span; /* points; and the periods that they hold, which is 2n if right_angle */
    int64_t parts, part_length;
    bool right_angle;
    Wide **rows; /* made when first needed */
} Spectra;

extern const Fact SPECTRA_FACTS[];

/* Takes the DFT from the plan's child. With `partitioned`, each part has half a span of taps. */
Spectra *spectra_new(Lowering *low, const Plan *plan, const Fir *fir, bool partitioned);

/* The periods of a span that the taps' reach takes up. Whole vectors keep the hops aligned. */
int64_t overlap_of(const Spectra *spectra, const Plan *plan);

/* Convolves a span with taps that have one spectrum. The product is fused between the two
 * transforms, and the bins are never put in order. */
void lower_convolution(Spectra *spectra, const View *in, const View *out);

/* Transforms each input phase of a span into a row of `bins`. */
void lower_forward(const Spectra *spectra, const View *in, Array bins);

/* Sums the products of parts * down rows of `bins` for each output phase, and transforms back. The
 * periods from `history` on go to `out`. */
void lower_backward(Spectra *spectra, Array bins, const View *out, int64_t history);

/* Periods `first` to `limit` of a span, as the samples from 0 of `out`, `step` apart. */
const View *kept_periods(Lowering *low, const View *out, Index start, int64_t step, int64_t first,
                         int64_t limit);

/* The routine that transforms taps given at run time, if they are. */
void lower_tap_spectra(const Spectra *spectra);

#endif
