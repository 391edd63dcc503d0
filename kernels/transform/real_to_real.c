/* Every factor here is a root of unity or a constant, so each kind is as accurate as its DFT. */
#include "kernels/transform/real_to_real.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/transform/operators.h"

static const long double ROOT_TWO = 1.414213562373095048801688724209698079L;

static const View *reversed(Lowering *low, const View *view, int64_t last) {
    return sliced(low, view, index_constant(last), -1);
}

/* Reals n - k for bins k from 1 to `most`. */
static const View *upper_half(Lowering *low, const View *reals, int64_t n, int64_t most) {
    return limited(low, reversed(low, reals, n), 1, most + 1);
}

static void real_dft(Lowering *low, const Plan *plan, int64_t n, const View *samples,
                     const View *bins, bool inverse) {
    lower_real_dft(low, plan->children,
                   (Dft){n, inverse ? bins : samples, inverse ? samples : bins, inverse, NULL});
}

static void lower_halfcomplex(Lowering *low, const Plan *plan, const RealToReal *t) {
    const bool inverse = t->kind == FFTC_FROM_HALFCOMPLEX;
    const View *reals = inverse ? t->in : t->out;
    const View *bins = composed(low, reals, upper_half(low, reals, t->n, (t->n - 1) / 2));
    real_dft(low, plan, t->n, inverse ? t->out : t->in, scaled(low, bins, t->scale), inverse);
}

/* Outputs k and n - k are the two parts of bin k times 1 + i. */
static void lower_hartley(Lowering *low, const Plan *plan, const RealToReal *t) {
    const View *bins = composed(low, t->out, upper_half(low, t->out, t->n, (t->n - 1) / 2));
    const Rotation eighth = {
        .first = -1, .order = 8, .scale = ROOT_TWO * t->scale, .first_weight = 1};
    real_dft(low, plan, t->n, t->in, rotated(low, bins, eighth), false);
}

typedef struct {
    int64_t last;
    long double weight;
} Ends;

static Exact end_weight(void *context, int64_t i, int64_t unused) {
    (void)unused;
    const Ends *ends = context;
    return (Exact){i && i != ends->last ? 1 : ends->weight, 0};
}

static const View *with_ends(Lowering *low, const RealToReal *t, const View *view,
                             long double weight) {
    const Factor factor = {end_weight, .context = NEW(low->arena, Ends, t->n - 1, weight)};
    return t->orthogonal ? weighted(low, view, factor, index_constant(0)) : view;
}

/* The real parts of the DFT of the samples and their mirror image. Shortcuts through a DFT of half
 * that length divide by a sine, or sum a recurrence, and lose digits as n grows. */
static void lower_dct1(Lowering *low, const Plan *plan, const RealToReal *t) {
    const int64_t last = t->n - 1;
    const View *samples = with_ends(low, t, t->in, ROOT_TWO);
    const View *bins = composed(low, with_ends(low, t, t->out, 1 / ROOT_TWO), NULL);
    real_dft(low, plan, 2 * last, joined(low, samples, last, reversed(low, samples, last)),
             scaled(low, bins, t->scale), false);
}

/* The imaginary parts of the DFT of a zero, the samples, and n + 1 zeros. */
static void lower_dst1(Lowering *low, const Plan *plan, const RealToReal *t) {
    const View *samples = limited(low, sliced(low, t->in, index_constant(-1), 1), 1, t->n + 1);
    const View *sines = limited(low, sliced(low, t->out, index_constant(-1), 1), 1, t->n + 1);
    real_dft(low, plan, 2 * t->n + 2, samples,
             scaled(low, composed(low, NULL, sines), -2 * t->scale), false);
}

/* The samples in the order of even_then_odd, for a DFT to load or to store. */
typedef struct {
    const View *view, *samples;
    int64_t n;
    int odd_sign;
    bool by_pass;
} Sorted;

static Sorted sorted(Lowering *low, const Plan *plan, const View *samples, int64_t n,
                     int odd_sign) {
    const bool by_pass = plan_flag(low->arena, plan, "reorder") && lanes_are_free(low);
    return (Sorted){by_pass ? scratch_view(low, n, true) : even_then_odd(low, samples, n, odd_sign),
                    samples, n, odd_sign, by_pass};
}

static void sort(Lowering *low, const Sorted *s, Direction direction) {
    if (s->by_pass) sort_even_then_odd(low, s->samples, s->view, s->n, s->odd_sign, direction);
}

