/* References for the design tests, written apart from the library's own evaluation. */
#ifndef TESTS_DESIGN_SUPPORT_H
#define TESTS_DESIGN_SUPPORT_H

#include <complex.h>
#include <fftc/fit.h>
#include <math.h>
#include <stdlib.h>

#include "tests/support/system.h"

#define REFUSED(call, words)                                                                       \
    do {                                                                                           \
        cr_assert_neq((call), FFTC_OK);                                                            \
        assert_mentions(fftc_error_message(), words);                                              \
    } while (0)

#define BANDS(...)                                                                                 \
    .bands = (const fftc_band[]){__VA_ARGS__},                                                     \
    .band_count = sizeof((fftc_band[]){__VA_ARGS__}) / sizeof(fftc_band)

/* Each test is a process of its own, so each gets the same sequence on every run. */
static inline double uniform(double low, double high) { return low + (high - low) * drand48(); }

static inline long double complex polynomial_at(const double *c, size_t count,
                                                long double complex z) {
    long double complex sum = 0;
    while (count-- > 0) sum = sum * z + c[count];
    return sum;
}

/* `frequency` is in cycles a sample. */
static inline double complex response_at(const fftc_design *design, double frequency) {
    const long double complex z = cexpl(-2 * I * M_PI * (long double)frequency);
    long double complex product = design->taps ? polynomial_at(design->taps, design->length, z) : 1;
    for (size_t s = 0; s < design->section_count; s++)
        product *= polynomial_at(design->sections + 6 * s, 3, z) /
                   polynomial_at(design->sections + 6 * s + 3, 3, z);
    return (double complex)product;
}

static inline fftc_mask random_mask(fftc_shape shape, fftc_design_method method) {
    fftc_mask mask = {.shape = shape, .method = method};
    mask.ripple_db = pow(10, uniform(-3, 0.4));
    mask.attenuation_db = uniform(20, 175);
    const bool passes_zero = shape == FFTC_LOWPASS || shape == FFTC_BANDSTOP;
    double *outer = passes_zero ? mask.pass : mask.stop,
           *inner = passes_zero ? mask.stop : mask.pass;
    outer[0] = uniform(0.01, 0.2);
    inner[0] = outer[0] + uniform(0.025, 0.08);
    inner[1] = inner[0] + uniform(0.005, 0.12);
    outer[1] = inner[1] + uniform(0.025, 0.09);
    return mask;
}

#endif
