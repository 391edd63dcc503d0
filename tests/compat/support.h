/* Inputs, plans and checks for the tests of the drop-in. */
#ifndef TESTS_COMPAT_SUPPORT_H
#define TESTS_COMPAT_SUPPORT_H

#include <criterion/criterion.h>
#include <math.h>

#include "precision.h"
#include "tests/support/random.h"

static inline complex_number *noise(size_t count) {
    complex_number *values = FFTW(alloc_complex)(count);
    Random random = {count};
    for (size_t i = 0; i < count; i++)
        for (int part = 0; part < 2; part++)
            values[i][part] = (real)random_value(&random, FFTC_F64);
    return values;
}

/* Whether `out` is the forward transform of `in`, judged by the defining sum at up to 32 bins. */
static inline bool is_transform(complex_number *in, complex_number *out, size_t n, size_t stride) {
    long double error = 0, norm = 0;
    for (size_t k = 0; k < n; k += n / 32 + 1) {
        long double re = 0, im = 0;
        for (size_t j = 0; j < n; j++) {
            const long double angle = -2 * acosl(-1) * (long double)(j * k % n) / n;
            const long double c = cosl(angle), s = sinl(angle);
            re += in[j * stride][0] * c - in[j * stride][1] * s;
            im += in[j * stride][0] * s + in[j * stride][1] * c;
        }
        error = hypotl(error, hypotl(out[k * stride][0] - re, out[k * stride][1] - im));
        norm = hypotl(norm, hypotl(re, im));
    }
    return error <= 3 * EPSILON * norm;
}

static inline plan_handle plan_forward(int n, unsigned flags) {
    return FFTW(plan_dft_1d)(n, NULL, NULL, FFTW_FORWARD, flags);
}

/* Runs a plan out of place on new arrays. */
static inline bool transforms(plan_handle plan, size_t n) {
    complex_number *in = noise(n), *out = FFTW(alloc_complex)(n);
    if (plan) FFTW(execute_dft)(plan, in, out);
    const bool right = plan && is_transform(in, out, n, 1);
    FFTW(free)(in), FFTW(free)(out);
    return right;
}

static inline bool can_plan(int n, unsigned flags) {
    plan_handle plan = plan_forward(n, flags);
    const bool planned = plan != NULL;
    FFTW(destroy_plan)(plan);
    return planned;
}

#endif
