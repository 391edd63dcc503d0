/* A shared core runs slow for a while and then fast, so neither the mean nor the best of a
 * candidate's times is safe. Rounds alternate between the candidates, each round is rescaled by
 * its own pace, and a candidate's time is its median. Clear losers drop out early. */
#include "planner/race.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/base/number.h"
#include "runtime/memory.h"
#include "runtime/os/os.h"

static const double BATCH_SECONDS = 10e-6;     /* long beside reading the clock */
static const double LONG_SECONDS = 2e-3;       /* a call that averages out most noise by itself */
static const double VERY_LONG_SECONDS = 20e-3; /* one whose rounds the caller would wait for */
static const double CLOCK_TICK = 1e-9;
static const double DROP_RATIO = 1.12; /* slower by this much, a runner is not just unlucky */
static const size_t HELD_TABLE_BYTES = (size_t)256 << 20; /* a larger runner is timed alone */

/* Samples that the best runner needs before others drop out: a short call's must outvote a spike.
 */
enum { SHORT_SAMPLES_TO_DROP = 3, LONG_SAMPLES_TO_DROP = 2 };

double race_seconds_left(const Race *race) {
    const double step = fmax(race->slowest_entry, race->request->build_seconds);
    return race->request->deadline - clock_seconds() - RESERVED_BUILDS * step;
}

static void release_runner(Runner *runner) {
    trial_free(runner->trial);
    runner->trial = NULL;
    kernel_release(&runner->kernel);
    free(runner->text);
    runner->text = NULL;
}

void race_release(Race *race) {
    for (int i = 0; i < 4; i++) free(race->arrays[i]);
    free(race->work);
    release_runner(&race->leader);
}

/* Zeros stay zeros however often they are transformed, and take as long as any other numbers.
 * The arrays are on ordinary pages, as a caller's are. */
static void prepare_arrays(Arena *arena, Race *race, size_t work_bytes) {
    const Problem *problem = race->request->problem;
    const size_t scalars = (size_t)(problem->in.count + problem->out.count),
                 size = problem->type == FFTC_F32 ? 4 : 8;
    for (int i = 0; i < (problem->split_in || problem->split_out ? 4 : 2); i++) {
        if (race->arrays[i] || (problem->prefers_in_place && i % 2)) continue;
        const size_t own = (size_t)(i % 2 ? problem->out.count : problem->in.count);
        const size_t shared = problem->in.lowest || problem->out.lowest
                                  ? scalars
                                  : (size_t)greater(problem->in.count, problem->out.count);
        const size_t bytes = size * (problem->prefers_in_place ? shared : own);
        race->arrays[i] = alloc_aligned(bytes, PAGE_BYTES);
        if (!race->arrays[i])
            fail(arena, FFTC_ERROR_MEMORY,
                 "out of memory for %zu bytes to time plans on; the effort 'estimate' needs none",
                 bytes);
        memset(race->arrays[i], 0, bytes);
    }
    if (work_bytes <= race->work_bytes) return;
    free(race->work);
    const size_t ample = work_bytes + work_bytes / 8; /* the next plan often needs a little more */
    race->work = alloc_huge(ample);
    race->work_bytes = race->work ? ample : 0;
    if (!race->work)
        fail(arena, FFTC_ERROR_MEMORY, "out of memory for a work area of %zu bytes", work_bytes);
    memset(race->work, 0, race->work_bytes);
}

static void *array_start(const Race *race, int which) {
    const Problem *problem = race->request->problem;
    const int64_t in = problem->in.lowest, out = problem->out.lowest;
    const int64_t lowest = problem->prefers_in_place ? lesser(in, out) : which % 2 ? out : in;
    char *array = race->arrays[problem->prefers_in_place ? which & 2 : which];
    return array ? array - lowest * (problem->type == FFTC_F32 ? 4 : 8) : NULL;
}

static double time_batch(const Race *race, const Runner *runner, long calls) {
    if (runner->trial) return trial_seconds(runner->trial, calls);
    const fftc_options *options = &race->request->options;
    const Threads threads = {runner->threads, options->parallel_for, options->parallel_context};
    const RoutineExtras extras = {.in_imag = array_start(race, 2),
                                  .out_imag = array_start(race, 3)};
    const Kernel *kernel = &runner->kernel;
    void *in = array_start(race, 0), *out = array_start(race, 1);
    const bool direct = kernel->routine_count == 1 && runner->threads == 1;
    const double start = clock_seconds();
    for (long call = 0; call < calls; call++) {
        if (direct)
            kernel->routines->code(in, out, race->work, kernel->tables, &extras);
        else
            run_kernel(kernel, &threads, in, out, race->work, extras);
    }
    return (clock_seconds() - start) / (double)calls;
}

static double next_batch(const Race *race, const Runner *runner) {
    if (runner->seconds < LONG_SECONDS) time_batch(race, runner, 1); /* warms the caches */
    return time_batch(race, runner, (long)(BATCH_SECONDS / fmax(runner->seconds, CLOCK_TICK)) + 1);
}

/* The first call runs cold, which matters unless it is long. */
static void start_timing(const Race *race, Runner *runner) {
    runner->seconds = runner->samples[0] = time_batch(race, runner, 1);
    runner->sample_count = runner->seconds >= LONG_SECONDS;
    if (!runner->sample_count) runner->seconds = time_batch(race, runner, 1);
}

