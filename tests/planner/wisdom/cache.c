/* Repeated plans share code and tables. */
#include "planner/cache.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/planner/wisdom/support.h"

static bool is_shared(const fftc_plan *held, const fftc_transform_spec *spec,
                      const fftc_options *options) {
    fftc_plan *plan = must_plan(spec, options);
    const bool shared = plan->compiled == held->compiled;
    fftc_plan_free(plan);
    return shared;
}

Test(cache, shares_only_what_would_compile_alike) {
    const fftc_transform_spec *spec = SPEC(.length = 100);
    fftc_plan *plan = must_plan(spec, NATIVE);
    cr_assert(is_shared(plan, spec, NATIVE));
    cr_assert_not(is_shared(plan, SPEC(.length = 100, .scaling = FFTC_SCALE_ORTHO), NATIVE));
    cr_assert_not(is_shared(plan, spec, ESTIMATE(.route = FFTC_ROUTE_NONE)));
    cr_assert_not(is_shared(plan, spec, ESTIMATE(.ignore_wisdom = true)));
    fftc_wisdom_forget();
    cr_assert_not(is_shared(plan, spec, NATIVE));
    Trial trial = trial_prepare(spec, 1);
    assert_accurate(&trial, plan);
    trial_discard(&trial);
    fftc_plan_free(plan);
}

Test(cache, follows_wisdom) {
    const fftc_transform_spec *spec = SPEC(.length = 12);
    fftc_plan *plan = must_plan(spec, PORTABLE(.threads = 1));
    cr_assert(is_shared(plan, spec, PORTABLE(.threads = 1)));
    cr_assert_eq(chooser(spec, PORTABLE(.threads = 1)), FFTC_CHOSEN_BY_WISDOM);
    teach(12, "patient", "(chirp-z 12 (codelet 32))");
    cr_assert_not(is_shared(plan, spec, PORTABLE(.threads = 1)));
    fftc_plan_free(plan);
}

enum { MANY_PLANS = 5000 };

static int destroyed;

static void count_destruction(Compiled *compiled) {
    (void)compiled;
    destroyed++;
}

static void add_fake(int number, size_t bytes) {
    static Compiled fakes[MANY_PLANS];
    char key[16];
    (void)snprintf(key, sizeof key, "%d", number);
    fakes[number] = (Compiled){.references = 1, .destroy = count_destruction};
    cache_add(key, &fakes[number], bytes);
    compiled_release(&fakes[number]);
}

static bool holds(const char *key) {
    Compiled *compiled = cache_find(key);
    compiled_release(compiled);
    return compiled;
}

Test(cache, holds_thousands_of_small_plans) {
    for (int i = 0; i < MANY_PLANS; i++) add_fake(i, 8 << 10);
    cr_assert(holds("0") && !destroyed);
    cache_clear();
    cr_assert_eq(destroyed, MANY_PLANS);
}

Test(cache, drops_the_least_recently_used) {
    for (int i = 0; i < 3; i++) add_fake(i, CACHE_MOST_BYTES / 7 * 2);
    cr_assert(holds("0") && !destroyed);
    add_fake(3, CACHE_MOST_BYTES / 7 * 2);
    cr_assert(holds("0") && !holds("1") && destroyed == 1);
}

Test(cache, is_bounded_in_bytes) {
    for (int i = 0; i < 3; i++) add_fake(i, CACHE_MOST_BYTES / 5 * 2);
    add_fake(3, CACHE_MOST_BYTES + 1);
    cr_assert(!holds("0") && holds("1") && holds("2") && !holds("3") && destroyed == 2);
}

/* Whether an impulse gives a flat spectrum. */
static bool plans_and_runs(size_t n) {
    double data[32] = {1};
    fftc_plan *plan;
    const bool works =
        !fftc_plan_transform(&plan, SPEC(.length = n), NATIVE) && !fftc_execute(plan, data, data);
    fftc_plan_free(plan);
    return works && data[2 * n - 2] == 1;
}

static void *churn(void *failures) {
    for (size_t i = 0; i < 600; i++) {
        char *text = NULL;
        *(atomic_int *)failures += !plans_and_runs(2 + i % 3) || fftc_wisdom_export(&text);
        fftc_free(text);
        if (i % 100 == 99) fftc_wisdom_forget();
    }
    return NULL;
}

Test(cache, is_safe_across_threads_and_forks, .timeout = 120) {
    atomic_int failures = 0;
    pthread_t threads[3];
    for (size_t i = 0; i < COUNT(threads); i++)
        cr_assert(!pthread_create(&threads[i], NULL, churn, &failures));
        /* A sanitizer's own locks do not survive a fork. */
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    for (int i = 0, status; i < 20; i++) {
        if (!fork()) {
            alarm(60);
            _exit(!plans_and_runs(4));
        }
        cr_assert(wait(&status) > 0 && !status);
    }
#endif
    for (size_t i = 0; i < COUNT(threads); i++) pthread_join(threads[i], NULL);
    cr_assert_eq(failures, 0);
}

Test(cache, is_released_when_the_library_is_unloaded) {
    void *library = dlopen(LIBRARY, RTLD_NOW);
    cr_assert_not_null(library, "%s", dlerror());
    typedef fftc_status Planner(fftc_plan **, const fftc_transform_spec *, const fftc_options *);
    fftc_plan *plan;
    cr_assert(!((Planner *)find_function(library, "fftc_plan_transform"))(&plan, SPEC(.length = 8),
                                                                          NATIVE));
    const Kernel kernel = plan->compiled->kernel;
    if (!kernel.mapping_bytes) cr_skip_test("this build loads code through the system compiler");
    ((void (*)(fftc_plan *))find_function(library, "fftc_plan_free"))(plan);
    unsigned char resident;
    cr_assert_eq(mincore(kernel.mapping, 1, &resident), 0, "the cache did not keep the code");
    cr_assert_eq(dlclose(library), 0);
    cr_assert_eq(mincore(kernel.mapping, 1, &resident), -1, "the code is still mapped");
}
