#include "codegen/problem.h"

#include <string.h>

#include "runtime/os/os.h"

Array caller_array(const Problem *problem, Direction direction, bool real) {
    const bool in = direction == LOAD, split = in ? problem->split_in : problem->split_out;
    const Buffer buffer = in ? BUFFER_IN : BUFFER_OUT;
    return (Array){.buffer = buffer,
                   .imag_buffer = !split ? buffer
                                  : in   ? BUFFER_IN_IMAG
                                         : BUFFER_OUT_IMAG,
                   .region = in && !problem->allows_in_place ? REGION_READ_ONLY : REGION_OUT,
                   .stride = real || split ? 1 : 2,
                   .imag_offset = !split,
                   .real = real};
}

unsigned plan_threads(const Plan *plan, unsigned allowed) {
    if (strcmp(plan->rule, "threads") != 0 || plan->size < 2 || allowed < 2) return 1;
    return plan->size < allowed ? (unsigned)plan->size : allowed;
}

const Plan *under_threads(Arena *arena, const Plan *plan) {
    if (strcmp(plan->rule, "threads") != 0) return plan;
    if (plan->size < 1 || plan->size > MAX_THREADS)
        plan_refuse(arena, plan, formatted(arena, "needs 1 to %d threads", MAX_THREADS));
    plan_expect(arena, plan, plan->size, 1, "");
    return plan->children;
}

Program *lower_problem(Arena *arena, const Problem *problem, const Plan *plan, const Isa *isa,
                       unsigned threads, bool draft) {
    Lowering *low = lowering_new(arena, (Target){isa, problem->type});
    low->program->draft = draft;
    low->threaded = plan_threads(plan, threads) > 1;
    problem->family->lower(low, problem, under_threads(arena, plan));
    return low->program;
}