/* Adds a value to a sorted list, and returns the lower median. */
static double median_with(double *sorted, int *count, double value) {
    int at = (*count)++;
    for (; at && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
    sorted[at] = value;
    return sorted[(*count - 1) / 2];
}

static void run_round(const Race *race, Runner *runners, int count, double bar) {
    double times[MAX_RUNNERS] = {0}, ratios[MAX_RUNNERS], pace = 1;
    int ratio_count = 0;
    for (int i = 0; i < count && race_seconds_left(race) > 0; i++) {
        /* The first is the one to beat, so it always runs. */
        if (!runners[i].kernel.routines || (i && runners[i].seconds > bar)) continue;
        times[i] = next_batch(race, &runners[i]);
        if (runners[i].sample_count)
            pace = median_with(ratios, &ratio_count, times[i] / runners[i].seconds);
    }
    for (int i = 0; i < count; i++)
        if (times[i] > 0)
            runners[i].seconds =
                median_with(runners[i].samples, &runners[i].sample_count, times[i] / pace);
}

typedef struct {
    Race *race;
    Runner *runner;
    const char *text;
} Entrant;

/* Returns the bytes of its tables. */
static size_t load_draft(Arena *arena, const Request *request, const Plan *plan, Runner *runner) {
    const Isa *isa = request->route.isa;
    if (request->prebuilt)
        return request->prebuilt
            ->assemble(arena, request->problem, plan, isa, runner->threads, true, &runner->kernel)
            .table_bytes;
    /* Where the compiler route was asked for, the encoder's code for a plan is a quick stand-in. */
    const fftc_route route =
        isa->encoder ? choose_route(arena, isa->id, FFTC_ROUTE_AUTO).route : request->route.route;
    const Program *program =
        lower_problem(arena, request->problem, plan, isa, runner->threads, true);
    load_program(arena, program, route, NULL, &runner->kernel);
    return program->table_bytes;
}

static void enter(Arena *arena, void *context) {
    const Entrant *entrant = context;
    const Request *request = entrant->race->request;
    Runner *runner = entrant->runner;
    const Plan *plan = plan_parse(arena, entrant->text);
    runner->threads = plan_threads(plan, request->options.threads);
    const size_t table_bytes = load_draft(arena, request, plan, runner);
    if (runner->kernel.streaming)
        runner->trial = trial_new(arena, &runner->kernel);
    else
        prepare_arrays(arena, entrant->race, total_work_bytes(&runner->kernel, runner->threads));
    start_timing(entrant->race, runner);
    if (table_bytes > HELD_TABLE_BYTES)
        kernel_release(&runner->kernel);
    else
        runner->text = strdup(entrant->text);
}

static fftc_status enter_all(Race *race, const char *const *texts, int count, Runner *runners) {
    const fftc_options *options = &race->request->options;
    race->total += (size_t)count;
    for (int i = 0; i < count && race_seconds_left(race) > 0; i++) {
        if (race->leader.text && !strcmp(race->leader.text, texts[i])) {
            runners[i] = race->leader;
            start_timing(race, &runners[i]); /* an old time would be unfair */
            race->leader = (Runner){0};
        } else {
            Arena arena = {0};
            const double start = clock_seconds();
            const fftc_status status =
                arena_try(&arena, enter, &(Entrant){race, &runners[i], texts[i]});
            arena_free(&arena);
            race->slowest_entry = fmax(race->slowest_entry, clock_seconds() - start);
            if (status) release_runner(&runners[i]);
            if (status && !is_refusal(status)) return status;
        }
        if (options->progress)
            options->progress(options->progress_context, ++race->done, race->total);
    }
    return FFTC_OK;
}

static Runner *fastest(Runner *runners, int count) {
    Runner *best = NULL;
    for (int i = 0; i < count; i++)
        if (runners[i].seconds > 0 && (!best || runners[i].seconds < best->seconds))
            best = &runners[i];
    return best;
}

/* The best so far may only have been lucky, so the bar is set by the second best. */
static double slowest_to_keep(const Runner *runners, int count) {
    double sorted[MAX_RUNNERS];
    int timed = 0;
    for (int i = 0; i < count; i++)
        if (runners[i].seconds > 0) median_with(sorted, &timed, runners[i].seconds);
    return timed > 1 ? DROP_RATIO * sorted[1] : 0;
}

static int round_count(const Race *race, double seconds) {
    const int rounds = seconds < LONG_SECONDS        ? SHORT_ROUNDS
                       : seconds < VERY_LONG_SECONDS ? LONG_ROUNDS
                                                     : VERY_LONG_ROUNDS;
    return race->request->options.effort == FFTC_PATIENT ? PATIENT_FACTOR * rounds : rounds;
}

fftc_status run_race(Race *race, const char *const *texts, int count, double *seconds) {
    Runner runners[MAX_RUNNERS] = {0};
    const fftc_status status = enter_all(race, texts, count, runners);
    Runner *best = status ? NULL : fastest(runners, count);
    for (int round = 0; best && round < round_count(race, best->seconds); round++) {
        const bool settled =
            best->sample_count >=
            (best->seconds < LONG_SECONDS ? SHORT_SAMPLES_TO_DROP : LONG_SAMPLES_TO_DROP);
        run_round(race, runners, count, settled ? slowest_to_keep(runners, count) : INFINITY);
        best = fastest(runners, count);
    }
    release_runner(&race->leader);
    for (int i = 0; i < count; i++) {
        seconds[i] = runners[i].seconds;
        if (&runners[i] == best)
            race->leader = *best;
        else
            release_runner(&runners[i]);
    }
    return status;
}
