/* Every form of FIR filter against the definition, in long double. */
#include <stdio.h>

#include "tests/support/streams.h"

static const fftc_options ESTIMATE = {.effort = FFTC_ESTIMATE, .ignore_wisdom = true};

static void exact_output(const fftc_fir_spec *spec, const double *taps, Signal in, size_t channel,
                         size_t i, long double sum[2]) {
    const size_t parts = spec->complex_samples ? 2 : 1, time = i * spec->down;
    sum[0] = sum[1] = 0;
    for (size_t k = time % spec->up; k < spec->tap_count && k <= time; k += spec->up) {
        if ((time - k) / spec->up >= in.frames) continue;
        const double *x = &in.values[((time - k) / spec->up * spec->channels + channel) * parts];
        const long double re = taps[spec->complex_taps ? 2 * k : k],
                          im = spec->complex_taps ? taps[2 * k + 1] : 0,
                          x_im = parts == 2 ? x[1] : 0;
        sum[0] += re * x[0] - im * x_im;
        sum[1] += re * x_im + im * x[0];
    }
}

static void assert_is_upfirdn(const fftc_plan *plan, const fftc_fir_spec *spec, const double *taps,
                              Signal in, Signal out) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    const size_t parts = spec->complex_samples || spec->complex_taps ? 2 : 1;
    const size_t full = ((in.frames - 1) * spec->up + spec->tap_count - 1) / spec->down + 1;
    const size_t skip = spec->mode == FFTC_VALID  ? spec->tap_count - 1
                        : spec->mode == FFTC_SAME ? (spec->tap_count - 1) / 2
                                                  : 0;
    const size_t length = spec->mode == FFTC_SAME ? in.frames
                          : full > 2 * skip       ? full - 2 * skip
                                                  : 0;
    cr_assert_eq(out.frames, length, "%zu, not %zu: %s %s", out.frames, length, info->problem,
                 info->text);
    cr_assert_eq(fftc_fir_output_length(spec, in.frames), length);
    Deviation deviation = {0, 1};
    for (size_t i = 0; i < length * spec->channels; i++) {
        long double sum[2];
        exact_output(spec, taps, in, i % spec->channels, i / spec->channels + skip, sum);
        for (size_t part = 0; part < parts; part++)
            deviation_add(&deviation, out.values[i * parts + part], sum[part]);
    }
    /* A running sum's error grows as the root of its length. */
    const double error = deviation_epsilons(deviation, spec->type);
    cr_assert_leq(error, 2.5 + 0.25 * sqrt((double)spec->tap_count), "%g epsilons: %s %s", error,
                  info->problem, info->text);
}

static void set_taps(fftc_stream *stream, const fftc_fir_spec *spec, const double *taps) {
    const size_t count = spec->tap_count * (spec->complex_taps ? 2 : 1);
    void *typed = malloc(count * type_bytes(spec->type));
    for (size_t i = 0; i < count; i++) set_scalar(typed, (ptrdiff_t)i, spec->type, taps[i]);
    assert_ok(fftc_stream_set_taps(stream, typed, spec->tap_count));
    free(typed);
}

/* Some filters are symmetric, antisymmetric or half zeros. */
static double *random_taps(Random *random, const fftc_fir_spec *spec) {
    const size_t count = spec->tap_count * (spec->complex_taps ? 2 : 1);
    double *taps = random_signal(random, count, 1, spec->type).values;
    const size_t kind = random_below(random, 5);
    for (size_t i = 0; i < count; i++) {
        if (kind < 2 && i > count - 1 - i) taps[i] = (kind ? -1 : 1) * taps[count - 1 - i];
        if ((kind == 1 && 2 * i + 1 == count) || (kind == 2 && i % 2)) taps[i] = 0;
    }
    return taps;
}

