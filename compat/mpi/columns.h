/* Transforms the columns of a matrix that is distributed by rows, and leaves it distributed by
 * rows.
 *
 *              a round's strip
 *     rank 0   . . . a a b b . . .      Rank 0 collects the columns a and rank 1 the columns b.
 *              . . . a a b b . . .      Each transforms them and sends them back. So the array
 *     rank 1   . . . a a b b . . .      is read and written once, with buffers that fit in the
 *              . . . a a b b . . .      cache, and ranks that hold no rows work too.
 */
#ifndef COMPAT_MPI_COLUMNS_H
#define COMPAT_MPI_COLUMNS_H

#include "batch.h"
#include "real_bins.h"
#include "twiddle.h"

typedef struct {
    transform column;              /* of rank 1; `howmany` is the number of columns */
    distribution from, to;         /* the rows before and after */
    const twiddle_table *twiddles; /* or null */
    bool twiddles_first;
    real_bins bins;
} columns_request;

typedef struct {
    distribution from, to;
    distribution pieces; /* of the columns; a round takes one for each rank */
    ptrdiff_t element;
    serial_batch batch;
    const twiddle_table *twiddles;
    bool twiddles_first;
    real_bins bins;
    ptrdiff_t strip, collected; /* offsets in the work area */
} columns_step;

columns_step plan_columns_step(plan_builder *builder, const columns_request *asked);

void run_columns_step(const columns_step *step, const execution *run, const real *in, real *out);

#endif
