/* Efforts, candidates, dumps, and planning from many threads. */
#include <dlfcn.h>
#include <pthread.h>
#include <sys/stat.h>
#include <time.h>

#include "tests/support/specs.h"

static void count_calls(void *calls, size_t done, size_t total) {
    cr_assert_eq(done, ++*(size_t *)calls);
    cr_assert_leq(done, total);
}

Test(estimate, is_deterministic_and_times_nothing) {
    const size_t lengths[] = {30, 360, 1009, 4096};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        size_t calls = 0;
        fftc_plan *plans[3];
        for (int j = 0; j < 3; j++) {
            plans[j] = must_plan(SPEC(.length = lengths[i]),
                                 ESTIMATE(.ignore_wisdom = true, .progress = count_calls,
                                          .progress_context = &calls));
            cr_assert_str_eq(fftc_plan_describe(plans[j])->text, fftc_plan_describe(*plans)->text);
            cr_assert_eq(fftc_plan_describe(plans[j])->chosen_by, FFTC_CHOSEN_BY_MODEL);
            cr_assert_eq(fftc_plan_candidate(plans[j], 0)->measured_seconds, 0);
        }
        cr_assert_eq(calls, 0);
        for (int j = 0; j < 3; j++) fftc_plan_free(plans[j]);
    }
}

/* Any candidate may win on another day, so each must be as accurate as the winner. */
static size_t check_candidates(const fftc_transform_spec *spec, fftc_effort effort) {
    size_t calls = 0;
    fftc_plan *plan = must_plan(spec, &(fftc_options){.effort = effort,
                                                      .ignore_wisdom = true,
                                                      .progress = count_calls,
                                                      .progress_context = &calls});
    const fftc_plan_info info = *fftc_plan_describe(plan);
    cr_assert_eq(info.chosen_by, FFTC_CHOSEN_BY_TIMING);
    cr_assert(calls > 0 && info.planning_seconds > 0);
    cr_assert_str_eq(fftc_plan_candidate(plan, 0)->text, info.text);
    cr_assert_null(fftc_plan_candidate(plan, info.candidate_count));
    Trial trial = trial_prepare(spec, 1);
    assert_accurate(&trial, plan);
    for (size_t i = 1; i < info.candidate_count; i++) {
        const fftc_candidate *candidate = fftc_plan_candidate(plan, i);
        const double seconds = candidate->measured_seconds;
        cr_assert(!seconds || seconds >= fftc_plan_candidate(plan, i - 1)->measured_seconds);
        fftc_plan *other = must_plan(spec, &(fftc_options){.plan_text = candidate->text});
        assert_accurate(&trial, other);
        fftc_plan_free(other);
    }
    trial_discard(&trial);
    fftc_plan_free(plan);
    return info.candidate_count;
}

Test(measure, ranks_candidates_that_are_all_accurate) {
    check_candidates(SPEC(.length = 1009), FFTC_MEASURE);
    check_candidates(SPEC(.length = 1000, .kind = FFTC_RFFT, .type = FFTC_F32), FFTC_MEASURE);
    check_candidates(SPEC(AXES({12, -20, 1}, {20, 1, -12}), .strided = true, .split = true,
                          .placement = FFTC_IN_PLACE),
                     FFTC_MEASURE);
}

Test(patient, tries_more_than_measure) {
    cr_assert_gt(check_candidates(SPEC(.length = 720), FFTC_PATIENT),
                 check_candidates(SPEC(.length = 720), FFTC_MEASURE));
}

/* The axes are read-only while planning, and gone before the plan is lowered again. */
Test(measure, neither_writes_to_the_spec_nor_keeps_it) {
    const fftc_axis axes[] = {LENGTH(4), LENGTH(6)};
    Guarded copy = guarded_new(sizeof axes, GUARD_END, 0);
    memcpy(copy.data, axes, sizeof axes);
    guarded_protect(&copy);
    fftc_plan *plan = must_plan(SPEC(.axes = copy.data, .rank = COUNT(axes)), NULL);
    guarded_free(&copy);
    char *text = NULL;
    assert_ok(fftc_plan_dump(plan, "c", &text));
    fftc_free(text);
    fftc_plan_free(plan);
}

/* The model would put a column in each lane, which is more than a codelet may hold. */
Test(search, takes_another_plan_where_its_first_is_past_a_limit) {
    need_isa(FFTC_ISA_AVX2);
    for (fftc_effort effort = FFTC_MEASURE; effort <= FFTC_ESTIMATE; effort++)
        check_transform(
            SPEC(AXES(LENGTH(1000), LENGTH(32)), .type = FFTC_F32),
            &(fftc_options){.effort = effort, .isa = FFTC_ISA_AVX2, .algorithm = "codelet"});
}

static const double LIMIT_SECONDS = 1;

static void use_up_the_time(void *calls, size_t done, size_t total) {
    count_calls(calls, done, total);
    nanosleep(&(struct timespec){.tv_sec = (time_t)LIMIT_SECONDS}, NULL);
}

Test(time_limit, stops_the_search_and_still_gives_a_plan) {
    size_t calls = 0;
    check_transform(SPEC(.length = 720), &(fftc_options){.effort = FFTC_PATIENT,
                                                         .time_limit = LIMIT_SECONDS,
                                                         .progress = use_up_the_time,
                                                         .progress_context = &calls});
    cr_assert_leq(calls, 1);
    fftc_plan *plan = must_plan(SPEC(.length = 1000), &(fftc_options){.time_limit = 1e-9});
    cr_assert_eq(fftc_plan_describe(plan)->chosen_by, FFTC_CHOSEN_BY_MODEL);
    fftc_plan_free(plan);
}

static void note_timing(void *timed, size_t done, size_t total) {
    (void)done, (void)total;
    *(bool *)timed = true;
}

