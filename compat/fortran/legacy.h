/* FFTW's legacy Fortran interface, on top of its C one. Every file here is compiled twice, for
 * double and with -DSINGLE. Arguments come by reference, and a C result is the first of them. */
#ifndef COMPAT_FORTRAN_LEGACY_H
#define COMPAT_FORTRAN_LEGACY_H

#include <fftw3.h>

#ifdef SINGLE
#define FFTW(name) fftwf_##name
#define LEGACY(name) sfftw_##name
#define LEGACY_PREFIX "sfftw_"
typedef float real;
#else
#define FFTW(name) fftw_##name
#define LEGACY(name) dfftw_##name
#define LEGACY_PREFIX "dfftw_"
typedef double real;
#endif

typedef FFTW(complex) complex_number;
typedef FFTW(plan) plan_handle;

/* Opens the definition of a subroutine. Most compilers add one underscore to its name; g77, f2c
 * and gfortran's -fsecond-underscore add two. */
#define SUBROUTINE(name, ...)                                                                      \
    void LEGACY(name##_)(__VA_ARGS__);                                                             \
    void LEGACY(name##__)(__VA_ARGS__) __attribute__((alias(LEGACY_PREFIX #name "_")));            \
    void LEGACY(name##_)(__VA_ARGS__)

#endif
