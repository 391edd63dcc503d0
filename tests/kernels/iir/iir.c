#include <stdio.h>
#include <stdlib.h>

#include "tests/support/feed.h"

TestSuite(iir, .init = folder_enter, .fini = folder_leave);

static long double rounded(long double x, const fftc_type *type) {
    return !type ? x : *type == FFTC_F32 ? (float)x : (double)x;
}

/* Direct form I, which no plan uses; in long double, or else rounding to `type` as it goes. */
static Rows reference(const fftc_iir_spec *spec, const Rows *input, const fftc_type *type) {
    const Rows output = silent_rows(input->channels, input->frames, input->scalars);
    for (size_t lane = 0; lane < input->channels * input->scalars; lane++) {
        const size_t c = lane / input->scalars, part = lane % input->scalars;
        long double past[FFTC_MAX_SECTIONS][4] = {0};
        for (size_t t = 0; t < input->frames; t++) {
            long double x = frame_of(input, c, t)[part];
            for (size_t s = 0; s < spec->section_count; s++) {
                const double *b = spec->sections + 6 * s, *a = b + 3;
                long double *p = past[s];
                const long double weights[] = {b[0], b[1], b[2], -a[1], -a[2]};
                long double y = 0;
                for (int i = 0; i < 5; i++)
                    y = rounded(y + rounded(weights[i] / a[0], type) * (i ? p[i - 1] : x), type);
                p[1] = p[0], p[0] = x, p[3] = p[2], p[2] = y;
                x = y;
            }
            frame_of(&output, c, t)[part] = x;
        }
    }
    return output;
}

/* A `limit` of 0 is a few times the error of the plain recursion, which for a long chain of
 * unrelated sections can be far above epsilon. */
static void check(Random *random, const fftc_iir_spec *spec, const fftc_options *options,
                  size_t frames, double limit) {
    fftc_plan *plan;
    assert_ok(fftc_plan_iir(&plan, spec, options));
    const Rows input = random_rows(random, plan, frames);
    const Rows expected = reference(spec, &input, NULL);
    if (limit == 0) limit = 1 + 4 * distance(plan, reference(spec, &input, &spec->type), &expected);
    const double error = distance(plan, streamed(random, plan, &input, 0), &expected);
    const fftc_plan_info *info = fftc_plan_describe(plan);
    cr_expect_lt(error, limit, "%g epsilons: %s %s", error, info->problem, info->text);
    free(input.values);
    free(expected.values);
    fftc_plan_free(plan);
}

/* Poles within 0.8, real or complex; some sections are of first order, or start with a delay. */
static void random_sections(Random *random, double *sections, size_t count) {
    for (double *b = sections, *a = b + 3; b < sections + 6 * count; b += 6, a += 6) {
        const double p = 1.6 * random_value(random, FFTC_F64);
        const double q = one_in(random, 5) ? 0 : 1.6 * random_value(random, FFTC_F64);
        const bool real = one_in(random, 3);
        a[0] = one_in(random, 4) ? -3 : 1;
        a[1] = a[0] * (real ? -(p + q) : 2 * p * sin(4 * q));
        a[2] = a[0] * (real ? p * q : p * p);
        b[0] = one_in(random, 6) ? 0 : 1 + random_value(random, FFTC_F64);
        b[1] = random_value(random, FFTC_F64);
        b[2] = one_in(random, 3) ? b[0] : random_value(random, FFTC_F64);
    }
}

Test(iir, every_form_matches_the_recursion_in_any_blocks) {
    Random random = {7};
    for (int round = 0; round < 200; round++) {
        double sections[6 * 20];
        const fftc_iir_spec spec = {.sections = sections,
                                    .section_count = random_length(&random, 1, 20),
                                    .type = (fftc_type)random_below(&random, 2),
                                    .complex_samples = one_in(&random, 4),
                                    .planar = one_in(&random, 4),
                                    .channels = random_length(&random, 1, 36),
                                    .block = random_length(&random, 1, 4096)};
        random_sections(&random, sections, spec.section_count);
        static const char *const FORMS[][2] = {
            {"channel-lanes", ""}, {"segment-lanes", "scan=3"}, {"block-lanes", "chains=3"}};
        const size_t form = spec.planar || spec.channels <= 4 ? random_below(&random, 3) : 0;
        char text[128];
        snprintf(text, sizeof text, "(fftc-plan 1 (vectors %d (%s %zu group=%zu %s)))",
                 128 << random_below(&random, 3), FORMS[form][0],
                 random_length(&random, 1, form == 1 ? 16 : 40), random_length(&random, 1, 16),
                 one_in(&random, 2) ? FORMS[form][1] : "");
        fftc_options options = random_options(&random);
        options.plan_text = one_in(&random, 3) ? NULL : text;
        check(&random, &spec, &options, spec.channels <= 4 ? 1500 : 200, 0);
    }
}

