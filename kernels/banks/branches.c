/* The short filters of a polyphase bank, side by side across the lanes. */
#include "kernels/banks/channelizer.h"
#include "kernels/fir/sums.h"

enum { MAX_ROWS = 32, MAX_SPAN = 16 };

static Exact periodic_weight(void *context, int64_t i, int64_t j) {
    const Branches *branches = context;
    return factor_at(&branches->weight, j, modulo(i, branches->width));
}

void lower_branches(Lowering *low, const Plan *plan, const Branches *branches) {
    Arena *arena = low->arena;
    const Plan *form = use_split_vectors(low, plan);
    plan_expect_rule(arena, form, "branches");
    plan_expect(arena, form, form->size, 0, "span");
    const int64_t rows = form->size, span = plan_number(arena, form, "span", 1, MAX_SPAN);
    if (rows < 1 || rows > MAX_ROWS || branches->frames % (rows * span))
        plan_refuse(arena, form, "needs 1 to 32 rows which, times the span, divide the hop");
    if (span > 1 && branches->step != branches->width)
        plan_refuse(arena, form, "has a span, which needs critical sampling");

    const Factor weight = {periodic_weight,
                           .context = arena_copy(arena, branches, 1, sizeof *branches)};
    const View *in = array_view(low, branches->in), *out = array_view(low, branches->out);
    const int64_t in_row = span * branches->step, out_row = span * branches->width;
    Complex *x = NEW_ARRAY(arena, Complex, rows * branches->taps);
    for (Loop t = loop_over(branches->frames / rows / span); loop_next(low, &t);)
        for (Loop i = lanes_over(low, out_row, 1); loop_next(low, &i);) {
            const Index from = index_add(&i.index, rows * in_row, &t.index);
            const Index to = index_add(&i.index, rows * out_row, &t.index);
            const Tile tile = {(int)rows,   branches->taps,      .filters = 1,
                               .chains = 1, .weights = {weight}, .output = i.index};
            Sum sums[MAX_ROWS] = {0};
            pass_begin(low, "branch filters");
            for (int64_t k = 0; k < rows * branches->taps; k++)
                x[k] = load_element(
                    low, in, index_plus(from, k % rows * in_row + branches->starts[k / rows]));
            add_tile(low, &tile, x, sums);
            Complex y[MAX_ROWS];
            for (int r = 0; r < rows; r++) y[r] = sums[r].by[0];
            store_elements(low, sliced(low, out, to, out_row), NULL, (int)rows, y);
            pass_end(low);
        }
}
