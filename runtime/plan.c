#include "runtime/plan.h"

#include <errno.h>
#include <stdlib.h>

#include "fftc/transform.h"
#include "runtime/error.h"
#include "runtime/memory.h"
#include "runtime/os/os.h"

enum { STACK_WORK_BYTES = 16 << 10 };

void compiled_release(Compiled *compiled) {
    if (compiled && atomic_fetch_sub(&compiled->references, 1) == 1) compiled->destroy(compiled);
}

/* Null if memory is short. */
static WorkArea *work_area_new(size_t bytes, bool taken) {
    void *memory = alloc_huge(bytes);
    WorkArea *area = memory ? malloc(sizeof *area) : NULL;
    if (area)
        *area = (WorkArea){.memory = memory, .taken = taken};
    else
        free(memory);
    return area;
}

static void work_areas_free(WorkArea *area) {
    for (WorkArea *next; area; area = next) {
        next = area->next;
        free(area->memory);
        free(area);
    }
}

fftc_status plan_handle_new(fftc_plan **plan, Compiled *compiled, Threads threads) {
    const Kernel *kernel = &compiled->kernel;
    const bool runs = compiled->is_block && kernel->routines;
    const size_t work_bytes = compiled->info.work_bytes;
    const bool needs_area = runs && work_bytes > STACK_WORK_BYTES;
    WorkArea *work = needs_area ? work_area_new(work_bytes, false) : NULL;
    *plan = work || !needs_area ? malloc(sizeof **plan) : NULL;
    if (!*plan) {
        work_areas_free(work);
        return report(FFTC_ERROR_MEMORY, "out of memory for a work area of %zu bytes", work_bytes);
    }
    const bool direct = runs && kernel->routine_count == 1 && !kernel->routines->iterations &&
                        !compiled->split_in && !compiled->split_out;
    atomic_fetch_add(&compiled->references, 1);
    threads.count = compiled->info.threads;
    **plan = (fftc_plan){direct ? kernel->routines->code : NULL,
                         kernel->tables,
                         compiled->allows_in_place,
                         compiled,
                         threads,
                         work,
                         compiled->info};
    return FFTC_OK;
}

void fftc_plan_free(fftc_plan *plan) {
    if (!plan) return;
    compiled_release(plan->compiled);
    work_areas_free(plan->work);
    free(plan);
}

fftc_status fftc_plan_copy(fftc_plan **copy, const fftc_plan *plan) {
    if (copy) *copy = NULL;
    if (!copy || !plan)
        return report(FFTC_ERROR_ARGUMENT, "fftc_plan_copy needs a plan and a place for the copy");
    const fftc_status status = plan_handle_new(copy, plan->compiled, plan->threads);
    if (*copy) (*copy)->info = plan->info;
    return status;
}

const fftc_plan_info *fftc_plan_describe(const fftc_plan *plan) {
    return plan ? &plan->info : NULL;
}

const fftc_candidate *fftc_plan_candidate(const fftc_plan *plan, size_t index) {
    return plan && index < plan->info.candidate_count ? &plan->compiled->candidates[index] : NULL;
}

typedef struct {
    const Kernel *kernel;
    const LoadedRoutine *routine;
    const void *in;
    void *out, *work;
    RoutineExtras extras;
    int64_t shares;
} Call;

static void run_share(void *argument, size_t share) {
    const Call *call = argument;
    const int64_t each = call->routine->iterations / call->shares,
                  spare = call->routine->iterations % call->shares;
    const int64_t index = (int64_t)share;
    RoutineExtras extras = call->extras;
    if (call->kernel->local_bytes)
        extras.local = (char *)call->work + total_work_bytes(call->kernel, (unsigned)share);
    extras.first = each * index + (index < spare ? index : spare);
    extras.last = extras.first + each + (index < spare);
    call->routine->code(call->in, call->out, call->work, call->kernel->tables, &extras);
}

void run_kernel(const Kernel *kernel, const Threads *threads, const void *in, void *out, void *work,
                RoutineExtras extras) {
    for (int i = 0; i < kernel->routine_count; i++) {
        const LoadedRoutine *routine = &kernel->routines[i];
        extras.routine = i;
        Call call = {kernel,
                     routine,
                     in,
                     out,
                     work,
                     extras,
                     routine->iterations < threads->count ? routine->iterations : threads->count};
        if (call.shares > 1) {
            (threads->parallel_for ? threads->parallel_for : pool_parallel_for)(
                threads->context, run_share, &call, (size_t)call.shares);
        } else {
            call.shares = 1;
            run_share(&call, 0);
        }
    }
}