/* Runs twice, since a flush must leave the stream as new. */
static void check_filter(Random *random, fftc_fir_spec spec, const fftc_options *options) {
    double *taps = random_taps(random, &spec);
    spec.taps = spec.runtime_taps ? NULL : taps;
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    assert_ok(fftc_plan_fir(&plan, &spec, options));
    assert_ok(fftc_stream_new(&stream, plan));
    if (options->algorithm) assert_mentions(fftc_plan_describe(plan)->text, options->algorithm);
    for (int round = 0; round < 2; round++) {
        if (spec.runtime_taps) {
            free(taps);
            taps = random_taps(random, &spec);
            set_taps(stream, &spec, taps);
        }
        const size_t frames =
            random_length(random, round ? 500 : 1, 2000 + 12000 / spec.up / spec.channels);
        const Signal in = random_signal(random, frames,
                                        spec.channels * (spec.complex_samples ? 2 : 1), spec.type);
        const Signal out = stream_through(plan, stream, in, random);
        assert_is_upfirdn(plan, &spec, taps, in, out);
        free(in.values);
        free(out.values);
    }
    fftc_stream_free(stream);
    fftc_plan_free(plan);
    free(taps);
}

static fftc_fir_spec random_spec(Random *random, size_t most_factor) {
    fftc_fir_spec spec = {0};
    spec.tap_count = random_length(random, 1, 400);
    spec.up = one_in(random, 2) ? 1 : random_length(random, 1, most_factor);
    spec.down = one_in(random, 2) ? 1 : random_length(random, 1, most_factor);
    spec.type = one_in(random, 2) ? FFTC_F32 : FFTC_F64;
    if (spec.up * spec.down == 1) spec.mode = (fftc_convolution_mode)random_below(random, 3);
    spec.complex_samples = one_in(random, 3);
    spec.complex_taps = one_in(random, 4);
    spec.runtime_taps = one_in(random, 4);
    spec.planar = one_in(random, 3);
    spec.channels = one_in(random, 2) ? 1 : random_length(random, 2, 9);
    spec.block = random_length(random, 1, 8192);
    spec.latency = one_in(random, 2) ? 0 : 5000;
    return spec;
}

static fftc_fir_spec spec_for(Random *random, const char *form) {
    const bool banded = !strcmp(form, "banded"), adds = !strcmp(form, "overlap-add");
    fftc_fir_spec spec = random_spec(random, banded ? 200 : adds ? 1 : 8);
    if (adds) spec.runtime_taps = false;
    if (adds) spec.latency = 5000;
    if (!strcmp(form, "partitioned")) spec.tap_count += spec.up;
    return spec;
}

static const char *const FORMS[] = {"direct", "banded", "overlap-save", "overlap-add",
                                    "partitioned"};

static void check_forms(fftc_isa isa, fftc_route route, uint64_t seed, int count) {
    if (!fftc_isa_runs_here(isa)) cr_skip_test("this CPU lacks %s", fftc_isa_name(isa));
    Random random = {seed};
    for (int i = 0; i < count; i++) {
        fftc_options options = ESTIMATE;
        options.isa = isa;
        options.route = route;
        options.algorithm = FORMS[i % 5];
        options.small_code = one_in(&random, 4) || route == FFTC_ROUTE_COMPILER;
        check_filter(&random, spec_for(&random, options.algorithm), &options);
    }
}

Test(fir, every_form_on_avx512) { check_forms(FFTC_ISA_AVX512, FFTC_ROUTE_AUTO, 1, 150); }
Test(fir, every_form_on_avx2) { check_forms(FFTC_ISA_AVX2, FFTC_ROUTE_AUTO, 2, 120); }
Test(fir, every_form_on_neon) { check_forms(FFTC_ISA_NEON, FFTC_ROUTE_AUTO, 5, 120); }
Test(fir, every_form_in_portable_c) { check_forms(FFTC_ISA_PORTABLE, FFTC_ROUTE_AUTO, 3, 60); }
Test(fir, every_form_by_the_compiler) { check_forms(FFTC_ISA_NATIVE, FFTC_ROUTE_COMPILER, 4, 5); }

Test(fir, the_planners_own_choices) {
    Random random = {5};
    for (int i = 0; i < 30; i++) {
        const fftc_options options = {.effort = i % 6 ? FFTC_ESTIMATE : FFTC_MEASURE};
        check_filter(&random, random_spec(&random, 40), &options);
    }
}

