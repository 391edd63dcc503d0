/* Hosts that refuse executable memory, or lack a compiler or disk space. */
#include <glob.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "codegen/loaders/jit.h"
#include "tests/support/failing.h"
#include "tests/support/impulse.h"
#include "tests/support/specs.h"

TestSuite(host, .init = folder_enter, .fini = folder_leave);

static double data[2 * 8];

/* Apart from the planner's idle states. */
static long allocations_held(void) {
    fftc_wisdom_forget();
    return live_allocations;
}

/* Returns the status. Nothing may stay behind, in memory or on disk. */
static fftc_status try_route(fftc_route route, fftc_route expected) {
    const long held = allocations_held();
    fftc_plan *plan = NULL;
    const fftc_status status = fftc_plan_transform(
        &plan, SPEC(.length = 8),
        ESTIMATE(.route = route, .isa = FFTC_ISA_PORTABLE, .ignore_wisdom = true));
    if (!status) cr_assert_eq(fftc_plan_describe(plan)->route, expected);
    if (!status) cr_assert(transforms_an_impulse(plan, 8, data));
    fftc_plan_free(plan);
    cr_assert_eq(allocations_held(), held);
    glob_t left;
    cr_assert_eq(glob("*", 0, NULL, &left), GLOB_NOMATCH);
    return status;
}

static fftc_status try_compiler(void) {
    return try_route(FFTC_ROUTE_COMPILER, FFTC_ROUTE_COMPILER);
}

static fftc_status try_filter(fftc_route expected) {
    fftc_plan *plan = NULL;
    const fftc_status status = fftc_plan_fir(&plan, &(fftc_fir_spec){.taps = data, .tap_count = 2},
                                             ESTIMATE(.ignore_wisdom = true));
    if (!status) cr_assert_eq(fftc_plan_describe(plan)->route, expected);
    fftc_plan_free(plan);
    return status;
}

Test(host, that_refuses_executable_memory_gets_the_compiler_or_an_error_for_a_filter) {
    need_libtcc();
    refused_protection = PROT_EXEC;
    assert_ok(try_filter(FFTC_ROUTE_COMPILER));
    assert_refused(try_route(FFTC_ROUTE_PORTABLE, FFTC_ROUTE_PORTABLE), FFTC_ERROR_UNSUPPORTED,
                   "refuses executable memory");
    setenv("PATH", "absent", 1);
    assert_refused(try_filter(FFTC_ROUTE_COMPILER), FFTC_ERROR_SYSTEM, "FFTC_CC");
}

Test(host, with_no_executable_memory_compiler_or_folder_transforms_and_convolves) {
    refused_protection = PROT_EXEC;
    setenv("PATH", "absent", 1);
    setenv("TMPDIR", "absent", 1);
    for (fftc_effort effort = FFTC_MEASURE; effort <= FFTC_ADAPTIVE; effort++) {
        const fftc_options options = {.effort = effort, .small_code = effort == FFTC_PATIENT};
        fftc_plan *plan = must_plan(SPEC(.length = 8), &options);
        cr_assert_eq(fftc_plan_describe(plan)->route, FFTC_ROUTE_PREBUILT);
        cr_assert(transforms_an_impulse(plan, 8, data));
        fftc_plan_free(plan);
        const double ramp[40] = {1, 2, 3};
        double out[79];
        assert_ok(fftc_convolve(&(fftc_convolution_spec){0}, ramp, 40, ramp, 40, out, &options));
        cr_assert_float_eq(out[2], 10, 1e-14);
    }
}

Test(host, that_refuses_only_writable_code_keeps_the_jit) {
    if (LIBTCC_KIND != LIBTCC_CONTAINED) cr_skip_test("this libtcc protects its own pages");
    refused_protection = PROT_WRITE | PROT_EXEC;
    assert_ok(try_route(FFTC_ROUTE_PORTABLE, FFTC_ROUTE_PORTABLE));
}

Test(host, with_a_missing_or_broken_compiler_gets_an_error) {
    const char *const cases[][2] = {{"absent", "cannot run the compiler 'absent'"},
                                    {"cc -O0", "cannot run the compiler 'cc -O0'"},
                                    {"false", "the compiler 'false' failed"},
                                    {"true", "the compiler 'true' failed"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        setenv("FFTC_CC", cases[i][0], 1);
        assert_refused(try_compiler(), FFTC_ERROR_SYSTEM, cases[i][1]);
    }
}

Test(host, that_ignores_its_children_can_use_the_compiler) {
    signal(SIGCHLD, SIG_IGN);
    assert_ok(try_compiler());
}

/* A limit on the size of files fails writes as a full disk does: ours, then the compiler's. */
Test(host, with_no_room_on_disk_gets_an_error) {
    signal(SIGXFSZ, SIG_IGN);
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){12000, 12000}), 0);
    assert_refused(try_compiler(), FFTC_ERROR_SYSTEM, "the compiler 'cc' failed");
    cr_assert_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100}), 0);
    assert_refused(try_compiler(), FFTC_ERROR_SYSTEM, "cannot write");
    setenv("TMPDIR", "absent", 1);
    assert_refused(try_compiler(), FFTC_ERROR_SYSTEM, "set TMPDIR");
}
