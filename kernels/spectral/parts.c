#include "kernels/spectral/parts.h"

#include <math.h>

#include "codegen/ir/shuffle.h"

enum { SUMMED_AT_ONCE = 32, LAST_LANES = 4 /* a sum leaves the lanes by way of this many */ };

Plan *describe_spectral(Arena *arena, const Spectral *kernel, const char *family, int64_t size) {
    Plan *root = plan_new(arena, NULL, family, size);
    plan_set(arena, root, "type", kernel->problem.type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "samples", kernel->real ? "real" : "complex");
    return root;
}

void describe_frequencies(Arena *arena, Plan *description, const Frequencies *frequencies) {
    plan_set_number(arena, description, "count", frequencies->count);
    plan_set(arena, description, "rate", digest_of(arena, &frequencies->rate, sizeof(double)));
    if (frequencies->list)
        plan_set(arena, description, "frequencies",
                 digest_of(arena, frequencies->list, (size_t)frequencies->count * sizeof(double)));
}

void describe_segments(Arena *arena, Plan *description, const Segments *segments) {
    static const char *const TRENDS[] = {"", "none", "mean", "linear"};
    const double head = (double)segments->scale, scale[] = {head, (double)(segments->scale - head)};
    plan_set_number(arena, description, "segment", segments->length);
    if (segments->hop) plan_set_number(arena, description, "hop", segments->hop);
    plan_set(arena, description, "detrend", TRENDS[segments->detrend]);
    plan_set(arena, description, "window",
             digest_of(arena, segments->window, (size_t)segments->length * sizeof(double)));
    plan_set(arena, description, "scale", digest_of(arena, scale, sizeof scale));
}

void expect_rule(Lowering *low, const Plan *plan, const char *rule, int64_t size, int children,
                 const char *options) {
    plan_expect_rule(low->arena, plan, rule);
    plan_expect(low->arena, plan, size, children, options);
}

const Plan *dft_under(Lowering *low, const Plan *vectors) {
    expect_rule(low, vectors, "vectors", vectors->size, 1, "layout unroll");
    return vectors->children;
}

Vectors vectors_begin(Lowering *low, const Plan *vectors) {
    const Vectors before = low->vectors;
    dft_under(low, vectors);
    use_vectors(low, vectors);
    if (plan_flag(low->arena, vectors, "unroll")) unroll_begin(low, "the whole transform");
    return before;
}

void vectors_end(Lowering *low, Vectors before) {
    if (low->unrolled) unroll_end(low);
    low->vectors = before;
}

void lower_whole_dft(Lowering *low, const Plan *vectors, bool real, Dft dft) {
    const Vectors before = vectors_begin(low, vectors);
    (real ? lower_real_dft : lower_dft)(low, vectors->children, dft);
    vectors_end(low, before);
}

const View *caller_view(Lowering *low, const Spectral *kernel, Direction direction, bool real) {
    return array_view(low, caller_array(&kernel->problem, direction, real));
}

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

typedef struct {
    View view;
    int64_t length;
    const View *total, *moment; /* of the samples, and of their products with the ramp, or null */
    Factor ramp;
} Trend;

/* A line through the middle, with a norm of one. Like the level, it is zero under a guard, so that
 * padding stays zero. */
static Exact ramp_value(void *trend, int64_t j, int64_t guard) {
    const long double n = (long double)((const Trend *)trend)->length;
    return (Exact){guard ? 0 : ((long double)j - (n - 1) / 2) / sqrtl(n * (n * n - 1) / 12), 0};
}

static Exact level_value(void *trend, int64_t unused, int64_t guard) {
    (void)unused;
    return (Exact){guard ? 0 : 1 / (long double)((const Trend *)trend)->length, 0};
}

static void move_detrended(Lowering *low, const View *view, Direction direction, Element *elements,
                           int count) {
    const Trend *trend = (const Trend *)view;
    const Index zero = {0};
    Element sums[2] = {0};
    view_move(low, view->parent, direction, elements, count);
    view_move(low, trend->total, LOAD, &sums[0], 1);
    if (trend->moment) view_move(low, trend->moment, LOAD, &sums[1], 1);
    const Factor level = {level_value, trend->ramp.context};
    for (Element *e = elements; e < elements + count; e++) {
        const Index *guard = e->guard ? e->guard : &zero;
        e->value = add_weighted(low, e->value, ctimes(sums[0].value, -1), level, &zero, guard);
        e->value =
            add_weighted(low, e->value, ctimes(sums[1].value, -1), trend->ramp, &e->at, guard);
    }
}

const View *detrended(Lowering *low, const View *samples, int64_t length, fftc_detrend detrend,
                      bool real) {
    if (detrend == FFTC_DETREND_NONE) return samples;
    Trend *trend = NEW(low->arena, Trend, .view = operator_over(samples, move_detrended, false),
                       .length = length, .total = sum_elements(low, samples, length, real));
    trend->ramp = (Factor){ramp_value, trend};
    if (detrend == FFTC_DETREND_LINEAR && length > 1)
        trend->moment =
            sum_elements(low, weighted(low, samples, trend->ramp, index_constant(0)), length, real);
    return &trend->view;
}

static Exact window_value(void *context, int64_t j, int64_t unused) {
    (void)unused;
    const Segments *segments = context;
    return (Exact){j < 0 || j >= segments->length ? 0 : segments->scale * segments->window[j], 0};
}

Factor window_factor(Lowering *low, const Segments *segments, long double scale) {
    Segments *copy = arena_copy(low->arena, segments, 1, sizeof *segments);
    copy->scale *= scale;
    return (Factor){window_value, copy};
}

static bool is_flat(const Segments *segments) {
    for (int64_t j = 1; j < segments->length; j++)
        if (segments->window[j] != segments->window[0]) return false;
    return true;
}

const View *segment_view(Lowering *low, const Segments *segments, Factor window, Array samples) {
    const View *view =
        detrended(low, array_view(low, samples), segments->length, segments->detrend, samples.real);
    view = is_flat(segments) ? scaled(low, view, window.value(window.context, 0, 0).re)
                             : weighted(low, view, window, index_constant(0));
    return segments->fft_length > segments->length ? limited(low, view, 0, segments->length) : view;
}

void halve_edges(Lowering *low, const View *bins, int64_t n) {
    const View *edges = sliced(low, bins, index_constant(0), n / 2);
    const int count = n % 2 ? 1 : 2;
    pass_begin(low, "bins with no mirror image");
    store_elements(low, edges, NULL, count,
                   load_elements(low, scaled(low, edges, 0.5L), NULL, count));
    pass_end(low);
}

const Phase *phases_of(Arena *arena, const Frequencies *frequencies) {
    Phase *phases = NEW_ARRAY(arena, Phase, frequencies->count);
    for (int64_t i = 0; i < frequencies->count; i++)
        phases[i] =
            phase_of(frequencies->list ? frequencies->list[i] : (double)i, frequencies->rate, 1);
    return phases;
}
