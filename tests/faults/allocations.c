/* Each allocation of C, Lua and libtcc fails in turn. */
#include <sys/resource.h>
#include <unistd.h>

#include "codegen/loaders/jit.h"
#include "tests/support/failing.h"
#include "tests/support/impulse.h"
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
    if (LIBTCC_KIND != LIBTCC_CONTAINED) cr_skip_test("this libtcc's allocations are out of reach");
}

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
    const Scenario scenario = {2, NTH_TARGET(0)};
    fail_each_allocation(plan_and_run, &scenario, 1, true);
    fail_each_allocation(plan_and_run, &scenario, 29, false);
}

Test(allocation, while_timing) {
    fail_each_allocation(plan_and_run, &(Scenario){3, &(fftc_options){.isa = nth_isa(1)}}, 7, true);
}

/* The last two have a chirp's spectrum, from long double and from a program of its own. */
Test(allocation, on_the_prebuilt_route) {
    const size_t lengths[] = {8, 2048, 37, 179};
    for (size_t i = 0; i < 2 * COUNT(lengths); i++)
        fail_each_allocation(plan_and_run,
                             &(Scenario){lengths[i / 2], &(fftc_options){.effort = FFTC_INSTANT}},
                             1, i % 2);
    fail_each_allocation(plan_and_run,
                         &(Scenario){60, &(fftc_options){.route = FFTC_ROUTE_PREBUILT}}, 1, false);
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

#define CHAIN                                                                                      \
    "(fftc-plan 1 (chain 1 interpolate=yes (stage 4 design=equiripple sharp=yes "                  \
    "(vectors 128 (direct 1 chunk=1)))))"

static fftc_status resample_blocks(const void *blocks) {
    const fftc_resample_spec spec = {.from = 2, .to = 3, .passband = 0.3, .attenuation_db = 40};
    double in[10] = {1}, out[100];
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    fftc_status status = fftc_plan_resample(&plan, &spec, ESTIMATE(.plan_text = CHAIN));
    if (!status) status = fftc_stream_new(&stream, plan);
    for (int i = 0; !status && i < *(const int *)blocks; i++)
        assert_ok(i % 8 < 7 ? fftc_stream_process(stream, in, 10, out, 100, NULL)
                            : fftc_stream_flush(stream, out, 100, NULL));
    fftc_stream_free(stream);
    fftc_plan_free(plan);
    return status;
}

Test(allocation, in_designing_a_resampler_but_never_in_running_it) {
    cr_assert_eq(fail_each_allocation(resample_blocks, &(int){0}, 1, true),
                 fail_each_allocation(resample_blocks, &(int){100}, 1000, true));
}

static fftc_status convolve_by_timing(const void *context) {
    (void)context;
    const double a[] = {1, 2, 3};
    double out[4];
    const fftc_status status = fftc_convolve(&(fftc_convolution_spec){0}, a, 3, a, 2, out,
                                             &(fftc_options){.ignore_wisdom = true});
    if (!status) cr_assert_float_eq(out[2], 7, 1e-14);
    return status;
}

Test(allocation, while_timing_a_convolution) {
    fail_each_allocation(convolve_by_timing, NULL, 53, true);
}

static fftc_status plan_and_start(const void *context) {
    static const double SECTION[] = {1, 2, 1, 1, -0.5, 0.25};
    static const size_t SELECTED[] = {1};
    const int family = *(const int *)context;
    const fftc_options options = {.effort = FFTC_ESTIMATE, .ignore_wisdom = true};
    const fftc_iir_spec cascade = {SECTION, .section_count = 1};
    const fftc_channelizer_spec channelizer = {2, .selected = SELECTED, .selected_count = 1};
    const fftc_bank_spec bank = {FFTC_BANK_QMF, .order = 4};
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    fftc_status status = family == 0   ? fftc_plan_iir(&plan, &cascade, &options)
                         : family == 1 ? fftc_plan_channelizer(&plan, &channelizer, &options)
                                       : fftc_plan_bank(&plan, &bank, &options);
    if (!status) status = fftc_stream_new(&stream, plan);
    fftc_stream_free(stream);
    fftc_plan_free(plan);
    return status;
}

Test(allocation, in_recursive_filters_and_banks) {
    for (int family = 0; family < 3; family++)
        cr_assert_gt(fail_each_allocation(plan_and_start, &family, 13, true), 0);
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
