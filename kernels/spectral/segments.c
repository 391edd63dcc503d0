/* The planning calls of the STFT and the power spectra. */
#include <inttypes.h>
#include <math.h>

#include "codegen/base/number.h"
#include "kernels/spectral/specs.h"

enum { USUAL_SEGMENT = 256 };

/* What a kernel makes of the zeros in an fftc_segments. */
typedef struct {
    int64_t length;
    fftc_window_kind window;
    fftc_level level;
    fftc_detrend detrend;
} Usual;

static fftc_detrend checked_detrend(Arena *arena, fftc_detrend given, fftc_detrend usual) {
    if ((unsigned)given > FFTC_DETREND_LINEAR)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_detrend", (int)given);
    return given ? given : usual;
}

static const double *window_values(Arena *arena, const fftc_window *window, int64_t length) {
    double *values = NEW_ARRAY(arena, double, length);
    insist(arena, fftc_window_values(window, (size_t)length, values));
    return values;
}

static long double scale_for(Arena *arena, const Segments *segments, fftc_level level,
                             double rate) {
    long double sum = 0, squares = 0;
    for (int64_t j = 0; j < segments->length; j++) {
        const long double w = segments->window[j];
        if (!isfinite(w))
            fail(arena, FFTC_ERROR_ARGUMENT, "window value %" PRId64 " is not finite", j);
        sum += w;
        squares += w * w;
    }
    if (squares < 1e-30L)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "the window is zero throughout; use a longer segment or another window");
    if (level == FFTC_LEVEL_SPECTRUM && sum == 0)
        fail(arena, FFTC_ERROR_ARGUMENT, "the window sums to zero; use the density or no scaling");
    return level == FFTC_LEVEL_SPECTRUM  ? 1 / sum
           : level == FFTC_LEVEL_DENSITY ? 1 / sqrtl(rate * squares)
                                         : 1;
}

static Segments checked_segments(Arena *arena, const fftc_segments *given, Usual usual) {
    CHECK_RESERVED(arena, given, "fftc_segments");
    Segments s = {.length = checked_count(arena, "segment length", given->length, usual.length)};
    s.hop = checked_count(arena, "hop", given->hop, s.length - s.length / 2);
    s.fft_length = checked_count(arena, "FFT length", given->fft_length, s.length);
    s.detrend = checked_detrend(arena, given->detrend, usual.detrend);
    if (s.hop > s.length)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a hop of %zu would skip samples between segments of %" PRId64 "; shorten it",
             given->hop, s.length);
    if (s.fft_length < s.length)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "an FFT length of %zu cannot hold a segment of %" PRId64 "; raise it",
             given->fft_length, s.length);
    if ((unsigned)given->level > FFTC_LEVEL_UNSCALED)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_level", (int)given->level);
    if (given->window && given->window_values)
        fail(arena, FFTC_ERROR_ARGUMENT, "give a window or its values, not both");
    const fftc_window window = {.kind = usual.window, .periodic = true};
    s.window = given->window_values
                   ? arena_copy(arena, given->window_values, (size_t)s.length, sizeof(double))
                   : window_values(arena, given->window ? given->window : &window, s.length);
    s.scale = scale_for(arena, &s, given->level ? given->level : usual.level,
                        checked_positive(arena, "rate", given->rate, 1));
    return s;
}

static const Problem *stft_problem(Arena *arena, const void *given) {
    const fftc_stft_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_stft_spec");
    if ((unsigned)spec->values > FFTC_STFT_POWER)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_stft_values", (int)spec->values);
    Stft *stft = NEW(arena, Stft,
                     .kernel = checked_kernel(arena, spec->inverse ? &ISTFT_FAMILY : &STFT_FAMILY,
                                              spec->type, spec->complex_samples),
                     .values = spec->values, .padded = !spec->unpadded);
    stft->segments = checked_segments(
        arena, &spec->segments,
        (Usual){USUAL_SEGMENT, FFTC_WINDOW_HANN, FFTC_LEVEL_SPECTRUM, FFTC_DETREND_NONE});
    stft->channels = checked_channels(arena, spec->channels, spec->planar, spec->block);
    if (!spec->inverse) return &stft->kernel.problem;
    if (spec->values != FFTC_STFT_COMPLEX || stft->segments.detrend != FFTC_DETREND_NONE)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "magnitude, power and detrending lose what an inverse STFT needs; use complex values");
    if (!spec->block) /* as many samples as a block of any other stream */
        stft->channels.block = ceiling_ratio(stft->channels.block, stft->segments.hop);
    if (!spec->allow_gaps) check_coverage(arena, stft);
    return &stft->kernel.problem;
}

