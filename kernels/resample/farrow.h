/* Outputs at any spacing, by taps that are polynomials in the output's time between two samples. */
#ifndef FFTC_KERNELS_RESAMPLE_FARROW_H
#define FFTC_KERNELS_RESAMPLE_FARROW_H

#include "codegen/stream/stream.h"

typedef struct {
    int points, degree;
    const double *coefficients; /* a row of `points` for each power, from the 0th */
    bool complex_samples;
    int64_t up, down;
    int64_t start; /* the time of the first output, in samples */
} Farrow;

/* Adds the stream's last stage. An output lies between the two middle samples of its window. */
void lower_farrow(Lowering *low, const Farrow *farrow);

#endif