Test(fir, folded_skewed_and_chunked_plans_at_every_width) {
    static const char *const PLANS[] = {"(direct 3 fold=yes)", "(direct 2 blocks=3 chunk=5)",
                                        "(banded 3 periods=2 chunk=7)", "(direct 9 skew=4)",
                                        "(direct 2 skew=2 chunk=7)"};
    Random random = {6};
    for (size_t i = 0; i < 60; i++) {
        fftc_fir_spec spec = random_spec(&random, 5);
        char text[100];
        snprintf(text, sizeof text, "(fftc-plan 1 (vectors %d %s))", 128 << i % 3, PLANS[i % 5]);
        check_filter(&random, spec, &(fftc_options){.plan_text = text});
    }
}

Test(fir, a_long_filter_on_short_blocks_is_partitioned) {
    Random random = {7};
    fftc_fir_spec spec = {.tap_count = 5000, .up = 1, .down = 1, .channels = 1, .block = 64};
    spec.runtime_taps = true;
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_fir(&plan, &spec, &ESTIMATE));
    assert_mentions(fftc_plan_describe(plan)->text, "partitioned");
    cr_assert_eq(fftc_stream_describe(plan)->latency, 0);
    fftc_plan_free(plan);
    check_filter(&random, spec, &ESTIMATE);
}

static uint64_t products_of(const double *taps, size_t count, size_t up, size_t down) {
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_fir(
        &plan, &(fftc_fir_spec){.taps = taps, .tap_count = count, .up = up, .down = down},
        &(fftc_options){.isa = FFTC_ISA_PORTABLE,
                        .plan_text = "(fftc-plan 1 (vectors 64 (direct 1 fold=yes)))"}));
    const uint64_t products = fftc_plan_describe(plan)->multiplications;
    fftc_plan_free(plan);
    return products;
}

Test(fir, zeros_symmetry_and_dropped_outputs_cost_no_products) {
    static const double PLAIN[] = {2, 3, 5, 7, 11, 13, 17}, HALF_BAND[] = {2, 0, 5, 7, 5, 0, 2};
    cr_assert_eq(products_of(PLAIN, 7, 1, 1), 7);
    cr_assert_eq(products_of(PLAIN, 7, 3, 2), 7, "a period of three outputs meets each tap once");
    cr_assert_eq(products_of(HALF_BAND, 7, 1, 2), 3);
}

Test(fir, output_length_does_not_overflow) {
    const fftc_fir_spec spec = {.tap_count = 25228933, .up = 1196411, .down = 1195968};
    cr_assert_eq(fftc_fir_output_length(&spec, 1195968), 1196432);
    cr_assert_eq(fftc_fir_output_length(&spec, (uint64_t)1195968 << 38),
                 ((uint64_t)1196411 << 38) + 21);
}

/* Correlating is convolving with the conjugate, backwards. */
static void exact_convolution(const fftc_convolution_spec *spec, Signal a, Signal b, size_t i,
                              long double sum[2]) {
    const size_t parts = spec->complex_samples ? 2 : 1, total = a.frames + b.frames - 1;
    const size_t skip = (total - fftc_convolution_length(spec->mode, a.frames, b.frames)) / 2;
    sum[0] = sum[1] = 0;
    for (size_t k = 0; k < b.frames; k++) {
        size_t j = i + skip - (spec->correlate ? b.frames - 1 - k : k);
        if (spec->mode == FFTC_CIRCULAR)
            j = (spec->correlate ? i + k : i + a.frames - k % a.frames) % a.frames;
        if (j >= a.frames) continue;
        const long double re = b.values[k * parts], x = a.values[j * parts];
        const long double im = parts == 2 ? b.values[2 * k + 1] * (spec->correlate ? -1 : 1) : 0;
        const long double x_im = parts == 2 ? a.values[2 * j + 1] : 0;
        sum[0] += re * x - im * x_im;
        sum[1] += re * x_im + im * x;
    }
}

static void assert_convolved(const fftc_convolution_spec *spec, Signal a, Signal b,
                             const double *out) {
    const size_t parts = spec->complex_samples ? 2 : 1;
    Deviation deviation = {0, 1};
    for (size_t i = 0; i < fftc_convolution_length(spec->mode, a.frames, b.frames); i++) {
        long double sum[2];
        exact_convolution(spec, a, b, i, sum);
        for (size_t part = 0; part < parts; part++)
            deviation_add(&deviation, out[i * parts + part], sum[part]);
    }
    cr_assert_leq(deviation_epsilons(deviation, FFTC_F64), 6, "mode %d, %zu by %zu", spec->mode,
                  a.frames, b.frames);
}

