#include <complex.h>
#include <stdlib.h>

#include "tests/support/feed.h"

TestSuite(channelizer, .init = folder_enter, .fini = folder_leave);

enum { MOST_CHANNELS = 130, MOST_TAPS = 6 * MOST_CHANNELS };

static long double complex number_at(const Rows *signal, size_t c, size_t frame, size_t place) {
    const long double *parts = frame_of(signal, c, frame) + 2 * place;
    return parts[0] + (signal->scalars > 1 ? I * parts[1] : 0);
}

static void add_to(const Rows *signal, size_t c, size_t frame, size_t place,
                   long double complex value) {
    long double *parts = frame_of(signal, c, frame) + 2 * place;
    parts[0] += creall(value);
    if (signal->scalars > 1) parts[1] += cimagl(value);
}

static size_t skipped_by(const fftc_channelizer_spec *spec) {
    return spec->aligned && spec->tap_count > spec->decimation ? spec->tap_count - spec->decimation
                                                               : 0;
}

/* The two sums of the header, term by term. */
static Rows reference(const fftc_channelizer_spec *spec, const Rows *input) {
    const size_t m = spec->channels, d = spec->decimation, length = spec->tap_count;
    const size_t kept = spec->selected ? spec->selected_count : spec->real_samples ? m / 2 + 1 : m;
    const size_t frames = spec->synthesis ? input->frames : (input->frames + length - 1) / d;
    const size_t skipped = skipped_by(spec);
    const size_t samples = (frames - 1) * d + (length > d ? length : d) - skipped;
    const Rows output = spec->synthesis
                            ? silent_rows(input->channels, samples, spec->real_samples ? 1 : 2)
                            : silent_rows(input->channels, frames, 2 * kept);
    long double complex roots[MOST_CHANNELS];
    for (size_t k = 0; k < m; k++) roots[k] = cexpl(2 * I * acosl(-1) * k / m);
    for (size_t i = 0; i < input->channels * frames * kept; i++) {
        const size_t c = i / kept / frames, f = i / kept % frames, place = i % kept;
        const size_t k = spec->selected ? spec->selected[place] : place;
        const long double gain = (long double)d * (spec->real_samples && 2 * k % m ? 2 : 1);
        for (size_t n = 0; n < length; n++) {
            const size_t t = spec->synthesis ? f * d + n : f * d + d - 1 - n;
            if (spec->synthesis && t >= skipped)
                add_to(&output, c, t - skipped, 0,
                       gain * spec->taps[n] * number_at(input, c, f, place) *
                           roots[k * (t + d + length * (m - 1)) % m]);
            if (!spec->synthesis && t < input->frames)
                add_to(&output, c, f, place,
                       spec->taps[n] * number_at(input, c, t, 0) * conjl(roots[k * t % m]));
        }
    }
    return output;
}

/* Through generated C of that name, if there is one. */
static void check(Random *random, fftc_channelizer_spec spec, const fftc_options *options,
                  const char *name) {
    double taps[MOST_TAPS];
    for (size_t n = 0; n < spec.tap_count; n++) taps[n] = random_value(random, FFTC_F64);
    spec.taps = taps;
    fftc_plan *plan;
    assert_ok(fftc_plan_channelizer(&plan, &spec, options));
    const size_t frames = spec.channels < 40 ? 90 : 24;
    const Rows input = random_rows(
        random, plan,
        spec.synthesis ? frames : frames * spec.decimation + random_below(random, spec.decimation));
    const Rows expected = reference(&spec, &input);
    const Rows got = name ? streamed_by_generated(plan, name, &input)
                          : streamed(random, plan, &input, skipped_by(&spec));
    conclude(plan, got, input, expected, 4);
}

Test(channelizer, matches_its_formulas_in_any_blocks) {
    Random random = {11};
    for (int round = 0; round < 200; round++) {
        const size_t m = random_length(&random, 1, MOST_CHANNELS), kind = random_below(&random, 3);
        fftc_channelizer_spec spec = {
            .channels = m,
            .decimation = kind == 0   ? m
                          : kind == 1 ? (m + 1) / 2
                                      : m - random_below(&random, m) * 3 / 4,
            .tap_count = one_in(&random, 2) ? 4 * m : 1 + random_below(&random, 6 * m),
            .type = (fftc_type)random_below(&random, 2),
            .synthesis = one_in(&random, 2),
            .real_samples = one_in(&random, 3),
            .planar = one_in(&random, 2),
            .signals = one_in(&random, 6) ? 2 : 1,
            .block = one_in(&random, 2) ? 0 : random_length(&random, 1, 1000)};
        spec.aligned = spec.synthesis && one_in(&random, 3);
        size_t order[MOST_CHANNELS] = {0};
        const size_t bins = spec.real_samples ? m / 2 + 1 : m;
        for (size_t k = 0; k < bins; k++) {
            const size_t other = random_below(&random, k + 1);
            order[k] = order[other];
            order[other] = k;
        }
        if (one_in(&random, 3)) {
            spec.selected = order;
            spec.selected_count = random_length(&random, 1, bins);
        }
        const fftc_options options = random_options(&random);
        check(&random, spec, &options, NULL);
    }
}