static fftc_design *designed(fftc_iir_design_spec spec) {
    fftc_design *design;
    spec.ripple_db = 0.5;
    spec.attenuation_db = 80;
    assert_ok(fftc_design_iir(&design, &spec));
    return design;
}

/* In plain f32 sections these lose all but a digit or two, and the first underflows. */
Test(iir, narrow_filters_stay_accurate_in_f32) {
    static const fftc_iir_design_spec FILTERS[] = {
        {.method = FFTC_DESIGN_BUTTERWORTH, .order = 20, .cutoff = {0.002}},
        {.shape = FFTC_HIGHPASS, .method = FFTC_DESIGN_BUTTERWORTH, .order = 5, .cutoff = {0.0002}},
        {.method = FFTC_DESIGN_ELLIPTIC, .order = 6, .cutoff = {0.001}},
        {.shape = FFTC_HIGHPASS, .method = FFTC_DESIGN_CHEBYSHEV2, .order = 8, .cutoff = {0.499}}};
    static const char *const PLANS[] = {
        "(fftc-plan 1 (vectors 512 (channel-lanes 8 group=4)))",
        "(fftc-plan 1 (vectors 512 (segment-lanes 16 group=8 scan=2)))",
        "(fftc-plan 1 (vectors 512 (block-lanes 16 group=8)))"};
    Random random = {8};
    for (size_t i = 0; i < 3 * sizeof FILTERS / sizeof *FILTERS; i++) {
        fftc_design *design = designed(FILTERS[i / 3]);
        check(&random, &(fftc_iir_spec){design->sections, design->section_count, .type = FFTC_F32},
              &(fftc_options){.plan_text = PLANS[i % 3]}, 20000, 50);
        fftc_design_free(design);
    }
}

Test(iir, timed_plans_and_generated_code_match_too) {
    Random random = {9};
    fftc_design *design = designed(
        (fftc_iir_design_spec){.method = FFTC_DESIGN_BUTTERWORTH, .order = 7, .cutoff = {0.2}});
    fftc_iir_spec spec = {design->sections, design->section_count, .block = 256};
    check(&random, &spec, &(fftc_options){.ignore_wisdom = true}, 500, 4);
    for (int native = 0; native < 2; native++) {
        fftc_plan *plan;
        spec.channels = native ? 1 : 3;
        const fftc_options options = {FFTC_ESTIMATE, .isa = native ? 0 : FFTC_ISA_PORTABLE};
        assert_ok(fftc_plan_iir(&plan, &spec, &options));
        const Rows input = random_rows(&random, plan, 200);
        const Rows expected = reference(&spec, &input, NULL);
        const Rows got = streamed_by_generated(plan, native ? "native" : "portable", &input);
        conclude(plan, got, input, expected, 4);
    }
    fftc_design_free(design);
}

Test(iir, runs_in_place_and_forgets_on_reset) {
    const double halving[] = {1, 0, 0, 1, -0.5, 0};
    fftc_plan *plan;
    fftc_stream *stream;
    assert_ok(fftc_plan_iir(&plan, &(fftc_iir_spec){halving, .section_count = 1},
                            &(fftc_options){.effort = FFTC_ESTIMATE}));
    assert_ok(fftc_stream_new(&stream, plan));
    for (int round = 0; round < 2; round++) {
        double samples[77] = {1, [76] = 1};
        assert_ok(fftc_stream_process(stream, samples, 77, samples, 77, NULL));
        for (int t = 0; t < 76; t++) cr_assert_float_eq(samples[t], ldexp(1, -t), 1e-15);
        fftc_stream_reset(stream);
    }
    fftc_stream_free(stream);
    fftc_plan_free(plan);
}

Test(iir, refuses_unstable_and_malformed_sections) {
    static const struct {
        double a[3];
        const char *words;
    } CASES[] = {{{1, 0, 1.21}, "section 2 is unstable: it has a pole at radius 1.1"},
                 {{1, -1, 0}, "unstable"},
                 {{1, 0, 1}, "unstable"},
                 {{1, 1.6, 0.5}, "unstable"},
                 {{0.5, 0, 0.6}, "unstable"},
                 {{1, 0, 1 - 1e-9}, "use f64"},
                 {{0, 1, 0}, "a0 of section 2 is 0"},
                 {{1, NAN, 0}, "a1 of section 2 is not finite"}};
    double sections[12] = {1, 0, 0, 1, 0, 0, 1};
    fftc_iir_spec spec = {sections, 2, .type = FFTC_F32};
    fftc_plan *plan;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        memcpy(sections + 9, CASES[i].a, sizeof CASES[i].a);
        assert_refused(fftc_plan_iir(&plan, &spec, NULL), FFTC_ERROR_ARGUMENT, CASES[i].words);
    }
    spec.section_count = 0;
    assert_refused(fftc_plan_iir(&plan, &spec, NULL), FFTC_ERROR_ARGUMENT, "no sections");
    spec.section_count = SIZE_MAX;
    assert_refused(fftc_plan_iir(&plan, &spec, NULL), FFTC_ERROR_LIMIT, "limit of 256");
}
