/* The chirp z-transform, chosen bins, the sliding DFT and Fourier resampling. */
#include "tests/kernels/spectral/signals.h"

static fftc_type random_type(Random *random) { return (fftc_type)one_in(random, 2); }

static void check_czt(Random *random, fftc_czt_spec spec, const char *plan_text, double limit) {
    fftc_options options = random_options(random);
    options.plan_text = plan_text;
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_czt(&plan, &spec, &options));
    const Series x = series_random(random, spec.length, !spec.complex_samples, spec.type);
    const Series expected = series_new(spec.points, false), got = run_block(plan, x, false);
    const long double steps = spec.points > 1 ? spec.points - spec.endpoint : 1;
    for (size_t k = 0; k < spec.points; k++) {
        const long double frequency = spec.from + ((long double)spec.to - spec.from) * k / steps;
        const long double radius = spec.radius * powl(spec.growth, k);
        const Number inverse = turned(frequency / spec.rate) / radius;
        long double size = 0;
        for (size_t j = spec.length; j--;) {
            expected.values[k] = expected.values[k] * inverse + x.values[j];
            size = size / radius / radius + 1;
        }
        /* Each point counts alike, however small the contour makes it. */
        expected.values[k] /= sqrtl(size);
        got.values[k] /= sqrtl(size);
    }
    conclude(plan, got, expected, 0.3, limit);
    free(x.values);
}

static fftc_czt_spec random_zoom(Random *random) {
    fftc_czt_spec spec = {.rate = 1000, .radius = 1, .growth = 1};
    spec.length = random_length(random, 1, 1500);
    spec.points = random_length(random, 1, 700);
    spec.type = random_type(random);
    spec.complex_samples = one_in(random, 2);
    spec.endpoint = one_in(random, 2);
    spec.from = 1000 * random_value(random, FFTC_F64);
    spec.to = 1000 * random_value(random, FFTC_F64);
    return spec;
}

Test(czt, zooms_into_any_band) {
    Random random = {1};
    for (int i = 0; i < 60; i++) check_czt(&random, random_zoom(&random), NULL, 4);
}

Test(czt, takes_tiles_that_divide_neither_side) {
    Random random = {2};
    const fftc_czt_spec spec = {
        .length = 100, .points = 50, .to = 1, .rate = 7, .radius = 1, .growth = 1};
    check_czt(&random, spec,
              "(fftc-plan 1 (czt 50 inputs=21 outputs=12 (vectors 256 layout=packed "
              "(cooley-tukey 32 (codelet 4) (codelet 8)))))",
              4);
}

/* One convolution would lose every digit on most of these. */
Test(czt, is_accurate_on_steep_spirals) {
    Random random = {3};
    for (int i = 0; i < 40; i++) {
        fftc_czt_spec spec = random_zoom(&random);
        spec.length = spec.length % 300 + 1;
        const double reach = (spec.type == FFTC_F32 ? 60.0 : 300.0) / (double)spec.length;
        spec.radius = exp(reach * random_value(&random, FFTC_F64));
        spec.growth = exp(reach * random_value(&random, FFTC_F64) / (double)spec.points);
        check_czt(&random, spec, NULL, 6);
    }
}

Test(czt, keeps_its_phase_at_a_million_points) {
    enum { N = 1000000, CHECKED = 5 };
    Random random = {4};
    const fftc_czt_spec spec = {.length = N, .from = 1000, .to = 3000, .rate = 7001};
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_czt(&plan, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}));
    const Series x = series_random(&random, N, true, FFTC_F64),
                 expected = series_new(CHECKED, false);
    Series got = run_block(plan, x, false);
    for (size_t i = 0; i < CHECKED; i++) {
        const size_t k = N - 1 - i * 249989; /* lies at 1000 + k / 500 */
        expected.values[i] = tone_of(x.values, N, 500000 + (double)k, 500 * 7001);
        got.values[i] = got.values[k];
    }
    got.count = CHECKED;
    conclude(plan, got, expected, 0.3 * sqrt(N), 5);
    free(x.values);
}

static void check_bins(Random *random, const fftc_bins_spec *spec, fftc_options options) {
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_bins(&plan, spec, &options));
    const Series x = series_random(random, spec->length, !spec->complex_samples, spec->type);
    const Series expected = series_new(spec->count, false);
    for (size_t i = 0; i < spec->count; i++)
        expected.values[i] =
            tone_of(x.values, x.count, spec->frequencies ? spec->frequencies[i] : (double)i,
                    spec->rate > 0 ? spec->rate : (double)spec->fft_length);
    conclude(plan, run_block(plan, x, false), expected, 0.3 * sqrt((double)x.count), 8);
    free(x.values);
}

