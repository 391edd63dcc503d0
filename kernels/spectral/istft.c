/* The inverse STFT, by least squares:
 *
 *     (istft FFT_LENGTH (vectors ... DFT))
 *
 * Each segment is windowed again and added to the state, and so is the square of the window. A
 * sample that no later segment reaches is the one sum over the other, which holds at both ends of
 * the signal too.
 */
#include <inttypes.h>
#include <math.h>

#include "kernels/spectral/stft.h"

/* A smaller share of the window's peak is the rounding of a zero. */
static const double NEGLIGIBLE = 1e-12;

/* Far under any weight that counts, and makes 0 / 0 zero. */
static const long double LEAST_WEIGHT = 0x1p-120L;

static double peak_of(const Segments *segments) {
    double peak = 0;
    for (int64_t j = 0; j < segments->length; j++) peak = fmax(peak, fabs(segments->window[j]));
    return peak;
}

/* The first and last sample that no window covers, counting inwards from one end of the signal.
 * `most` is -1 if there is none. `covered` ends up telling which samples of a hop any window
 * covers. */
static Range gap_at(const Stft *stft, bool end, bool *covered) {
    const Segments *segments = &stft->segments;
    const double least = NEGLIGIBLE * peak_of(segments);
    Range gap = {INT64_MAX, -1};
    for (int64_t j = 0; j < segments->length; j++) {
        const int64_t sample = j - margin_of(stft);
        covered[j % segments->hop] |=
            fabs(segments->window[end ? segments->length - 1 - j : j]) > least;
        if (sample >= 0 && !covered[j % segments->hop])
            gap = (Range){lesser(gap.least, sample), sample};
    }
    return gap;
}

static const char *samples_text(Arena *arena, Range range) {
    return range.least == range.most
               ? formatted(arena, "sample %" PRId64, range.most)
               : formatted(arena, "samples %" PRId64 " to %" PRId64, range.least, range.most);
}

/* Fails, naming the samples, if the inverse would leave gaps. */
static void check_coverage(Arena *arena, const Stft *stft) {
    const int64_t hop = stft->segments.hop;
    bool *covered = NEW_ARRAY(arena, bool, 2 * hop);
    const Range head = gap_at(stft, false, covered), tail = gap_at(stft, true, covered + hop);
    for (int64_t sample = 0; sample < hop; sample++)
        if (!covered[(sample + margin_of(stft)) % hop])
            fail(arena, FFTC_ERROR_ARGUMENT,
                 "samples %" PRId64 ", %" PRId64 ", %" PRId64 " and so on cannot be recovered: "
                 "every window is zero there; use more overlap or another window, or allow gaps",
                 sample, sample + hop, sample + 2 * hop);
    if (head.most < 0 && tail.most < 0) return;
    const char *last = tail.most < 0 ? ""
                       : tail.most == 0
                           ? "the last sample"
                           : formatted(arena, "the last %" PRId64 " samples", tail.most + 1);
    fail(arena, FFTC_ERROR_ARGUMENT,
         "%s%s%s cannot be recovered: every window is zero there; pad the edges of the STFT, use a "
         "window with no zeros such as hamming, or allow gaps",
         head.most < 0 ? "" : samples_text(arena, head),
         head.most < 0 || tail.most < 0 ? "" : " and ", last);
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Stft *stft = (const Stft *)problem;
    Plan *root = describe_spectral(arena, &stft->kernel, "istft", stft->segments.fft_length);
    plan_set(arena, root, "padded", stft->padded ? "yes" : "no");
    describe_segments(arena, root, &stft->segments);
    describe_channels(arena, root, stft->channels);
    return root;
}

typedef struct {
    const Stft *stft;
    long double peak;
    int64_t late, span; /* a segment lies in the state from `late` up to `span` */
} Synthesis;

enum { FOR_SAMPLE, FOR_WEIGHT };

static Exact synthesis_value(void *context, int64_t at, int64_t purpose) {
    const Synthesis *s = context;
    const Segments *segments = &s->stft->segments;
    const long double w =
        at < s->late || at >= s->span ? 0 : segments->window[at - s->late] / s->peak;
    const long double undo = 1 / (s->peak * segments->scale * (long double)segments->fft_length);
    return (Exact){fabsl(w) > NEGLIGIBLE ? w * (purpose == FOR_WEIGHT ? w : undo) : 0, 0};
}

typedef struct {
    const View *sums, *weights;
    const View *segment; /* null once the input has ended */
    Factor window;
} Overlap;

static void add_segment(Lowering *low, const Overlap *overlap, Index at, Complex *sum,
                        Complex *weight) {
    const Index sample = index_constant(FOR_SAMPLE), square = index_constant(FOR_WEIGHT);
    const Complex one = {.re = value_of(ir_constant(low->ir, 1))};
    *sum = load_element(low, overlap->sums, at);
    *weight = load_element(low, overlap->weights, at);
    if (!overlap->segment) return;
    *sum = add_weighted(low, *sum, load_element(low, overlap->segment, at), overlap->window, &at,
                        &sample);
    *weight = add_weighted(low, *weight, one, overlap->window, &at, &square);
}

