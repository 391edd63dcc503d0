/* Each allocation of C, Lua and libtcc fails in turn. */
#include <sys/resource.h>
#include <unistd.h>

#include "tests/faults/impulse.h"
#include "tests/support/failing.h"
#include "tests/support/specs.h"

typedef struct {
    size_t n;
    const fftc_options *options;
} Scenario;

static fftc_status plan_and_run(const void *context) {
    static double data[2 * 2048];
    const Scenario *scenario = context;
    fftc_plan *plan = NULL, *copy = NULL;
    fftc_status status = fftc_plan_transform(&plan, SPEC(.length = scenario->n), scenario->options);
    if (!status) status = fftc_plan_copy(&copy, plan);
    if (!status) cr_assert(transforms_an_impulse(copy, scenario->n, data));
    fftc_plan_free(plan);
    fftc_plan_free(copy);
    return status;
}

static void need_contained_libtcc(void) {
    if (!LIBTCC_IS_CONTAINED) cr_skip_test("this libtcc's allocations are out of reach");
}

/* The tests in banks.c and streams.c belong to this suite too. */
TestSuite(allocation, .init = need_contained_libtcc);

#define RADER "(fftc-plan 1 (vectors 256 (rader 7 (pfa 6 (codelet 2) (codelet 3)))))"

Test(allocation, in_lowering_and_libtcc) {
    for (size_t i = 0; i < 2; i++)
        fail_each_allocation(plan_and_run,
                             &(Scenario){7, ESTIMATE(.plan_text = RADER, .isa = nth_isa(i))}, 1,
                             i == 0);
}

Test(allocation, of_a_work_area) {
    const char *text = "(fftc-plan 1 (vectors 256 (split-radix 2048 (codelet 4) (codelet 2))))";
    fail_each_allocation(plan_and_run, &(Scenario){2048, ESTIMATE(.plan_text = text)}, 3, false);
}

/* Lua collects garbage and asks again, so only a lasting failure reaches the planner. */
Test(allocation, in_the_planner) {
    const Scenario scenario = {2, ESTIMATE(.isa = FFTC_ISA_PORTABLE)};
    fail_each_allocation(plan_and_run, &scenario, 1, true);
    fail_each_allocation(plan_and_run, &scenario, 29, false);
}

Test(allocation, while_timing) {
    fail_each_allocation(plan_and_run, &(Scenario){3, &(fftc_options){.isa = nth_isa(1)}}, 7, true);
}

static fftc_status generate_and_dump(const void *plan) {
    char *texts[3] = {0};
    fftc_status status = fftc_generate(
        plan, &(fftc_generate_options){.name = "fft", .startup_tables = true}, texts, texts + 1);
    cr_assert(!status || (!texts[0] && !texts[1]));
    if (!status) status = fftc_plan_dump(plan, "ir", texts + 2);
    for (int i = 0; i < 3; i++) fftc_free(texts[i]);
    return status;
}

Test(allocation, in_generating) {
    fftc_plan *plan = must_plan(SPEC(.length = 7), ESTIMATE(.plan_text = RADER));
    fail_each_allocation(generate_and_dump, plan, 1, false);
    fftc_plan_free(plan);
}

Test(exhaustion, of_the_address_space_is_an_error) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("ASan needs all of the address space");
#endif
    char *sizes = load_text("/proc/self/statm");
    const rlim_t bytes = strtoull(sizes, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + (64 << 20);
    free(sizes);
    cr_assert_eq(setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}), 0);
    fftc_plan *plan = NULL;
    assert_refused(fftc_plan_transform(&plan, SPEC(.length = 1 << 27), NULL), FFTC_ERROR_MEMORY,
                   "out of memory");
    assert_refused(fftc_plan_transform(&plan, SPEC(.length = 134217689), NATIVE), FFTC_ERROR_MEMORY,
                   "out of memory");
    assert_ok(plan_and_run(&(Scenario){1000, NATIVE}));
}
