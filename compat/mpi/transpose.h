/* Turns a matrix of tuples that is distributed by rows into its transpose, distributed by rows. In
 * each round a rank takes a few of its rows, transforms them if asked, and sends every rank its
 * columns of them. At the end it may transform the rows that it now has. */
#ifndef COMPAT_MPI_TRANSPOSE_H
#define COMPAT_MPI_TRANSPOSE_H

#include "batch.h"
#include "copy.h"
#include "real_bins.h"

typedef struct {
    distribution rows, columns;         /* of the input */
    ptrdiff_t tuple;                    /* in values */
    const transform *before, *after;    /* of one row of the input and of the output, or null */
    bool in_by_columns, out_by_columns; /* how a rank stores its part, with no transforms */
    bool in_place;
    real_bins bins;
} transpose_request;

typedef struct {
    distribution rows, columns;
    ptrdiff_t tuple, round_rows;
    matrix_strides in, out; /* both by the input's rows and columns */
    serial_batch before, after;
    real_bins bins;
    ptrdiff_t staged, sent, received, result; /* offsets in the work area */
} transpose_step;

transpose_step plan_transpose_step(plan_builder *builder, const transpose_request *asked);

void run_transpose_step(const transpose_step *step, const execution *run, real *in, real *out);

#endif