/* The compiler's delay stands for a plan that is slow to build, on however quick a machine. */
Test(time_limit, counts_the_building_of_the_plan, .init = folder_enter, .fini = folder_leave) {
    save_text("slow-cc", "#!/bin/sh\nsleep 0.3\nexec cc \"$@\"\n");
    cr_assert(!chmod("slow-cc", 0700) && !setenv("FFTC_CC", "./slow-cc", 1));
    bool timed = false;
    check_transform(SPEC(.length = 48), &(fftc_options){.route = FFTC_ROUTE_COMPILER,
                                                        .isa = FFTC_ISA_PORTABLE,
                                                        .time_limit = 0.5,
                                                        .progress = note_timing,
                                                        .progress_context = &timed});
    cr_assert_not(timed);
}

Test(dump, shows_each_stage) {
    fftc_plan *plan = must_plan(
        SPEC(.length = 35),
        &(fftc_options){
            .plan_text = "(fftc-plan 1 (vectors 128 (cooley-tukey 35 (codelet 5) (codelet 7))))"});
    const char *const stages[][2] = {{"plan", "\n      (codelet 7)"},
                                     {"passes", "DFT of 7"},
                                     {"ir", " = load "},
                                     {"c", "void kernel(const double *in, double *out, void *"},
                                     {"jit", "fftc_jit0"}};
    char *text = NULL;
    for (size_t i = 0; i < COUNT(stages); i++) {
        assert_ok(fftc_plan_dump(plan, stages[i][0], &text));
        assert_mentions(text, stages[i][1]);
        fftc_free(text);
    }
    assert_refused(fftc_plan_dump(plan, "ast", &text), FFTC_ERROR_ARGUMENT, "plan, passes, ir");
    cr_assert_null(text);
    fftc_plan_free(plan);
}

static void run_with_own_work(const void *plan, const Arguments *at) {
    Guarded work = guarded_new(fftc_plan_describe(plan)->work_bytes, at->side, 0);
    assert_ok(fftc_execute_with(plan, at->in, at->out, work.data));
    guarded_free(&work);
}

Test(handle, a_copy_outlives_its_original_and_takes_a_work_area) {
    fftc_plan *plan = must_plan(SPEC(.length = 5000), ESTIMATE(.ignore_wisdom = true)), *copy;
    assert_ok(fftc_plan_copy(&copy, plan));
    fftc_plan_free(plan);
    Trial trial = trial_prepare(SPEC(.length = 5000), 1);
    cr_assert_leq(trial_error(&trial, run_with_own_work, copy, true), trial_limit(&trial));
    cr_assert_eq(fftc_plan_describe(copy)->in_scalars, 10000);
    trial_discard(&trial);
    fftc_plan_free(copy);
}

enum { THREADS = 8 };

/* The calls of one loaded copy of the library. */
typedef struct {
    __typeof__(fftc_plan_transform) *plan;
    __typeof__(fftc_execute) *execute;
    __typeof__(fftc_plan_free) *free;
} Library;

typedef struct {
    const Library *library;
    const Trial *trials;
    const fftc_plan *shared, *plan;
    size_t number;
    double worst; /* error over its limit */
} Worker;

static void run_in_library(const void *context, const Arguments *at) {
    const Worker *worker = context;
    worker->library->execute(worker->plan, at->in, at->out);
}

static void *plan_and_execute(void *context) {
    Worker *worker = context;
    for (size_t i = 0; i < 4; i++) {
        const Trial *trial = &worker->trials[1 + (worker->number + i) % 4];
        const fftc_options options = {.effort = i == 1 ? FFTC_MEASURE : FFTC_ESTIMATE,
                                      .isa = nth_isa(worker->number + i),
                                      .ignore_wisdom = i % 2 == 0};
        fftc_plan *plan = NULL;
        worker->library->plan(&plan, &trial->spec, &options);
        worker->plan = plan;
        const double own = trial_error(trial, run_in_library, worker, false) / trial_limit(trial);
        const double shared = trial_error(worker->trials, run_public, worker->shared, true) /
                              trial_limit(worker->trials);
        worker->worst = fmax(worker->worst, fmax(own, shared));
        worker->library->free(plan);
    }
    return NULL;
}

Test(threads, plan_at_once_in_two_plug_ins, .init = folder_enter, .fini = folder_leave) {
    run_silently("cp %s second.so", LIBRARY_PATH);
    void *second = dlopen("./second.so", RTLD_NOW | RTLD_LOCAL);
    cr_assert_not_null(second, "%s", dlerror());
#define FIND(name) (__typeof__(name) *)find_function(second, #name)
    const Library libraries[] = {
        {fftc_plan_transform, fftc_execute, fftc_plan_free},
        {FIND(fftc_plan_transform), FIND(fftc_execute), FIND(fftc_plan_free)}};
    cr_assert(libraries[0].plan != libraries[1].plan);
    const size_t lengths[] = {4096, 16, 60, 97, 256};
    Trial trials[COUNT(lengths)];
    for (size_t i = 0; i < COUNT(lengths); i++)
        trials[i] = trial_prepare(SPEC(.length = lengths[i]), i);
    fftc_plan *shared = must_plan(&trials->spec, NATIVE);
    Worker workers[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        workers[i] =
            (Worker){.library = &libraries[i % 2], .trials = trials, .shared = shared, .number = i};
        cr_assert_eq(pthread_create(&threads[i], NULL, plan_and_execute, &workers[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        cr_expect(workers[i].worst > 0 && workers[i].worst <= 1, "%g", workers[i].worst);
    }
    for (size_t i = 0; i < COUNT(lengths); i++) trial_discard(&trials[i]);
    fftc_plan_free(shared);
}
