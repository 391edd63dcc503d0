/* FFTW's process-wide settings, and how they and the flags become fftc's planning options. */
#include "plan.h"

#include <stdlib.h>

static _Atomic double time_limit = FFTW_NO_TIMELIMIT;
static _Thread_local double thread_time_limit;
static thread_settings threads = {.count = 1};

/* A program that names one of these gets a copy of the size that FFTW's had when it was linked,
 * so they are kept as short as FFTW's. */
const char FFTW(version)[] = "fftw-3.3.11-fftc";
const char FFTW(cc)[] = "fftc";
const char FFTW(codelet_optim)[] = "";

thread_settings *FFTW(fftc_thread_settings)(void) { return &threads; }

void FFTW(set_timelimit)(double seconds) { time_limit = seconds; }

double FFTW(fftc_time_limit)(void) { return time_limit; }

void FFTW(fftc_set_thread_time_limit)(double seconds) { thread_time_limit = seconds; }

void FFTW(cleanup)(void) {
    fftc_wisdom_forget();
    time_limit = FFTW_NO_TIMELIMIT;
    threads.count = 1;
}

typedef struct {
    void (*run)(void *argument, size_t index);
    void *argument;
    size_t index;
} host_job;

enum { JOBS_AT_ONCE = 128 };

static void *run_host_job(char *job) {
    const host_job *own = (const host_job *)(void *)job;
    own->run(own->argument, own->index);
    return NULL;
}

/* fftc's parallel-for on the host's loop. As in FFTW, the loop is the one set at execution. */
static void run_on_host_loop(void *context, void (*run)(void *argument, size_t index),
                             void *argument, size_t count) {
    const thread_settings *host = context;
    parallel_loop *const loop = host->loop;
    for (size_t index = 0; index < count;) {
        host_job jobs[JOBS_AT_ONCE];
        int used = 0;
        while (used < JOBS_AT_ONCE && index < count)
            jobs[used++] = (host_job){run, argument, index++};
        if (loop)
            loop(run_host_job, (char *)jobs, sizeof *jobs, used, host->context);
        else
            for (int i = 0; i < used; i++) run_host_job((char *)&jobs[i]);
    }
}

static bool is_set(const char *variable) {
    const char *value = secure_getenv(variable);
    return value && *value;
}

void explain_refusal(fftc_status status) {
    if (status != FFTC_ERROR_NO_WISDOM && (is_set("FFTC_EFFORT") || is_set("FFTC_ROUTE")))
        (void)fprintf(stderr, "fftc: %s\n", fftc_error_message());
}

fftc_options current_options(unsigned flags) {
    const double limit = thread_time_limit > 0 ? thread_time_limit : time_limit;
    fftc_options options = {
        .effort = flags & (FFTW_PATIENT | FFTW_EXHAUSTIVE) ? FFTC_PATIENT : FFTC_MEASURE,
        .time_limit = limit > 0 ? limit : 0,
        .wisdom_only = flags & FFTW_WISDOM_ONLY,
        .threads = (unsigned)threads.count,
        .record_estimates = 1,
    };
    /* The library reads FFTC_EFFORT in place of this effort. */
    if (flags & FFTW_ESTIMATE || (limit == 0 && !options.wisdom_only) || is_set("FFTC_EFFORT"))
        options.effort = FFTC_ADAPTIVE;
    if (threads.loop) {
        options.parallel_for = run_on_host_loop;
        options.parallel_context = &threads;
    }
    return options;
}
