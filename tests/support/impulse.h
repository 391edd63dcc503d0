/* A check that allocates nothing and needs no test framework. */
#ifndef TESTS_SUPPORT_IMPULSE_H
#define TESTS_SUPPORT_IMPULSE_H

#include <math.h>
#include <string.h>

#include "fftc.h"

/* Whether a forward f64 FFT of n > 1 points turns sample 1 into the roots of unity. `data` has
 * room for the points. */
static inline bool transforms_an_impulse(const fftc_plan *plan, size_t n, double *data) {
    memset(data, 0, 2 * n * sizeof *data);
    data[2] = 1;
    bool right = fftc_execute(plan, data, data) == FFTC_OK;
    for (size_t k = 0; k < n; k++) {
        const double angle = -2 * M_PI * (double)k / (double)n;
        right &= hypot(data[2 * k] - cos(angle), data[2 * k + 1] - sin(angle)) < 1e-14;
    }
    return right;
}

#endif
