/* A resampler as a problem. It lives here because its plans choose filters that are then designed.
 */
#ifndef FFTC_KERNELS_RESAMPLE_RESAMPLER_H
#define FFTC_KERNELS_RESAMPLE_RESAMPLER_H

#include "codegen/stream/stream.h"

typedef struct {
    Problem problem;
    Channels channels;
    bool complex_samples;
    int64_t up, down;  /* the ratio, reduced */
    double pass, stop; /* in cycles a sample of the input */
    double attenuation_db, variation;
    int points;  /* of a polynomial that stands in for every filter; or 0 */
    bool copies; /* the output is the input */
} Resampler;

/* The `lower` of its family. */
void lower_resampler(Lowering *low, const Problem *problem, const Plan *plan);

#endif