fftc_status fftc_plan_stft(fftc_plan **plan, const fftc_stft_spec *spec,
                           const fftc_options *options) {
    return plan_problem(plan, stft_problem, spec, options);
}

Segments checked_welch_segments(Arena *arena, const fftc_segments *given) {
    return checked_segments(
        arena, given,
        (Usual){USUAL_SEGMENT, FFTC_WINDOW_HANN, FFTC_LEVEL_DENSITY, FFTC_DETREND_MEAN});
}

static const Problem *power_problem(Arena *arena, const fftc_welch_spec *spec, size_t segment,
                                    fftc_window_kind window) {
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
    const Segments s = welch->segments =
        checked_segments(arena, &spec->segments,
                         (Usual){(int64_t)segment, window, FFTC_LEVEL_DENSITY, FFTC_DETREND_MEAN});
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
    const bool brief = spec->length && spec->length < USUAL_SEGMENT;
    return power_problem(arena, spec, brief ? spec->length : USUAL_SEGMENT, FFTC_WINDOW_HANN);
}

static const Problem *periodogram_problem(Arena *arena, const void *given) {
    const fftc_welch_spec *spec = given;
    return power_problem(arena, spec, spec->length, FFTC_WINDOW_RECTANGULAR);
}

fftc_status fftc_plan_welch(fftc_plan **plan, const fftc_welch_spec *spec,
                            const fftc_options *options) {
    return plan_problem(plan, welch_problem, spec, options);
}

fftc_status fftc_plan_periodogram(fftc_plan **plan, const fftc_welch_spec *spec,
                                  const fftc_options *options) {
    return plan_problem(plan, periodogram_problem, spec, options);
}

static const Problem *correlogram_problem(Arena *arena, const void *given) {
    static const fftc_window BARTLETT = {.kind = FFTC_WINDOW_BARTLETT};
    const fftc_correlogram_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_correlogram_spec");
    Correlogram *c = NEW(
        arena, Correlogram,
        .kernel = checked_kernel(arena, &CORRELOGRAM_FAMILY, spec->type, spec->complex_samples));
    c->length = checked_count(arena, "length", spec->length, 0);
    const int64_t lags =
        checked_count(arena, "number of lags", spec->lags, greater(1, c->length / 10));
    const int64_t n = checked_count(arena, "FFT length", spec->fft_length, 2 * lags);
    if (lags >= c->length || lags >= n)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "%" PRId64
             " lags need more samples than that, and a longer FFT; there are %zu and %" PRId64,
             lags, spec->length, n);
    if (spec->window && spec->window->periodic)
        fail(arena, FFTC_ERROR_ARGUMENT, "a window over lags must be symmetric, not periodic");
    const double rate = checked_positive(arena, "rate", spec->rate, 1);
    c->lags = (Segments){
        .length = lags + 1,
        .fft_length = n,
        .window =
            window_values(arena, spec->window ? spec->window : &BARTLETT, 2 * lags + 1) + lags,
        .scale = 1 / ((long double)c->length * rate),
        .detrend = checked_detrend(arena, spec->detrend, FFTC_DETREND_MEAN)};
    c->kernel.problem.in.count = c->length * sample_scalars(&c->kernel);
    c->kernel.problem.out.count = distinct_bins(&c->kernel, n);
    return &c->kernel.problem;
}

fftc_status fftc_plan_correlogram(fftc_plan **plan, const fftc_correlogram_spec *spec,
                                  const fftc_options *options) {
    return plan_problem(plan, correlogram_problem, spec, options);
}