static Value divided(Ir *ir, Value x, Node *divisor) {
    return x.node ? (Value){ir_operation(ir, OP_DIV, x.node, divisor, NULL), x.scale} : x;
}

/* Gives out the first hop of the state and moves the rest down. Its last hop stays zero. */
static void lower_overlap(Lowering *low, const Overlap *overlap, int64_t hop, int64_t span,
                          const View *out) {
    Complex sum, weight;
    for (Loop j = sweep_over(low, hop); loop_next(low, &j);) {
        Ir *ir = pass_begin(low, "finished samples");
        add_segment(low, overlap, j.index, &sum, &weight);
        Node *divisor = settle(ir, add(ir, weight.re, value_of(ir_constant(ir, LEAST_WEIGHT))));
        const Value re = divided(ir, sum.re, divisor);
        store_element(low, out, j.index, (Complex){re, divided(ir, sum.im, divisor)});
        pass_end(low);
    }
    for (Loop j = sweep_over(low, span - hop); loop_next(low, &j);) {
        pass_begin(low, "overlap and add");
        add_segment(low, overlap, index_plus(j.index, hop), &sum, &weight);
        store_element(low, overlap->sums, j.index, sum);
        store_element(low, overlap->weights, j.index, weight);
        pass_end(low);
    }
}

static int64_t aligned_span(const Synthesis *s) {
    return ceiling_ratio(s->span, MAX_WIDTH) * MAX_WIDTH;
}

/* With no plan, the routine that drains the state. */
static void lower_routine(Lowering *low, Synthesis *s, const Plan *vectors) {
    const Spectral *kernel = &s->stft->kernel;
    const Segments *segments = &s->stft->segments;
    const int64_t n = segments->fft_length;
    const Index zero = {0}, sums_at = index_constant(aligned_span(s));
    Overlap overlap = {.sums =
                           array_view(low, stage_array(BUFFER_STATE, kernel->real, &sums_at, 1)),
                       .weights = array_view(low, stage_array(BUFFER_STATE, true, &zero, 1)),
                       .window = {synthesis_value, .context = s}};
    end_routine(low);
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        if (vectors) {
            const Array bins =
                stage_array(BUFFER_IN, false, &i.index, 2 * distinct_bins(kernel, n));
            const View *samples = scratch_view(low, n, kernel->real);
            lower_whole_dft(low, vectors, kernel->real,
                            (Dft){n, array_view(low, bins), samples, true, NULL});
            overlap.segment =
                limited(low, sliced(low, samples, index_constant(-s->late), 1), s->late, s->span);
        }
        const Array out =
            stage_array(BUFFER_OUT, kernel->real, &i.index, segments->hop * sample_scalars(kernel));
        lower_overlap(low, &overlap, segments->hop, s->span, array_view(low, out));
    }
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Stft *stft = (const Stft *)problem;
    const Segments *segments = &stft->segments;
    expect_rule(low, plan, "istft", segments->fft_length, 1, "");
    const int64_t margin = margin_of(stft), scalars = sample_scalars(&stft->kernel);
    /* Samples that would be padding if this segment were the last must wait for the next. */
    const int64_t late = greater(0, segments->hop + margin - segments->length);
    Synthesis *s =
        NEW(low->arena, Synthesis, stft, peak_of(segments), late, late + segments->length);
    stream_begin(low, &(StreamShape){.channels = stft->channels,
                                     .complex_in = true,
                                     .complex_out = !stft->kernel.real,
                                     .up = segments->hop,
                                     .down = 1,
                                     .extra = segments->length - segments->hop - 2 * margin,
                                     .skip = margin + late});
    stream_stage(low, (Stage){.mode = engine_drains,
                              .in_scalars = 2 * distinct_bins(&stft->kernel, segments->fft_length),
                              .out_scalars = scalars,
                              .hop_in = 1,
                              .hop_out = segments->hop,
                              .window = 1,
                              .state_scalars = (1 + scalars) * aligned_span(s)});
    lower_routine(low, s, plan->children);
    lower_routine(low, s, NULL);
    stream_end(low);
}

static const Family ISTFT_FAMILY = {.module = "kernels.spectral.istft",
                                    .facts = DFT_FACTS,
                                    .describe = describe,
                                    .lower = lower,
                                    .write_interface = write_stream_interface};

void invert_stft(Arena *arena, const fftc_stft_spec *spec, Stft *stft) {
    stft->kernel.problem.family = &ISTFT_FAMILY;
    if (spec->values != FFTC_STFT_COMPLEX || stft->segments.detrend != FFTC_DETREND_NONE)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "magnitude, power and detrending lose what an inverse STFT needs; use complex values");
    if (!spec->block) /* as many samples as a block of any other stream */
        stft->channels.block = ceiling_ratio(stft->channels.block, stft->segments.hop);
    if (!spec->allow_gaps) check_coverage(arena, stft);
}
