/* What a streaming filter and a circular convolution take from an fftc_fir_spec. */
#ifndef FFTC_KERNELS_FIR_SPEC_H
#define FFTC_KERNELS_FIR_SPEC_H

#include "fftc/filter.h"
#include "kernels/fir/fir.h"

typedef struct {
    Problem problem;
    Fir fir;
    Channels channels;
    fftc_convolution_mode mode;
    int64_t latency;
    int64_t length; /* of a circular convolution */
} Filter;

/* Checks the spec and copies its taps. */
Filter *read_filter(Arena *arena, const fftc_fir_spec *spec, const Family *family);

Plan *describe_taps(Arena *arena, const Filter *filter, const char *rule, int64_t size);

#endif
