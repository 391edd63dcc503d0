/* Which requests wisdom serves, and which texts it takes. */
#include "planner/wisdom.h"
#include "tests/planner/wisdom/support.h"

static const char SPLIT_12[] = "(cooley-tukey 12 (codelet 2) (codelet 6))";

static void count_call(void *calls, size_t done, size_t total) {
    (void)done, (void)total;
    ++*(int *)calls;
}

Test(wisdom, rebuilds_a_plan_bit_for_bit_with_no_timing) {
    enum { N = 360 };
    double in[2 * N], out[2][2 * N];
    Random random = {1};
    for (size_t i = 0; i < COUNT(in); i++) in[i] = random_value(&random, FFTC_F64);
    int timings[2] = {0};
    fftc_plan *plans[2];
    for (int round = 0; round < 2; round++) {
        plans[round] =
            must_plan(SPEC(.length = N),
                      &(fftc_options){.progress = count_call, .progress_context = &timings[round]});
        assert_ok(fftc_execute(plans[round], in, out[round]));
        const char *text = exported();
        fftc_wisdom_forget();
        assert_ok(fftc_wisdom_import(text, strlen(text)));
    }
    cr_assert(timings[0] > 0 && timings[1] == 0);
    cr_assert_eq(fftc_plan_describe(plans[0])->chosen_by, FFTC_CHOSEN_BY_TIMING);
    cr_assert_eq(fftc_plan_describe(plans[1])->chosen_by, FFTC_CHOSEN_BY_WISDOM);
    cr_assert_neq(plans[0]->compiled, plans[1]->compiled);
    cr_assert_arr_eq(out[0], out[1], sizeof *out);
    fftc_plan_free(plans[0]), fftc_plan_free(plans[1]);
}

static bool is_known(const fftc_transform_spec *spec, fftc_options options) {
    fftc_plan *plan;
    options.wisdom_only = true;
    const fftc_status status = fftc_plan_transform(&plan, spec, &options);
    cr_assert(!status || status == FFTC_ERROR_NO_WISDOM, "%s", fftc_error_message());
    fftc_plan_free(plan);
    return !status;
}

Test(wisdom, serves_only_the_same_problem_cpu_and_options) {
    teach_on("another CPU", 12, "patient", SPLIT_12);
    cr_assert_not(is_known(SPEC(.length = 12), *PORTABLE(.threads = 1)));
    teach(12, "measure", SPLIT_12);
    cr_assert(is_known(SPEC(.length = 12), *PORTABLE(.threads = 1)));
    cr_assert_not(is_known(SPEC(.length = 12, .inverse = true), *PORTABLE(.threads = 1)));
    const fftc_options others[] = {*PORTABLE(.threads = 2),
                                   *PORTABLE(.small_code = true),
                                   *PORTABLE(.algorithm = "pfa"),
                                   *PORTABLE(.ignore_wisdom = true),
                                   {.isa = FFTC_ISA_NEON, .route = FFTC_ROUTE_NONE}};
    for (size_t i = 0; i < COUNT(others); i++)
        cr_expect_not(is_known(SPEC(.length = 12), others[i]), "%zu", i);
    assert_mentions(exported(), "another CPU");
}

Test(wisdom, a_greater_effort_serves_a_lesser_one_and_is_not_replaced_by_it) {
    teach(12, "measure", "(codelet 12)");
    cr_assert(is_known(SPEC(.length = 12), *PORTABLE(.effort = FFTC_ESTIMATE)));
    cr_assert_not(is_known(SPEC(.length = 12), *PORTABLE(.effort = FFTC_PATIENT)));
    teach(12, "patient", SPLIT_12);
    teach(12, "measure", "(codelet 12)");
    for (fftc_effort effort = FFTC_MEASURE; effort <= FFTC_PATIENT; effort++) {
        fftc_plan *plan = must_plan(SPEC(.length = 12), PORTABLE(.effort = effort));
        assert_mentions(fftc_plan_describe(plan)->text, SPLIT_12);
        fftc_plan_free(plan);
    }
}

