/* The short-time Fourier transform:
 *
 *     (stft FFT_LENGTH paired=yes|no (vectors ... DFT))
 *
 * Detrending, window and padding are part of the DFT's first pass, and magnitude or power of its
 * last. With `paired`, two real segments are the real and imaginary parts of one complex DFT.
 */
#include "kernels/spectral/stft.h"

static Plan *describe(Arena *arena, const Problem *problem) {
    static const char *const VALUES[] = {"complex", "magnitude", "power"};
    const Stft *stft = (const Stft *)problem;
    Plan *root = describe_spectral(arena, &stft->kernel, "stft", stft->segments.fft_length);
    plan_set(arena, root, "values", VALUES[stft->values]);
    plan_set(arena, root, "padded", stft->padded ? "yes" : "no");
    describe_segments(arena, root, &stft->segments);
    describe_channels(arena, root, stft->channels);
    return root;
}

static int64_t frame_scalars(const Stft *stft) {
    return distinct_bins(&stft->kernel, stft->segments.fft_length) *
           (stft->values == FFTC_STFT_COMPLEX ? 2 : 1);
}

static const View *frame_view(Lowering *low, const Stft *stft, Index frame) {
    const bool real = stft->values != FFTC_STFT_COMPLEX;
    const View *view = array_view(low, stage_array(BUFFER_OUT, real, &frame, frame_scalars(stft)));
    return !real ? view : (stft->values == FFTC_STFT_POWER ? as_power : as_magnitude)(low, view);
}

/* Real parts, then imaginary ones, which split vectors reach with no shuffle. */
static const View *planar_scratch(Lowering *low, int64_t count) {
    if (low->vectors.packed) return scratch_view(low, count, false);
    const int64_t padded = (ceiling_ratio(count, low->vectors.width) | 1) * low->vectors.width;
    Array array = *plain_array(scratch_view(low, 2 * padded, true));
    array.real = false;
    array.imag_offset = padded;
    return array_view(low, array);
}

/* With z the DFT of (a + ib) / 2, those of a and b are z[k] + conj z[-k] and the difference over i.
 */
static void separate(Lowering *low, const View *z, const View *const frames[2], Index k,
                     Index mirror) {
    Ir *ir = pass_begin(low, "separation of two spectra");
    const Complex bin = load_element(low, z, k);
    const Complex image = cconjugate(ir, load_element(low, z, mirror));
    store_element(low, frames[0], k, cadd(ir, bin, image));
    if (frames[1]) store_element(low, frames[1], k, cturn(csub(ir, image, bin)));
    pass_end(low);
}

static void lower_pair(Lowering *low, const Plan *vectors, int64_t n, const View *samples,
                       const View *const frames[2]) {
    const Vectors before = vectors_begin(low, vectors);
    const View *z = planar_scratch(low, n);
    const Index zero = {0}, last = index_constant(n - 1);
    lower_dft(low, vectors->children, (Dft){n, samples, z, false, NULL});
    separate(low, z, frames, zero, zero);
    for (Loop k = sweep_over(low, n / 2); loop_next(low, &k);)
        separate(low, z, frames, index_plus(k.index, 1), index_add(&last, -1, &k.index));
    vectors_end(low, before);
}

/* A routine whose hop is `count` segments. */
static void lower_routine(Lowering *low, const Stft *stft, const Plan *plan, Factor window,
                          int count) {
    const Segments *segments = &stft->segments;
    const int64_t hop_scalars = segments->hop * sample_scalars(&stft->kernel);
    for (Loop i = driven_loop(); loop_next(low, &i);) {
        const Index frame = index_times(i.index, count);
        Array in = stage_array(BUFFER_IN, stft->kernel.real && count == 1, &frame, hop_scalars);
        if (count == 2) in.stride = 1, in.imag_offset = segments->hop;
        const View *samples = segment_view(low, segments, window, in);
        const View *const frames[2] = {frame_view(low, stft, frame),
                                       count == 2 ? frame_view(low, stft, index_plus(frame, 1))
                                                  : NULL};
        if (plan_flag(low->arena, plan, "paired"))
            lower_pair(low, plan->children, segments->fft_length, samples, frames);
        else
            lower_whole_dft(low, plan->children, stft->kernel.real,
                            (Dft){segments->fft_length, samples, frames[0], false, NULL});
    }
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Stft *stft = (const Stft *)problem;
    const Segments *segments = &stft->segments;
    expect_rule(low, plan, "stft", segments->fft_length, 1, stft->kernel.real ? "paired" : "");
    const int count = plan_flag(low->arena, plan, "paired") ? 2 : 1;
    const int64_t hop = segments->hop, margin = margin_of(stft);
    const int64_t completion = stft->padded ? hop - 1 : 0;
    const Factor window = window_factor(low, segments, 1.0L / count);
    stream_begin(low, &(StreamShape){.channels = stft->channels,
                                     .complex_in = !stft->kernel.real,
                                     .complex_out = stft->values == FFTC_STFT_COMPLEX,
                                     .up = 1,
                                     .down = hop,
                                     .extra = 2 * margin + completion + hop - segments->length});
    stream_stage(low, (Stage){.mode = count == 2 ? engine_steps : engine_waits,
                              .in_scalars = sample_scalars(&stft->kernel),
                              .out_scalars = frame_scalars(stft),
                              .hop_in = count * hop,
                              .hop_out = count,
                              .window = segments->length + (count - 1) * hop,
                              .lead = margin,
                              .up = 1,
                              .down = hop});
    for (int each = count; each; each--) {
        end_routine(low);
        lower_routine(low, stft, plan, window, each);
    }
    stream_end(low);
}

static const Family STFT_FAMILY = {.module = "kernels.spectral.stft",
                                   .facts = DFT_FACTS,
                                   .describe = describe,
                                   .lower = lower,
                                   .write_interface = write_stream_interface};

static const Problem *stft_problem(Arena *arena, const void *given) {
    const fftc_stft_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_stft_spec");
    if ((unsigned)spec->values > FFTC_STFT_POWER)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_stft_values", (int)spec->values);
    Stft *stft =
        NEW(arena, Stft,
            .kernel = checked_kernel(arena, &STFT_FAMILY, spec->type, spec->complex_samples),
            .values = spec->values, .padded = !spec->unpadded);
    stft->segments = checked_segments(
        arena, &spec->segments,
        (SegmentDefaults){USUAL_SEGMENT, FFTC_WINDOW_HANN, FFTC_LEVEL_SPECTRUM, FFTC_DETREND_NONE});
    stft->channels = checked_channels(arena, spec->channels, spec->planar, spec->block);
    if (spec->inverse) invert_stft(arena, spec, stft);
    return &stft->kernel.problem;
}

fftc_status fftc_plan_stft(fftc_plan **plan, const fftc_stft_spec *spec,
                           const fftc_options *options) {
    return plan_problem(plan, stft_problem, spec, options);
}
