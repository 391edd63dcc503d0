/* Programs keep FFTW plans by the hundred, one for each array, because they cost FFTW so little. So
 * plans of one problem share one fftc plan: its code, its tables and its work areas. */
#include "plan.h"

#include <pthread.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static void *live; /* a search tree of shared_plan */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void lock(void) { pthread_mutex_lock(&mutex); }
static void unlock(void) { pthread_mutex_unlock(&mutex); }
static __attribute__((constructor)) void watch_forks(void) { pthread_atfork(lock, unlock, unlock); }

static int compare(const void *first, const void *second) {
    const shared_plan *a = first, *b = second;
    const fftc_plan_info *x = fftc_plan_describe(a->plan), *y = fftc_plan_describe(b->plan);
    int order = strcmp(x->problem, y->problem);
    if (!order) order = strcmp(x->text, y->text); /* which has the number of threads */
    if (!order) order = (int)x->isa - (int)y->isa;
    if (!order) order = (int)x->route - (int)y->route;
    return order ? order : a->on_host_loop - b->on_host_loop;
}

static plan_cost cost_of(const fftc_plan *plan) {
    const fftc_candidate *chosen = fftc_plan_candidate(plan, 0);
    if (!chosen) return (plan_cost){0, 0};
    const bool timed = fftc_plan_describe(plan)->chosen_by == FFTC_CHOSEN_BY_TIMING;
    return (plan_cost){timed ? chosen->measured_seconds : chosen->model_seconds,
                       chosen->model_seconds};
}

static void discard(shared_plan *shared) {
    fftc_plan_free(shared->plan);
    free(shared);
}

shared_plan *share_plan(const fftc_transform_spec *spec, const fftc_options *options,
                        plan_cost *cost) {
    shared_plan *made = calloc(1, sizeof *made), *shared = NULL;
    const fftc_status status = made ? fftc_plan_transform(&made->plan, spec, options) : FFTC_OK;
    if (status) {
        explain_refusal(status);
        free(made);
        return NULL;
    }
    if (made) {
        *cost = cost_of(made->plan);
        made->on_host_loop = options->parallel_for != NULL;
        lock();
        shared_plan *const *found = tsearch(made, &live, compare);
        if (found) (shared = *found)->users++;
        unlock();
        if (shared != made) discard(made);
    }
    if (!shared) fftc_set_error(FFTC_ERROR_MEMORY, "out of memory for a plan");
    return shared;
}

void release_plan(shared_plan *shared) {
    if (!shared) return;
    lock();
    const bool last = !--shared->users;
    if (last) tdelete(shared, &live, compare);
    unlock();
    if (last) discard(shared);
}