Test(bins, every_algorithm_gives_the_bins_of_the_padded_dft) {
    static const char *const ALGORITHMS[] = {"goertzel", "pruned", "full", NULL};
    Random random = {5};
    for (int i = 0; i < 160; i++) {
        double list[100];
        size_t n = random_length(&random, 1, 3000);
        n = one_in(&random, 4) ? n : fftc_next_fast_length(n);
        fftc_bins_spec spec = {.fft_length = n, .frequencies = list, .type = random_type(&random)};
        spec.length = one_in(&random, 2) ? n : random_length(&random, 1, n);
        spec.complex_samples = one_in(&random, 2);
        spec.count = random_length(&random, 1, 100);
        const size_t first = random_below(&random, n), order = random_below(&random, 3);
        for (size_t k = 0; k < spec.count; k++)
            list[k] =
                order ? (double)(first + k) : (double)random_below(&random, 3 * n) - (double)n;
        if (order == 2)
            spec.frequencies = NULL, spec.count = random_length(&random, 1, n) % 600 + (n > 599);
        fftc_options options = random_options(&random);
        options.algorithm = ALGORITHMS[i % 4];
        check_bins(&random, &spec, options);
    }
}

Test(bins, goertzel_is_accurate_near_zero_and_nyquist) {
    static const double NEAR[] = {
        0, 0x1p-30, 0x1p-17, -0x1p-10, 0.25, 0.5 - 0x1p-17, 0.5 - 0x1p-30, 0.5, 0.3125};
    Random random = {6};
    enum { COUNT = sizeof NEAR / sizeof *NEAR };
    fftc_bins_spec spec = {.length = 50001, .rate = 1};
    for (spec.type = FFTC_F64; spec.type <= FFTC_F32; spec.type++) {
        spec.count = 1;
        for (spec.frequencies = NEAR; spec.frequencies < NEAR + COUNT; spec.frequencies++)
            check_bins(&random, &spec, (fftc_options){.effort = FFTC_ESTIMATE});
        spec.frequencies = NEAR;
        spec.count = COUNT;
        check_bins(&random, &spec,
                   (fftc_options){.plan_text = "(fftc-plan 1 (goertzel 9 across=bins))"});
    }
}

static void assert_chosen(fftc_bins_spec spec, const char *rule) {
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_bins(&plan, &spec,
                             &(fftc_options){.isa = FFTC_ISA_AVX2, .route = FFTC_ROUTE_NONE}));
    assert_mentions(fftc_plan_describe(plan)->text, rule);
    fftc_plan_free(plan);
}

Test(bins, the_planner_fits_the_algorithm_to_the_request) {
    assert_chosen((fftc_bins_spec){.length = 4096, .frequencies = (double[]){7.5}, .count = 1},
                  "(goertzel");
    assert_chosen(
        (fftc_bins_spec){.length = 4096,
                         .frequencies = (double[]){7, 90, 201, 555, 900, 1234, 2001, 2047},
                         .count = 8},
        "(pruned");
    assert_chosen((fftc_bins_spec){.length = 16, .fft_length = 4096, .complex_samples = true},
                  "(padded");
    assert_chosen((fftc_bins_spec){.length = 4096}, "(full");
}

Test(sliding, is_the_windowed_dft_of_the_latest_samples) {
    static const fftc_window_kind KINDS[] = {FFTC_WINDOW_RECTANGULAR, FFTC_WINDOW_HANN,
                                             FFTC_WINDOW_HAMMING, FFTC_WINDOW_BLACKMAN_HARRIS,
                                             FFTC_WINDOW_FLAT_TOP};
    Random random = {7};
    for (int i = 0; i < 40; i++) {
        double list[40], weights[100];
        const fftc_window window = {KINDS[i % 5], .periodic = one_in(&random, 2)};
        fftc_sliding_spec spec = {.frequencies = list, .rate = 8000, .window = &window};
        const size_t n = spec.length = random_length(&random, 1, 100), frames = 4 * n + 30;
        spec.count = random_length(&random, 1, 40);
        spec.type = random_type(&random);
        spec.complex_samples = one_in(&random, 2);
        for (size_t k = 0; k < spec.count; k++) list[k] = 8000 * random_value(&random, FFTC_F32);
        const fftc_options options = random_options(&random);
        fftc_plan *plan = NULL;
        assert_ok(fftc_plan_sliding(&plan, &spec, &options));
        assert_ok(fftc_window_values(&window, n, weights));
        const Series x = series_random(&random, frames, !spec.complex_samples, spec.type);
        const Series expected = series_new(frames * spec.count, false);
        for (size_t t = 0; t < frames; t++) {
            Number latest[100];
            for (size_t j = 0; j < n; j++)
                latest[j] = t + j + 1 < n ? 0 : weights[j] * x.values[t + j + 1 - n];
            for (size_t k = 0; k < spec.count; k++)
                expected.values[t * spec.count + k] = tone_of(latest, n, list[k], 8000);
        }
        conclude(plan, run_stream(plan, x, &random), expected, 0.3 * sqrt((double)n),
                 2 + sqrt((double)n));
        free(x.values);
    }
}

