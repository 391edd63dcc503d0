/* Which encoded plans go through libtcc. */
#include "codegen/loaders/jit.h"
#include "tests/support/specs.h"

/* The linker sends the loader's calls here. */
static int libtcc_loads;
__typeof__(load_with_libtcc) __real_load_with_libtcc, __wrap_load_with_libtcc;
void __wrap_load_with_libtcc(Arena *arena, const char *source, Kernel *kernel) {
    libtcc_loads++;
    __real_load_with_libtcc(arena, source, kernel);
}

Test(loading, skips_libtcc_for_an_estimate_but_not_for_a_timed_winner) {
    need_isa(FFTC_ISA_AVX2);
    const fftc_transform_spec *spec = SPEC(.length = 60);
    check_transform(spec, ESTIMATE(.route = FFTC_ROUTE_ENCODED));
    cr_assert_eq(libtcc_loads, 0);
    fftc_plan *plan =
        must_plan(spec, &(fftc_options){.effort = FFTC_MEASURE, .route = FFTC_ROUTE_ENCODED});
    const bool timed = fftc_plan_describe(plan)->chosen_by == FFTC_CHOSEN_BY_TIMING;
    cr_assert_eq(libtcc_loads, timed && LIBTCC_KIND != LIBTCC_ABSENT);
    fftc_plan_free(plan);
}
