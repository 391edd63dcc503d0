#include "distribution.h"

#include "problem.h"

#include <math.h>
#include <stdint.h>

/* An element has up to 16 bytes, and a plan's work area holds a few times a rank's share. */
static const ptrdiff_t MOST_ELEMENTS = PTRDIFF_MAX / 128;

distribution distribute(ptrdiff_t length, ptrdiff_t block, int ranks) {
    return (distribution){length, block ? lesser(block, length) : divide_up(length, ranks)};
}

ptrdiff_t holders(distribution axis) {
    return axis.length ? divide_up(axis.length, axis.block) : 0;
}

span share_of(distribution axis, ptrdiff_t holder) {
    if (holder >= holders(axis)) return (span){0, 0};
    const ptrdiff_t start = holder * axis.block;
    return (span){start, lesser(axis.block, axis.length - start)};
}

bool is_countable(int rank, const ptrdiff_t *lengths, ptrdiff_t howmany) {
    if (rank < 1 || !lengths || howmany < 0) return false;
    ptrdiff_t elements = greater(howmany, 1);
    for (int i = 0; i < rank; i++) {
        if (lengths[i] < 1 || lengths[i] > MOST_ELEMENTS / elements) return false;
        elements *= lengths[i];
    }
    return true;
}

/* As square as it can be, once each side that can be a multiple of the ranks is one. */
matrix_size matrix_of_length(ptrdiff_t length, int ranks, bool forward) {
    const ptrdiff_t row_unit = length % ranks == 0 ? ranks : 1;
    const ptrdiff_t column_unit = length / row_unit % ranks == 0 ? ranks : 1;
    const ptrdiff_t rest = length / row_unit / column_unit;
    ptrdiff_t divisor = (ptrdiff_t)sqrt((double)rest);
    while (rest % divisor) divisor--;
    const ptrdiff_t rows = row_unit * divisor, columns = length / rows;
    return forward ? (matrix_size){rows, columns} : (matrix_size){columns, rows};
}

line_layout folded_layout(ptrdiff_t length, int ranks, bool forward, unsigned flags) {
    const matrix_size size = matrix_of_length(length, ranks, forward);
    const distribution by_rows = {length, divide_up(size.rows, ranks) * size.columns};
    const distribution by_columns = {length, divide_up(size.columns, ranks) * size.rows};
    return (line_layout){flags & FFTW_MPI_SCRAMBLED_IN ? by_columns : by_rows,
                         flags & FFTW_MPI_SCRAMBLED_OUT ? by_rows : by_columns};
}

line_layout default_layout(ptrdiff_t length, ptrdiff_t howmany, int ranks, bool forward,
                           unsigned flags) {
    if (howmany < ranks || flags & SCRAMBLED_FLAGS)
        return folded_layout(length, ranks, forward, flags);
    const distribution even = distribute(length, 0, ranks);
    return (line_layout){even, even};
}
