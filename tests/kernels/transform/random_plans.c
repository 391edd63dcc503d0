/* Random valid plans for random problems, with every buffer against guard pages. */
#include "tests/support/problems.h"
#include "tests/support/specs.h"

enum { SEEDS = 250 };

/* Each route runs the same text on the same input, and must agree with the reference. */
static bool check_seed(uint64_t seed) {
    Random random = {seed};
    RandomProblem problem;
    random_problem(&problem, &random, 1000);
    char *text = random_plan(&random, &problem.spec);
    Trial trial = trial_prepare(&problem.spec, seed);
    fftc_status status = FFTC_OK;
    for (size_t i = 0; i < 3 && !status; i++) {
        const fftc_options options = {.plan_text = text,
                                      .isa = nth_isa(i),
                                      .route = compiling_route(nth_isa(i)),
                                      .threads = 3,
                                      .ignore_wisdom = true};
        fftc_plan *plan = NULL;
        status = fftc_plan_transform(&plan, &problem.spec, &options);
        cr_expect(!status || status == FFTC_ERROR_LIMIT, "seed %d: %s\n%s", (int)seed,
                  fftc_error_message(), text);
        if (status) break;
        const fftc_plan_info *info = fftc_plan_describe(plan);
        const bool in_place = problem.spec.placement == FFTC_IN_PLACE;
        double error = trial_error(&trial, run_watched, plan, false);
        if (in_place) error = fmax(error, trial_error(&trial, run_watched, plan, true));
        if (info->threads > 1) error = fmax(error, trial_error(&trial, run_public, plan, in_place));
        cr_expect_leq(error, RANDOM_PLAN_EPSILONS, "seed %d, %s: %.3g epsilons\n%s\n%s", (int)seed,
                      fftc_isa_name(info->isa), error, info->problem, text);
        fftc_plan_free(plan);
    }
    trial_discard(&trial);
    free(text);
    return !status;
}

/* FFTC_TEST_SEED=N runs another stretch of seeds, and names each in case it crashes. */
Test(random_plans, are_right_and_stay_inside_their_buffers) {
    need_libtcc();
    const char *given = getenv("FFTC_TEST_SEED");
    const uint64_t first = given ? strtoull(given, NULL, 10) : 0;
    size_t ran = 0;
    for (uint64_t seed = first; seed < first + SEEDS; seed++) {
        if (given) fprintf(stderr, "seed %d\n", (int)seed);
        ran += check_seed(seed);
    }
    cr_assert_geq(ran, SEEDS * 9 / 10);
}
