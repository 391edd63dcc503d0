/* The sliding DFT, with the frequencies across the lanes:
 *
 *     (sliding COUNT hop=H)
 *
 * Each sample does X = r (X - leaving) + entering r^(1 - N), with r = exp(iw). That alone would
 * keep every rounding error for ever. So a fresh sum starts from zero beside the running one, and
 * takes its place as soon as it spans the window. A window of cosines is a sum of such terms at
 * neighbouring frequencies.
 *
 * The state is the fresh sums' age, then both sums of each term. The IR has no branches: masked
 * loads make the choices.
 */
#include "codegen/ir/access.h"
#include "codegen/ir/shuffle.h"
#include "design/design.h"
#include "kernels/spectral/frequencies.h"

enum {
    MAX_HOP = 8,     /* the longest that a plan may name */
    MAX_COSINES = 5, /* the flat-top window's */
    MAX_TERMS = 2 * MAX_COSINES - 1
};

typedef struct {
    Spectral kernel;
    int64_t length;
    Frequencies frequencies;
    /* The window is the sum of cosines[m] cos(2 pi m j / period), for m up to `order`. */
    double cosines[MAX_COSINES];
    int64_t order, period;
    Channels channels;
} Sliding;

static Plan *describe(Arena *arena, const Problem *problem) {
    const Sliding *sliding = (const Sliding *)problem;
    Plan *root = describe_spectral(arena, &sliding->kernel, "sliding", sliding->length);
    describe_frequencies(arena, root, &sliding->frequencies);
    plan_set_number(arena, root, "terms", 2 * sliding->order + 1);
    plan_set_number(arena, root, "period", sliding->period);
    plan_set(arena, root, "window", digest_of(arena, sliding->cosines, sizeof sliding->cosines));
    describe_channels(arena, root, sliding->channels);
    return root;
}

typedef struct {
    const Sliding *sliding;
    const Phase *phases;
    Phase spacing; /* of the terms */
    Roots *roots;
} Rotors;

/* A power of r is kept as its rounded value and the rest. Its part, term and exponent make up one
 * number, so that all share a table. */
enum { IMAGINARY = 1, REST = 2, PARTS = 4 };

static Exact rotor_value(void *context, int64_t tone, int64_t code) {
    const Rotors *rotors = context;
    const int64_t part = modulo(code, PARTS), term = modulo((code - part) / PARTS, MAX_TERMS);
    const int64_t exponent = ((code - part) / PARTS - term) / MAX_TERMS;
    const Phase step = phase_sum(rotors->phases[tone],
                                 phase_times(rotors->spacing, term - rotors->sliding->order));
    const Exact w = rotation(rotors->roots, phase_times(step, -exponent));
    const long double exact = part & IMAGINARY ? w.im : w.re;
    const bool single = rotors->sliding->kernel.problem.type == FFTC_F32;
    const double rounded = single ? (float)exact : (double)exact;
    return (Exact){part & REST ? exact - rounded : rounded, 0};
}

/* One hop of one vector of frequencies, in the making. */
typedef struct {
    Lowering *low;
    Rotors *rotors;
    Index tone, state;
    int hop, term;
    Node *young, *grown; /* masks: whether the fresh sums span the window yet */
    const Complex *entering, *leaving;
    Complex leaving_fresh[MAX_HOP]; /* zero for samples from before the fresh sums began */
} Slide;

/* addend + x r^exponent */
static Complex add_turned(const Slide *s, Complex addend, Complex x, int64_t exponent, int part) {
    const Factor factor = {rotor_value, .context = s->rotors};
    const Index re = index_constant((exponent * MAX_TERMS + s->term) * PARTS + part);
    const Index im = index_plus(re, IMAGINARY);
    addend = add_weighted(s->low, addend, cturn(x), factor, &s->tone, &im);
    return add_weighted(s->low, addend, x, factor, &s->tone, &re);
}

static Address state_address(const Slide *s, int vector) {
    const Index at = index_plus(s->state, (int64_t)vector * s->low->ir->width);
    return address_of(s->low, BUFFER_STATE, REGION_STATE, &at);
}

static Value load_state(const Slide *s, int vector, Node *mask) {
    return value_of(ir_load(s->low->ir, state_address(s, vector), s->low->ir->width, mask));
}

static void store_state(const Slide *s, int vector, Value value) {
    Ir *ir = s->low->ir;
    ir_store(ir, state_address(s, vector), settle(ir, value), 0, ir->width, NULL);
}