Test(convolve, with_no_compiling_in_either_type) {
    Random random = {9};
    for (int i = 0; i < 60; i++) {
        const fftc_convolution_spec spec = {.type = (fftc_type)(i % 2),
                                            .complex_samples = i / 2 % 2};
        const Signal a = random_signal(&random, random_length(&random, 1, 5000), 2, FFTC_F32);
        const Signal b = random_signal(&random, random_length(&random, 1, 200), 2, FFTC_F32);
        const size_t parts = spec.complex_samples ? 2 : 1, length = a.frames + b.frames - 1;
        double *x = calloc(2 * a.frames, sizeof *x), *h = calloc(2 * b.frames, sizeof *h);
        double *out = calloc(2 * length, sizeof *out);
        for (size_t j = 0; j < 2 * a.frames; j++) set_scalar(x, j, spec.type, a.values[j]);
        for (size_t j = 0; j < 2 * b.frames; j++) set_scalar(h, j, spec.type, b.values[j]);
        assert_ok(fftc_convolve(&spec, x, a.frames, h, b.frames, out,
                                &(fftc_options){.effort = FFTC_INSTANT}));
        Deviation deviation = {0};
        for (size_t j = 0; j < length; j++) {
            long double sum[2];
            exact_convolution(&spec, a, b, j, sum);
            for (size_t part = 0; part < parts; part++)
                deviation_add(&deviation, scalar_at(out, j * parts + part, spec.type), sum[part]);
        }
        cr_assert_leq(deviation_epsilons(deviation, spec.type), 3, "%zu by %zu", a.frames,
                      b.frames);
        free(x), free(h), free(out), free(a.values), free(b.values);
    }
}

Test(convolve, a_short_filter_keeps_a_nan_near_its_place_however_it_is_planned) {
    static double samples[2000] = {[1000] = NAN}, taps[12] = {1}, out[2011];
    for (fftc_effort effort = FFTC_ESTIMATE; effort <= FFTC_INSTANT;
         effort += FFTC_INSTANT - FFTC_ESTIMATE) {
        assert_ok(fftc_convolve(&(fftc_convolution_spec){0}, samples, 2000, taps, 12, out,
                                &(fftc_options){.effort = effort}));
        size_t spoiled = 0;
        for (size_t i = 0; i < 2011; i++) spoiled += isnan(out[i]) != 0;
        cr_assert_eq(spoiled, 12);
    }
}

Test(convolve, every_mode_in_one_call_and_circular_plans) {
    Random random = {8};
    for (int i = 0; i < 48; i++) {
        const fftc_convolution_spec spec = {.mode = (fftc_convolution_mode)(i % 4),
                                            .complex_samples = i / 4 % 2,
                                            .correlate = i / 8 % 2};
        const Signal a = random_signal(&random, random_length(&random, 1, 1500), 2, FFTC_F64);
        const Signal b = random_signal(&random, random_length(&random, 1, 1500), 2, FFTC_F64);
        double *out = calloc(2 * (a.frames + b.frames), sizeof *out);
        assert_ok(fftc_convolve(&spec, a.values, a.frames, b.values, b.frames, out, NULL));
        assert_convolved(&spec, a, b, out);
        if (spec.mode == FFTC_CIRCULAR && !spec.correlate) {
            const fftc_fir_spec taps = {.taps = b.values,
                                        .tap_count = b.frames,
                                        .mode = FFTC_CIRCULAR,
                                        .complex_samples = spec.complex_samples,
                                        .complex_taps = spec.complex_samples};
            fftc_plan *plan = NULL;
            assert_ok(fftc_plan_circular(&plan, &taps, a.frames, &ESTIMATE));
            memcpy(out, a.values, 2 * a.frames * sizeof *out);
            assert_ok(fftc_execute(plan, out, out));
            assert_convolved(&spec, a, b, out);
            fftc_plan_free(plan);
        }
        free(a.values);
        free(b.values);
        free(out);
    }
}
