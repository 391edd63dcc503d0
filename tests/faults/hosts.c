/* Hosts that fork, or have small stacks. */
#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/impulse.h"
#include "tests/support/specs.h"

static double data[2 * 256];

static const fftc_options THREADED = {
    .threads = 2,
    .ignore_wisdom = true,
    .plan_text = "(fftc-plan 1 (threads 2 (vectors 256 (cooley-tukey 256 (codelet 16) "
                 "(codelet 16)))))"};

static bool plans_and_runs(double *room) {
    fftc_plan *plan = NULL;
    fftc_plan_transform(&plan, SPEC(.length = 256), &THREADED);
    const bool right = transforms_an_impulse(plan, 256, room);
    fftc_plan_free(plan);
    return right;
}

static void *keep_planning(void *stop) {
    double room[2 * 256];
    while (!*(atomic_bool *)stop)
        if (!plans_and_runs(room)) return stop;
    return NULL;
}

Test(host, may_fork_while_another_thread_plans_and_executes) {
    need_libtcc();
    atomic_bool stop = false;
#ifdef __SANITIZE_ADDRESS__
    stop = true; /* ASan's allocator does not survive such a fork */
#endif
    fftc_plan *plan = must_plan(SPEC(.length = 256), &THREADED);
    cr_assert(transforms_an_impulse(plan, 256, data));
    pthread_t other;
    cr_assert_eq(pthread_create(&other, NULL, keep_planning, &stop), 0);
    for (int i = 0; i < 20; i++) {
        const pid_t child = fork();
        if (!child) {
            alarm(100);
            _exit(!(transforms_an_impulse(plan, 256, data) && plans_and_runs(data)));
        }
        int status = 0;
        cr_assert(waitpid(child, &status, 0) == child && !status, "status %d", status);
    }
    stop = true;
    void *failed = NULL;
    pthread_join(other, &failed);
    cr_assert_null(failed);
    fftc_plan_free(plan);
}

/* A plan either works on this stack or is refused for its size. */
static fftc_status try_plan(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = NULL;
    const fftc_status status = fftc_plan_transform(&plan, spec, options);
    cr_assert(!status || status == FFTC_ERROR_LIMIT, "%s", fftc_error_message());
    if (status) return status;
    Trial trial = trial_prepare(spec, 1);
    cr_assert_leq(trial_error(&trial, run_public, plan, false), 8);
    trial_discard(&trial);
    fftc_plan_free(plan);
    return FFTC_OK;
}

static void *use_much_stack(void *unused) {
    fftc_axis axes[FFTC_MAX_RANK];
    for (size_t i = 0; i < COUNT(axes); i++) axes[i] = (fftc_axis)LENGTH(2);
    assert_ok(try_plan(SPEC(.axes = axes, .rank = COUNT(axes)), NATIVE));
    assert_ok(try_plan(SPEC(.length = 2879), NULL));
    assert_ok(try_plan(SPEC(.length = 1 << 16), ESTIMATE(.algorithm = "radix2")));
    assert_ok(try_plan(SPEC(.length = 1024), ESTIMATE(.algorithm = "codelet", .isa = nth_isa(0))));
    for (size_t n = 256; n <= 512; n += 128) {
        char text[64];
        snprintf(text, sizeof text, "(fftc-plan 1 (vectors 512 across=yes (codelet %zu)))", n);
        const fftc_status status =
            try_plan(SPEC(.length = n, BATCH(LENGTH(8))), ESTIMATE(.plan_text = text));
        cr_assert(n > 256 || !status);
    }
    try_plan(SPEC(.length = 8192),
             ESTIMATE(.plan_text = "(fftc-plan 1 (vectors 512 unroll=yes (cooley-tukey 8192 "
                                   "(codelet 64) (codelet 128))))"));

    /* The deepest plans only lower, which is where they take the stack. */
    fftc_plan_free(must_plan(SPEC(.length = FFTC_MAX_LENGTH, .kind = FFTC_RFFT),
                             ESTIMATE(.algorithm = "radix2", .route = FFTC_ROUTE_NONE)));
    char deep[2048] = "(fftc-plan 1 (vectors 256", *end = strchr(deep, 0);
    for (int i = 0; i < 46; i++) end = stpcpy(end, " (chirp-z 2");
    memset(stpcpy(end, " (codelet 2"), ')', 49);
    cr_assert_eq(try_plan(SPEC(.length = 2), ESTIMATE(.plan_text = deep)), FFTC_ERROR_LIMIT);
    end = strstr(deep, " (chirp-z");
    for (int power = 20; power > 1; power--) end += sprintf(end, " (split-radix %d", 1 << power);
    end = stpcpy(end, " (codelet 2)");
    for (int power = 0; power < 19; power++) end += sprintf(end, " (codelet %d))", 1 << power);
    stpcpy(end, "))");
    cr_assert_eq(try_plan(SPEC(.length = 1 << 20), ESTIMATE(.plan_text = deep)), FFTC_ERROR_LIMIT);
    return unused;
}

Test(host, thread_with_a_stack_of_128_kib_can_plan_and_execute) {
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("ASan's frames are several times larger");
#endif
    need_libtcc();
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    cr_assert_eq(pthread_attr_setstacksize(&attributes, 128 << 10), 0);
    pthread_attr_setguardsize(&attributes, 4 << 20);
    pthread_t thread;
    cr_assert_eq(pthread_create(&thread, &attributes, use_much_stack, NULL), 0);
    pthread_join(thread, NULL);
}
