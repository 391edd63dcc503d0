/* The short filters of a polyphase bank, side by side across the lanes. */

#include "codegen/lower/operators.h"
#include "kernels/banks/channelizer.h"

enum { MAX_ROWS = 32, MAX_SPAN = 16 };

static Exact periodic_weight(void *context, int64_t j, int64_t i) {
    const Branches *branches = context;
    return branches->weight.value(branches->weight.context, j, modulo(i, branches->width));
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

    const Factor weight = {periodic_weight, arena_copy(arena, branches, 1, sizeof *branches)};
    const View *in = array_view(low, branches->in), *out = array_view(low, branches->out);
    const int64_t in_row = span * branches->step, out_row = span * branches->width;
    for (Loop tile = loop_over(branches->frames / rows / span); loop_next(low, &tile);)
        for (Loop i = lanes_over(low, out_row, 1); loop_next(low, &i);) {
            const Index from = index_add(&i.index, rows * in_row, &tile.index);
            const Index to = index_add(&i.index, rows * out_row, &tile.index);
            Complex sums[MAX_ROWS] = {0};
            pass_begin(low, "branch filters");
            for (int j = 0; j < branches->taps; j++) {
                const Index tap = index_constant(j);
                for (int r = 0; r < rows; r++) {
                    const Index at = index_plus(from, r * in_row + branches->starts[j]);
                    sums[r] = add_weighted(low, sums[r], load_element(low, in, at), weight, &tap,
                                           &i.index);
                }
            }
            store_elements(low, sliced(low, out, to, out_row), NULL, (int)rows, sums);
            pass_end(low);
        }
}
