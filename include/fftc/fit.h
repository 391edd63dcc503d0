/* Filter design by least squares. These functions use LAPACKE, so they are in a library of their
 * own: `pkg-config --cflags --libs fftc-fit`. Errors are read with fftc_error_message; a build
 * without LAPACKE returns FFTC_ERROR_UNSUPPORTED. fftc.h does not include this header. */
#ifndef FFTC_FIT_H
#define FFTC_FIT_H

#include "design.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_FIT_TAPS 4096
#define FFTC_MAX_FIT_ENTRIES ((size_t)1 << 25) /* samples times unknowns, for Prony and Shanks */

/* The linear-phase filter, of any of the four types, with the least integral of weight times
 * squared error, as scipy.signal.firls. */
FFTC_API fftc_status fftc_fit_bands(fftc_design **design, const fftc_band_spec *spec);

/* Both fit b(1/z) / a(1/z) to the first `count` samples of an impulse response, and write
 * `zeros` + 1 numbers to `b` and `poles` + 1 to `a`. They share the denominator, which best
 * predicts the samples after the first `zeros` + 1. Prony's numerator makes those first samples
 * exact; Shanks' gives the least squared error over all of them. */
FFTC_API fftc_status fftc_fit_prony(const double *response, size_t count, size_t zeros,
                                    size_t poles, double *b, double *a);
FFTC_API fftc_status fftc_fit_shanks(const double *response, size_t count, size_t zeros,
                                     size_t poles, double *b, double *a);

#ifdef __cplusplus
}
#endif

#endif
