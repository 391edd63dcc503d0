/* Parts of FIR design that more than one method uses. */
#ifndef FFTC_DESIGN_FIR_H
#define FFTC_DESIGN_FIR_H

#include "design/design.h"

/* The ideal filter with these cutoffs, as omegas, under a window. It is not rescaled. */
fftc_status windowed_ideal(fftc_design **design, fftc_shape shape, const double cutoff[2],
                           size_t length, const fftc_window *window);

/* Refuses an even length where the shape passes Nyquist. */
fftc_status check_nyquist_length(fftc_shape shape, size_t length);

/* Adds to `taps` the linear-phase filter whose amplitude at 2 pi k / length is `samples[k]`, for
 * k up to length / 2. */
fftc_status add_sampled(double *taps, size_t length, bool antisymmetric, const double *samples);

/* The gain that a band asks for at `omega`, and the weight of its error there. */
static inline double band_gain(const fftc_band_spec *spec, size_t band, double omega) {
    const fftc_band *b = &spec->bands[band];
    const double low = to_omega(b->low, spec->rate), high = to_omega(b->high, spec->rate);
    const double gain = b->gain + b->rise * ((omega - low) / (high - low));
    return spec->symmetry == FFTC_DIFFERENTIATOR ? gain * omega / (2 * M_PI) : gain;
}

static inline double band_weight(const fftc_band_spec *spec, size_t band, double omega) {
    const fftc_band *b = &spec->bands[band];
    const double weight = b->weight == 0 ? 1 : b->weight;
    const bool relative = spec->symmetry == FFTC_DIFFERENTIATOR && (b->gain != 0 || b->rise != 0);
    return relative ? weight * 2 * M_PI / omega : weight;
}

/* Where symmetry alone makes the gain zero. */
static inline bool zero_at_zero(const fftc_band_spec *spec) {
    return spec->symmetry != FFTC_SYMMETRIC;
}
static inline bool zero_at_nyquist(const fftc_band_spec *spec) {
    return (spec->length % 2 == 1) == zero_at_zero(spec);
}

/* Whether a band wants a gain at Nyquist that the spec's length and symmetry cannot give. */
bool fights_nyquist(const fftc_band_spec *spec);

#endif
