#include "planner/planning.h"

#include <fenv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "planner/cache.h"
#include "planner/policy.h"
#include "planner/prebuilt.h"
#include "planner/search.h"
#include "planner/wisdom.h"
#include "runtime/error.h"
#include "runtime/os/os.h"

/* A race begins with a search like the estimate's, and needs two candidates to learn anything. So
 * it takes at least this many times as long as the estimate. */
static const double LEAST_RACE = 2;

typedef struct {
    Request request;
    ProblemReader *read;
    const void *spec;
    Planned *planned;
    const char *key; /* in wisdom; null when that and the cache are left out */
    Choice choice;
    Compiled *shared; /* from the cache, in place of `planned` */
} Job;

static void destroy_planned(Compiled *compiled) {
    Planned *planned = (Planned *)compiled;
    kernel_release(&compiled->kernel);
    arena_free(&planned->arena);
    free(planned);
}

fftc_status check_options(const fftc_options *options) {
    if ((unsigned)options->effort > FFTC_ADAPTIVE)
        return report(FFTC_ERROR_ARGUMENT, "there is no effort %d", (int)options->effort);
    if (!(options->time_limit >= 0))
        return report(FFTC_ERROR_ARGUMENT, "the time limit must be 0 (none) or more seconds");
    if (options->algorithm && options->plan_text)
        return report(FFTC_ERROR_ARGUMENT,
                      "give an algorithm or a plan, not both: a plan names its own rules");
    if (options->algorithm && strpbrk(options->algorithm, "\r\n"))
        return report(FFTC_ERROR_ARGUMENT, "an algorithm's name has no line break in it");
    if (options->record_estimates > 1)
        return report(FFTC_ERROR_ARGUMENT, "record_estimates must be 0 or 1");
    return check_reserved(options->reserved, sizeof options->reserved, "fftc_options");
}

static Assembled compile(Arena *scratch, const Job *job) {
    const Request *request = &job->request;
    Compiled *compiled = &job->planned->compiled;
    const fftc_plan_info *info = &compiled->info;
    Program *program = lower_problem(scratch, request->problem, job->planned->plan,
                                     request->route.isa, info->threads, false);
    if (info->route == FFTC_ROUTE_ENCODED) program->run_helper = run_encoded_once;
    program->hurried = job->choice.chosen_by == FFTC_CHOSEN_BY_MODEL;
    load_program(scratch, program, info->route, request->options.perf_map ? info->text : NULL,
                 &compiled->kernel);
    return (Assembled){count_operations(program), program->table_bytes};
}

static void load(Arena *scratch, void *context) {
    const Job *job = context;
    const Request *request = &job->request;
    Compiled *compiled = &job->planned->compiled;
    fftc_plan_info *info = &compiled->info;
    const Assembled made = info->route == FFTC_ROUTE_PREBUILT
                               ? request->prebuilt->assemble(
                                     scratch, request->problem, job->planned->plan,
                                     request->route.isa, info->threads, false, &compiled->kernel)
                               : compile(scratch, job);
    info->additions = made.operations.additions;
    info->multiplications = made.operations.multiplications;
    info->fused = made.operations.fused;
    info->shuffles = made.operations.shuffles;
    info->work_bytes = total_work_bytes(&compiled->kernel, info->threads);
    info->table_bytes = made.table_bytes;
    info->code_bytes = compiled->kernel.code_bytes;
}

static void read_problem(Arena *arena, Job *job) {
    Request *request = &job->request;
    const Problem *problem = job->planned->problem = request->problem = job->read(arena, job->spec);
    request->description = problem->family->describe(arena, problem);

    Compiled *compiled = &job->planned->compiled;
    compiled->is_block = !problem->streams;
    compiled->split_in = problem->split_in;
    compiled->split_out = problem->split_out;
    compiled->allows_in_place = problem->allows_in_place;
    compiled->info = (fftc_plan_info){.problem = plan_node_text(arena, request->description, false),
                                      .type = problem->type,
                                      .in_scalars = (size_t)problem->in.count,
                                      .out_scalars = (size_t)problem->out.count};
}

