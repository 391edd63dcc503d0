/* A transform of some axes of a packed array, and the error of its result. */
#ifndef CLI_KERNELS_TRANSFORM_ERROR_H
#define CLI_KERNELS_TRANSFORM_ERROR_H

#include "files/array.h"

typedef struct {
    fftc_kind kind;
    fftc_type type;
    fftc_scaling scaling;
    bool inverse, in_place;
    size_t rank;
    size_t shape[MAX_ARRAY_RANK]; /* for RFFT, of the real side */
    size_t axis_count;
    size_t axes[MAX_ARRAY_RANK]; /* those transformed; RFFT halves the last one listed */
    Layout in, out;
} Transform;

/* The relative L2 error of sampled outputs, against their defining sums in long double. */
bool measure_transform_error(const Transform *transform, const void *in, const void *out,
                             double *error);

#endif
