/* Which problems are compiled, and which run on prebuilt codelets. */
#include "planner/policy.h"

#include "tests/support/specs.h"

#define OPTIONS(...) (&(const fftc_options){__VA_ARGS__})
#define ADAPTIVE OPTIONS(.effort = FFTC_ADAPTIVE)

static void need_encoder(void) { need_isa(FFTC_ISA_AVX2); }

TestSuite(policy, .init = need_encoder);

static fftc_plan_info outcome(size_t n, const fftc_options *options) {
    fftc_plan *plan = must_plan(SPEC(.length = n), options);
    const fftc_plan_info info = *fftc_plan_describe(plan);
    fftc_plan_free(plan);
    return info;
}

static fftc_status attempt(const fftc_options *options) {
    fftc_plan *plan = NULL;
    const fftc_status status = fftc_plan_transform(&plan, SPEC(.length = 13), options);
    fftc_plan_free(plan);
    return status;
}

static void use_up_the_first_problems(void) {
    for (size_t n = 1; n <= FIRST_PROBLEMS; n++) outcome(n, ADAPTIVE);
}

Test(policy, adaptive_compiles_the_first_dozen_and_never_changes_its_mind) {
    for (int round = 0; round < 3; round++) {
        for (size_t i = 0; i < 30; i++) {
            const size_t n = round ? 30 - i : i + 1;
            cr_assert_eq(outcome(n, ADAPTIVE).route,
                         n <= 12 ? FFTC_ROUTE_ENCODED : FFTC_ROUTE_PREBUILT);
            outcome(n, ESTIMATE(.record_estimates = 1));
        }
        if (round) fftc_wisdom_forget();
    }
}

Test(policy, adaptive_still_compiles_what_was_timed_or_is_very_large) {
    use_up_the_first_problems();
    outcome(64, OPTIONS(.effort = FFTC_MEASURE));
    const fftc_plan_info timed = outcome(64, ADAPTIVE);
    cr_assert(timed.route == FFTC_ROUTE_ENCODED && timed.chosen_by == FFTC_CHOSEN_BY_WISDOM);
    cr_assert_eq(outcome(LARGE_SCALARS / 2, ADAPTIVE).route, FFTC_ROUTE_ENCODED);
    cr_assert_eq(outcome(LARGE_SCALARS / 4, ADAPTIVE).route, FFTC_ROUTE_PREBUILT);
}

Test(policy, wisdom_knows_a_recorded_estimate_on_either_route) {
    const fftc_options only = {.effort = FFTC_ADAPTIVE, .wisdom_only = true};
    for (size_t n = 13; n < 13 + 2 * FIRST_PROBLEMS; n++) {
        fftc_plan *plan = NULL;
        cr_assert_eq(fftc_plan_transform(&plan, SPEC(.length = n), &only), FFTC_ERROR_NO_WISDOM);
        const fftc_route route =
            outcome(n, OPTIONS(.effort = FFTC_ADAPTIVE, .record_estimates = 1)).route;
        cr_assert_eq(route, n < 13 + FIRST_PROBLEMS ? FFTC_ROUTE_ENCODED : FFTC_ROUTE_PREBUILT);
        cr_assert_eq(outcome(n, &only).route, route);
    }
}

Test(policy, each_route_has_its_own_wisdom) {
    cr_assert_eq(outcome(360, OPTIONS(.route = FFTC_ROUTE_PREBUILT)).chosen_by,
                 FFTC_CHOSEN_BY_TIMING);
    char *text = NULL;
    assert_ok(fftc_wisdom_export(&text));
    assert_mentions(text, "threads=1 route=prebuilt\n");
    fftc_wisdom_forget();
    assert_ok(fftc_wisdom_import(text, strlen(text)));
    fftc_free(text);
    cr_assert_eq(outcome(360, OPTIONS(.effort = FFTC_INSTANT)).chosen_by, FFTC_CHOSEN_BY_WISDOM);
    cr_assert_eq(outcome(360, NATIVE).chosen_by, FFTC_CHOSEN_BY_MODEL);
}

Test(policy, the_environment_replaces_only_what_was_left_to_the_library) {
    setenv("FFTC_EFFORT", "instant", 1);
    cr_assert_eq(outcome(8, ADAPTIVE).route, FFTC_ROUTE_PREBUILT);
    cr_assert_eq(outcome(8, NATIVE).route, FFTC_ROUTE_ENCODED);
    setenv("FFTC_EFFORT", "measure", 1);
    cr_assert_eq(outcome(48, ADAPTIVE).chosen_by, FFTC_CHOSEN_BY_TIMING);
    setenv("FFTC_EFFORT", "", 1);
    setenv("FFTC_ROUTE", "prebuilt", 1);
    cr_assert_eq(outcome(8, NATIVE).route, FFTC_ROUTE_PREBUILT);
    cr_assert_eq(outcome(8, ESTIMATE(.route = FFTC_ROUTE_ENCODED)).route, FFTC_ROUTE_ENCODED);
    cr_assert_eq(outcome(13, ESTIMATE(.algorithm = "rader")).route, FFTC_ROUTE_ENCODED);
    setenv("FFTC_ROUTE", "encoded", 1);
    for (size_t n = 1; n < 20; n++) cr_assert_eq(outcome(n, ADAPTIVE).route, FFTC_ROUTE_ENCODED);
    cr_assert_eq(outcome(8, OPTIONS(.effort = FFTC_INSTANT)).route, FFTC_ROUTE_PREBUILT);
}

Test(policy, refuses_what_it_cannot_read_or_do) {
    assert_refused(attempt(OPTIONS(.effort = FFTC_INSTANT, .route = FFTC_ROUTE_ENCODED)),
                   FFTC_ERROR_ARGUMENT, "never compiles");
    assert_refused(attempt(OPTIONS(.effort = FFTC_INSTANT, .algorithm = "rader")),
                   FFTC_ERROR_UNSUPPORTED, "cannot be forced");
    setenv("FFTC_EFFORT", "quick", 1);
    assert_refused(attempt(ADAPTIVE), FFTC_ERROR_ARGUMENT,
                   "FFTC_EFFORT is 'quick'; the choices are measure");
    setenv("FFTC_ROUTE", "%s", 1);
    assert_refused(attempt(NATIVE), FFTC_ERROR_ARGUMENT,
                   "FFTC_ROUTE is '%s'; the choices are auto");
}

Test(policy, other_kernels_take_the_best_route_that_they_have) {
    const fftc_options cases[] = {{.effort = FFTC_INSTANT},
                                  {FFTC_ESTIMATE, .route = FFTC_ROUTE_PREBUILT}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fftc_plan *plan = NULL;
        assert_ok(fftc_plan_fir(&plan, &(fftc_fir_spec){.taps = (double[]){1, 2}, .tap_count = 2},
                                &cases[i]));
        cr_assert_eq(fftc_plan_describe(plan)->route, FFTC_ROUTE_ENCODED);
        fftc_plan_free(plan);
    }
}
