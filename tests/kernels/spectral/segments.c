/* The STFT, its inverse, and the power spectra. */
#include <stdio.h>
#include <string.h>

#include "tests/kernels/spectral/signals.h"

enum { LONGEST = 600 };

/* Any window, hop and padding. The window is the caller's own, in `weights`. */
static fftc_segments random_segments(Random *random, double weights[LONGEST]) {
    fftc_segments s = {
        .length = random_length(random, 1, LONGEST), .window_values = weights, .rate = 50};
    if (one_in(random, 2)) s.length = (size_t)1 << random_below(random, 10);
    s.hop = s.length - random_below(random, s.length);
    s.fft_length = one_in(random, 3) ? s.length + random_length(random, 1, 300) : s.length;
    s.level = (fftc_level)(1 + random_below(random, 3));
    s.detrend = (fftc_detrend)(1 + random_below(random, 3));
    const bool flat = one_in(random, 4);
    for (size_t j = 0; j < s.length; j++)
        weights[j] = flat ? 0.5 : 1 + random_value(random, FFTC_F64);
    return s;
}

static long double gain_of(const fftc_segments *s, long double *size) {
    long double sum = 0, squares = 0;
    for (size_t j = 0; j < s->length; j++) {
        sum += s->window_values[j];
        squares += (long double)s->window_values[j] * s->window_values[j];
    }
    const long double gain = s->level == FFTC_LEVEL_DENSITY    ? 1 / sqrtl(s->rate * squares)
                             : s->level == FFTC_LEVEL_SPECTRUM ? 1 / sum
                                                               : 1;
    if (size) *size = 0.3 * gain * sqrtl(squares);
    return gain;
}

/* The size of a bin of random samples, or of its power. */
static double usual_size(const fftc_segments *s, bool power) {
    long double size = 0;
    gain_of(s, &size);
    return (double)(power ? size * size : size);
}

/* All bins of the segment that starts at `first`, in one of the interleaved channels. */
static Series segment_spectrum(const fftc_segments *s, Series x, long first, size_t channel,
                               size_t channels) {
    const Series bins = series_new(s->fft_length, false);
    const long double gain = gain_of(s, NULL);
    for (long j = 0; j < (long)s->length; j++)
        if (first + j >= 0 && first + j < (long)(x.count / channels))
            bins.values[j] = x.values[(size_t)(first + j) * channels + channel];
    remove_trend(bins.values, s->length, s->detrend);
    for (size_t j = 0; j < s->length; j++) bins.values[j] *= gain * s->window_values[j];
    transform(bins.values, bins.count, false);
    return bins;
}

static long double power_of(Number z) { return creall(z * conjl(z)); }
static size_t bins_of(size_t n, bool real) { return real ? n / 2 + 1 : n; }
static bool is_doubled(size_t k, size_t n, bool real) { return real && k && 2 * k != n; }

static Series expected_stft(const fftc_stft_spec *spec, Series x) {
    const fftc_segments *s = &spec->segments;
    const size_t margin = spec->unpadded ? 0 : s->length / 2, bins = bins_of(s->fft_length, x.real);
    size_t span = x.count / spec->channels + 2 * margin;
    while (!spec->unpadded && (span - s->length) % s->hop) span++;
    const size_t frames = span < s->length ? 0 : (span - s->length) / s->hop + 1;
    const Series out =
        series_new(frames * spec->channels * bins, spec->values != FFTC_STFT_COMPLEX);
    for (size_t row = 0; row < frames * spec->channels; row++) {
        const long first = (long)(row / spec->channels * s->hop) - (long)margin;
        const Series z = segment_spectrum(s, x, first, row % spec->channels, spec->channels);
        for (size_t k = 0; k < bins; k++)
            out.values[row * bins + k] = !out.real                         ? z.values[k]
                                         : spec->values == FFTC_STFT_POWER ? power_of(z.values[k])
                                                                           : cabsl(z.values[k]);
        free(z.values);
    }
    return out;
}

static fftc_stft_spec random_stft(Random *random, double weights[LONGEST]) {
    fftc_stft_spec spec = {.segments = random_segments(random, weights)};
    spec.type = (fftc_type)one_in(random, 2);
    spec.complex_samples = one_in(random, 4);
    spec.unpadded = one_in(random, 2);
    spec.channels = 1 + one_in(random, 4);
    return spec;
}

