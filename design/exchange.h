/* The Remez exchange, for one length.
 *
 * A linear-phase amplitude is a fixed factor times a polynomial in cos(omega). The best one has a
 * weighted error that reaches its peak, with alternating signs, at one point more than the
 * polynomial has coefficients. Those points are the reference. */
#ifndef FFTC_DESIGN_EXCHANGE_H
#define FFTC_DESIGN_EXCHANGE_H

#include "design/fir.h"

typedef struct {
    double omega, error;
    size_t band;
} extremum;

typedef struct {
    double low, high;
} interval;

/* A band as omegas, kept just clear of the places where the gain is zero by symmetry. */
interval band_interval(const fftc_band_spec *spec, size_t band);

/* Places `count` points close to where the best filter's extrema will be. */
void first_reference(const fftc_band_spec *spec, extremum *reference, size_t count);

/* Designs for a checked spec. FFTC_ERROR_LIMIT, with no message, says that round-off prevailed. */
fftc_status exchange(fftc_design **design, const fftc_band_spec *spec);

#endif
