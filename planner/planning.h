/* From a problem to a plan that runs: what every family's public planning call goes through. */
#ifndef FFTC_PLANNER_PLANNING_H
#define FFTC_PLANNER_PLANNING_H

#include "codegen/loaders/jit.h"
#include "codegen/problem.h"
#include "runtime/plan.h"

/* Checks a public spec and copies what it needs into the arena. */
typedef const Problem *ProblemReader(Arena *arena, const void *spec);

fftc_status plan_problem(fftc_plan **plan, ProblemReader *read, const void *spec,
                         const fftc_options *options);

fftc_status check_options(const fftc_options *options);

/* A Compiled that remembers where it came from, so that any stage can be made again. */
typedef struct {
    Compiled compiled;
    Arena arena;
    const Problem *problem;
    const Plan *plan;
} Planned;

static inline const Planned *planned_of(const fftc_plan *plan) {
    return (const Planned *)plan->compiled;
}

/* Whether the plan was at fault in a failure to build it, so that another may do. */
static inline bool is_refusal(fftc_status status) {
    return status == FFTC_ERROR_LIMIT || status == FFTC_ERROR_FORMAT;
}

/* A race stops while there is time to build two plans: one more candidate, and the winner. */
enum { RESERVED_BUILDS = 2 };

/* One planning call. */
typedef struct {
    const Problem *problem;
    const Plan *description;
    fftc_options options;
    Route route;
    const Prebuilt *prebuilt; /* null if the plan is to be compiled */
    double start, deadline;   /* on the clock; the search must end by the second */
    double build_seconds;     /* that the model's plan took, if it has been built */
} Request;

#endif
