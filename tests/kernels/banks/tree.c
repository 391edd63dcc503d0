#include <stdlib.h>

#include "tests/support/feed.h"

TestSuite(tree, .init = folder_enter, .fini = folder_leave);

/* One real part of one channel, with the tree walked band by band. */
typedef struct {
    const fftc_bank_spec *spec;
    fftc_bank_filters filters;
    const Rows *bands;
    size_t channel, part, parts;
} Walk;

/* The `band`th of a level, counted by rising frequency, has `count` samples to a frame. */
static long double *coefficient(const Walk *walk, size_t band, size_t count, size_t m) {
    const size_t place = band * count + m % count;
    return frame_of(walk->bands, walk->channel, m / count) + place * walk->parts + walk->part;
}

/* Analysis reads `x`; synthesis adds to it. */
static void walk_band(const Walk *walk, long double *x, size_t band, size_t count) {
    const fftc_bank_spec *spec = walk->spec;
    const size_t n = count * walk->bands->frames;
    if (count == 1 || (band && spec->tree == FFTC_WAVELET_TREE)) {
        const size_t wait = (count - 1) * walk->filters.delay;
        for (size_t m = 0; m < n; m++) {
            if (!spec->synthesis) *coefficient(walk, band, count, m) = x[m];
            if (spec->synthesis && m >= wait) x[m] = *coefficient(walk, band, count, m - wait);
        }
        return;
    }
    for (size_t s = 0; s < 2; s++) {
        const double *taps = walk->filters.taps[2 * spec->synthesis + s];
        long double *half = calloc(n / 2, sizeof *half);
        for (size_t m = 0; !spec->synthesis && m < n / 2; m++)
            for (size_t k = 0; k < walk->filters.length && k <= 2 * m + 1; k++)
                half[m] += taps[k] * x[2 * m + 1 - k];
        walk_band(walk, half, 2 * band + (s ^ band % 2), count / 2);
        for (size_t m = 0; spec->synthesis && m < n / 2; m++)
            for (size_t k = 0; k < walk->filters.length && 2 * m + k < n; k++)
                x[2 * m + k] += taps[k] * half[m];
        free(half);
    }
}

static Rows reference(const fftc_bank_spec *spec, const Rows *input) {
    Walk walk = {spec, .parts = spec->complex_samples ? 2 : 1};
    assert_ok(fftc_design_bank(spec, &walk.filters));
    const size_t size = (size_t)1 << spec->levels, length = walk.filters.length;
    const size_t tail = walk.filters.delay > length - 2 ? walk.filters.delay : length - 2;
    const size_t frames =
        spec->synthesis ? input->frames + tail : (input->frames + (size - 1) * (length - 1)) / size;
    const Rows bands = silent_rows(input->channels, frames, size * walk.parts);
    const Rows signal =
        !spec->synthesis
            ? *input
            : silent_rows(input->channels, input->frames * size + (size - 1) * tail, walk.parts);
    walk.bands = &bands;
    for (size_t lane = 0; lane < input->channels * walk.parts; lane++) {
        walk.channel = lane / walk.parts;
        walk.part = lane % walk.parts;
        long double *x = calloc((frames + 1) * size, sizeof *x);
        long double *samples = frame_of(&signal, walk.channel, 0) + walk.part;
        if (spec->synthesis)
            memcpy(frame_of(&bands, walk.channel, 0), frame_of(input, walk.channel, 0),
                   input->frames * input->scalars * sizeof *x);
        for (size_t t = 0; t < signal.frames; t++)
            x[t] = spec->synthesis ? 0 : samples[t * walk.parts];
        walk_band(&walk, x, 0, size);
        for (size_t t = 0; t < signal.frames; t++) samples[t * walk.parts] = x[t];
        free(x);
    }
    if (spec->synthesis) free(bands.values);
    return spec->synthesis ? signal : bands;
}

/* Through generated C of that name, if there is one. */
static void check(Random *random, const fftc_bank_spec *spec, const fftc_options *options,
                  const char *name) {
    fftc_plan *plan;
    assert_ok(fftc_plan_bank(&plan, spec, options));
    const size_t samples = 1500 + random_below(random, 99);
    const Rows input =
        random_rows(random, plan, spec->synthesis ? samples >> spec->levels : samples);
    const Rows expected = reference(spec, &input);
    const Rows got =
        name ? streamed_by_generated(plan, name, &input) : streamed(random, plan, &input, 0);
    conclude(plan, got, input, expected, 4);
}

