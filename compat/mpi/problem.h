/* What the MPI planners are asked. Every file here is compiled for double and with -DSINGLE. */
#ifndef COMPAT_MPI_PROBLEM_H
#define COMPAT_MPI_PROBLEM_H

#include "../plan.h"

#include <fftw3-mpi.h>

typedef enum {
    COMPLEX_TO_COMPLEX,
    REAL_TO_COMPLEX,
    COMPLEX_TO_REAL,
    REAL_TO_REAL,
    TRANSPOSE_ONLY,
} operation;

/* A transform of every axis of a row-major array of tuples. Real rows are padded. */
typedef struct {
    operation operation;
    int rank;
    const ptrdiff_t *lengths;
    ptrdiff_t howmany;
    int sign;                   /* COMPLEX_TO_COMPLEX and the complex axes of the next two */
    const fftw_r2r_kind *kinds; /* REAL_TO_REAL */
} transform;

typedef struct {
    transform whole;
    ptrdiff_t in_block, out_block; /* of whichever axis is first on that side */
    void *in, *out;
    unsigned flags;
} mpi_problem;

/* Twice the axes longer than 1 that a serial plan may have. */
enum { MOST_DIMENSIONS = 32 };

#define SCRAMBLED_FLAGS (FFTW_MPI_SCRAMBLED_IN | FFTW_MPI_SCRAMBLED_OUT)
#define TRANSPOSED_FLAGS (FFTW_MPI_TRANSPOSED_IN | FFTW_MPI_TRANSPOSED_OUT)

/* Every planner ends here. Collective. */
plan_handle plan_together(const mpi_problem *asked, MPI_Comm communicator);

#endif
