/* Welch's estimate, of which the periodogram is the case of one segment:
 *
 *     (welch FFT_LENGTH (vectors ... DFT))
 *
 * Each DFT's last pass adds its power to the sums. Real segments a and b go two at a time, as
 * a + ib, and are never separated: |a[k]|^2 + |b[k]|^2 is the mean of that power at k and at -k.
 */
#include <inttypes.h>
#include <math.h>

#include "kernels/spectral/segments.h"

typedef struct {
    Spectral kernel;
    Segments segments;
    int64_t averages;
    Channels channels; /* if it streams */
} Welch;

/* More DFTs than this are summed in rounds, so that rounding errors stay small. */
enum { LONGEST_SUM = 256 };

static Plan *describe(Arena *arena, const Problem *problem) {
    const Welch *welch = (const Welch *)problem;
    Plan *root = describe_spectral(arena, &welch->kernel, "welch", welch->segments.fft_length);
    plan_set_number(arena, root, "averages", welch->averages);
    describe_segments(arena, root, &welch->segments);
    if (problem->streams) describe_channels(arena, root, welch->channels);
    return root;
}

typedef struct {
    Lowering *low;
    const Welch *welch;
    const Plan *vectors;
    Factor window;
    Array in;
} Estimate;

/* Transforms one segment, or a pair of real ones. */
static void lower_segment(const Estimate *e, Index segment, bool pair, bool real_dft,
                          const View *bins) {
    const Segments *segments = &e->welch->segments;
    Array in = e->in;
    in.offset = index_add(&in.offset, segments->hop * in.stride, &segment);
    if (pair) in.real = false, in.imag_offset = segments->hop;
    const View *samples = segment_view(e->low, segments, e->window, in);
    lower_whole_dft(e->low, e->vectors, real_dft,
                    (Dft){segments->fft_length, samples, bins, false, NULL});
}

/* Adds the power of `count` DFTs, from DFT `first` on. */
static void add_transforms(const Estimate *e, Index first, int64_t count, const View *sums) {
    for (Loop i = loop_over(count); loop_next(e->low, &i);)
        lower_segment(e, index_times(index_add(&first, 1, &i.index), e->in.real ? 2 : 1),
                      e->in.real, false, adding_power(e->low, sums));
}

static void sum_powers(const Estimate *e, const View *sums) {
    Lowering *low = e->low;
    const int64_t n = e->welch->segments.fft_length, averages = e->welch->averages;
    const int64_t count = e->in.real ? averages / 2 : averages;
    const int64_t each = greater(LONGEST_SUM, (int64_t)sqrt((double)count));
    const int64_t rounds = greater(0, count - 1) / each;
    clear_elements(low, sums, n);
    add_transforms(e, index_constant(rounds * each), count - rounds * each, sums);
    if (e->in.real && averages % 2)
        lower_segment(e, index_constant(averages - 1), false, false, adding_power(low, sums));
    for (Loop round = loop_over(rounds); loop_next(low, &round);) {
        const View *part = scratch_view(low, n, true);
        clear_elements(low, part, n);
        add_transforms(e, index_times(round.index, each), each, part);
        copy_elements(low, part, adding(low, sums), n, "a round's sums");
    }
}

static void add_mirror_images(Lowering *low, const View *sums, int64_t n, const View *out) {
    const Index last = index_constant(n - 1);
    for (Loop k = sweep_over(low, (n - 1) / 2); loop_next(low, &k);) {
        Ir *ir = pass_begin(low, "both sides of the spectrum");
        const Complex bin = load_element(low, sums, index_plus(k.index, 1));
        const Complex image = load_element(low, sums, index_add(&last, -1, &k.index));
        store_element(low, out, index_plus(k.index, 1), cadd(ir, bin, image));
        pass_end(low);
    }
    copy_edge_bins(low, sums, out, n);
}

static void lower_estimate(Lowering *low, const Welch *welch, const Plan *plan, Array in,
                           const View *out) {
    const int64_t n = welch->segments.fft_length;
    expect_rule(low, plan, "welch", n, 1, "");
    const bool single = welch->averages == 1;
    const long double gain = single && in.real ? 2 : 1 / (long double)welch->averages;
    const Estimate e = {low, welch, plan->children,
                        window_factor(low, &welch->segments, sqrtl(gain)), in};
    if (single) {
        lower_segment(&e, index_constant(0), false, in.real, as_power(low, out));
        if (in.real) copy_edge_bins(low, scaled(low, out, 0.5L), out, n);
        return;
    }
    const View *sums = scratch_view(low, n, true);
    sum_powers(&e, sums);
    if (in.real)
        add_mirror_images(low, sums, n, out);
    else
        copy_elements(low, sums, out, n, "the estimate");
}