Test(tree, given_filters_match_the_sums_in_any_blocks) {
    Random random = {21};
    for (int round = 0; round < 150; round++) {
        double taps[4][20];
        fftc_bank_spec spec = {.levels = random_length(&random, 1, 7),
                               .tree = (fftc_tree)random_below(&random, 2),
                               .type = (fftc_type)random_below(&random, 2),
                               .synthesis = one_in(&random, 2),
                               .complex_samples = one_in(&random, 4),
                               .planar = one_in(&random, 2),
                               .channels = one_in(&random, 5) ? 3 : 1,
                               .block = random_length(&random, 1, 1000)};
        for (int f = 0; f < 4; f++) {
            spec.filters[f] = taps[f];
            spec.tap_counts[f] = random_length(&random, 1, 20);
            for (size_t k = 0; k < spec.tap_counts[f]; k++)
                taps[f][k] = random_value(&random, FFTC_F64);
        }
        const fftc_options options = random_options(&random);
        check(&random, &spec, &options, NULL);
    }
}

Test(tree, timed_plans_and_generated_code_match_too) {
    Random random = {22};
    fftc_bank_spec spec = {FFTC_BANK_CDF_5_3, .levels = 2};
    check(&random, &spec, &(fftc_options){.ignore_wisdom = true}, NULL);
    check(&random, &spec, &(fftc_options){FFTC_ESTIMATE, .isa = FFTC_ISA_PORTABLE}, "split");
    spec.synthesis = true;
    check(&random, &spec, &(fftc_options){.effort = FFTC_ESTIMATE}, "join");
}

/* The largest difference between a signal and its round trip, after the stated delay. */
static double round_trip_error(Random *random, fftc_bank_spec spec, bool aligned) {
    fftc_bank_filters filters;
    assert_ok(fftc_design_bank(&spec, &filters));
    const size_t delay = (((size_t)1 << spec.levels) - 1) * filters.delay;
    const fftc_options options = random_options(random);
    fftc_plan *split, *join;
    assert_ok(fftc_plan_bank(&split, &spec, &options));
    spec.synthesis = true;
    spec.aligned = aligned;
    assert_ok(fftc_plan_bank(&join, &spec, &options));
    const size_t stated = (size_t)fftc_stream_describe(join)->delay;
    cr_assert_eq(stated, aligned ? 0 : delay);
    const Rows input = random_rows(random, split, 777);
    const Rows bands = streamed(random, split, &input, 0);
    const Rows back = streamed(random, join, &bands, delay - stated);
    cr_assert_geq(back.frames, stated + input.frames);
    double worst = 0;
    for (size_t t = 0; t < back.frames; t++) {
        const long double wanted = t - stated < input.frames ? input.values[t - stated] : 0;
        const double miss = (double)fabsl(back.values[t] - wanted);
        worst = miss <= worst ? worst : isnan(miss) ? INFINITY : miss;
    }
    free(input.values);
    free(bands.values);
    free(back.values);
    fftc_plan_free(split);
    fftc_plan_free(join);
    return worst;
}

Test(tree, built_in_banks_reconstruct_to_rounding) {
    static const fftc_bank_kind OTHERS[] = {FFTC_BANK_HAAR, FFTC_BANK_CDF_5_3, FFTC_BANK_CDF_9_7};
    Random random = {23};
    for (size_t i = 1; i <= FFTC_MAX_DAUBECHIES_ORDER + 12; i++) {
        const bool daubechies = i <= FFTC_MAX_DAUBECHIES_ORDER;
        const fftc_bank_spec spec = {.kind = daubechies ? FFTC_BANK_DAUBECHIES : OTHERS[i % 3],
                                     .order = daubechies ? i : 0,
                                     .levels = 1 + random_below(&random, 5),
                                     .tree = (fftc_tree)(i % 2),
                                     .type = (fftc_type)(i / 2 % 2)};
        const double error = round_trip_error(&random, spec, one_in(&random, 2));
        cr_expect_lt(error, 8 * type_epsilon(spec.type), "bank %zu is off by %g", i, error);
    }
}

