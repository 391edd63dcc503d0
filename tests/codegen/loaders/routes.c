/* The ways from a plan to machine code, and what they may not depend on. */
#include <locale.h>

#include "codegen/loaders/jit.h"
#include "tests/support/specs.h"

TestSuite(route, .init = folder_enter, .fini = folder_leave);

static void check_route(fftc_route route, fftc_isa isa) {
    need_isa(isa);
    const fftc_transform_spec *specs[] = {SPEC(.length = 97),
                                          SPEC(.length = 120, .type = FFTC_F32, .inverse = true)};
    for (size_t i = 0; i < COUNT(specs); i++) {
        fftc_plan *plan =
            must_plan(specs[i], ESTIMATE(.route = route, .isa = isa, .small_code = true));
        const fftc_plan_info *info = fftc_plan_describe(plan);
        cr_assert(info->route == route && info->isa == isa && info->code_bytes > 0);
        Trial trial = trial_prepare(specs[i], i);
        assert_accurate(&trial, plan);
        cr_assert_eq(count_mappings("wx"), 0);
        trial_discard(&trial);
        fftc_plan_free(plan);
    }
}

/* These need no compiler and no temporary file. */
static void check_without_tools(fftc_route route, fftc_isa isa) {
    if (route == FFTC_ROUTE_PORTABLE) need_libtcc();
    setenv("PATH", "absent", 1);
    setenv("TMPDIR", "absent", 1);
    check_route(route, isa);
}

Test(route, encoded_avx2) { check_without_tools(FFTC_ROUTE_ENCODED, FFTC_ISA_AVX2); }
Test(route, encoded_avx512) { check_without_tools(FFTC_ROUTE_ENCODED, FFTC_ISA_AVX512); }
Test(route, auto_is_encoded_or_else_prebuilt) {
    Trial trial = trial_prepare(SPEC(.length = 12), 1);
    for (fftc_isa isa = FFTC_ISA_PORTABLE; isa <= FFTC_ISA_AVX512 && fftc_isa_runs_here(isa);
         isa++) {
        fftc_plan *plan = must_plan(&trial.spec, &(fftc_options){.isa = isa});
        cr_assert_eq(fftc_plan_describe(plan)->route,
                     isa == FFTC_ISA_PORTABLE ? FFTC_ROUTE_PREBUILT : FFTC_ROUTE_ENCODED);
        assert_accurate(&trial, plan);
        fftc_plan_free(plan);
    }
    trial_discard(&trial);
}

Test(route, portable) { check_without_tools(FFTC_ROUTE_PORTABLE, FFTC_ISA_PORTABLE); }
Test(route, compiler_portable) { check_route(FFTC_ROUTE_COMPILER, FFTC_ISA_PORTABLE); }

Test(route, compiler_generic) { check_route(FFTC_ROUTE_COMPILER, FFTC_ISA_GENERIC); }

Test(route, auto_compiles_a_plan_that_prebuilt_codelets_cannot_run) {
    const char *text = "(fftc-plan 1 (vectors 64 (pfa 6 (codelet 2) (codelet 3))))";
    fftc_plan *plan =
        must_plan(SPEC(.length = 6), ESTIMATE(.isa = FFTC_ISA_PORTABLE, .plan_text = text));
    cr_assert_eq(fftc_plan_describe(plan)->route,
                 LIBTCC_KIND == LIBTCC_ABSENT ? FFTC_ROUTE_COMPILER : FFTC_ROUTE_PORTABLE);
    fftc_plan_free(plan);
}

Test(route, compiler_with_the_best_vectors) {
    fftc_plan *plan = must_plan(SPEC(.length = 1), ESTIMATE(.route = FFTC_ROUTE_NONE));
    check_route(FFTC_ROUTE_COMPILER, fftc_plan_describe(plan)->isa);
    fftc_plan_free(plan);
}

Test(route, compiler_runs_split_and_threaded_plans) {
    check_transform(SPEC(.length = 12, BATCH(LENGTH(7)), .split = true),
                    &(fftc_options){.route = FFTC_ROUTE_COMPILER,
                                    .isa = FFTC_ISA_PORTABLE,
                                    .threads = 2,
                                    .plan_text = "(fftc-plan 1 (threads 2 (vectors 64 "
                                                 "(cooley-tukey 12 (codelet 3) (codelet 4)))))"});
}

Test(route, the_environment_can_lower_the_instruction_set) {
    for (size_t i = 0; i < 3; i++) {
        setenv("FFTC_ISA", fftc_isa_name(nth_isa(i)), 1);
        fftc_plan *plan = must_plan(SPEC(.length = 8), NATIVE);
        cr_assert_eq(fftc_plan_describe(plan)->isa, nth_isa(i));
        fftc_plan_free(plan);
    }
}

Test(route, none_describes_any_target_but_does_not_run) {
    for (fftc_isa isa = FFTC_ISA_PORTABLE; isa <= FFTC_ISA_GENERIC; isa++) {
        fftc_plan *plan =
            must_plan(SPEC(.length = 4), &(fftc_options){.isa = isa, .route = FFTC_ROUTE_NONE});
        const fftc_plan_info *info = fftc_plan_describe(plan);
        cr_assert(info->isa == isa && !info->code_bytes && info->chosen_by == FFTC_CHOSEN_BY_MODEL);
        double data[8] = {0};
        assert_refused(fftc_execute(plan, data, data), FFTC_ERROR_ARGUMENT, "no code to run");
        fftc_plan_free(plan);
    }
}

static char *generated_text(fftc_isa isa) {
    fftc_plan *plan = must_plan(
        SPEC(.length = 210), ESTIMATE(.isa = isa, .route = FFTC_ROUTE_NONE, .ignore_wisdom = true));
    char *text = NULL;
    assert_ok(fftc_plan_dump(plan, "c", &text));
    fftc_plan_free(plan);
    return text;
}

Test(route, none_depends_on_a_decimal_comma_locale) {
    need_program("localedef");
    char *before[] = {generated_text(FFTC_ISA_PORTABLE), generated_text(FFTC_ISA_AVX2)};
    run_silently("localedef -i de_DE -f ISO-8859-1 ./comma");
    setenv("LOCPATH", getenv("TMPDIR"), 1);
    cr_assert_not_null(setlocale(LC_ALL, "comma"));
    cr_assert_str_eq(localeconv()->decimal_point, ",");
    for (int i = 0; i < 2; i++) {
        char *after = generated_text(i ? FFTC_ISA_AVX2 : FFTC_ISA_PORTABLE);
        cr_assert(!strcmp(after, before[i]));
        fftc_free(after), fftc_free(before[i]);
    }
    for (size_t i = 0; i < 6; i++)
        check_transform(SPEC(.length = 210, .type = (fftc_type)(i / 3), .inverse = true),
                        &(fftc_options){.isa = nth_isa(i),
                                        .route = compiling_route(nth_isa(i)),
                                        .effort = i % 3 ? FFTC_ESTIMATE : 0});
    check_route(FFTC_ROUTE_COMPILER, FFTC_ISA_PORTABLE);
}
