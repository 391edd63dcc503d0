/* The grid is the matrix between the two steps of a factored DFT. The first step writes its columns
 * and the second reads its rows. If the lanes are free, each step runs across them, and the matrix
 * is cut into square tiles that the first step transposes in registers. */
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
} Grid;

/* Reads the plan's options. The caller then gives the matrix a place with one of the next three. */
Grid grid_new(Lowering *low, const Plan *plan, int64_t rows, int64_t columns);

/* Scratch, laid out so that the rows, or else the columns, are compact. */
void grid_in_scratch(Lowering *low, Grid *grid, bool compact_rows);
void grid_in_view(Grid *grid, const View *view, int64_t row_step, int64_t column_step);

/* Tiles the output array itself, if that is contiguous, a whole number of tiles and not the input.
 */
bool grid_in_output(Lowering *low, Grid *grid, const Dft *dft);

Loop grid_loop(const Lowering *low, const Grid *grid, int64_t count);

const View *grid_column(Lowering *low, const Grid *grid, const Loop *column);
const View *grid_row(Lowering *low, const Grid *grid, const Loop *row);

/* Multiplies element i of the view by the twiddle for i and `other`. */
const View *grid_twiddled(Lowering *low, const Grid *grid, const View *view, Index other,
                          bool inverse);

/* Lowers a transform whose output (or input, for LOAD) is `count` elements of a column. Tiles
 * move whole, so a plan of several passes goes through scratch. */
void lower_column(Lowering *low, const Grid *grid, void (*lower)(Lowering *, const Plan *, Dft),
                  const Plan *plan, Dft dft, Direction direction, int64_t count);

/* From cooley_tukey.c: the grid of a plan's two children, and both steps through it. */
Grid split_length(Lowering *low, const Plan *plan);
void lower_two_steps(Lowering *low, const Plan *plan, const Dft *dft, Grid *grid);

#endif
