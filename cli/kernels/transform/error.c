/* The error that bench reports. Every transform here is separable: an output is the sum of the
 * inputs, each times one weight for each transformed axis. */
#include <complex.h>
#include <math.h>

#include "command/workload.h"
#include "kernels/transform/error.h"

typedef long double complex Wide;

/* Outputs are sampled until this many terms are summed, which takes under a second. */
static const size_t term_budget = (size_t)1 << 23;
enum { FEWEST_SAMPLES = 4, MOST_SAMPLES = 1024 };

/* exp(2 pi i m / period) is coarse[m >> fine_bits] * fine[the other bits of m]. */
typedef struct {
    uint64_t length, period;
    unsigned fine_bits;
    Wide *coarse, *fine;
    size_t in_length, in_stride;
    uint64_t k; /* the output's index */
} Axis;

typedef struct {
    const Transform *transform;
    fftc_kind kind; /* what an inverse amounts to */
    const void *in;
    Axis axes[MAX_ARRAY_RANK];
} Reference;

static fftc_kind effective_kind(const Transform *transform) {
    if (!transform->inverse) return transform->kind;
    switch (transform->kind) {
    case FFTC_DCT2: return FFTC_DCT3;
    case FFTC_DCT3: return FFTC_DCT2;
    case FFTC_DST2: return FFTC_DST3;
    case FFTC_DST3: return FFTC_DST2;
    case FFTC_HALFCOMPLEX: return FFTC_FROM_HALFCOMPLEX;
    default: return transform->kind;
    }
}

/* The length of the Fourier transform that a kind is part of, by which it is scaled. */
static uint64_t logical_length(fftc_kind kind, uint64_t n) {
    if (kind == FFTC_DCT1) return 2 * (n - 1);
    if (kind == FFTC_DST1) return 2 * (n + 1);
    return kind >= FFTC_DCT2 && kind <= FFTC_DST4 ? 2 * n : n;
}

static bool tabulate_roots(Axis *axis) {
    while ((uint64_t)1 << 2 * axis->fine_bits < axis->period) axis->fine_bits++;
    const size_t count = (size_t)1 << axis->fine_bits;
    axis->coarse = allocate(count, sizeof(Wide));
    axis->fine = allocate(count, sizeof(Wide));
    if (!axis->coarse || !axis->fine) return false;
    const long double step = 2 * acosl(-1) / (long double)axis->period;
    for (size_t i = 0; i < count; i++) {
        axis->coarse[i] = cexpl(I * (step * (long double)(i * count)));
        axis->fine[i] = cexpl(I * (step * (long double)i));
    }
    return true;
}

/* The period is four logical lengths, so that half-sample shifts are whole steps: this gives
 * exp(2 pi i (j2 / 2) (k2 / 2) / logical length). */
static Wide root(const Axis *axis, uint64_t j2, uint64_t k2) {
    const uint64_t m = j2 * k2 % axis->period;
    return axis->coarse[m >> axis->fine_bits] * axis->fine[m & ((1U << axis->fine_bits) - 1)];
}

/* The unscaled weight of input j in output k. */
static Wide weight(const Reference *reference, size_t depth, uint64_t j) {
    const Transform *transform = reference->transform;
    const Axis *axis = &reference->axes[depth];
    const uint64_t k = axis->k, n = axis->length, last = n - 1;
    /* End points count once where the others count twice; `ortho` shares that between sides. */
    const bool ortho = transform->scaling == FFTC_SCALE_ORTHO;
    const long double end_in = ortho ? sqrtl(2) : 1, end_out = ortho ? sqrtl(0.5L) : 1;
    const long double mirrored = j == 0 || 2 * j == n ? 1 : 2;
    switch (reference->kind) {
    case FFTC_DCT1:
        return (j == 0 || j == last ? end_in : 2) * (k == 0 || k == last ? end_out : 1) *
               creall(root(axis, 2 * j, 2 * k));
    case FFTC_DCT2: return 2 * (k == 0 ? end_out : 1) * creall(root(axis, 2 * j + 1, 2 * k));
    case FFTC_DCT3: return (j == 0 ? end_in : 2) * creall(root(axis, 2 * j, 2 * k + 1));
    case FFTC_DCT4: return 2 * creall(root(axis, 2 * j + 1, 2 * k + 1));
    case FFTC_DST1: return 2 * cimagl(root(axis, 2 * j + 2, 2 * k + 2));
    case FFTC_DST2: return 2 * (k == last ? end_out : 1) * cimagl(root(axis, 2 * j + 1, 2 * k + 2));
    case FFTC_DST3: return (j == last ? end_in : 2) * cimagl(root(axis, 2 * j + 2, 2 * k + 1));
    case FFTC_DST4: return 2 * cimagl(root(axis, 2 * j + 1, 2 * k + 1));
    default: break;
    }
    const Wide turn = root(axis, 2 * j, 2 * k);
    switch (reference->kind) {
    case FFTC_HARTLEY: return creall(turn) + cimagl(turn);
    case FFTC_HALFCOMPLEX: return 2 * k <= n ? creall(turn) : cimagl(turn);
    case FFTC_FROM_HALFCOMPLEX: return mirrored * (2 * j <= n ? creall(turn) : cimagl(turn));
    default: break;
    }
    if (!transform->inverse) return conjl(turn);
    const bool halved = reference->kind == FFTC_RFFT && depth + 1 == transform->axis_count;
    return halved ? mirrored * turn : turn;
}

