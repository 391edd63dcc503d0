/* n = a * b as b transforms of a points down the columns of an a-by-b matrix, then a transforms of
 * b points along its rows.
 *
 * Cooley-Tukey multiplies by twiddles in between: as the columns are stored when it decimates in
 * frequency, and as the rows are loaded when it decimates in time. The prime-factor algorithm
 * needs none, for coprime a and b, because it permutes the input and the output.
 */
#include "codegen/base/number.h"
#include "kernels/dft/grid.h"

static Middle split_length(Lowering *low, const Plan *plan) {
    const int64_t a = plan_child(plan, 0)->size, b = plan_child(plan, 1)->size;
    if (a < 2 || b < 2 || plan->size % a || plan->size / a != b)
        plan_refuse(low->arena, plan,
                    "needs two sub-plans whose sizes, from 2 up, multiply to its own");
    return middle_new(low, plan, a, b);
}

/* Works in place in scratch that is there already, where a codelet makes that possible. */
static void place_middle(Lowering *low, const Plan *plan, const Dft *dft, Middle *middle) {
    const bool in_flat = !lanes_are_free(low) && dft->in->storage;
    const bool out_flat = !lanes_are_free(low) && dft->out->storage;
    const bool apart = !views_overlap(dft->in, dft->out);
    const bool short_columns = is_codelet(plan_child(plan, 0));
    if (plan_choice(low->arena, plan, "through", "scratch output") &&
        middle_in_output(low, middle, dft))
        return;
    if (in_flat && short_columns && (apart || dft->filter))
        middle_in_view(middle, dft->in->storage, middle->columns, 1);
    else if (out_flat && apart && !dft->filter && is_codelet(plan_child(plan, 1)))
        middle_in_view(middle, dft->out->storage, 1, middle->rows);
    else
        middle_in_scratch(low, middle, short_columns);
}

/* From the input to the matrix; or, to end a convolution, from the matrix to the output. */
static void lower_columns(Lowering *low, const Plan *plan, const Dft *dft, const Middle *middle,
                          Direction direction, bool twiddled) {
    const bool inverse = dft->inverse != (direction == LOAD);
    for (Loop j = middle_loop(low, middle, middle->columns); loop_next(low, &j);) {
        const View *outer =
            sliced(low, direction == STORE ? dft->in : dft->out, j.index, middle->columns);
        const View *column = middle_column(low, middle, &j);
        if (twiddled) column = middle_twiddled(low, middle, column, j.index, inverse);
        const Dft step = {middle->rows, direction == STORE ? outer : column,
                          direction == STORE ? column : outer, inverse, NULL};
        lower_column(low, middle, lower_dft, plan, step, direction, middle->rows);
    }
}

static void lower_rows(Lowering *low, const Plan *plan, const Dft *dft, const Middle *middle,
                       bool twiddled) {
    for (Loop k = middle_loop(low, middle, middle->rows); loop_next(low, &k);) {
        const View *row = middle_row(low, middle, &k);
        Dft step = {middle->columns, row, row, dft->inverse, NULL};
        if (twiddled) step.in = middle_twiddled(low, middle, row, k.index, dft->inverse);
        if (twiddled) step.out = middle_twiddled(low, middle, row, k.index, !dft->inverse);
        if (dft->filter)
            step.filter = sliced(low, dft->filter, k.index, middle->rows);
        else
            step.out = sliced(low, dft->out, k.index, middle->rows);
        lower_dft(low, plan, step);
    }
}

static void lower_steps(Lowering *low, const Plan *plan, const Dft *dft, Middle *middle) {
    const bool in_time = plan_choice(low->arena, plan, "in", "frequency time");
    place_middle(low, plan, dft, middle);
    lower_columns(low, plan_child(plan, 0), dft, middle, STORE, !in_time);
    lower_rows(low, plan_child(plan, 1), dft, middle, in_time);
    if (dft->filter) lower_columns(low, plan_child(plan, 0), dft, middle, LOAD, !in_time);
}

void lower_cooley_tukey(Lowering *low, const Plan *plan, const Dft *dft) {
    Middle middle = split_length(low, plan);
    middle.twiddles = twiddle_factor(low, dft->n);
    lower_steps(low, plan, dft, &middle);
}

typedef struct {
    int64_t a, b, a_unit, b_unit; /* each unit is 1 modulo its factor and 0 modulo the other */
} Coprime;

static int64_t input_order(const void *context, int64_t i) {
    const Coprime *c = context;
    return modulo(i / c->b * c->b + i % c->b * c->a, c->a * c->b);
}

static int64_t output_order(const void *context, int64_t k) {
    const Coprime *c = context;
    return modulo(k % c->a * c->a_unit + k / c->a * c->b_unit, c->a * c->b);
}

void lower_pfa(Lowering *low, const Plan *plan, const Dft *dft) {
    Middle middle = split_length(low, plan);
    const int64_t a = middle.rows, b = middle.columns, n = dft->n;
    if (gcd(a, b) != 1) plan_refuse(low->arena, plan, "needs sub-plans of coprime sizes");
    const Coprime *maps =
        NEW(low->arena, Coprime, a, b, b * inverse_modulo(b, a), a * inverse_modulo(a, b));
    const Dft inner = {n, permuted(low, dft->in, input_order, maps, n),
                       permuted(low, dft->out, dft->filter ? input_order : output_order, maps, n),
                       dft->inverse,
                       dft->filter ? permuted(low, dft->filter, output_order, maps, n) : NULL};
    lower_steps(low, plan, &inner, &middle);
}
