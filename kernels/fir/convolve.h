/* What the two ways of fftc_convolve share. */
#ifndef FFTC_KERNELS_FIR_CONVOLVE_H
#define FFTC_KERNELS_FIR_CONVOLVE_H

#include "fftc/filter.h"

typedef struct {
    const void *data;
    size_t length;
} Operand;

static inline size_t element_size(fftc_type type, bool is_complex) {
    return (type == FFTC_F32 ? sizeof(float) : sizeof(double)) * (is_complex ? 2 : 1);
}

/* Adds the full convolution to `out`, and compiles nothing. The taps are the shorter operand. */
fftc_status convolve_prebuilt(const fftc_convolution_spec *spec, Operand samples, Operand taps,
                              char *out, fftc_options options);

#endif