static Wide element(fftc_type type, const Layout *layout, const void *data, size_t index) {
    if (!layout->is_complex) return get_scalar(type, data, index);
    return get_scalar(type, data, 2 * index) + I * get_scalar(type, data, 2 * index + 1);
}

/* Sums over the transformed axes from `depth` on, with Kahan's compensation: a plain sum of
 * millions of terms would be no better than the f64 result it judges. */
static Wide direct_sum(const Reference *reference, size_t depth, size_t offset) {
    const Transform *transform = reference->transform;
    if (depth == transform->axis_count)
        return element(transform->type, &transform->in, reference->in, offset);
    const Axis *axis = &reference->axes[depth];
    Wide sum = 0, lost = 0;
    for (size_t j = 0; j < axis->in_length; j++) {
        const Wide inner = direct_sum(reference, depth + 1, offset + j * axis->in_stride);
        const Wide term = weight(reference, depth, j) * inner - lost, next = sum + term;
        lost = (next - sum) - term;
        sum = next;
    }
    return sum;
}

static Wide unscaled_output(Reference *reference, size_t index) {
    const Transform *transform = reference->transform;
    size_t offset = 0, in_stride = 1;
    for (size_t axis = transform->rank; axis-- > 0;) {
        size_t position = index % transform->out.shape[axis];
        index /= transform->out.shape[axis];
        for (size_t i = 0; i < transform->axis_count; i++) {
            if (transform->axes[i] != axis) continue;
            reference->axes[i].k = position;
            reference->axes[i].in_stride = in_stride;
            position = 0;
        }
        offset += position * in_stride;
        in_stride *= transform->in.shape[axis];
    }
    const Wide sum = direct_sum(reference, 0, offset);
    return transform->out.is_complex ? sum : creall(sum);
}

bool measure_transform_error(const Transform *transform, const void *in, const void *out,
                             double *error) {
    Reference reference = {.transform = transform, .kind = effective_kind(transform), .in = in};
    const fftc_scaling dividing = transform->inverse ? FFTC_SCALE_BACKWARD : FFTC_SCALE_FORWARD;
    long double scale = 1;
    size_t samples = term_budget;
    for (size_t i = 0; i < transform->axis_count; i++) {
        Axis *axis = &reference.axes[i];
        axis->length = transform->shape[transform->axes[i]];
        axis->in_length = transform->in.shape[transform->axes[i]];
        const uint64_t logical = logical_length(reference.kind, axis->length);
        axis->period = 4 * logical;
        if (!tabulate_roots(axis)) return false;
        if (transform->scaling == dividing) scale /= (long double)logical;
        if (transform->scaling == FFTC_SCALE_ORTHO) scale /= sqrtl((long double)logical);
        samples /= axis->in_length;
    }
    if (samples < FEWEST_SAMPLES) samples = FEWEST_SAMPLES;
    if (samples > MOST_SAMPLES) samples = MOST_SAMPLES;

    const size_t outputs = transform->out.shape[0] * channel_count(&transform->out);
    ErrorSums sums = {0};
    uint64_t state = 1;
    for (size_t i = 0; i < samples && i < outputs; i++) {
        const size_t index = outputs <= samples ? i : next_random(&state) % outputs;
        const Wide expected = scale * unscaled_output(&reference, index);
        add_error(&sums, element(transform->type, &transform->out, out, index), expected);
    }
    /* A result that is not a number is as wrong as can be, which is not the same as unmeasured. */
    *error = isnan(sums.error) ? INFINITY : relative_error(&sums);
    return true;
}
