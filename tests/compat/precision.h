/* The drop-in's tests are compiled twice, for double and with -DSINGLE. */
#ifndef TESTS_COMPAT_PRECISION_H
#define TESTS_COMPAT_PRECISION_H

#include <fftw3.h>
#include <float.h>

#ifdef SINGLE
#define FFTW(name) fftwf_##name
#define PREFIX "fftwf_"
#define EPSILON FLT_EPSILON
typedef float real;
#else
#define FFTW(name) fftw_##name
#define PREFIX "fftw_"
#define EPSILON DBL_EPSILON
typedef double real;
#endif

typedef FFTW(complex) complex_number;
typedef FFTW(plan) plan_handle;

#endif
