/* Long-double results that share no code with the library, and errors against them. */
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

#include <float.h>

#include "fftc/core.h"

/* Unscaled DFTs, in place, of `count` packed arrays of interleaved complex numbers. They come from
 * FFTW's long-double build; tests/kernels/transform checks that against the definition. */
void reference_dft(long double *data, size_t rank, const size_t *lengths, size_t count,
                   bool inverse);

/* The same, with the arithmetic of FFTW's build for `type`: the yardstick for errors. */
void peer_dft(long double *data, size_t rank, const size_t *lengths, size_t count, bool inverse,
              fftc_type type);

/* On 32-bit x86, FFTW computes in the x87's registers, which are wider than its type. This narrows
 * them, so that its error is that of the type's own arithmetic, as on every other machine. */
void round_registers_to(size_t bytes);

static inline size_t type_bytes(fftc_type type) { return type == FFTC_F32 ? 4 : 8; }

static inline double type_epsilon(fftc_type type) {
    return type == FFTC_F32 ? FLT_EPSILON : DBL_EPSILON;
}

static inline double scalar_at(const void *array, ptrdiff_t at, fftc_type type) {
    return type == FFTC_F32 ? ((const float *)array)[at] : ((const double *)array)[at];
}

static inline void set_scalar(void *array, ptrdiff_t at, fftc_type type, long double value) {
    if (type == FFTC_F32)
        ((float *)array)[at] = (float)value;
    else
        ((double *)array)[at] = (double)value;
}

/* A relative L2 error in the making; zeroed, it is ready. */
typedef struct {
    long double error, norm;
} Deviation;

static inline void deviation_add(Deviation *deviation, long double got, long double expected) {
    deviation->error += (got - expected) * (got - expected);
    deviation->norm += expected * expected;
}

/* In epsilons of `type`. A NaN among the values gives infinity. */
double deviation_epsilons(Deviation deviation, fftc_type type);

#endif