Test(wisdom, a_search_cut_short_does_not_stand_for_a_whole_one) {
    chooser(SPEC(.length = 12), PORTABLE(.effort = FFTC_PATIENT, .time_limit = 1e-9));
    assert_mentions(exported(), "effort hurried-patient");
    cr_assert_eq(chooser(SPEC(.length = 12), PORTABLE(.time_limit = 1)), FFTC_CHOSEN_BY_WISDOM);
    cr_assert_eq(chooser(SPEC(.length = 12), PORTABLE(.time_limit = 0)), FFTC_CHOSEN_BY_TIMING);
    assert_mentions(exported(), "effort measure");
}

Test(wisdom, holds_only_what_was_searched_for_it) {
    chooser(SPEC(.length = 12), NATIVE);
    chooser(SPEC(.length = 12), PORTABLE(.ignore_wisdom = true));
    chooser(SPEC(.length = 12),
            &(fftc_options){.isa = FFTC_ISA_PORTABLE, .route = FFTC_ROUTE_NONE});
    chooser(SPEC(.length = 12), PORTABLE(.plan_text = "(fftc-plan 1 (vectors 64 (codelet 12)))"));
    cr_assert_eq(occurrences(exported(), "problem"), 0);
}

Test(wisdom, keeps_the_latest_estimates_when_asked_and_loses_no_timed_plan_to_them) {
    teach(2, "measure", "(codelet 2)");
    assert_mentions(exported(), "fftc-wisdom 1\n");
    const fftc_options recording = *PORTABLE(.effort = FFTC_ESTIMATE, .record_estimates = 1);
    for (int round = 0; round < 2; round++)
        cr_assert_eq(chooser(SPEC(.length = 3), &recording), FFTC_CHOSEN_BY_MODEL);
    cr_assert(is_known(SPEC(.length = 3), recording));
    cr_assert_not(is_known(SPEC(.length = 3), *PORTABLE(.effort = FFTC_MEASURE)));
    assert_mentions(exported(), "fftc-wisdom 2\n");
    cr_assert_eq(chooser(SPEC(.length = 4), &recording), FFTC_CHOSEN_BY_MODEL);
    for (size_t n = 5; n < WISDOM_MOST_TIMED + 9; n++) {
        teach(n, "estimate", "(codelet 2)");
        if (n % 1000 == 0) cr_assert(is_known(SPEC(.length = 4), recording), "in use, at %zu", n);
    }
    cr_assert_eq(occurrences(exported(), "effort estimate"), WISDOM_MOST_ESTIMATES);
    cr_assert_not(is_known(SPEC(.length = 3), recording));
    cr_assert(is_known(SPEC(.length = 2), *PORTABLE(.effort = FFTC_MEASURE)));
}

Test(wisdom, of_the_portable_route_serves_the_automatic_one_only_if_it_is_older) {
    need_libtcc();
    teach(12, "measure", "(pfa 12 (codelet 3) (codelet 4))");
    const fftc_options automatic = {.isa = FFTC_ISA_PORTABLE};
    cr_assert_eq(chooser(SPEC(.length = 12), &automatic), FFTC_CHOSEN_BY_WISDOM);
    cr_assert_eq(chooser(SPEC(.length = 15), PORTABLE(.threads = 1)), FFTC_CHOSEN_BY_TIMING);
    fftc_plan *plan = must_plan(SPEC(.length = 15), &automatic);
    cr_assert_eq(fftc_plan_describe(plan)->route, FFTC_ROUTE_PREBUILT);
    fftc_plan_free(plan);
}

