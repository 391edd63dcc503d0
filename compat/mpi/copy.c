#include "copy.h"

#include <string.h>

/* A tile reads this many rows at once. At a stride of a power of two they share one set of the
 * first-level cache, which has eight ways. */
enum { TILE_ROWS = 8 };

/* And this many columns, so that the lines it writes stay in that cache until they are full. */
enum { TILE_COLUMNS = 8 };

void copy_runs(real *to, ptrdiff_t to_stride, const real *from, ptrdiff_t from_stride,
               matrix_size size) {
    for (ptrdiff_t row = 0; row < size.rows; row++)
        memcpy(to + row * to_stride, from + row * from_stride, (size_t)size.columns * sizeof *to);
}

/* Row r of `from` becomes column r of `to`. */
static inline void transpose_tiles(real *to, ptrdiff_t to_stride, const real *from,
                                   ptrdiff_t from_stride, matrix_size size, ptrdiff_t tuple) {
    for (ptrdiff_t left = 0; left < size.columns; left += TILE_COLUMNS) {
        const ptrdiff_t right = lesser(left + TILE_COLUMNS, size.columns);
        for (ptrdiff_t top = 0; top < size.rows; top += TILE_ROWS) {
            const ptrdiff_t bottom = lesser(top + TILE_ROWS, size.rows);
            for (ptrdiff_t column = left; column < right; column++)
                for (ptrdiff_t row = top; row < bottom; row++)
                    memcpy(to + column * to_stride + row * tuple,
                           from + row * from_stride + column * tuple, (size_t)tuple * sizeof *to);
        }
    }
}

static void transpose(real *to, ptrdiff_t to_stride, const real *from, ptrdiff_t from_stride,
                      matrix_size size, ptrdiff_t tuple) {
    /* With a constant tuple, each memcpy becomes one move. */
    if (tuple == 1)
        transpose_tiles(to, to_stride, from, from_stride, size, 1);
    else if (tuple == 2)
        transpose_tiles(to, to_stride, from, from_stride, size, 2);
    else
        transpose_tiles(to, to_stride, from, from_stride, size, tuple);
}

void copy_matrix(real *to, matrix_strides to_strides, const real *from, matrix_strides from_strides,
                 matrix_size size, ptrdiff_t tuple) {
    if (from_strides.column != tuple) { /* exchange the names, so that `from` lies by rows */
        to_strides = (matrix_strides){to_strides.column, to_strides.row};
        from_strides = (matrix_strides){from_strides.column, from_strides.row};
        size = (matrix_size){size.columns, size.rows};
    }
    if (to_strides.column == tuple)
        copy_runs(to, to_strides.row, from, from_strides.row,
                  (matrix_size){size.rows, size.columns * tuple});
    else
        transpose(to, to_strides.column, from, from_strides.row, size, tuple);
}