static void lower_block(Lowering *low, const Problem *problem, const Plan *plan) {
    const Welch *welch = (const Welch *)problem;
    lower_estimate(low, welch, plan, caller_array(problem, LOAD, welch->kernel.real),
                   caller_view(low, &welch->kernel, STORE, true));
}

static void lower_stream(Lowering *low, const Problem *problem, const Plan *plan) {
    const Welch *welch = (const Welch *)problem;
    const Segments *segments = &welch->segments;
    const int64_t hop = welch->averages * segments->hop, overlap = segments->length - segments->hop;
    const int64_t scalars = sample_scalars(&welch->kernel);
    const int64_t bins = distinct_bins(&welch->kernel, segments->fft_length);
    stream_begin(low, &(StreamShape){.channels = welch->channels,
                                     .complex_in = !welch->kernel.real,
                                     .up = 1,
                                     .down = hop,
                                     .extra = -overlap});
    stream_stage(low, (Stage){.in_scalars = scalars,
                              .out_scalars = bins,
                              .hop_in = hop,
                              .hop_out = 1,
                              .window = hop + overlap});
    for (Loop i = driven_loop(); loop_next(low, &i);)
        lower_estimate(low, welch, plan,
                       stage_array(BUFFER_IN, welch->kernel.real, &i.index, hop * scalars),
                       array_view(low, stage_array(BUFFER_OUT, true, &i.index, bins)));
    stream_end(low);
}

static const Family WELCH_FAMILY = {.module = "kernels.spectral.welch",
                                    .facts = DFT_FACTS,
                                    .describe = describe,
                                    .lower = lower_block,
                                    .write_interface = write_block_interface};
static const Family WELCH_STREAM_FAMILY = {.module = "kernels.spectral.welch",
                                           .facts = DFT_FACTS,
                                           .describe = describe,
                                           .lower = lower_stream,
                                           .write_interface = write_stream_interface};

static const Problem *power_problem(Arena *arena, const fftc_welch_spec *spec,
                                    SegmentDefaults usual) {
    CHECK_RESERVED(arena, spec, "fftc_welch_spec");
    if (!spec->length == !spec->averages)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "give either a length, for a block, or averages, for a stream");
    if (spec->length && spec->channels > 1)
        fail(arena, FFTC_ERROR_ARGUMENT, "a block has one channel; give averages for a stream");
    if (spec->length) checked_count(arena, "length", spec->length, 0);
    Welch *welch =
        NEW(arena, Welch,
            .kernel = checked_kernel(arena, spec->length ? &WELCH_FAMILY : &WELCH_STREAM_FAMILY,
                                     spec->type, spec->complex_samples));
    const Segments s = welch->segments = checked_segments(arena, &spec->segments, usual);
    if (spec->length && spec->length < (size_t)s.length)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "%zu samples do not fill a segment of %" PRId64 "; shorten it", spec->length,
             s.length);
    welch->averages = checked_count(arena, "number of averages", spec->averages,
                                    ((int64_t)spec->length - s.length) / s.hop + 1);
    welch->channels = checked_channels(arena, spec->channels, spec->planar, spec->block);
    const int64_t span = checked_count(arena, "span of the averaged segments", 0,
                                       (welch->averages - 1) * s.hop + s.length);
    welch->kernel.problem.in.count = span * sample_scalars(&welch->kernel);
    welch->kernel.problem.out.count = distinct_bins(&welch->kernel, s.fft_length);
    return &welch->kernel.problem;
}

static const Problem *welch_problem(Arena *arena, const void *given) {
    const fftc_welch_spec *spec = given;
    SegmentDefaults usual = WELCH_DEFAULTS;
    if (spec->length && spec->length < USUAL_SEGMENT) usual.length = (int64_t)spec->length;
    return power_problem(arena, spec, usual);
}

static const Problem *periodogram_problem(Arena *arena, const void *given) {
    const fftc_welch_spec *spec = given;
    SegmentDefaults usual = WELCH_DEFAULTS;
    usual.length = (int64_t)spec->length;
    usual.window = FFTC_WINDOW_RECTANGULAR;
    return power_problem(arena, spec, usual);
}

fftc_status fftc_plan_welch(fftc_plan **plan, const fftc_welch_spec *spec,
                            const fftc_options *options) {
    return plan_problem(plan, welch_problem, spec, options);
}

fftc_status fftc_plan_periodogram(fftc_plan **plan, const fftc_welch_spec *spec,
                                  const fftc_options *options) {
    return plan_problem(plan, periodogram_problem, spec, options);
}
