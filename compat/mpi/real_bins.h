/* The bins of a real array's spectrum that are their own mirror image: those at 0 or N/2 on every
 * axis. An inverse must ignore their imaginary parts, but a complex pass would spread a NaN there,
 * or the rounding of a large value, over the other bins. */
#ifndef COMPAT_MPI_REAL_BINS_H
#define COMPAT_MPI_REAL_BINS_H

#include "batch.h"

/* Where they lie in the input, as a matrix of complex elements. A zeroed one has none. */
typedef struct {
    ptrdiff_t tuple;
    ptrdiff_t middle_row; /* N/2 of the first axis, or 0 if N is odd */
    int even_axes;        /* of the others */
    ptrdiff_t middle_columns[MOST_DIMENSIONS];
} real_bins;

/* None unless the problem is complex to real. */
real_bins find_real_bins(const mpi_problem *asked);

bool has_real_bins(const real_bins *bins, span rows);

/* `part` holds just these rows and columns of the input. */
void clear_imaginary_parts(const real_bins *bins, real *part, span rows, span columns);

#endif
