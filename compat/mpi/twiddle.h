/* The factors between the two stages of a 1-D transform of n points: row r and column c of its
 * matrix are multiplied by exp(sign 2 pi i rc / n). */
#ifndef COMPAT_MPI_TWIDDLE_H
#define COMPAT_MPI_TWIDDLE_H

#include "distribution.h"
#include "problem.h"

typedef struct twiddle_table twiddle_table;

/* For a 1-D transform. Null if there is no memory; release it with free(). */
twiddle_table *make_twiddles(const transform *whole);

/* `matrix` holds all rows of some columns. Here each member of a tuple counts as a column. */
void apply_twiddles(const twiddle_table *table, real *matrix, ptrdiff_t rows, span columns);

#endif
