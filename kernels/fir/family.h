/* FIR filters and circular convolutions as problems. */
#ifndef FFTC_KERNELS_FIR_FAMILY_H
#define FFTC_KERNELS_FIR_FAMILY_H

#include "codegen/problem.h"
#include "fftc/filter.h"

/* Checks an fftc_fir_spec and copies its taps. */
const Problem *fir_problem(Arena *arena, const void *spec);

typedef struct {
    const fftc_fir_spec *taps;
    size_t length;
} CircularSpec;

const Problem *circular_problem(Arena *arena, const void *spec);

#endif