static void check_stft(Random *random, const fftc_stft_spec *spec, const char *plan_text) {
    fftc_options options = random_options(random);
    options.plan_text = plan_text;
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_stft(&plan, spec, &options));
    const size_t count = random_length(random, 1, spec->segments.length + 12 * spec->segments.hop);
    const Series x = series_random(random, (count + (plan_text ? 99 : 0)) * spec->channels,
                                   !spec->complex_samples, spec->type);
    conclude(plan, run_stream(plan, x, random), expected_stft(spec, x),
             usual_size(&spec->segments, spec->values == FFTC_STFT_POWER), 5);
    free(x.values);
}

Test(stft, gives_each_segments_spectrum_for_any_split_of_the_input) {
    Random random = {1};
    for (int i = 0; i < 120; i++) {
        double weights[LONGEST];
        fftc_stft_spec spec = random_stft(&random, weights);
        spec.values = (fftc_stft_values)(i % 3);
        check_stft(&random, &spec, NULL);
    }
}

Test(stft, is_the_same_by_each_kind_of_plan) {
    static const char *const PLANS[] = {
        "paired=yes (vectors 512 (cooley-tukey 48 (codelet 6) (codelet 8)))",
        "paired=yes (vectors 256 layout=packed unroll=yes (pfa 48 (codelet 3) (codelet 16)))",
        "(vectors 256 (real-cooley-tukey 48 (codelet 8) (codelet 6) (codelet 6)))",
        "(vectors 512 layout=packed (real-half 48 (cooley-tukey 24 (codelet 4) (codelet 6))))",
        "(vectors 128 layout=packed (real-as-complex 48 (codelet 48)))"};
    Random random = {2};
    for (int i = 0; i < 30; i++) {
        double weights[48];
        char text[200];
        assert_ok(fftc_window_values(&(fftc_window){0}, 48, weights));
        snprintf(text, sizeof text, "(fftc-plan 1 (stft 48 %s))", PLANS[i % 5]);
        const fftc_stft_spec spec = {.segments = {.length = 48,
                                                  .hop = i < 15 ? 1 : 20,
                                                  .fft_length = 48,
                                                  .window_values = weights,
                                                  .level = FFTC_LEVEL_SPECTRUM,
                                                  .detrend = FFTC_DETREND_MEAN},
                                     .values = (fftc_stft_values)(i % 3),
                                     .type = (fftc_type)(i % 2),
                                     .channels = 1};
        check_stft(&random, &spec, text);
    }
}

/* Spectra that no signal has: the inverse is then the weighted mean of what each segment says. */
Test(istft, is_the_least_squares_signal_up_to_both_ends) {
    Random random = {3};
    for (int i = 0; i < 80; i++) {
        double weights[LONGEST];
        fftc_stft_spec spec = random_stft(&random, weights);
        const fftc_segments *s = &spec.segments;
        spec.inverse = true;
        spec.channels = 1;
        spec.segments.detrend = FFTC_DETREND_NONE;
        const fftc_options options = random_options(&random);
        fftc_plan *plan = NULL;
        assert_ok(fftc_plan_stft(&plan, &spec, &options));
        const bool real = !spec.complex_samples;
        const size_t n = s->fft_length, bins = bins_of(n, real),
                     frames = random_length(&random, 1, 12);
        const size_t span = (frames - 1) * s->hop + s->length,
                     margin = spec.unpadded ? 0 : s->length / 2;
        const Series z = series_random(&random, frames * bins, false, spec.type),
                     sums = series_new(2 * span, false);
        const Series got = run_stream(plan, z, &random),
                     expected = series_new(span - 2 * margin, real);
        for (size_t m = 0; m < frames; m++) {
            Number x[LONGEST + 300] = {0};
            for (size_t k = 0; k < bins; k++)
                x[k] = z.values[m * bins + k] * (1 + is_doubled(k, n, real));
            transform(x, n, true);
            for (size_t j = 0; j < s->length; j++) {
                sums.values[m * s->hop + j] += weights[j] * (real ? creall(x[j]) : x[j]);
                sums.values[span + m * s->hop + j] += (long double)weights[j] * weights[j];
            }
        }
        const long double gain = gain_of(s, NULL);
        for (size_t t = 0; t < expected.count; t++)
            expected.values[t] =
                sums.values[margin + t] / sums.values[span + margin + t] / n / gain;
        conclude(plan, got, expected, (double)(0.1 / gain / sqrtl(n)), 4);
        free(z.values);
        free(sums.values);
    }
}

