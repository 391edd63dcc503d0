/* Recursive filters as poles and zeros. */
#ifndef FFTC_DESIGN_IIR_H
#define FFTC_DESIGN_IIR_H

#include "design/design.h"

/* Digital: gain * product of (1 - zero / z) / (1 - pole / z), where an infinite zero stands for a
 * factor 1 / z. Analogue: gain * product of (s - zero) / (s - pole), without the infinite zeros.
 * Both members of a conjugate pair are listed. The gain of a narrow filter underflows a double. */
typedef struct {
    size_t count;
    double complex zeros[FFTC_MAX_DESIGN_POLES], poles[FFTC_MAX_DESIGN_POLES];
    long double complex gain;
} factored;

static inline bool is_infinite(double complex root) { return isinf(creal(root)); }

/* The analogue lowpass of the spec's method, order and levels, with its cutoff at 1. */
void analogue_prototype(factored *filter, const fftc_iir_design_spec *spec);

/* The order, not rounded, at which the stopband starts `selectivity` times above the passband. */
double prototype_order(const fftc_iir_design_spec *spec, double selectivity);

/* The prototype's cutoff when its passband ends at 1. */
double prototype_cutoff(const fftc_iir_design_spec *spec);

/* The all-pass transformation that takes a digital lowpass's `edge` to `cutoff`, all omegas. */
void retune(factored *filter, double edge, fftc_shape shape, const double cutoff[2]);

/* Turns an all-pole prototype into the digital filter with the same impulse response. */
fftc_status sample_impulse_response(factored *filter, fftc_shape shape, const double cutoff[2]);

/* The `degree` roots of c[0] x^degree + ... + c[degree], infinite for each leading zero. Returns
 * the first nonzero coefficient. Overwrites `c`. */
long double find_roots(long double *c, size_t degree, double complex *roots);

fftc_status to_sections(fftc_design **design, const factored *filter);

#endif
