/* Random signals, their spectra by the definitions in long double, and ways to run a plan on them.
 */
#ifndef TESTS_KERNELS_SPECTRAL_SIGNALS_H
#define TESTS_KERNELS_SPECTRAL_SIGNALS_H

#include <complex.h>
#include <stdlib.h>

#include "fftc.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/system.h"

typedef long double complex Number;

/* Owns its values. A real one has no imaginary parts in memory, when a plan runs on it. */
typedef struct {
    Number *values;
    size_t count;
    bool real;
} Series;

Series series_new(size_t count, bool real);
Series series_random(Random *random, size_t count, bool real, fftc_type type);

/* exp(-2 pi i turns) */
Number turned(long double turns);

/* The sum of x[j] exp(-2 pi i j frequency / rate). The product of j and the frequency is exact for
 * short series, and for frequencies that are floats. */
Number tone_of(const Number *x, size_t count, double frequency, double rate);

/* An unscaled DFT in place. */
void transform(Number *x, size_t n, bool inverse);

/* Takes off the mean or the line of least squares. */
void remove_trend(Number *x, size_t n, fftc_detrend detrend);

/* Estimates, for any instruction set that runs here and any route that needs no compiler. */
fftc_options random_options(Random *random);

/* Runs a block kernel between guard pages. */
Series run_block(const fftc_plan *plan, Series in, bool real_out);

/* Runs a stream of interleaved channels in blocks of random sizes, and checks its counts. */
Series run_stream(const fftc_plan *plan, Series in, Random *random);

/* Holds the error to `limit` epsilons of the norm, which is at least `least_size` for each value.
 * Frees both series and the plan. */
void conclude(fftc_plan *plan, Series got, Series expected, double least_size, double limit);

#endif