Test(istft, names_the_samples_that_it_cannot_recover) {
    fftc_stft_spec spec = {.segments = {.length = 20, .hop = 2}, .inverse = true, .unpadded = true};
    fftc_plan *plan = NULL, *forward = NULL;
    assert_refused(fftc_plan_stft(&plan, &spec, NULL), FFTC_ERROR_ARGUMENT,
                   "sample 0 cannot be recovered");
    spec.segments.window = &(fftc_window){.kind = FFTC_WINDOW_BLACKMAN};
    assert_refused(fftc_plan_stft(&plan, &spec, NULL), FFTC_ERROR_ARGUMENT,
                   "sample 0 and the last sample");
    const fftc_stft_spec abutting = {.segments = {.length = 20, .hop = 20}, .inverse = true};
    assert_refused(fftc_plan_stft(&plan, &abutting, NULL), FFTC_ERROR_ARGUMENT,
                   "samples 10, 30, 50 and so on");

    Random random = {4};
    spec.allow_gaps = true;
    assert_ok(fftc_plan_stft(&plan, &spec, NULL));
    spec.inverse = false;
    assert_ok(fftc_plan_stft(&forward, &spec, NULL));
    const Series x = series_random(&random, 100, true, FFTC_F64),
                 z = run_stream(forward, x, &random);
    x.values[0] = x.values[99] = 0;
    /* Samples 1 and 98 lie under a weight of 0.01 alone. */
    conclude(plan, run_stream(plan, z, &random), x, 0, 30);
    fftc_plan_free(forward);
    free(z.values);
}

/* Of one channel, a spectrum for each so many segments. */
static Series expected_welch(const fftc_welch_spec *spec, Series x, size_t channel, size_t averages,
                             size_t spectra) {
    const fftc_segments *s = &spec->segments;
    const size_t bins = bins_of(s->fft_length, x.real);
    const Series expected = series_new(spectra * bins, true);
    for (size_t m = 0; m < averages * spectra; m++) {
        const Series z = segment_spectrum(s, x, (long)(m * s->hop), channel, spec->channels);
        for (size_t k = 0; k < bins; k++)
            expected.values[m / averages * bins + k] +=
                power_of(z.values[k]) * (1 + is_doubled(k, z.count, x.real)) / averages;
        free(z.values);
    }
    return expected;
}

static void check_welch(Random *random, fftc_welch_spec spec, size_t averages, size_t spectra) {
    const fftc_segments *s = &spec.segments;
    const size_t count =
        (averages * spectra - 1) * s->hop + s->length + random_below(random, s->hop);
    *(spectra > 1 ? &spec.averages : &spec.length) = spectra > 1 ? averages : count;
    spec.channels = 1;
    const fftc_options options = random_options(random);
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_welch(&plan, &spec, &options));
    const Series x = series_random(random, count, !spec.complex_samples, spec.type);
    conclude(plan, spectra > 1 ? run_stream(plan, x, random) : run_block(plan, x, true),
             expected_welch(&spec, x, 0, averages, spectra), usual_size(s, true), 5);
    free(x.values);
}

Test(welch, is_the_mean_one_sided_power_as_a_block_or_a_stream) {
    Random random = {5};
    for (int i = 0; i < 120; i++) {
        double weights[LONGEST];
        fftc_welch_spec spec = {.segments = random_segments(&random, weights)};
        spec.type = (fftc_type)one_in(&random, 2);
        spec.complex_samples = one_in(&random, 4);
        check_welch(&random, spec, random_length(&random, 1, 12), i % 3 ? 1 : 3);
    }
}

Test(welch, stays_accurate_over_many_segments) {
    Random random = {6};
    const double weights[] = {0.5, 1, 1, 0.5};
    const fftc_welch_spec spec = {.segments = {.length = 4,
                                               .hop = 3,
                                               .fft_length = 4,
                                               .window_values = weights,
                                               .level = FFTC_LEVEL_SPECTRUM,
                                               .detrend = FFTC_DETREND_NONE},
                                  .type = FFTC_F32};
    check_welch(&random, spec, 20001, 1);
}

/* The samples of some frames, as the spec has them lie. */
static void *frames_of(const fftc_welch_spec *spec, Series x, size_t first, size_t frames) {
    void *data = calloc(2 * frames * spec->channels, sizeof(double));
    for (size_t i = 0; i < frames * spec->channels; i++) {
        const size_t at = spec->planar ? i % spec->channels * frames + i / spec->channels : i;
        const Number sample = x.values[first * spec->channels + i];
        set_scalar(data, (ptrdiff_t)(at << !x.real), spec->type, creall(sample));
        if (!x.real) set_scalar(data, (ptrdiff_t)(2 * at + 1), spec->type, cimagl(sample));
    }
    return data;
}

