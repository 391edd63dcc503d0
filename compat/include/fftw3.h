/* The FFTW 3.3 interface, computed by fftc: fftw_ names for double and fftwf_ names for float.
 * The fftwl_ and fftwq_ names, for long double and quad, are served by the system's FFTW.
 * Values, layouts and tags are those of FFTW's binary interface, so objects built with either
 * header link with each other and work with either library. */
#ifndef FFTW3_H
#define FFTW3_H

#include "fftw3-functions.h"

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

/* Accepted and ignored: they steer FFTW's own search. */
#define FFTW_ESTIMATE_PATIENT 0x80U
#define FFTW_BELIEVE_PCOST 0x100U
#define FFTW_NO_DFT_R2HC 0x200U
#define FFTW_NO_NONTHREADED 0x400U
#define FFTW_NO_BUFFERING 0x800U
#define FFTW_NO_INDIRECT_OP 0x1000U
#define FFTW_ALLOW_LARGE_GENERIC 0x2000U
#define FFTW_NO_RANK_SPLITS 0x4000U
#define FFTW_NO_VRANK_SPLITS 0x8000U
#define FFTW_NO_VRECURSE 0x10000U
#define FFTW_NO_SIMD 0x20000U
#define FFTW_NO_SLOW 0x40000U
#define FFTW_NO_FIXED_RADIX_LARGE_N 0x80000U
#define FFTW_ALLOW_PRUNING 0x100000U

#define FFTW_NO_TIMELIMIT (-1.0)

/* For headers that build on this one, such as fftw3-mpi.h, and for code generic in precision. */
#define FFTW_EXTERN extern
#define FFTW_CDECL
#define FFTW_CONCAT(first, second) first##second
#define FFTW_MANGLE_DOUBLE(name) FFTW_CONCAT(fftw_, name)
#define FFTW_MANGLE_FLOAT(name) FFTW_CONCAT(fftwf_, name)
#define FFTW_MANGLE_LONG_DOUBLE(name) FFTW_CONCAT(fftwl_, name)
#define FFTW_MANGLE_QUAD(name) FFTW_CONCAT(fftwq_, name)

#ifdef __cplusplus
extern "C" {
#endif

/* The tags below are part of the C++ name of any function that takes these types. */
enum fftw_r2r_kind_do_not_use_me {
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
};

/* An axis: its length, and its input and output strides in elements of each array. */
struct fftw_iodim_do_not_use_me {
    int n, is, os;
};

struct fftw_iodim64_do_not_use_me {
    ptrdiff_t n, is, os;
};

/* Wisdom's callbacks. A reader returns EOF at the end. */
typedef void (*fftw_write_char_func_do_not_use_me)(char character, void *context);
typedef int (*fftw_read_char_func_do_not_use_me)(void *context);

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and declared names. */

/* C's own complex types where <complex.h> came first, and otherwise {real, imaginary}. */
#if defined(_Complex_I) && defined(complex) && !defined(FFTW_NO_Complex) && !defined(__cplusplus)
#define FFTC_FFTW_NATIVE_COMPLEX 1
#define FFTW_DEFINE_COMPLEX(REAL, COMPLEX) typedef REAL _Complex COMPLEX
#else
#define FFTW_DEFINE_COMPLEX(REAL, COMPLEX) typedef REAL COMPLEX[2]
#endif

/* One precision's types and functions, given its complex type. */
#define FFTC_FFTW_PRECISION(NAME, REAL, COMPLEX)                                                   \
    typedef struct NAME(plan_s) * NAME(plan);                                                      \
    typedef enum fftw_r2r_kind_do_not_use_me NAME(r2r_kind);                                       \
    typedef struct fftw_iodim_do_not_use_me NAME(iodim);                                           \
    typedef struct fftw_iodim64_do_not_use_me NAME(iodim64);                                       \
    typedef fftw_write_char_func_do_not_use_me NAME(write_char_func);                              \
    typedef fftw_read_char_func_do_not_use_me NAME(read_char_func);                                \
    FFTC_FFTW_BASIC(NAME, REAL, COMPLEX)                                                           \
    FFTC_FFTW_ADVANCED(NAME, REAL, COMPLEX)                                                        \
    FFTC_FFTW_GURU(NAME, REAL, COMPLEX)                                                            \
    FFTC_FFTW_EXECUTION(NAME, REAL, COMPLEX)                                                       \
    FFTC_FFTW_PLANS(NAME, REAL, COMPLEX)                                                           \
    FFTC_FFTW_MEMORY(NAME, REAL, COMPLEX)                                                          \
    FFTC_FFTW_WISDOM(NAME, REAL, COMPLEX)                                                          \
    FFTC_FFTW_THREADS(NAME, REAL, COMPLEX)                                                         \
    FFTC_FFTW_VERSIONS(NAME, REAL, COMPLEX)

#define FFTW_DEFINE_API(NAME, REAL, COMPLEX)                                                       \
    FFTW_DEFINE_COMPLEX(REAL, COMPLEX);                                                            \
    FFTC_FFTW_PRECISION(NAME, REAL, COMPLEX)

/* NOLINTEND(bugprone-macro-parentheses) */

/* Unlike FFTW_MANGLE_DOUBLE and its kin, these are blind to a program's macros, such as `free`. */
#define FFTC_FFTW_DOUBLE(name) fftw_##name
#define FFTC_FFTW_FLOAT(name) fftwf_##name
#define FFTC_FFTW_LONG_DOUBLE(name) fftwl_##name
#define FFTC_FFTW_QUAD(name) fftwq_##name

FFTW_DEFINE_API(FFTC_FFTW_DOUBLE, double, fftw_complex)
FFTW_DEFINE_API(FFTC_FFTW_FLOAT, float, fftwf_complex)
FFTW_DEFINE_API(FFTC_FFTW_LONG_DOUBLE, long double, fftwl_complex)

/* Quad is for GCC on x86. Programs for other compilers declare it themselves, with the above. */
#if defined(__GNUC__) && defined(__SIZEOF_FLOAT128__) &&                                           \
    (defined(__x86_64__) || defined(__i386__)) && !defined(__clang__) &&                           \
    !defined(__INTEL_COMPILER) && !defined(__CUDACC__) && !defined(__PGI)
#ifdef FFTC_FFTW_NATIVE_COMPLEX
/* GCC has no `__float128 _Complex`; the type has a machine mode instead. */
typedef float _Complex fftwq_complex __attribute__((mode(TC)));
#else
FFTW_DEFINE_COMPLEX(__float128, fftwq_complex);
#endif
FFTC_FFTW_PRECISION(FFTC_FFTW_QUAD, __float128, fftwq_complex)
#endif

#ifdef __cplusplus
}
#endif

#endif
