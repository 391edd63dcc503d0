/* Transforms within one rank, by the serial library, a chunk at a time. */
#ifndef COMPAT_MPI_BATCH_H
#define COMPAT_MPI_BATCH_H

#include "builder.h"

/* The builder owns the plans. A zeroed batch is an empty one. */
typedef struct {
    operation operation;
    distribution chunks;
    plan_handle whole, last; /* the second is for a last chunk that is short */
    ptrdiff_t row_values;
} serial_batch;

/* The values in an element of the array: 2 unless it is real throughout. */
ptrdiff_t element_values(const transform *shape);

/* The elements stored along an axis, counting a real transform's as complex. */
ptrdiff_t stored_length(const transform *shape, int axis);

/* The values in the whole array, with padding. */
ptrdiff_t stored_values(const transform *shape);

/* For `chunks.length` arrays of the shape, one after another. */
serial_batch plan_rows(plan_builder *builder, const transform *row, distribution chunks,
                       bool in_place);

/* For `chunks.length` columns, in place. Each chunk is a row-major matrix of its own. */
serial_batch plan_columns(plan_builder *builder, const transform *column, distribution chunks);

/* Transforms one chunk of `count` rows or columns. */
void run_chunk(const serial_batch *batch, ptrdiff_t count, real *in, real *out);

void run_rows(const serial_batch *batch, real *in, real *out);

#endif