Test(welch, of_a_recording_is_the_mean_of_all_its_segments_however_it_arrives) {
    enum { CHANNELS = 64, SEGMENT = 8, CHUNK = 4103 /* the frames that an estimator then holds */ };
    static const size_t LENGTHS[] = {SEGMENT, 100, CHUNK, CHUNK + 4, CHUNK + 5, 12345};
    const double weights[SEGMENT] = {0.1, 0.5, 0.8, 1, 0.9, 0.7, 0.4, 0.2};
    Random random = {9};
    for (size_t i = 0; i < 12; i++) {
        const fftc_welch_spec spec = {.segments = {.length = SEGMENT,
                                                   .hop = 5,
                                                   .fft_length = SEGMENT,
                                                   .window_values = weights,
                                                   .level = FFTC_LEVEL_SPECTRUM,
                                                   .detrend = FFTC_DETREND_MEAN},
                                      .type = (fftc_type)one_in(&random, 2),
                                      .complex_samples = one_in(&random, 2),
                                      .planar = i >= 6,
                                      .channels = CHANNELS};
        const size_t frames = LENGTHS[i % 6], bins = bins_of(SEGMENT, !spec.complex_samples);
        const Series x =
            series_random(&random, frames * CHANNELS, !spec.complex_samples, spec.type);
        double whole[CHANNELS * SEGMENT] = {0}, pieced[CHANNELS * SEGMENT] = {0};
        void *samples = frames_of(&spec, x, 0, frames);
        assert_ok(fftc_welch(&spec, samples, frames, whole, NULL));
        free(samples);
        Deviation deviation = {0};
        for (size_t c = 0; c < CHANNELS; c++) {
            const Series expected = expected_welch(&spec, x, c, (frames - SEGMENT) / 5 + 1, 1);
            for (size_t k = 0; k < bins; k++) {
                const size_t at = spec.planar ? c * bins + k : k * CHANNELS + c;
                deviation_add(&deviation, scalar_at(whole, (ptrdiff_t)at, spec.type),
                              creall(expected.values[k]));
            }
            free(expected.values);
        }
        cr_expect_leq(deviation_epsilons(deviation, spec.type), 5, "%zu frames", frames);

        fftc_welch_estimator *estimator = NULL;
        assert_ok(fftc_welch_new(&estimator, &spec, NULL));
        for (size_t done = 0, count; done < frames; done += count) {
            count = 1 + random_below(&random, frames - done);
            samples = frames_of(&spec, x, done, count);
            assert_ok(fftc_welch_add(estimator, samples, count));
            if (done + count >= SEGMENT) assert_ok(fftc_welch_estimate(estimator, pieced));
            free(samples);
        }
        cr_expect_arr_eq(pieced, whole, sizeof whole, "%zu frames", frames);
        fftc_welch_free(estimator);
        free(x.values);
    }
}

Test(welch, of_a_short_recording_cuts_only_the_default_segment) {
    const double x[] = {1, 4, 2, 8, 5, 7};
    double power[4], expected[4];
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_welch(&plan, &(fftc_welch_spec){.length = 6}, NULL));
    assert_ok(fftc_execute(plan, x, expected));
    fftc_plan_free(plan);
    assert_ok(fftc_welch(&(fftc_welch_spec){0}, x, 6, power, NULL));
    cr_expect_arr_eq(power, expected, sizeof power);
    assert_refused(fftc_welch(&(fftc_welch_spec){.segments.length = 7}, x, 6, power, NULL),
                   FFTC_ERROR_ARGUMENT, "do not fill a segment");
    assert_refused(fftc_welch(&(fftc_welch_spec){0}, x, 0, power, NULL), FFTC_ERROR_ARGUMENT,
                   "needs samples");
    assert_refused(fftc_welch(&(fftc_welch_spec){.averages = 2}, x, 6, power, NULL),
                   FFTC_ERROR_ARGUMENT, "whole recording");
}

Test(periodogram, its_density_adds_up_to_the_variance) {
    Random random = {7};
    for (size_t n = 999; n <= 1000; n++) {
        fftc_plan *plan = NULL;
        assert_ok(fftc_plan_periodogram(
            &plan, &(fftc_welch_spec){.length = n, .segments.rate = 8000}, NULL));
        const Series x = series_random(&random, n, true, FFTC_F64),
                     density = run_block(plan, x, true);
        const Series area = series_new(1, true), variance = series_new(1, true);
        remove_trend(x.values, n, FFTC_DETREND_MEAN);
        for (size_t k = 0; k <= n / 2; k++) area.values[0] += density.values[k] * 8000 / n;
        for (size_t j = 0; j < n; j++) variance.values[0] += power_of(x.values[j]) / n;
        conclude(plan, area, variance, 0, 3);
        free(x.values);
        free(density.values);
    }
}

