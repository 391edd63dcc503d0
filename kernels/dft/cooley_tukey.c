/* n = a * b as b transforms of a points down the columns of an a-by-b matrix, then a transforms of
 * b points along its rows.
 *
 * Twiddle factors come in between: as the columns are stored when it decimates in frequency, and as
 * the rows are loaded when it decimates in time.
 */
#include "kernels/dft/grid.h"

Grid split_length(Lowering *low, const Plan *plan) {
    const int64_t a = plan_child(plan, 0)->size, b = plan_child(plan, 1)->size;
    if (a < 2 || b < 2 || plan->size % a || plan->size / a != b)
        plan_refuse(low->arena, plan,
                    "needs two sub-plans whose sizes, from 2 up, multiply to its own");
    return grid_new(low, plan, a, b);
}

/* Works in place in scratch that is there already, where a codelet makes that possible. */
static void place_grid(Lowering *low, const Plan *plan, const Dft *dft, Grid *grid) {
    const bool in_flat = !lanes_are_free(low) && dft->in->storage;
    const bool out_flat = !lanes_are_free(low) && dft->out->storage;
    const bool disjoint = !views_overlap(dft->in, dft->out);
    const bool short_columns = is_codelet(plan_child(plan, 0));
    if (plan_choice(low->arena, plan, "through", "scratch output") &&
        grid_in_output(low, grid, dft))
        return;
    if (in_flat && short_columns && (disjoint || dft->filter))
        grid_in_view(grid, dft->in->storage, grid->columns, 1);
    else if (out_flat && disjoint && !dft->filter && is_codelet(plan_child(plan, 1)))
        grid_in_view(grid, dft->out->storage, 1, grid->rows);
    else
        grid_in_scratch(low, grid, short_columns);
}

/* From the input to the matrix; or, to end a convolution, from the matrix to the output. */
static void lower_columns(Lowering *low, const Plan *plan, const Dft *dft, const Grid *grid,
                          Direction direction, bool twiddled) {
    const bool inverse = dft->inverse != (direction == LOAD);
    for (Loop j = grid_loop(low, grid, grid->columns); loop_next(low, &j);) {
        const View *outer =
            sliced(low, direction == STORE ? dft->in : dft->out, j.index, grid->columns);
        const View *column = grid_column(low, grid, &j);
        if (twiddled) column = grid_twiddled(low, grid, column, j.index, inverse);
        const Dft step = {grid->rows, direction == STORE ? outer : column,
                          direction == STORE ? column : outer, inverse, NULL};
        lower_column(low, grid, lower_dft, plan, step, direction, grid->rows);
    }
}

static void lower_rows(Lowering *low, const Plan *plan, const Dft *dft, const Grid *grid,
                       bool twiddled) {
    for (Loop k = grid_loop(low, grid, grid->rows); loop_next(low, &k);) {
        const View *row = grid_row(low, grid, &k);
        Dft step = {grid->columns, row, row, dft->inverse, NULL};
        if (twiddled) step.in = grid_twiddled(low, grid, row, k.index, dft->inverse);
        if (twiddled) step.out = grid_twiddled(low, grid, row, k.index, !dft->inverse);
        if (dft->filter)
            step.filter = sliced(low, dft->filter, k.index, grid->rows);
        else
            step.out = sliced(low, dft->out, k.index, grid->rows);
        lower_dft(low, plan, step);
    }
}

void lower_two_steps(Lowering *low, const Plan *plan, const Dft *dft, Grid *grid) {
    const bool in_time = plan_choice(low->arena, plan, "in", "frequency time");
    place_grid(low, plan, dft, grid);
    lower_columns(low, plan_child(plan, 0), dft, grid, STORE, !in_time);
    lower_rows(low, plan_child(plan, 1), dft, grid, in_time);
    if (dft->filter) lower_columns(low, plan_child(plan, 0), dft, grid, LOAD, !in_time);
}

static void lower_cooley_tukey(Lowering *low, const Plan *plan, const Dft *dft) {
    Grid grid = split_length(low, plan);
    grid.twiddles = twiddle_factor(low, dft->n);
    lower_two_steps(low, plan, dft, &grid);
}

const DftRule COOLEY_TUKEY_RULE = {
    "cooley-tukey", .for_complex = {lower_cooley_tukey, 2, "in wide factored prefetch through"},
    .convolves = true};