/* Makhoul: with V the DFT of the sorted samples, outputs n - k and k of the DCT-II are the parts
 * of 2i V[k] exp(-i pi k/2n). Type III retraces the steps. The sine transforms negate the odd
 * samples and number the other side backwards. */
static void lower_types_2_and_3(Lowering *low, const Plan *plan, const RealToReal *t) {
    const int64_t n = t->n;
    const bool inverse = t->kind == FFTC_DCT3 || t->kind == FFTC_DST3, sine = t->kind >= FFTC_DST1;
    const View *spectrum = inverse ? t->in : t->out;
    if (sine) spectrum = reversed(low, spectrum, n - 1);
    const int sense = inverse ? -1 : 1;
    const Rotation rotation = {.first = -sense * n,
                               .step = sense,
                               .order = 4 * n,
                               .scale = inverse ? t->scale : 2 * t->scale,
                               .first_weight = t->orthogonal ? powl(ROOT_TWO, -sense) : 1,
                               .factored = plan_flag(low->arena, plan, "factored")};
    /* For even n, both parts of the last bin are the same output. */
    const View *bins =
        composed(low, upper_half(low, spectrum, n, inverse ? n / 2 : (n - 1) / 2), spectrum);
    const Sorted samples = sorted(low, plan, inverse ? t->out : t->in, n, sine ? -1 : 1);
    if (!inverse) sort(low, &samples, LOAD);
    real_dft(low, plan, n, samples.view, rotated(low, bins, rotation), inverse);
    if (inverse) sort(low, &samples, STORE);
}

static const View *halves(Lowering *low, const View *reals, int64_t half, bool swapped) {
    const View *second = sliced(low, reals, index_constant(half), 1);
    return swapped ? composed(low, second, reals) : composed(low, reals, second);
}

/* Even n: the halves of the sorted samples are the parts of n/2 complex numbers. They go through a
 * DFT between two rotations, and come out sorted in the same way. */
static void lower_even_type_4(Lowering *low, const Plan *plan, const RealToReal *t) {
    const int64_t n = t->n;
    const bool sine = t->kind == FFTC_DST4, factored = plan_flag(low->arena, plan, "factored");
    const Sorted in = sorted(low, plan, t->in, n, 1);
    Sorted out = in;
    out.samples = t->out;
    if (!out.by_pass) out.view = even_then_odd(low, t->out, n, 1);
    const Rotation before = {1, 4, 8 * n, 1, 1, factored};
    const Rotation after = {sine ? 0 : -2 * n, 4, 8 * n, 2 * t->scale, 1, factored};
    sort(low, &in, LOAD);
    lower_dft(low, plan->children,
              (Dft){n / 2, rotated(low, halves(low, in.view, n / 2, sine), before),
                    rotated(low, halves(low, out.view, n / 2, !sine), after), false, NULL});
    sort(low, &out, STORE);
}

OddOrder odd_order(fftc_kind kind, int64_t n, Direction direction) {
    const bool sine = kind == FFTC_DST4;
    return direction == LOAD ? (OddOrder){n, 1, .backwards = sine}
                             : (OddOrder){n, n % 4 == 1 ? -8 : 8, .alternating = sine};
}

int64_t odd_number_at(const OddOrder *order, int64_t i) {
    int64_t r = modulo(i * order->multiplier, order->n) - 2 * order->n;
    while (modulo(r, 4) != 1) r += order->n;
    return r;
}

int64_t odd_position(const void *context, int64_t i) {
    const OddOrder *order = context;
    const int64_t j = llabs(odd_number_at(order, i)) / 2;
    return order->backwards ? order->n - 1 - j : j;
}

int odd_sign_at(const OddOrder *order, int64_t i) {
    const int64_t odd = llabs(odd_number_at(order, i));
    return octant_sign(odd) * (order->alternating && odd / 2 % 2 ? -1 : 1);
}

static Exact odd_sign(void *context, int64_t i, int64_t unused) {
    (void)unused;
    return (Exact){odd_sign_at(context, i), 0};
}

static const View *in_odd_order(Lowering *low, const View *view, OddOrder wanted) {
    OddOrder *order = arena_copy(low->arena, &wanted, 1, sizeof wanted);
    return weighted(low, permuted(low, view, odd_position, order, order->n),
                    (Factor){odd_sign, .context = order}, index_constant(0));
}

/* Odd n is coprime to 8, so the angle 2 pi (2j + 1)(2k + 1)/8n splits into eighths and n-ths of a
 * turn. The eighths give only signs, and what is left is a permuted Hartley transform. */