Test(correlogram, is_the_dft_of_the_windowed_autocorrelation) {
    Random random = {8};
    for (int i = 0; i < 40; i++) {
        double weights[2 * LONGEST];
        const fftc_window window = {(fftc_window_kind)(i % 8), .beta = 5};
        fftc_correlogram_spec spec = {
            .window = &window, .rate = 3, .detrend = (fftc_detrend)(1 + i % 3)};
        const size_t n = spec.length = random_length(&random, 2, LONGEST);
        const size_t lags = spec.lags = random_length(&random, 1, n - 1);
        spec.fft_length = lags + random_length(&random, 1, 500);
        spec.type = (fftc_type)one_in(&random, 2);
        spec.complex_samples = one_in(&random, 3);
        const fftc_options options = random_options(&random);
        fftc_plan *plan = NULL;
        assert_ok(fftc_plan_correlogram(&plan, &spec, &options));
        assert_ok(fftc_window_values(&window, 2 * lags + 1, weights));
        const Series x = series_random(&random, n, !spec.complex_samples, spec.type),
                     got = run_block(plan, x, true);
        Series r = series_new(spec.fft_length, true);
        remove_trend(x.values, n, spec.detrend);
        for (size_t a = 0; a < n; a++)
            for (size_t b = a > lags ? a - lags : 0; b < n && b <= a + lags; b++)
                r.values[(a + r.count - b) % r.count] +=
                    x.values[a] * conjl(x.values[b]) * weights[a + lags - b] / n / 3;
        transform(r.values, r.count, false);
        for (size_t k = 0; k < r.count; k++) r.values[k] *= 1 + is_doubled(k, r.count, x.real);
        r.count = bins_of(r.count, x.real);
        conclude(plan, got, r, 0.03, 6);
        free(x.values);
    }
}

Test(stft, generated_holds_only_the_modes_of_its_plan) {
    static const char *const CALLS[] = {"drains_consume", "waits_consume",   "gathers_consume",
                                        "pads_settle",    "previews_settle", "steps_settle"};
    fftc_plan *plan = NULL;
    char *source = NULL, *header = NULL;
    assert_ok(
        fftc_plan_stft(&plan, &(fftc_stft_spec){.segments.length = 8, .inverse = true}, NULL));
    assert_ok(fftc_generate(plan, &(fftc_generate_options){.name = "back"}, &source, &header));
    for (size_t i = 0; i < 6; i++)
        cr_expect_eq(strstr(source, CALLS[i]) != NULL, i < 2, "%s", CALLS[i]);
    fftc_free(source);
    fftc_free(header);
    fftc_plan_free(plan);
}

static fftc_status try_segments(fftc_segments segments) {
    fftc_plan *plan = NULL;
    return fftc_plan_welch(&plan, &(fftc_welch_spec){.length = 100, .segments = segments}, NULL);
}

Test(segments, bad_specs_are_refused_with_the_cause) {
    assert_refused(try_segments((fftc_segments){.length = 101}), FFTC_ERROR_ARGUMENT,
                   "do not fill a segment");
    assert_refused(try_segments((fftc_segments){.length = 8, .hop = 9}), FFTC_ERROR_ARGUMENT,
                   "skip samples");
    assert_refused(try_segments((fftc_segments){.length = 8, .fft_length = 7}), FFTC_ERROR_ARGUMENT,
                   "cannot hold");
    assert_refused(try_segments((fftc_segments){.fft_length = SIZE_MAX}), FFTC_ERROR_LIMIT, "2^27");
    assert_refused(try_segments((fftc_segments){.length = 2, .window = &(fftc_window){0}}),
                   FFTC_ERROR_ARGUMENT, "zero throughout");
    assert_refused(try_segments((fftc_segments){.length = 1, .window_values = &(double){NAN}}),
                   FFTC_ERROR_ARGUMENT, "not finite");
    assert_refused(try_segments((fftc_segments){.rate = -1}), FFTC_ERROR_ARGUMENT, "rate");
    fftc_plan *plan = NULL;
    assert_refused(fftc_plan_welch(&plan, &(fftc_welch_spec){0}, NULL), FFTC_ERROR_ARGUMENT,
                   "either a length");
    assert_refused(
        fftc_plan_stft(&plan, &(fftc_stft_spec){.inverse = true, .values = FFTC_STFT_POWER}, NULL),
        FFTC_ERROR_ARGUMENT, "complex values");
    assert_refused(
        fftc_plan_correlogram(&plan, &(fftc_correlogram_spec){.length = 5, .lags = 5}, NULL),
        FFTC_ERROR_ARGUMENT, "5 lags");
}
