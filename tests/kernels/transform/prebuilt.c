/* What only the prebuilt route needs. The other tests of this folder run on it too, by FFTC_ROUTE.
 */
#include "tests/kernels/transform/real_trial.h"
#include "tests/support/problems.h"
#include "tests/support/specs.h"

#define INSTANT(...) (&(const fftc_options){.effort = FFTC_INSTANT, __VA_ARGS__})

/* Its work area and tables lie against guard pages too. */
static void check_watched(Trial trial, const fftc_options *options) {
    fftc_plan *plan = must_plan(&trial.spec, options);
    const fftc_plan_info *info = fftc_plan_describe(plan);
    cr_assert(info->route == FFTC_ROUTE_PREBUILT && !info->code_bytes);
    const double error =
        trial_error(&trial, run_watched, plan, trial.spec.placement == FFTC_IN_PLACE);
    cr_expect_leq(error, trial_limit(&trial), "%.3g epsilons, FFTW %.3g; %s\n%s\n%s", error,
                  trial.peer_error, fftc_isa_name(info->isa), info->problem, info->text);
    if (info->threads > 1) assert_accurate(&trial, plan);
    trial_discard(&trial);
    fftc_plan_free(plan);
}

static Trial trial_of(const fftc_transform_spec *spec) {
    return (spec->kind > FFTC_RFFT ? real_trial_prepare : trial_prepare)(spec, spec->length);
}

static fftc_transform_spec random_line(Random *random, size_t least, size_t most) {
    fftc_transform_spec spec = {.length = random_length(random, least, most)};
    if (one_in(random, 2)) spec.length = fftc_next_fast_length(spec.length);
    spec.kind = (fftc_kind)random_below(random, one_in(random, 2) ? 2 : FFTC_FROM_HALFCOMPLEX + 1);
    spec.type = (fftc_type)random_below(random, 2);
    spec.inverse = one_in(random, 2);
    spec.placement = (fftc_placement)random_below(random, 3);
    return spec;
}

Test(prebuilt, keeps_to_its_arrays_in_any_layout) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        Random random = {1000 + seed};
        RandomProblem problem;
        random_problem(&problem, &random, seed % 10 ? 1500 : 20000);
        check_watched(trial_prepare(&problem.spec, seed), INSTANT(.isa = nth_isa(seed)));
    }
}

Test(prebuilt, keeps_to_its_arrays_for_any_kind_and_length) {
    Random random = {1};
    for (size_t i = 0; i < 500; i++) {
        const fftc_transform_spec spec = random_line(&random, 2, i % 25 ? 3000 : 100000);
        check_watched(trial_of(&spec), INSTANT(.isa = nth_isa(i)));
    }
}

Test(prebuilt, shares_any_large_problem_among_threads) {
    Random random = {2};
    for (size_t i = 0; i < 24; i++) {
        RandomProblem problem;
        random_problem(&problem, &random, 150000);
        if (i % 3 == 0) problem.spec = random_line(&random, 33000, 100000);
        check_watched(trial_of(&problem.spec), INSTANT(.isa = nth_isa(i), .threads = 3));
    }
}

Test(prebuilt, every_timed_candidate_is_right) {
    const size_t lengths[] = {60, 360, 37 * 12, 1009, 4096, 30000};
    for (size_t i = 0; i < 2 * COUNT(lengths); i++) {
        const fftc_transform_spec spec = {.length = lengths[i / 2], .type = (fftc_type)(i % 2)};
        fftc_plan *plan = must_plan(&spec, &(fftc_options){.route = FFTC_ROUTE_PREBUILT});
        cr_assert_eq(fftc_plan_describe(plan)->chosen_by, FFTC_CHOSEN_BY_TIMING);
        cr_assert_gt(fftc_plan_describe(plan)->candidate_count, 1);
        const fftc_candidate *candidate;
        for (size_t c = 0; (candidate = fftc_plan_candidate(plan, c)); c++)
            check_watched(trial_of(&spec), INSTANT(.plan_text = candidate->text));
        fftc_plan_free(plan);
    }
}

/* So each can be generated as C. */
Test(prebuilt, plans_are_plans_of_the_compiler_too) {
    for (uint64_t seed = 0; seed < 120; seed++) {
        Random random = {seed};
        RandomProblem problem;
        random_problem(&problem, &random, 2000);
        if (seed % 2) problem.spec = random_line(&random, 2, seed % 15 ? 3000 : 70000);
        fftc_plan *plan = must_plan(&problem.spec, INSTANT(.isa = nth_isa(seed / 2)));
        fftc_options options = *NTH_TARGET(seed / 2);
        options.plan_text = fftc_plan_describe(plan)->text;
        fftc_plan *compiled = must_plan(&problem.spec, &options);
        Trial trial = trial_of(&problem.spec);
        assert_accurate(&trial, compiled);
        char *source = NULL;
        assert_ok(fftc_plan_dump(plan, "c", &source));
        assert_mentions(source, "kernel_pass0");
        fftc_free(source);
        trial_discard(&trial);
        fftc_plan_free(plan), fftc_plan_free(compiled);
    }
}

Test(prebuilt, checks_the_options_that_it_has_no_use_for) {
    const char *const texts[] = {"(fftc-plan 1 (vectors 128 wide=999 (codelet 4)))",
                                 "(fftc-plan 1 (vectors 128 unroll=maybe (codelet 4)))"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        fftc_plan *plan = NULL;
        assert_refused(
            fftc_plan_transform(&plan, SPEC(.length = 4), INSTANT(.plan_text = texts[i])),
            FFTC_ERROR_FORMAT, "needs");
    }
}

Test(prebuilt, runs_a_foreign_plan_rightly_or_refuses_it) {
    size_t taken = 0, refused = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        Random random = {seed};
        RandomProblem problem;
        random_problem(&problem, &random, 200);
        char *text = random_plan(&random, &problem.spec);
        fftc_plan *plan = NULL;
        const fftc_status status = fftc_plan_transform(
            &plan, &problem.spec, INSTANT(.plan_text = text, .isa = nth_isa(seed), .threads = 2));
        if (status) {
            cr_assert_eq(status, FFTC_ERROR_UNSUPPORTED, "%s: %s", text, fftc_error_message());
            assert_mentions(fftc_error_message(), "no codelets for");
        } else {
            Trial trial = trial_prepare(&problem.spec, seed);
            cr_expect_leq(trial_error(&trial, run_watched, plan, false), RANDOM_PLAN_EPSILONS, "%s",
                          text);
            trial_discard(&trial);
        }
        ++*(status ? &refused : &taken);
        fftc_plan_free(plan);
        free(text);
    }
    cr_assert(taken > 50 && refused > 50, "%zu taken, %zu refused", taken, refused);
}
