/* Codelets from Winograd's modules: their results, and their counts of operations. */
#include "tests/support/specs.h"

static const char *const ALGORITHMS[] = {"winograd", "winograd-nested"};

/* Nesting multiplies constants that are over 1, and rounding errors grow with them. */
static const double NESTED_EPSILONS = 3;

static void check(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = must_plan(spec, options);
    assert_mentions(fftc_plan_describe(plan)->text, options->algorithm);
    Trial trial = trial_prepare(spec, spec->length);
    const double error = trial_error(&trial, run_public, plan, false);
    const double limit =
        strstr(options->algorithm, "nested") ? NESTED_EPSILONS : trial_limit(&trial);
    cr_expect_leq(error, limit, "%.3g epsilons: %s", error, fftc_plan_describe(plan)->text);
    trial_discard(&trial);
    fftc_plan_free(plan);
}

Test(winograd, every_length_is_a_dft) {
    Random random = {1};
    for (size_t n = 1; n <= 1024; n++)
        for (size_t nested = 0; nested < 2 && 5040 % n == 0; nested++) {
            fftc_transform_spec spec = {.length = n, .inverse = one_in(&random, 2)};
            spec.type = one_in(&random, 2) ? FFTC_F32 : FFTC_F64;
            check(&spec,
                  ESTIMATE(.algorithm = ALGORITHMS[nested], .isa = nth_isa(random_bits(&random))));
        }
}

Test(winograd, real_and_batched_transforms_use_the_modules) {
    for (size_t nested = 0; nested < 2; nested++) {
        check(SPEC(.length = 63, .kind = FFTC_RFFT), ESTIMATE(.algorithm = ALGORITHMS[nested]));
        check(SPEC(.length = 60, BATCH(LENGTH(19))), ESTIMATE(.algorithm = ALGORITHMS[nested]));
    }
}

static void expect_counts(const char *algorithm, size_t n, uint64_t multiplications,
                          uint64_t additions) {
    fftc_plan *plan =
        must_plan(SPEC(.length = n), ESTIMATE(.algorithm = algorithm, .isa = FFTC_ISA_PORTABLE,
                                              .route = FFTC_ROUTE_NONE));
    const fftc_plan_info *info = fftc_plan_describe(plan);
    cr_expect(info->multiplications == multiplications && info->additions == additions &&
                  !info->fused,
              "%s %zu: %llu multiplications and %llu additions", algorithm, n,
              (unsigned long long)info->multiplications, (unsigned long long)info->additions);
    fftc_plan_free(plan);
}

Test(winograd, modules_have_the_published_counts) {
    static const unsigned COUNTS[][3] = {{2, 0, 4},   {3, 4, 12}, {4, 0, 16},  {5, 10, 34},
                                         {7, 16, 72}, {8, 4, 52}, {9, 20, 84}, {16, 20, 148}};
    for (size_t i = 0; i < COUNT(COUNTS); i++)
        expect_counts("winograd", COUNTS[i][0], COUNTS[i][1], COUNTS[i][2]);
}

Test(winograd, length_1008_has_the_published_counts) {
    expect_counts("winograd", 1008, 5804, 29100);
    expect_counts("winograd-nested", 1008, 3548, 34416);
}

Test(winograd, other_lengths_are_refused) {
    fftc_plan *plan;
    assert_refused(
        fftc_plan_transform(&plan, SPEC(.length = 1024), ESTIMATE(.algorithm = "winograd")),
        FFTC_ERROR_ARGUMENT, "divides 5040");
    assert_refused(
        fftc_plan_transform(
            &plan, SPEC(.length = 11),
            ESTIMATE(.plan_text = "(fftc-plan 1 (vectors 64 (codelet 11 by=winograd)))")),
        FFTC_ERROR_FORMAT, "divides 5040");
}
