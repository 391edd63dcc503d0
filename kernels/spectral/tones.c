/* The planning calls of the kernels that evaluate chosen frequencies, and of Fourier resampling. */
#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "design/design.h"
#include "kernels/spectral/specs.h"

Spectral checked_kernel(Arena *arena, const Family *family, fftc_type type, bool complex_samples) {
    if (type != FFTC_F32 && type != FFTC_F64)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_type", (int)type);
    const bool streams = family->write_interface == write_stream_interface;
    return (Spectral){{.family = family, .type = type, .streams = streams}, !complex_samples};
}

int64_t checked_count(Arena *arena, const char *what, size_t given, int64_t usual) {
    const size_t count = given ? given : (size_t)usual;
    if (!count) fail(arena, FFTC_ERROR_ARGUMENT, "the %s must be at least 1", what);
    if (count > FFTC_MAX_SPECTRAL_LENGTH)
        fail(arena, FFTC_ERROR_LIMIT, "the %s, %zu, is past the limit of 2^27", what, count);
    return (int64_t)count;
}

double checked_positive(Arena *arena, const char *what, double given, double usual) {
    if (!(given >= 0) || isinf(given))
        fail(arena, FFTC_ERROR_ARGUMENT, "the %s must be positive and finite, not %g", what, given);
    return given > 0 ? given : usual;
}

static void check_frequency(Arena *arena, double frequency, double rate) {
    if (!isfinite(frequency / rate))
        fail(arena, FFTC_ERROR_ARGUMENT, "the frequency %g over the rate %g is not finite",
             frequency, rate);
}

/* Inside the unit circle, the last sample's weight grows as the radius to the power -length. */
static void check_range(Arena *arena, const Czt *czt) {
    const double last = log(czt->radius) + (double)(czt->points - 1) * log(czt->growth);
    const double exponent = -fmin(log(czt->radius), last) * (double)(czt->length - 1);
    const bool single = czt->kernel.problem.type == FFTC_F32;
    if (exponent > log(single ? FLT_MAX : DBL_MAX) - 2)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "this contour weighs the last sample by 10^%.0f, which overflows %s; bring the radius "
             "and the growth nearer to 1, or use fewer samples",
             exponent / M_LN10, single ? "f32" : "f64");
}

static const Problem *czt_problem(Arena *arena, const void *given) {
    const fftc_czt_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_czt_spec");
    Czt *czt = NEW(arena, Czt,
                   .kernel = checked_kernel(arena, &CZT_FAMILY, spec->type, spec->complex_samples));
    czt->length = checked_count(arena, "length", spec->length, 0);
    czt->points = checked_count(arena, "number of points", spec->points, czt->length);
    czt->radius = checked_positive(arena, "radius", spec->radius, 1);
    czt->growth = checked_positive(arena, "growth", spec->growth, 1);
    const double rate = checked_positive(arena, "rate", spec->rate, 1);
    const double to = spec->from == 0 && spec->to == 0 ? rate : spec->to;
    check_frequency(arena, spec->from, rate);
    check_frequency(arena, to, rate);
    check_range(arena, czt);
    const int64_t halves = 2 * (czt->points - (spec->endpoint && czt->points > 1));
    czt->start = phase_of(spec->from, rate, 1);
    czt->half_step = phase_sum(phase_of(to, rate, halves), phase_of(-spec->from, rate, halves));
    czt->kernel.problem.in.count = czt->length * sample_scalars(&czt->kernel);
    czt->kernel.problem.out.count = 2 * czt->points;
    return &czt->kernel.problem;
}

fftc_status fftc_plan_czt(fftc_plan **plan, const fftc_czt_spec *spec,
                          const fftc_options *options) {
    return plan_problem(plan, czt_problem, spec, options);
}

static Frequencies checked_frequencies(Arena *arena, const Spectral *kernel, int64_t n,
                                       const double *list, size_t count, double rate) {
    rate = checked_positive(arena, "rate", rate, (double)n);
    if (!list && count > (size_t)n)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a DFT of %" PRId64 " points has no %zu bins; list the frequencies", n, count);
    if (!list)
        return (Frequencies){count ? (int64_t)count : distinct_bins(kernel, n), NULL, (double)n};
    if (!count) fail(arena, FFTC_ERROR_ARGUMENT, "a list of frequencies needs its count");
    if (count > FFTC_MAX_FREQUENCIES)
        fail(arena, FFTC_ERROR_LIMIT,
             "%zu frequencies are past the limit of %d; for a band, use the chirp z-transform",
             count, FFTC_MAX_FREQUENCIES);
    for (size_t i = 0; i < count; i++) check_frequency(arena, list[i], rate);
    return (Frequencies){(int64_t)count, arena_copy(arena, list, count, sizeof *list), rate};
}

static const Problem *bins_problem(Arena *arena, const void *given) {
    const fftc_bins_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_bins_spec");
    Bins *bins =
        NEW(arena, Bins,
            .kernel = checked_kernel(arena, &BINS_FAMILY, spec->type, spec->complex_samples));
    bins->length = checked_count(arena, "length", spec->length, 0);
    bins->fft_length = checked_count(arena, "FFT length", spec->fft_length, bins->length);
    if (bins->fft_length < bins->length)
        fail(arena, FFTC_ERROR_ARGUMENT, "an FFT length of %zu cannot hold %zu samples; raise it",
             spec->fft_length, spec->length);
    bins->frequencies = checked_frequencies(arena, &bins->kernel, bins->fft_length,
                                            spec->frequencies, spec->count, spec->rate);
    bins->kernel.problem.in.count = bins->length * sample_scalars(&bins->kernel);
    bins->kernel.problem.out.count = 2 * bins->frequencies.count;
    return &bins->kernel.problem;
}

fftc_status fftc_plan_bins(fftc_plan **plan, const fftc_bins_spec *spec,
                           const fftc_options *options) {
    return plan_problem(plan, bins_problem, spec, options);
}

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

static const Problem *resample_problem(Arena *arena, const void *given) {
    const fftc_fourier_resample_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_fourier_resample_spec");
    FourierResample *r = NEW(arena, FourierResample,
                             .kernel = checked_kernel(arena, &FOURIER_RESAMPLE_FAMILY, spec->type,
                                                      spec->complex_samples));
    r->length = checked_count(arena, "length", spec->length, 0);
    r->points = checked_count(arena, "number of points", spec->points, 0);
    r->kernel.problem.in.count = r->length * sample_scalars(&r->kernel);
    r->kernel.problem.out.count = r->points * sample_scalars(&r->kernel);
    return &r->kernel.problem;
}

fftc_status fftc_plan_fourier_resample(fftc_plan **plan, const fftc_fourier_resample_spec *spec,
                                       const fftc_options *options) {
    return plan_problem(plan, resample_problem, spec, options);
}