static Complex load_sum(const Slide *s, int vector, Node *mask) {
    const Value re = load_state(s, vector, mask);
    return (Complex){re, load_state(s, vector + 1, mask)};
}

/* Moves a sum on by the whole hop. Without the rest of the rotor, its error would grow with N and
 * not with the root of N. */
static Complex advance(const Slide *s, int vector, Complex sum, Complex entered,
                       const Complex *leaving) {
    for (int i = 0; i < s->hop; i++)
        entered = add_turned(s, entered, ctimes(leaving[i], -1), s->hop - i, 0);
    sum = add_turned(s, add_turned(s, entered, sum, s->hop, REST), sum, s->hop, 0);
    store_state(s, vector, sum.re);
    store_state(s, vector + 1, sum.im);
    return sum;
}

static void add_term(const Slide *s, long double weight, Complex *results) {
    Ir *ir = s->low->ir;
    const int64_t n = s->rotors->sliding->length;
    const int running = 1 + 4 * s->term, fresh = running + 2;
    const Complex kept = load_sum(s, running, s->young);
    const Complex start = cadd(ir, kept, load_sum(s, fresh, s->grown));
    Complex entered = {0}, sum = start;
    for (int i = 0; i < s->hop; i++)
        entered = add_turned(s, entered, s->entering[i], s->hop - i - n, 0);
    advance(s, fresh, load_sum(s, fresh, s->young), entered, s->leaving_fresh);
    const Complex last = advance(s, running, start, entered, s->leaving);
    for (int i = 0; i < s->hop; i++) {
        const Complex newest = add_turned(s, (Complex){0}, s->entering[i], 1 - n, 0);
        sum = i + 1 < s->hop ? add_turned(s, newest, csub(ir, sum, s->leaving[i]), 1, 0) : last;
        results[i] = cadd(ir, results[i], ctimes(sum, weight));
    }
}

/* One scalar of the input in every lane if `age` is at least `least`, and otherwise zero. */
static Value load_if_aged(Lowering *low, Index at, Node *age, int64_t least) {
    Ir *ir = low->ir;
    double bounds[MAX_WIDTH] = {(double)least - 0.5};
    for (int lane = 1; lane < ir->width; lane++) bounds[lane] = 2.0 * FFTC_MAX_SLIDING_LENGTH;
    Node *mask = ir_operation(ir, OP_SUB, ir_vector(ir, bounds), age, NULL);
    Node *scalar = ir_load(ir, address_of(low, BUFFER_IN, REGION_READ_ONLY, &at), 1, mask);
    return value_of(ir_shuffle(ir, scalar, NULL, (Pattern){0}));
}

static void lower_slide(Slide s, Array in, const View *out) {
    const Sliding *sliding = s.rotors->sliding;
    const int64_t n = sliding->length;
    Ir *ir = pass_begin(s.low, "sliding sums");
    Node *bound = ir_constant(ir, (long double)n - 0.5L), *before = load_state(&s, 0, NULL).node;
    s.young = ir_operation(ir, OP_SUB, before, bound, NULL);
    s.grown = ir_operation(ir, OP_SUB, bound, before, NULL);
    const Value age = load_state(&s, 0, s.young);
    store_state(&s, 0, add(ir, age, value_of(ir_constant(ir, s.hop))));

    const Index newest = index_constant(n);
    s.leaving = load_elements(s.low, array_view(s.low, in), NULL, s.hop);
    s.entering = load_elements(s.low, array_view(s.low, in), &newest, s.hop);
    for (int i = 1; i < s.hop; i++) {
        const Index at = index_plus(in.offset, i * in.stride);
        s.leaving_fresh[i].re = load_if_aged(s.low, at, age.node, n - i);
        if (!in.real)
            s.leaving_fresh[i].im = load_if_aged(s.low, index_plus(at, 1), age.node, n - i);
    }
    Complex results[MAX_HOP] = {0};
    for (int64_t m = -sliding->order; m <= sliding->order; m++, s.term++)
        add_term(&s, sliding->cosines[m < 0 ? -m : m] / (m ? 2 : 1), results);
    store_elements(s.low, out, NULL, s.hop, results);
    pass_end(s.low);
}

static int64_t state_for_vector(const Lowering *low, const Sliding *sliding) {
    return (1 + 4 * (2 * sliding->order + 1)) * low->vectors.width;
}

