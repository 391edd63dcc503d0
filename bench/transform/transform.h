/* The family of Fourier and cosine transforms: a case, and the libraries that compute one. */
#ifndef BENCH_TRANSFORM_H
#define BENCH_TRANSFORM_H

#include "harness/board.h"

typedef enum { KIND_C2C, KIND_R2C, KIND_C2R, KIND_DCT2 } transform_kind;

enum { MAX_AXES = 4 };

/* Packed, row-major and unscaled; forward, but for C2R. */
typedef struct {
    const char *text;
    transform_kind kind;
    fftc_type type;
    int rank, shape[MAX_AXES], batch;
    bool in_place, misaligned;
    size_t points;                    /* in one transform */
    size_t in_distance, out_distance; /* elements in one transform: reals or complex numbers */
    size_t in_scalars, out_scalars;   /* reals in the whole batch */
    void *in, *out;
    void *input;        /* what `in` holds for a check */
    long double *exact; /* and the right result */
} transform_case;

extern const family transform_family;

bool transform_prepare(race *heat, const settings *with);

/* Reads the race's case and gives it arrays and fftc's call. */
transform_case *transform_open(race *heat);

/* Checks every contender's result, and leaves the arrays ready for timing. */
void transform_check(race *heat);

/* Sets `exact` from `input`, in a wider type than the case's. */
void transform_solve(transform_case *problem);

/* Each peer enters what it has for the case, which may be nothing. */
void enter_fftw(race *heat, const settings *with);
void enter_mkl(race *heat, const settings *with);
void enter_ipp(race *heat, const settings *with);
void enter_peers(race *heat, const settings *with); /* all those that are built in and wanted */

/* The variant under which a peer enters a DCT-II that it can only scale orthonormally. */
#define ORTHONORMAL "ortho"

extern const board_class studies[]; /* planning, routes and threads; ends with a null name */

#endif
