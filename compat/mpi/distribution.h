/* Which rank holds which rows. */
#ifndef COMPAT_MPI_DISTRIBUTION_H
#define COMPAT_MPI_DISTRIBUTION_H

#include <stdbool.h>
#include <stddef.h>

/* `length` things distributed in order, `block` to a holder. Late holders get fewer, or none. */
typedef struct {
    ptrdiff_t length, block;
} distribution;

typedef struct {
    ptrdiff_t start, count;
} span;

static inline ptrdiff_t lesser(ptrdiff_t a, ptrdiff_t b) { return a < b ? a : b; }

static inline ptrdiff_t greater(ptrdiff_t a, ptrdiff_t b) { return a > b ? a : b; }

static inline ptrdiff_t divide_up(ptrdiff_t a, ptrdiff_t b) { return a / b + (a % b != 0); }

/* A block of 0 asks for the evenest. */
distribution distribute(ptrdiff_t length, ptrdiff_t block, int ranks);

/* The number of holders that get anything. */
ptrdiff_t holders(distribution axis);

/* An empty share starts at 0. */
span share_of(distribution axis, ptrdiff_t holder);

/* Whether the lengths are positive, and small enough that no count of bytes overflows. */
bool is_countable(int rank, const ptrdiff_t *lengths, ptrdiff_t howmany);

/* A 1-D transform works on its input as a matrix, which is distributed by rows. */
typedef struct {
    ptrdiff_t rows, columns;
} matrix_size;

/* The matrix of an input in natural order. The other sign has the transposed one. */
matrix_size matrix_of_length(ptrdiff_t length, int ranks, bool forward);

/* How the points of a 1-D transform are distributed before and after it. */
typedef struct {
    distribution in, out;
} line_layout;

/* By whole rows of the folded matrix and of its transpose. */
line_layout folded_layout(ptrdiff_t length, int ranks, bool forward, unsigned flags);

/* The layout when no block is given. As in FFTW, it is the evenest if there is a transform for
 * each rank and no side is scrambled. */
line_layout default_layout(ptrdiff_t length, ptrdiff_t howmany, int ranks, bool forward,
                           unsigned flags);

static inline bool same_layout(line_layout a, line_layout b) {
    return a.in.block == b.in.block && a.out.block == b.out.block;
}

#endif