Test(channelizer, timed_plans_and_generated_code_match_too) {
    Random random = {12};
    fftc_channelizer_spec spec = {64, 64, .tap_count = 512, .type = FFTC_F32};
    check(&random, spec, &(fftc_options){.ignore_wisdom = true}, NULL);
    spec = (fftc_channelizer_spec){6, 4, .tap_count = 20, .block = 16};
    check(&random, spec, &(fftc_options){FFTC_ESTIMATE, .isa = FFTC_ISA_PORTABLE}, "split");
    spec.synthesis = true;
    check(&random, spec, &(fftc_options){.effort = FFTC_ESTIMATE}, "join");
}

Test(channelizer, a_tone_lands_in_its_own_channel_alone) {
    enum { M = 20, FRAMES = 40 };
    Random random = {13};
    fftc_plan *plan;
    assert_ok(fftc_plan_channelizer(&plan, &(fftc_channelizer_spec){M, .decimation = 15},
                                    &(fftc_options){.effort = FFTC_ESTIMATE}));
    const Rows tone = silent_rows(1, 15 * FRAMES, 2);
    for (size_t t = 0; t < tone.frames; t++) add_to(&tone, 0, t, 0, cexp(-6 * I * M_PI * t / M));
    const Rows bands = streamed(&random, plan, &tone, 0);
    for (size_t f = FRAMES / 2; f < FRAMES; f++)
        for (size_t k = 0; k < M; k++)
            cr_assert_lt(cabsl(number_at(&bands, 0, f, k) - (k == M - 3)), 1e-4);
    free(tone.values);
    free(bands.values);
    fftc_plan_free(plan);
}

Test(channelizer, an_oversampled_round_trip_gives_the_signal_after_the_stated_delay) {
    Random random = {14};
    for (int real = 0; real < 2; real++) {
        fftc_channelizer_spec spec = {16, 8, .tap_count = real ? 203 : 0, .real_samples = real};
        fftc_plan *split, *join;
        assert_ok(fftc_plan_channelizer(&split, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}));
        spec.synthesis = true;
        assert_ok(fftc_plan_channelizer(&join, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}));
        const double delay =
            8 * fftc_stream_describe(split)->delay + fftc_stream_describe(join)->delay;
        cr_assert_eq(delay, (real ? 203 : 192) - 8);
        const Rows input = random_rows(&random, split, 999);
        const Rows bands = streamed(&random, split, &input, 0);
        const Rows back = streamed(&random, join, &bands, 0);
        for (size_t t = 0; t < input.frames; t++)
            cr_assert_lt(
                cabsl(number_at(&back, 0, t + (size_t)delay, 0) - number_at(&input, 0, t, 0)),
                1e-4);
        free(input.values);
        free(bands.values);
        free(back.values);
        fftc_plan_free(split);
        fftc_plan_free(join);
    }
}

Test(channelizer, refuses_what_it_cannot_do) {
    static const size_t TWICE[] = {3, 3}, HIGH[] = {5};
    static const double TAPS[] = {1, INFINITY};
    static const struct {
        fftc_channelizer_spec spec;
        fftc_status status;
        const char *words;
    } CASES[] = {
        {{.channels = 0}, FFTC_ERROR_ARGUMENT, "at least 1 channel"},
        {{.channels = SIZE_MAX}, FFTC_ERROR_LIMIT, "past the limit"},
        {{8, .decimation = 9}, FFTC_ERROR_ARGUMENT, "would alias"},
        {{8, .taps = TAPS}, FFTC_ERROR_ARGUMENT, "no taps"},
        {{8, .taps = TAPS, .tap_count = 2}, FFTC_ERROR_ARGUMENT, "finite"},
        {{8, .tap_count = 9000}, FFTC_ERROR_LIMIT, "too long"},
        {{8, .selected = TWICE, .selected_count = 2}, FFTC_ERROR_ARGUMENT, "selected twice"},
        {{8, .selected = HIGH, .selected_count = 1, .real_samples = true},
         FFTC_ERROR_ARGUMENT,
         "0 to 4"},
        {{8, .aligned = true}, FFTC_ERROR_ARGUMENT, "only synthesis"},
        {{5000, .decimation = 4999}, FFTC_ERROR_LIMIT, "larger factor"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        fftc_plan *plan;
        assert_refused(fftc_plan_channelizer(&plan, &CASES[i].spec, NULL), CASES[i].status,
                       CASES[i].words);
    }
}