Test(tree, a_qmf_bank_is_within_its_stated_error) {
    Random random = {24};
    const fftc_bank_spec spec = {FFTC_BANK_QMF, .levels = 1};
    fftc_bank_filters filters;
    assert_ok(fftc_design_bank(&spec, &filters));
    for (size_t k = 0; k < filters.length; k++)
        cr_assert_float_eq(filters.taps[FFTC_ANALYSIS_HIGH][k],
                           (k % 2 ? 1 : -1) * filters.taps[FFTC_ANALYSIS_LOW][k], 1e-15);
    cr_assert_eq(filters.delay, 30);
    cr_assert_lt(filters.error, 0.005);
    cr_assert_leq(round_trip_error(&random, spec, false), filters.error / 2);
}

Test(tree, one_lowpass_of_any_gain_makes_an_orthogonal_bank) {
    Random random = {25};
    const long double root = sqrtl(3);
    const double low[] = {1 - root, 3 - root, 3 + root, 1 + root};
    fftc_bank_filters built_in;
    assert_ok(fftc_design_bank(&(fftc_bank_spec){FFTC_BANK_DAUBECHIES, .order = 2}, &built_in));
    for (int k = 0; k < 4; k++) cr_assert_float_eq(built_in.taps[0][k], low[k] / sqrtl(32), 2e-16);
    const fftc_bank_spec spec = {.filters = {low}, .tap_counts = {4}, .levels = 3};
    cr_assert_lt(round_trip_error(&random, spec, false), 8 * DBL_EPSILON);
}

Test(tree, a_full_tree_orders_its_bands_by_frequency) {
    enum { BANDS = 8, FRAMES = 62 };
    Random random = {26};
    fftc_plan *plan;
    assert_ok(fftc_plan_bank(
        &plan, &(fftc_bank_spec){FFTC_BANK_QMF, 64, .levels = 3, .tree = FFTC_FULL_TREE},
        &(fftc_options){.effort = FFTC_ESTIMATE}));
    const Rows tone = silent_rows(1, BANDS * FRAMES, 1);
    for (size_t band = 0; band < BANDS; band++) {
        for (size_t t = 0; t < tone.frames; t++)
            tone.values[t] = cos(M_PI * (band + 0.5) * t / BANDS);
        const Rows bands = streamed(&random, plan, &tone, 0);
        for (size_t k = 0; k < BANDS; k++) {
            const long double size = hypotl(frame_of(&bands, 0, 60)[k], frame_of(&bands, 0, 61)[k]);
            cr_assert(k == band ? size > 2.5 : size < 0.5, "tone %zu, band %zu: %Lg", band, k,
                      size);
        }
        free(bands.values);
    }
    free(tone.values);
    fftc_plan_free(plan);
}

Test(tree, refuses_what_it_cannot_do) {
    static const double TAPS[] = {1, 2, 1, NAN};
    static const struct {
        fftc_bank_spec spec;
        fftc_status status;
        const char *words;
    } CASES[] = {
        {{.kind = FFTC_BANK_GIVEN}, FFTC_ERROR_ARGUMENT, "all four filters"},
        {{FFTC_BANK_DAUBECHIES, .order = 21}, FFTC_ERROR_ARGUMENT, "from 1 to 20"},
        {{FFTC_BANK_HAAR, .order = 2}, FFTC_ERROR_ARGUMENT, "have an order"},
        {{FFTC_BANK_HAAR, .levels = 13}, FFTC_ERROR_LIMIT, "13 levels"},
        {{FFTC_BANK_HAAR, .filters = {TAPS}, .tap_counts = {2}}, FFTC_ERROR_ARGUMENT, "no filters"},
        {{FFTC_BANK_QMF, .filters = {TAPS}, .tap_counts = {3}}, FFTC_ERROR_ARGUMENT, "even number"},
        {{FFTC_BANK_QMF, .order = 514}, FFTC_ERROR_LIMIT, "at most 512"},
        {{.filters = {TAPS}, .tap_counts = {4}}, FFTC_ERROR_ARGUMENT, "finite"},
        {{.filters = {TAPS}}, FFTC_ERROR_ARGUMENT, "no taps"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        fftc_plan *plan;
        assert_refused(fftc_plan_bank(&plan, &CASES[i].spec, NULL), CASES[i].status,
                       CASES[i].words);
    }
}