static void follow(Job *job, Policy policy) {
    Request *request = &job->request;
    request->options.effort = policy.effort;
    request->route = policy.route;
    request->prebuilt = policy.prebuilt ? request->problem->family->prebuilt : NULL;
    job->planned->compiled.info.isa = policy.route.isa->id;
    job->planned->compiled.info.route = policy.route.route;
    job->key = request->options.ignore_wisdom ? NULL : policy.key;
}

static Choice search(Arena *arena, const Request *request, SearchGoal goal) {
    return (request->prebuilt ? search_prebuilt : search_for_plan)(arena, request, goal);
}

static void build_choice(Arena *arena, void *context) {
    Job *job = context;
    Planned *planned = job->planned;
    fftc_plan_info *info = &planned->compiled.info;
    planned->plan = plan_parse(arena, job->choice.text);
    info->text = plan_text(arena, planned->plan, false);
    info->tree = plan_text(arena, planned->plan, true);
    info->threads = plan_threads(planned->plan, job->request.options.threads);

    Arena scratch = {0};
    const fftc_status status = arena_try(&scratch, load, job);
    arena_free(&scratch);
    if (status) kernel_release(&planned->compiled.kernel);
    insist(arena, status);
}

/* Builds what a search chose. The model does not know every limit of the compiler, so if that plan
 * is past one, the cheapest that is not takes its place. */
static void build_searched(Arena *arena, Job *job) {
    fftc_status status = arena_try(arena, build_choice, job);
    if (is_refusal(status)) {
        const char *refused = job->choice.text;
        Request unhurried = job->request;
        unhurried.deadline = INFINITY;
        Choice *others = &job->choice;
        *others = search(arena, &unhurried, SEARCH_VARIED);
        for (; others->candidate_count; others->candidates++, others->candidate_count--) {
            others->text = others->candidates->text;
            if (strcmp(others->text, refused) != 0) status = arena_try(arena, build_choice, job);
            if (!is_refusal(status)) break;
        }
    }
    insist(arena, status);
}

static void estimate(Arena *arena, Job *job) {
    job->choice = search(arena, &job->request, SEARCH_BEST);
    const double start = clock_seconds();
    build_searched(arena, job);
    job->request.build_seconds = clock_seconds() - start;
}

/* Under a time limit the model's plan is built first. That gives a plan as soon as there can be
 * one, and shows how much of the time to keep for building a better one. */
static void time_candidates(Arena *arena, Job *job) {
    Request *request = &job->request;
    if (request->options.time_limit > 0) {
        estimate(arena, job);
        const double now = clock_seconds();
        if (request->deadline - now < LEAST_RACE * (now - request->start)) return;
    }
    const char *built = request->options.time_limit > 0 ? job->choice.text : "";
    job->choice = search(arena, request,
                         request->options.effort == FFTC_PATIENT ? SEARCH_PATIENT : SEARCH_MEASURE);
    if (!strcmp(job->choice.text, built)) return;
    kernel_release(&job->planned->compiled.kernel);
    build_searched(arena, job);
}

/* The cache goes by the plan, so it never contradicts wisdom. A null `text` stands for whatever
 * the model picks. Null when the cache is not to be used. */
static const char *cache_key(Arena *arena, const Job *job, const char *text) {
    if (!job->key || job->request.options.perf_map) return NULL;
    return formatted(arena, "%s\n%d%s%s", job->key, (int)job->request.route.route, text ? " " : "",
                     text ? text : "");
}

/* Finishes the plan that has been built, and caches it under `key` unless that is null. */
static void publish(Arena *arena, const Job *job, const char *key) {
    Compiled *compiled = &job->planned->compiled;
    fftc_plan_info *info = &compiled->info;
    compiled->candidates = job->choice.candidates;
    info->candidate_count = job->choice.candidate_count;
    if (key) cache_add(key, compiled, arena->bytes + info->table_bytes);
}

static void share_or_build(Arena *arena, void *context) {
    Job *job = context;
    const char *key = cache_key(arena, job, job->choice.text);
    job->shared = key ? cache_find(key) : NULL;
    if (job->shared) return;
    if (job->choice.text)
        build_choice(arena, job);
    else
        estimate(arena, job);
    publish(arena, job, key);
}

