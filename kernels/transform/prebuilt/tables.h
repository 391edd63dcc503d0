/* The tables of prebuilt plans. w(n) is exp(-2 pi i/n), or its conjugate for an inverse. */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_TABLES_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_TABLES_H

#include "kernels/transform/prebuilt/builder.h"

/* w(order)^(k j): for each group of `lanes` columns j, for each row k, the group's lanes. Groups
 * start `pitch` columns apart, but none after column `last`. */
typedef struct {
    int64_t order, first_row, rows, lanes, pitch, last;
    bool inverse;
} Twiddles;

Place twiddle_table(Builder *b, Twiddles twiddles);

/* One complex number. */
Place constant_table(Builder *b, double re, double im);

/* scale * w(order)^(first + k step) for k under `count`; entry 0 times `first_weight` too. */
Place rotation_table(Builder *b, int64_t count, int64_t order, int64_t first, int64_t step,
                     double scale, double first_weight);

/* (1 - i w(n)^k) / 2 for k from 1 to n/4. */
Place untangling_table(Builder *b, int64_t n);

/* w(2n)^(k^2) for k under n. */
Place chirp_table(Builder *b, int64_t n, bool inverse);

/* The conjugate of the spectrum that chirp-z convolves with, over its length. `convolution` is the
 * plan for a DFT of that length. */
Place chirp_spectrum_table(Builder *b, int64_t n, bool inverse, const Plan *convolution);

#endif
