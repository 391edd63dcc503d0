/* Cooley-Tukey on n = a * b reals, with nothing left to untangle.
 *
 * The columns are real DFTs of a points, so only rows 0 to a/2 exist. Row 0 is a real DFT of b
 * points. The others are complex, and each gives bins on both sides of n/2: those past it are
 * stored conjugated, in place of the rows that were never computed. The inverse retraces the steps.
 */
#include <string.h>

#include "kernels/dft/grid.h"

static Dft oriented(int64_t n, const View *samples, const View *bins, bool inverse) {
    return (Dft){n, inverse ? bins : samples, inverse ? samples : bins, inverse, NULL};
}

static void lower_columns(Lowering *low, const Plan *plan, const Dft *dft, const Grid *grid,
                          const View *first_row) {
    const View *samples = dft->inverse ? dft->out : dft->in;
    for (Loop j = grid_loop(low, grid, grid->columns); loop_next(low, &j);) {
        const View *column =
            joined(low, sliced(low, first_row, j.index, 0), 1, grid_column(low, grid, &j));
        const Dft step =
            oriented(plan->size, sliced(low, samples, j.index, grid->columns),
                     grid_twiddled(low, grid, column, j.index, dft->inverse), dft->inverse);
        lower_column(low, grid, lower_real_dft, plan, step, dft->inverse ? LOAD : STORE,
                     grid->rows + 1);
    }
}

/* The plan with each Cooley-Tukey step reversed: what worked in place in its input, the matrix,
 * then works in place in its output. */
static Plan *reversed(Arena *arena, const Plan *plan, Plan *parent) {
    Plan *copy = plan_new(arena, parent, plan->rule, plan->size);
    if (strcmp(plan->rule, "cooley-tukey") != 0 || !plan_child(plan, 1) || plan_child(plan, 2)) {
        copy->options = plan->options;
        copy->children = plan->children;
        return copy;
    }
    plan_set(arena, copy, "in",
             plan_choice(arena, plan, "in", "frequency time") ? "frequency" : "time");
    reversed(arena, plan_child(plan, 1), copy);
    reversed(arena, plan_child(plan, 0), copy);
    return copy;
}

static int64_t is_half_of(const void *a, int64_t k) { return 2 * k == *(const int64_t *)a; }

/* Bins k, k + a, k + 2a, ... Which of them are mirrored is the same for every row. */
static const View *row_bins(Lowering *low, const Dft *dft, int64_t a, Index k) {
    const int64_t b = dft->n / a, below = b - b / 2;
    const View *bins = dft->inverse ? dft->in : dft->out, *head = sliced(low, bins, k, a);
    const View *mirror = sliced(low, bins, index_plus(index_times(k, -1), a * (b - below)), -a);
    if (dft->inverse && a % 2 == 0 && b % 2) { /* bin n/2 is in the middle of row a/2 */
        const Index last =
            index_mapped(low->arena, is_half_of, NEW(low->arena, int64_t, a), (Range){0, 1}, &k);
        head = real_at(low, head, b / 2, arena_copy(low->arena, &last, 1, sizeof last));
    }
    return joined(low, head, below, conjugated(low, mirror));
}

static void lower_rows(Lowering *low, const Plan *plan, const Dft *dft, const Grid *grid) {
    const int64_t a = plan_child(plan, 0)->size, b = grid->columns;
    const Plan *rows =
        dft->inverse ? reversed(low->arena, plan_child(plan, 1), NULL) : plan_child(plan, 1);
    for (Loop k = grid_loop(low, grid, grid->rows); loop_next(low, &k);)
        lower_dft(low, rows,
                  oriented(b, grid_row(low, grid, &k),
                           row_bins(low, dft, a, index_plus(k.index, 1)), dft->inverse));
}

static void lower_real_cooley_tukey(Lowering *low, const Plan *plan, const Dft *dft) {
    const int64_t a = plan_child(plan, 0)->size;
    if (a < 2 || a >= dft->n || dft->n % a)
        plan_refuse(low->arena, plan,
                    "needs a first sub-plan whose size is a proper factor of its own");
    Grid grid = grid_new(low, plan, a / 2, dft->n / a);
    grid.twiddles = twiddle_factor(low, dft->n);
    const View *first_row = scratch_view(low, grid.columns, true);
    const View *first_bins = sliced(low, dft->inverse ? dft->in : dft->out, index_constant(0), a);
    const Dft first = oriented(grid.columns, first_row, first_bins, dft->inverse);
    const Scratch without_matrix = low->scratch; /* row 0 borrows the matrix's memory */
    if (dft->inverse) lower_real_dft(low, plan_child(plan, 2), first);
    grid_in_scratch(low, &grid, true);
    if (dft->inverse) lower_rows(low, plan, dft, &grid);
    lower_columns(low, plan_child(plan, 0), dft, &grid, first_row);
    if (dft->inverse) return;
    lower_rows(low, plan, dft, &grid);
    low->scratch = without_matrix;
    lower_real_dft(low, plan_child(plan, 2), first);
}

const DftRule REAL_COOLEY_TUKEY_RULE = {
    "real-cooley-tukey", .for_real = {lower_real_cooley_tukey, 3, "wide factored prefetch"}};