static void run(const fftc_plan *plan, const void *in, void *out, void *work,
                const RoutineExtras *extras) {
    if (plan->direct)
        plan->direct(in, out, work, plan->tables, NULL);
    else
        run_kernel(&plan->compiled->kernel, &plan->threads, in, out, work, *extras);
}

static __attribute__((noinline)) fftc_status run_on_stack(const fftc_plan *plan, const void *in,
                                                          void *out, const RoutineExtras *extras) {
    _Alignas(CACHE_LINE) char work[STACK_WORK_BYTES];
    run(plan, in, out, work, extras);
    return FFTC_OK;
}

static bool take(WorkArea *area) {
    return !atomic_exchange_explicit(&area->taken, true, memory_order_acquire);
}

/* The area that this thread had last, or any that is free, or a new one; null if memory is short.
 */
static WorkArea *borrow_work_area(const fftc_plan *plan, const void *thread) {
    for (WorkArea *area = plan->work; area; area = area->next)
        if (area->last_user == thread && take(area)) return area;
    for (WorkArea *area = plan->work; area; area = area->next)
        if (take(area)) return area;
    WorkArea *added = work_area_new(plan->info.work_bytes, true), *next = NULL;
    while (added && !atomic_compare_exchange_weak(&plan->work->next, &next, added))
        added->next = next;
    return added;
}

static fftc_status run_with_own_work(const fftc_plan *plan, const void *in, void *out,
                                     const RoutineExtras *extras) {
    if (!plan->work) return run_on_stack(plan, in, out, extras);
    const void *thread = &errno; /* each thread has its own */
    WorkArea *area = borrow_work_area(plan, thread);
    if (!area)
        return report(FFTC_ERROR_MEMORY, "out of memory for a second work area of %zu bytes",
                      plan->info.work_bytes);
    atomic_store_explicit(&area->last_user, thread, memory_order_relaxed);
    run(plan, in, out, area->memory, extras);
    atomic_store_explicit(&area->taken, false, memory_order_release);
    return FFTC_OK;
}

static const char *objection(const fftc_plan *plan, const void *in, const void *out,
                             const void *work, const RoutineExtras *extras) {
    if (!plan || !in || !out) return "the plan, the input or the output is null";
    const Compiled *compiled = plan->compiled;
    if (!compiled->is_block) return "this plan runs as a stream, not through fftc_execute";
    if (!compiled->kernel.routines) return "the plan's route is 'none', so it has no code to run";
    if ((compiled->split_in && !extras->in_imag) || (compiled->split_out && !extras->out_imag))
        return "a split plan needs its imaginary arrays; use fftc_execute_split";
    if (!compiled->split_in && !compiled->split_out && (extras->in_imag || extras->out_imag))
        return "the plan is not for split arrays; use fftc_execute";
    if (in == out && !compiled->allows_in_place)
        return "the plan cannot run in place; plan it with FFTC_IN_PLACE";
    return (uintptr_t)work % CACHE_LINE ? "the work area must be aligned to 64 bytes" : NULL;
}

fftc_status fftc_execute_split(const fftc_plan *plan, const void *in_real, const void *in_imag,
                               void *out_real, void *out_imag, void *work) {
    const RoutineExtras extras = {.in_imag = in_imag, .out_imag = out_imag};
    const char *reason = objection(plan, in_real, out_real, work, &extras);
    if (reason) return report(FFTC_ERROR_ARGUMENT, "%s", reason);
    if (!work) return run_with_own_work(plan, in_real, out_real, &extras);
    run(plan, in_real, out_real, work, &extras);
    return FFTC_OK;
}

fftc_status fftc_execute_with(const fftc_plan *plan, const void *in, void *out, void *work) {
    return fftc_execute_split(plan, in, NULL, out, NULL, work);
}

/* Short transforms take a few nanoseconds, so the usual case makes no further call but their own.
 */
fftc_status fftc_execute(const fftc_plan *plan, const void *in, void *out) {
    if (__builtin_expect(
            !plan || !plan->direct || !in || !out || (in == out && !plan->allows_in_place), 0))
        return fftc_execute_with(plan, in, out, NULL);
    if (__builtin_expect(plan->info.work_bytes != 0, 0))
        return run_with_own_work(plan, in, out, NULL);
    plan->direct(in, out, NULL, plan->tables, NULL);
    return FFTC_OK;
}