Test(sliding, neither_drifts_in_a_hundred_million_samples_nor_keeps_a_nan) {
    enum { N = 1000, BLOCK = 10007 };
    static float in[BLOCK], out[2 * BLOCK];
    const double frequency = 123.25;
    const fftc_sliding_spec spec = {
        .length = N, .frequencies = &frequency, .count = 1, .type = FFTC_F32};
    Random random = {8};
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    assert_ok(fftc_plan_sliding(&plan, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}));
    assert_ok(fftc_stream_new(&stream, plan));
    const Series x = series_random(&random, BLOCK, true, FFTC_F32);
    for (size_t j = 0; j < BLOCK; j++)
        x.values[j] = in[j] = (float)(x.values[j] + turned(j * frequency / N));
    fftc_status status = FFTC_OK;
    for (int i = 0; i < 10000; i++)
        status |= fftc_stream_process(stream, in, BLOCK, out, BLOCK, NULL);
    assert_ok(status);
    const Series got = series_new(2, false), expected = series_new(2, false);
    got.values[0] = out[2 * BLOCK - 2] + I * out[2 * BLOCK - 1];
    in[BLOCK - 2 * N - 17] = NAN;
    assert_ok(fftc_stream_process(stream, in, BLOCK, out, BLOCK, NULL));
    got.values[1] = out[2 * BLOCK - 2] + I * out[2 * BLOCK - 1];
    expected.values[0] = expected.values[1] = tone_of(x.values + BLOCK - N, N, frequency, N);
    fftc_stream_free(stream);
    conclude(plan, got, expected, 0, 16);
    free(x.values);
}

/* The bins that both lengths have, in the signal's own frequencies; those at half the shorter
 * length are shared between its two signs. */
Test(fourier_resample, keeps_the_shared_bins) {
    Random random = {9};
    for (int i = 0; i < 80; i++) {
        fftc_fourier_resample_spec spec = {.type = random_type(&random)};
        const size_t n = spec.length = random_length(&random, 1, 400);
        const size_t m = spec.points = i % 10 ? random_length(&random, 1, 400) : n;
        spec.complex_samples = one_in(&random, 2);
        const fftc_options options = random_options(&random);
        fftc_plan *plan = NULL;
        assert_ok(fftc_plan_fourier_resample(&plan, &spec, &options));
        const Series x = series_random(&random, n, !spec.complex_samples, spec.type);
        const Series got = run_block(plan, x, x.real), expected = series_new(m, x.real);
        const long half = (long)(n < m ? n : m) / 2;
        transform(x.values, n, false);
        for (long k = -half; k <= half; k++)
            expected.values[(k + (long)m) % (long)m] +=
                x.values[(k + (long)n) % (long)n] / n / (2 * labs(k) == (long)n ? 2 : 1);
        transform(expected.values, m, true);
        conclude(plan, got, expected, 0.1, 4);
        free(x.values);
    }
}

Test(tones, bad_specs_are_refused_with_the_cause) {
    fftc_plan *plan = NULL;
    const double between = 1.5, infinite = INFINITY;
    assert_refused(fftc_plan_czt(&plan, &(fftc_czt_spec){0}, NULL), FFTC_ERROR_ARGUMENT,
                   "length must be");
    assert_refused(fftc_plan_czt(&plan, &(fftc_czt_spec){.length = SIZE_MAX}, NULL),
                   FFTC_ERROR_LIMIT, "2^27");
    assert_refused(fftc_plan_czt(&plan, &(fftc_czt_spec){.length = 8, .rate = NAN}, NULL),
                   FFTC_ERROR_ARGUMENT, "rate");
    assert_refused(fftc_plan_czt(&plan, &(fftc_czt_spec){.length = 2000, .radius = 0.5}, NULL),
                   FFTC_ERROR_ARGUMENT, "overflows f64");
    assert_refused(fftc_plan_czt(&plan, &(fftc_czt_spec){.length = 1000000, .growth = 2}, NULL),
                   FFTC_ERROR_LIMIT, "growth nearer to 1");
    assert_refused(fftc_plan_czt(&plan, &(fftc_czt_spec){.length = 8, .reserved = {1}}, NULL),
                   FFTC_ERROR_ARGUMENT, "reserved");
    fftc_bins_spec bins = {.length = 8, .frequencies = &between, .count = 1};
    assert_refused(fftc_plan_bins(&plan, &bins, &(fftc_options){.algorithm = "full"}),
                   FFTC_ERROR_ARGUMENT, "whole bins");
    bins.frequencies = &infinite;
    assert_refused(fftc_plan_bins(&plan, &bins, NULL), FFTC_ERROR_ARGUMENT, "not finite");
    bins.fft_length = 4;
    assert_refused(fftc_plan_bins(&plan, &bins, NULL), FFTC_ERROR_ARGUMENT,
                   "cannot hold 8 samples");
    const fftc_sliding_spec sliding = {.length = 8,
                                       .window = &(fftc_window){.kind = FFTC_WINDOW_KAISER}};
    assert_refused(fftc_plan_sliding(&plan, &sliding, NULL), FFTC_ERROR_ARGUMENT, "sum of cosines");
    assert_refused(
        fftc_plan_fourier_resample(&plan, &(fftc_fourier_resample_spec){.length = 8}, NULL),
        FFTC_ERROR_ARGUMENT, "points");
    cr_assert_null(plan);
}