static void lower_odd_type_4(Lowering *low, const Plan *plan, const RealToReal *t) {
    const int64_t n = t->n;
    RealToReal hartley = *t;
    hartley.in = in_odd_order(low, t->in, odd_order(t->kind, n, LOAD));
    hartley.out = in_odd_order(low, t->out, odd_order(t->kind, n, STORE));
    hartley.scale *= ROOT_TWO * octant_sign(n);
    lower_hartley(low, plan, &hartley);
}

static void lower_type_4(Lowering *low, const Plan *plan, const RealToReal *t) {
    (t->n % 2 ? lower_odd_type_4 : lower_even_type_4)(low, plan, t);
}

static const struct {
    const char *name;
    void (*lower)(Lowering *low, const Plan *plan, const RealToReal *t);
    fftc_kind inverse;
    const char *options;
} KINDS[] = {
    [FFTC_FFT] = {"fft", NULL, FFTC_FFT, ""},
    [FFTC_RFFT] = {"rfft", NULL, FFTC_RFFT, ""},
    [FFTC_DCT1] = {"dct1", lower_dct1, FFTC_DCT1, ""},
    [FFTC_DCT2] = {"dct2", lower_types_2_and_3, FFTC_DCT3, "reorder factored"},
    [FFTC_DCT3] = {"dct3", lower_types_2_and_3, FFTC_DCT2, "reorder factored"},
    [FFTC_DCT4] = {"dct4", lower_type_4, FFTC_DCT4, "reorder factored"},
    [FFTC_DST1] = {"dst1", lower_dst1, FFTC_DST1, ""},
    [FFTC_DST2] = {"dst2", lower_types_2_and_3, FFTC_DST3, "reorder factored"},
    [FFTC_DST3] = {"dst3", lower_types_2_and_3, FFTC_DST2, "reorder factored"},
    [FFTC_DST4] = {"dst4", lower_type_4, FFTC_DST4, "reorder factored"},
    [FFTC_HARTLEY] = {"hartley", lower_hartley, FFTC_HARTLEY, ""},
    [FFTC_HALFCOMPLEX] = {"halfcomplex", lower_halfcomplex, FFTC_FROM_HALFCOMPLEX, ""},
    [FFTC_FROM_HALFCOMPLEX] = {"from-halfcomplex", lower_halfcomplex, FFTC_HALFCOMPLEX, ""},
};

const char *kind_name(fftc_kind kind) { return KINDS[kind].name; }

fftc_kind inverse_kind(fftc_kind kind) { return KINDS[kind].inverse; }

int64_t logical_length(fftc_kind kind, int64_t n) {
    if (kind < FFTC_DCT1 || kind > FFTC_DST4) return n;
    return 2 * (kind == FFTC_DCT1 ? n - 1 : kind == FFTC_DST1 ? n + 1 : n);
}

Core core_of(fftc_kind kind, int64_t n) {
    if ((kind == FFTC_DCT4 || kind == FFTC_DST4) && n % 2 == 0) return (Core){n / 2, false};
    return (Core){kind == FFTC_DCT1 || kind == FFTC_DST1 ? logical_length(kind, n) : n,
                  kind != FFTC_FFT};
}

/* Whether each lane's transform is a row in memory, which only whole tiles move quickly. */
static bool has_rows(const View *view) {
    const Array *array = plain_array(view);
    return array && llabs(array->stride) == 1 && llabs(array->offset.step[LANE]) > 1;
}

void lower_real_to_real(Lowering *low, const Plan *plan, RealToReal transform) {
    if (strcmp(plan->rule, kind_name(transform.kind)) != 0)
        plan_refuse(low->arena, plan,
                    formatted(low->arena, "stands where %s is needed", kind_name(transform.kind)));
    plan_expect(low->arena, plan, transform.n, 1, KINDS[transform.kind].options);
    const Scratch before = low->scratch;
    const View *in = transform.in, *out = transform.out;
    /* The operators scatter their accesses, so a codelet takes rows by way of registers. */
    const bool tiled =
        is_codelet(plan->children) && !low->vectors.packed && (has_rows(in) || has_rows(out));
    const bool unrolls = tiled && !low->unrolled;
    if (unrolls) unroll_begin(low, formatted(low->arena, "%s of %d", plan->rule, (int)plan->size));
    if (tiled) {
        transform.in = transform.out = scratch_view(low, transform.n, true);
        copy_elements(low, in, transform.in, transform.n, "rows");
    }
    KINDS[transform.kind].lower(low, plan, &transform);
    if (tiled) copy_elements(low, transform.out, out, transform.n, "rows");
    if (unrolls) unroll_end(low);
    low->scratch = before;
}
