/* A plan at run time. */
#ifndef FFTC_RUNTIME_PLAN_H
#define FFTC_RUNTIME_PLAN_H

#include <stdatomic.h>

#include "fftc/core.h"
#include "runtime/kernel.h"

/* What all handles of one plan share. The planner extends it. */
typedef struct Compiled {
    atomic_int references;
    void (*destroy)(struct Compiled *self);
    Kernel kernel;
    bool is_block; /* runs through fftc_execute, and not as a stream */
    bool split_in, split_out, allows_in_place;
    fftc_plan_info info;
    const fftc_candidate *candidates;
} Compiled;

void compiled_release(Compiled *compiled);

typedef struct {
    unsigned count;
    fftc_parallel_for *parallel_for;
    void *context;
} Threads;

/* Lent to one execution at a time. A plan's list of them only grows, so it needs no lock. */
typedef struct WorkArea {
    void *memory;
    atomic_bool taken;
    const void *_Atomic last_user; /* the thread whose cache holds it */
    struct WorkArea *_Atomic next;
} WorkArea;

struct fftc_plan {
    RoutineCode *direct; /* set when executing is this one call, with no extras */
    const void *tables;
    bool allows_in_place;
    Compiled *compiled;
    Threads threads;
    WorkArea *work; /* null if it fits on the stack */
    fftc_plan_info info;
};

/* Makes a handle with a reference of its own. */
fftc_status plan_handle_new(fftc_plan **plan, Compiled *compiled, Threads threads);

/* Runs all routines in order. `work` holds the shared area, then each thread's. */
void run_kernel(const Kernel *kernel, const Threads *threads, const void *in, void *out, void *work,
                RoutineExtras extras);

static inline size_t total_work_bytes(const Kernel *kernel, unsigned threads) {
    const uint64_t bytes = kernel->work_bytes + (uint64_t)threads * kernel->local_bytes;
    return bytes < PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX; /* which no allocation grants */
}

#endif
