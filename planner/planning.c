#include "planner/planning.h"

#include <math.h>
#include <stdlib.h>

#include "codegen/transform/transform.h"
#include "planner/search.h"
#include "runtime/cpu.h"
#include "runtime/error.h"
#include "runtime/pool.h"

typedef struct {
    Request request;
    ProblemReader *read;
    const void *spec;
    Planned *planned;
} Job;

static void destroy_planned(Compiled *compiled) {
    Planned *planned = (Planned *)compiled;
    kernel_release(&compiled->kernel);
    arena_free(&planned->arena);
    free(planned);
}

static fftc_status check_options(const fftc_options *options) {
    if ((unsigned)options->effort > FFTC_PATIENT)
        return report(FFTC_ERROR_ARGUMENT, "there is no effort %d", (int)options->effort);
    if (!(options->time_limit >= 0))
        return report(FFTC_ERROR_ARGUMENT, "the time limit must be 0 (none) or more seconds");
    if (options->algorithm && options->plan_text)
        return report(FFTC_ERROR_ARGUMENT,
                      "give an algorithm or a plan, not both: a plan names its own rules");
    return check_reserved(options->reserved, sizeof options->reserved, "fftc_options");
}

static void compile(Arena *scratch, void *context) {
    const Job *job = context;
    const Request *request = &job->request;
    Compiled *compiled = &job->planned->compiled;
    fftc_plan_info *info = &compiled->info;
    const Program *program = lower_problem(scratch, request->problem, job->planned->plan, info->isa,
                                           info->threads, false);
    load_program(scratch, program, info->route, request->options.perf_map ? info->text : NULL,
                 &compiled->kernel);
    const Operations counts = count_operations(program);
    info->additions = counts.additions;
    info->multiplications = counts.multiplications;
    info->fused = counts.fused;
    info->shuffles = counts.shuffles;
    info->work_bytes = total_work_bytes(&compiled->kernel, info->threads);
    info->table_bytes = program->table_bytes;
    info->code_bytes = compiled->kernel.code_bytes;
}

static void choose_plan(Arena *arena, void *context) {
    Job *job = context;
    Request *request = &job->request;
    const fftc_options *options = &request->options;
    Planned *planned = job->planned;
    Compiled *compiled = &planned->compiled;
    const Problem *problem = planned->problem = request->problem = job->read(arena, job->spec);
    request->description = problem->family->describe(arena, problem);
    request->route = choose_route(arena, options->isa, options->route);

    Choice choice = {.text = options->plan_text, .chosen_by = FFTC_CHOSEN_BY_CALLER};
    if (!choice.text) choice = search_for_plan(arena, request);
    planned->plan = plan_parse(arena, choice.text);

    compiled->is_block = !problem->streams;
    compiled->split_in = problem->split_in;
    compiled->split_out = problem->split_out;
    compiled->allows_in_place = problem->allows_in_place;
    compiled->candidates = choice.candidates;
    compiled->info = (fftc_plan_info){.problem = plan_node_text(arena, request->description, false),
                                      .text = plan_text(arena, planned->plan, false),
                                      .tree = plan_text(arena, planned->plan, true),
                                      .type = problem->type,
                                      .isa = request->route.isa,
                                      .route = request->route.route,
                                      .chosen_by = choice.chosen_by,
                                      .threads = plan_threads(planned->plan, options->threads),
                                      .in_scalars = (size_t)problem->in.count,
                                      .out_scalars = (size_t)problem->out.count,
                                      .candidate_count = choice.candidate_count};
}

fftc_status plan_problem(fftc_plan **plan, ProblemReader *read, const void *spec,
                         const fftc_options *options) {
    if (plan) *plan = NULL;
    if (!plan || !spec)
        return report(FFTC_ERROR_ARGUMENT, "planning needs a spec and a place for the plan");
    Job job = {
        .request = {.options = options ? *options : (fftc_options){0}, .start = clock_seconds()},
        .read = read,
        .spec = spec};
    options = &job.request.options;
    if (options->threads > MAX_THREADS) job.request.options.threads = MAX_THREADS;
    fftc_status status = check_options(options);
    if (status) return status;
    job.planned = calloc(1, sizeof *job.planned);
    if (!job.planned) return report(FFTC_ERROR_MEMORY, "out of memory for a plan");
    Compiled *compiled = &job.planned->compiled;
    compiled->references = 1;
    compiled->destroy = destroy_planned;

    Arena scratch = {0};
    status = arena_try(&job.planned->arena, choose_plan, &job);
    if (!status) status = arena_try(&scratch, compile, &job);
    arena_free(&scratch);
    if (!status)
        status = plan_handle_new(plan, compiled,
                                 (Threads){0, options->parallel_for, options->parallel_context});
    if (!status) (*plan)->info.planning_seconds = clock_seconds() - job.request.start;
    compiled_release(compiled);
    return status;
}

fftc_status fftc_plan_transform(fftc_plan **plan, const fftc_transform_spec *spec,
                                const fftc_options *options) {
    return plan_problem(plan, transform_problem, spec, options);
}