static void choose_and_build(Arena *arena, void *context) {
    Job *job = context;
    const Request *request = &job->request;
    const fftc_options *options = &request->options;
    if (options->plan_text) {
        job->choice = (Choice){.text = options->plan_text, .chosen_by = FFTC_CHOSEN_BY_CALLER};
        share_or_build(arena, job);
        return;
    }
    if (job->key) job->choice = wisdom_recall(arena, job->key, options);
    const bool recalled = job->choice.text;
    if (recalled) {
        const fftc_status status = arena_try(arena, share_or_build, job);
        if (!status) return;
        if (status == FFTC_ERROR_MEMORY || status == FFTC_ERROR_SYSTEM) insist(arena, status);
    }
    if (options->wisdom_only)
        fail(
            arena, FFTC_ERROR_NO_WISDOM,
            "there is no usable wisdom for this problem, CPU and effort; plan without wisdom_only");
    const bool estimates = options->effort == FFTC_ESTIMATE;
    if (request->route.route == FFTC_ROUTE_NONE || (estimates && !options->record_estimates)) {
        job->choice = (Choice){.chosen_by = FFTC_CHOSEN_BY_MODEL};
        share_or_build(arena, job);
        return;
    }
    (estimates ? estimate : time_candidates)(arena, job);
    publish(arena, job, cache_key(arena, job, job->choice.text));
    if (job->key) wisdom_learn(job->key, request, &job->choice, recalled);
}

/* Prebuilt codelets run only some of the plans that a caller or stored wisdom may hold. So where
 * the route was left to us, the others are compiled. */
static void read_and_plan(Arena *arena, void *context) {
    Job *job = context;
    read_problem(arena, job);
    const fftc_options asked = job->request.options;
    const Problem *problem = job->request.problem;
    const char *name = job->planned->compiled.info.problem;
    const Policy policy = problem->family->prebuilt
                              ? choose_policy(arena, &asked, name, problem->in.count)
                              : compiling_policy(arena, &asked, name);
    follow(job, policy);
    const fftc_status status = arena_try(arena, choose_and_build, job);
    const bool may_compile = policy.automatic && (asked.plan_text || asked.wisdom_only);
    if (!status || status == FFTC_ERROR_MEMORY || !may_compile) {
        insist(arena, status);
        return;
    }
    follow(job, compiling_policy(arena, &asked, name));
    choose_and_build(arena, job);
}

static fftc_status make_plan(fftc_plan **plan, ProblemReader *read, const void *spec,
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
    job.request.deadline =
        options->time_limit > 0 ? job.request.start + options->time_limit : INFINITY;
    job.planned = calloc(1, sizeof *job.planned);
    if (!job.planned) return report(FFTC_ERROR_MEMORY, "out of memory for a plan");
    Compiled *compiled = &job.planned->compiled;
    compiled->references = 1;
    compiled->destroy = destroy_planned;

    status = arena_try(&job.planned->arena, read_and_plan, &job);
    if (!status)
        status = plan_handle_new(plan, job.shared ? job.shared : compiled,
                                 (Threads){0, options->parallel_for, options->parallel_context});
    if (!status) {
        fftc_plan_info *info = &(*plan)->info;
        info->chosen_by = job.choice.chosen_by;
        if (info->chosen_by >= FFTC_CHOSEN_BY_WISDOM) info->candidate_count = 0;
        info->planning_seconds = clock_seconds() - job.request.start;
    }
    compiled_release(job.shared);
    compiled_release(compiled);
    return status;
}

/* The planner computes with infinities, and its tables must be rounded to nearest. So the host's
 * traps and rounding are set aside. */
fftc_status plan_problem(fftc_plan **plan, ProblemReader *read, const void *spec,
                         const fftc_options *options) {
    fenv_t hosts;
    (void)fegetenv(&hosts);
    (void)fesetenv(FE_DFL_ENV);
    const fftc_status status = make_plan(plan, read, spec, options);
    (void)fesetenv(&hosts);
    return status;
}