Test(wisdom, from_before_arm_cpus_had_names_still_serves_them) {
    need_isa(FFTC_ISA_NEON);
    cr_assert_str_neq(fftc_cpu_name(), "aarch64");
    teach_on("aarch64", 12, "measure", "(pfa 12 (codelet 3) (codelet 4))");
    cr_assert_eq(chooser(SPEC(.length = 12), PORTABLE(.threads = 1)), FFTC_CHOSEN_BY_WISDOM);
    cr_assert_eq(chooser(SPEC(.length = 12), &(fftc_options){.wisdom_only = true}),
                 FFTC_CHOSEN_BY_WISDOM);
    cr_assert_eq(chooser(SPEC(.length = 12), NATIVE), FFTC_CHOSEN_BY_MODEL);
}

Test(wisdom, an_unusable_plan_gives_way_to_a_search) {
    static const char *const PLANS[] = {"(codelet 13)", "(later-rule 12)", "((", "(os.exit 12)"};
    for (size_t i = 0; i < COUNT(PLANS); i++) {
        teach(12, "patient", PLANS[i]);
        cr_assert_not(is_known(SPEC(.length = 12), *PORTABLE(.threads = 1)));
        check_transform(SPEC(.length = 12), PORTABLE(.threads = 1));
        cr_assert(is_known(SPEC(.length = 12), *PORTABLE(.threads = 1)));
    }
}

Test(wisdom, any_truncation_or_changed_byte_is_refused_and_changes_nothing) {
    teach(12, "measure", SPLIT_12);
    teach(4, "patient", "(codelet 4)");
    char *text = strdup(exported());
    const size_t length = strlen(text) - 1; /* the last line end may go */
    fftc_wisdom_forget();
    for (size_t i = 0; i < length; i++) {
        assert_refused(fftc_wisdom_import(text, i), FFTC_ERROR_FORMAT,
                       i > 15 ? "truncated" : "wisdom");
        text[i] ^= 1;
        assert_refused(fftc_wisdom_import(text, length), FFTC_ERROR_FORMAT, "wisdom");
        text[i] ^= 1;
    }
    cr_assert_eq(occurrences(exported(), "problem"), 0);
    assert_ok(fftc_wisdom_import(text, length));
    cr_assert_str_eq(exported(), text);
    free(text);
}

Test(wisdom, foreign_and_malformed_text_is_named) {
    assert_refused(import_sealed("(fftw-3.3.10 fftw_wisdom)\n"), FFTC_ERROR_FORMAT, "FFTW's");
    assert_refused(import_sealed("os.exit(1)\n"), FFTC_ERROR_FORMAT, "not fftc's wisdom");
    assert_refused(import_sealed("fftc-wisdom 3\n\n"), FFTC_ERROR_FORMAT, "version 3");
    assert_refused(import_sealed("fftc-wisdom 1\n\ncpu A\noptions \nproblem ()\neffort "
                                 "measure\nplan ()\n\ncpu B\nplan ()\n"),
                   FFTC_ERROR_FORMAT, "line 10");
    cr_assert_eq(occurrences(exported(), "problem"), 0);
    assert_refused(fftc_wisdom_import(NULL, 1), FFTC_ERROR_ARGUMENT, "null");
    assert_refused(fftc_wisdom_export(NULL), FFTC_ERROR_ARGUMENT, "place");
}

Test(wisdom, is_bounded_and_drops_the_oldest) {
    for (size_t n = 2; n < WISDOM_MOST_TIMED + 3; n++) teach(n, "measure", "(codelet 2)");
    char *text = calloc(WISDOM_MOST_BYTES + 1, 1);
    const char *all = exported();
    cr_assert_eq(occurrences(all, "problem"), WISDOM_MOST_TIMED);
    cr_assert(!strstr(all, "(fft 2 ") && strstr(all, "(fft 3 "));
    assert_ok(fftc_wisdom_import(all, strlen(all)));
    assert_refused(fftc_wisdom_import(text, WISDOM_MOST_BYTES + 1), FFTC_ERROR_LIMIT, "at most");
    free(text);
}
