/* Copies between matrices of tuples, which may lie by rows or by columns. */
#ifndef COMPAT_MPI_COPY_H
#define COMPAT_MPI_COPY_H

#include "distribution.h"
#include "problem.h"

/* In values. */
typedef struct {
    ptrdiff_t row, column;
} matrix_strides;

/* On each side, one of the strides is `tuple`. The two do not overlap. */
void copy_matrix(real *to, matrix_strides to_strides, const real *from, matrix_strides from_strides,
                 matrix_size size, ptrdiff_t tuple);

/* Copies `size.rows` runs of `size.columns` values. */
void copy_runs(real *to, ptrdiff_t to_stride, const real *from, ptrdiff_t from_stride,
               matrix_size size);

#endif