static void lower_routine(Lowering *low, Rotors *rotors, int hop) {
    const Sliding *sliding = rotors->sliding;
    const int64_t count = sliding->frequencies.count, scalars = sample_scalars(&sliding->kernel);
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        const View *out =
            array_view(low, stage_array(BUFFER_OUT, false, &i.index, 2 * count * hop));
        for (Loop k = lanes_over(low, count, 1); loop_next(low, &k);) {
            Slide slide = {.low = low,
                           .rotors = rotors,
                           .tone = k.index,
                           .state = index_times(k.group, state_for_vector(low, sliding)),
                           .hop = hop};
            slide.tone.step[LANE] = 1; /* even for one tone: constants would be merged */
            lower_slide(slide,
                        stage_array(BUFFER_IN, sliding->kernel.real, &i.index, scalars * hop),
                        sliced(low, out, k.index, count));
        }
    }
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Sliding *sliding = (const Sliding *)problem;
    const int64_t count = sliding->frequencies.count;
    expect_rule(low, plan, "sliding", count, 0, "hop");
    const int hop = (int)plan_number(low->arena, plan, "hop", 1, MAX_HOP);
    Rotors *rotors = NEW(low->arena, Rotors, sliding, phases_of(low->arena, &sliding->frequencies),
                         phase_of(1, 1, sliding->period), phase_roots(low));
    stream_begin(low, &(StreamShape){.channels = sliding->channels,
                                     .complex_in = !sliding->kernel.real,
                                     .complex_out = true,
                                     .up = 1,
                                     .down = 1,
                                     .delay = (double)(sliding->length - 1) / 2});
    stream_stage(low, (Stage){.mode = engine_steps,
                              .in_scalars = sample_scalars(&sliding->kernel),
                              .out_scalars = 2 * count,
                              .hop_in = hop,
                              .hop_out = hop,
                              .window = sliding->length + hop,
                              .lead = sliding->length,
                              .up = 1,
                              .down = 1,
                              .state_scalars = ceiling_ratio(count, low->vectors.width) *
                                               state_for_vector(low, sliding)});
    lower_routine(low, rotors, hop);
    end_routine(low);
    lower_routine(low, rotors, 1);
    stream_end(low);
}

static const Fact FACTS[] = {{.name = "max_hop", .value = MAX_HOP}, {0}};
static const Family SLIDING_FAMILY = {.module = "kernels.spectral.sliding",
                                      .facts = FACTS,
                                      .describe = describe,
                                      .lower = lower,
                                      .write_interface = write_stream_interface};

static void read_cosines(Arena *arena, const fftc_window *window, Sliding *sliding) {
    sliding->cosines[0] = 1;
    sliding->period = 1;
    if (!window) return;
    insist(arena, fftc_window_values(window, 0, NULL));
    if (window_cosine(window->kind, 0) == 0)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a sliding DFT needs a window that is a sum of cosines, which %s is not; try hann or "
             "blackman-harris",
             fftc_window_name(window->kind));
    if (sliding->length == 1) return;
    sliding->period = sliding->length - !window->periodic;
    for (int m = 0; m < MAX_COSINES && window_cosine(window->kind, m) != 0; m++) {
        sliding->cosines[m] = window_cosine(window->kind, m) * (m % 2 ? -1 : 1);
        sliding->order = m;
    }
}

static const Problem *sliding_problem(Arena *arena, const void *given) {
    const fftc_sliding_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_sliding_spec");
    Sliding *sliding =
        NEW(arena, Sliding,
            .kernel = checked_kernel(arena, &SLIDING_FAMILY, spec->type, spec->complex_samples));
    if (spec->length > FFTC_MAX_SLIDING_LENGTH)
        fail(arena, FFTC_ERROR_LIMIT, "a sliding window of %zu is past the limit of 2^22",
             spec->length);
    sliding->length = checked_count(arena, "length", spec->length, 0);
    sliding->frequencies = checked_frequencies(arena, &sliding->kernel, sliding->length,
                                               spec->frequencies, spec->count, spec->rate);
    if (sliding->frequencies.count > FFTC_MAX_FREQUENCIES)
        fail(arena, FFTC_ERROR_LIMIT, "a sliding DFT follows at most %d frequencies; choose some",
             FFTC_MAX_FREQUENCIES);
    sliding->channels = checked_channels(arena, spec->channels, spec->planar, spec->block);
    read_cosines(arena, spec->window, sliding);
    return &sliding->kernel.problem;
}

fftc_status fftc_plan_sliding(fftc_plan **plan, const fftc_sliding_spec *spec,
                              const fftc_options *options) {
    return plan_problem(plan, sliding_problem, spec, options);
}
