#include "kernels/spectral/operators.h"

#include "codegen/ir/shuffle.h"

enum {
    SUMMED_AT_ONCE = 32, /* terms in one pass: few passes, and little code */
    LAST_LANES = 4       /* a sum leaves the lanes by way of this many */
};

/* Stores combine(value, what is there). */
typedef Complex Combine(Ir *ir, Complex value, Complex held);
typedef struct {
    View view;
    Combine *combine;
} Combination;

static void move_combined(Lowering *low, const View *view, Direction direction, Element *elements,
                          int count) {
    Element *held = copy_of_elements(low, elements, count);
    const Timing timing = low->ir->timing;
    low->ir->timing = WHEN_NEEDED; /* and so never, if `combine` ignores it */
    view_move(low, view->parent, LOAD, held, count);
    low->ir->timing = timing;
    for (int i = 0; i < count; i++)
        held[i].value =
            ((const Combination *)view)->combine(low->ir, elements[i].value, held[i].value);
    view_move(low, view->parent, direction, held, count);
}

static const View *combined(Lowering *low, const View *parent, Combine *combine) {
    return &NEW(low->arena, Combination, operator_over(parent, move_combined, false), combine)
                ->view;
}

static Value add_square(Ir *ir, Value x, Value addend) {
    return mul_add(ir, (Value){x.node, x.scale * x.scale}, x.node, addend);
}

/* In a packed codelet only the real lanes of the result count. */
static Complex add_power(Ir *ir, Complex x, Complex held) {
    Value sum = add_square(ir, x.re, add_square(ir, x.im, ir->packed ? (Value){0} : held.re));
    if (ir->packed && sum.node) sum = add(ir, sum, (Value){ir_swap_pairs(ir, sum.node), sum.scale});
    return (Complex){.re = ir->packed ? add(ir, sum, held.re) : sum};
}

static Complex power(Ir *ir, Complex x, Complex held) {
    (void)held;
    return add_power(ir, x, (Complex){0});
}

static Complex magnitude(Ir *ir, Complex x, Complex held) {
    Node *square = settle(ir, power(ir, x, held).re);
    return (Complex){.re = value_of(ir_operation(ir, OP_SQRT, square, NULL, NULL))};
}

const View *as_magnitude(Lowering *low, const View *reals) {
    return combined(low, reals, magnitude);
}
const View *as_power(Lowering *low, const View *reals) { return combined(low, reals, power); }
const View *adding_power(Lowering *low, const View *reals) {
    return combined(low, reals, add_power);
}
const View *adding(Lowering *low, const View *sums) { return combined(low, sums, cadd); }

void clear_elements(Lowering *low, const View *view, int64_t count) {
    copy_elements(low, passthrough(), view, count, "zeros");
}

static Complex pairwise_sum(Ir *ir, const Complex *x, int count) {
    if (count == 1) return *x;
    const Complex first = pairwise_sum(ir, x, count / 2);
    return cadd(ir, first, pairwise_sum(ir, x + count / 2, count - count / 2));
}

const View *sum_elements(Lowering *low, const View *view, int64_t count, bool real) {
    if (count == 1) return view;
    const int64_t lanes = lanes_are_free(low) ? lane_capacity(low) : 1;
    const int64_t span = count > lanes ? lanes : count > LAST_LANES ? LAST_LANES : 1;
    const int terms = (int)lesser(SUMMED_AT_ONCE, ceiling_ratio(count, span));
    const int64_t left = span * ceiling_ratio(count, span * terms);
    const View *sums = scratch_view(low, left, real), *known = limited(low, view, 0, count);
    for (Loop i = sweep_over(low, left); loop_next(low, &i);) {
        Ir *ir = pass_begin(low, "partial sums");
        const View *run =
            sliced(low, known, index_add(&i.index, span * (terms - 1), &i.group), span);
        store_element(low, sums, i.index,
                      pairwise_sum(ir, load_elements(low, run, NULL, terms), terms));
        pass_end(low);
    }
    return sum_elements(low, sums, left, real);
}

void copy_edge_bins(Lowering *low, const View *from, const View *to, int64_t n) {
    const Index zero = {0};
    const int count = n % 2 ? 1 : 2;
    pass_begin(low, "bins with no mirror image");
    store_elements(low, sliced(low, to, zero, n / 2), NULL, count,
                   load_elements(low, sliced(low, from, zero, n / 2), NULL, count));
    pass_end(low);
}
