/* The matrix between the two steps of a factored DFT. The first step writes its columns and the
 * second reads its rows. If the lanes are free, each step runs across them, and the matrix is cut
 * into square tiles that the first step transposes in registers. */
#ifndef FFTC_KERNELS_DFT_GRID_H
#define FFTC_KERNELS_DFT_GRID_H

#include "kernels/dft/dft.h"

typedef struct {
    int64_t rows, columns;
    int64_t row_step,
        column_step;  /* between elements of `flat`; when tiled, scalars between tiles */
    const View *flat; /* null when tiled */
    Array tiles;
    Factor twiddles; /* with no function, there are none */
    int wide;
    bool factored;
    Prefetch prefetch;
} Middle;

/* Reads the plan's options. The caller then gives the matrix a place with one of the next three. */
Middle middle_new(Lowering *low, const Plan *plan, int64_t rows, int64_t columns);

/* Scratch, laid out so that the rows, or else the columns, are compact. */
void middle_in_scratch(Lowering *low, Middle *middle, bool compact_rows);
void middle_in_view(Middle *middle, const View *view, int64_t row_step, int64_t column_step);

/* Tiles the output array itself, if that is contiguous, a whole number of tiles and not the input.
 */
bool middle_in_output(Lowering *low, Middle *middle, const Dft *dft);

Loop middle_loop(const Lowering *low, const Middle *middle, int64_t count);

const View *middle_column(Lowering *low, const Middle *middle, const Loop *column);
const View *middle_row(Lowering *low, const Middle *middle, const Loop *row);

/* Multiplies element i of the view by the twiddle for i and `other`. */
const View *middle_twiddled(Lowering *low, const Middle *middle, const View *view, Index other,
                            bool inverse);

/* Lowers a transform whose output (or input, for LOAD) is `count` elements of a column. Tiles
 * move whole, so a plan of several passes goes through scratch. */
void lower_column(Lowering *low, const Middle *middle, void (*lower)(Lowering *, const Plan *, Dft),
                  const Plan *plan, Dft dft, Direction direction, int64_t count);

#endif
