/* The FFTW 3.3 interface, computed by fftc: fftw_ names for double and fftwf_ names for float.
 * Values and layouts are those of FFTW's binary interface, so objects built with either header
 * work with either library. */
#ifndef FFTW3_H
#define FFTW3_H

#include <stddef.h>
#include <stdio.h>

/* Defined only by this header, for programs that want to know. */
#define FFTC_FFTW3 1

/* The sign of the exponent. */
#define FFTW_FORWARD (-1)
#define FFTW_BACKWARD (+1)

/* How hard to plan. */
#define FFTW_MEASURE 0x0U
#define FFTW_ESTIMATE 0x40U
#define FFTW_PATIENT 0x20U
#define FFTW_EXHAUSTIVE 0x8U
#define FFTW_WISDOM_ONLY 0x200000U

/* Accepted and not needed: every plan keeps its input and takes any alignment. */
#define FFTW_DESTROY_INPUT 0x1U
#define FFTW_UNALIGNED 0x2U
#define FFTW_CONSERVE_MEMORY 0x4U
#define FFTW_PRESERVE_INPUT 0x10U

#define FFTW_NO_TIMELIMIT (-1.0)

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    FFTW_R2HC,    /* real to half-complex */
    FFTW_HC2R,    /* and back */
    FFTW_DHT,     /* Hartley */
    FFTW_REDFT00, /* DCT-I */
    FFTW_REDFT01, /* DCT-III */
    FFTW_REDFT10, /* DCT-II */
    FFTW_REDFT11, /* DCT-IV */
    FFTW_RODFT00, /* DST-I */
    FFTW_RODFT01, /* DST-III */
    FFTW_RODFT10, /* DST-II */
    FFTW_RODFT11  /* DST-IV */
} fftw_r2r_kind,
    fftwf_r2r_kind;

/* An axis: its length, and its input and output strides in elements of each array. */
typedef struct {
    int n, is, os;
} fftw_iodim, fftwf_iodim;

typedef struct {
    ptrdiff_t n, is, os;
} fftw_iodim64, fftwf_iodim64;

/* C's own complex types where <complex.h> came first, and otherwise {real, imaginary}. */
#if defined(_Complex_I) && defined(complex) && !defined(FFTW_NO_Complex) && !defined(__cplusplus)
typedef double _Complex fftw_complex;
typedef float _Complex fftwf_complex;
#else
typedef double fftw_complex[2];
typedef float fftwf_complex[2];
#endif

typedef struct fftw_plan_s *fftw_plan;
typedef struct fftwf_plan_s *fftwf_plan;

#define FFTC_FFTW(name) fftw_##name
#define FFTC_REAL double
#include "fftw3-functions.h"
#undef FFTC_FFTW
#undef FFTC_REAL

#define FFTC_FFTW(name) fftwf_##name
#define FFTC_REAL float
#include "fftw3-functions.h"
#undef FFTC_FFTW
#undef FFTC_REAL

#ifdef __cplusplus
}
#endif

#endif
