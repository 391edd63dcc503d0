#include "command/planning.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "files/output.h"

/* Each list of choices is in the order of its enum. */
const Option planning_options[] = {
    {"type", OPTION_CHOICE, "f64|f32", "The type to compute in. Default: f64."},
    {"isa", OPTION_CHOICE, "native|portable|avx2|avx512|neon|generic",
     "The instruction set. Default: portable for gen, otherwise native."},
    {"effort", OPTION_CHOICE, "measure|estimate|patient|instant|adaptive",
     "Time the likeliest plans, trust the cost model, time many plans, compile nothing, or compile "
     "only a "
     "process's first few problems. Default: estimate for run, otherwise measure."},
    {"time-limit", OPTION_POSITIVE, "SECONDS", "Plan within this time, or as soon as can be."},
    {"algorithm", OPTION_TEXT, "RULE",
     "Force the top rule, such as radix2, radix4, split-radix, cooley-tukey, pfa, rader or "
     "chirp-z."},
    {"plan", OPTION_TEXTS, "TEXT",
     "Rebuild a printed plan and search nothing. bench takes several and compares them."},
    {"route", OPTION_CHOICE, "auto|encoded|portable|compiler|none|prebuilt",
     "Who makes the machine code: fftc itself, libtcc from portable C, the system compiler, "
     "nobody, or the library's own build."},
    {"small-code", OPTION_FLAG, NULL, "Favour small code and tables over speed."},
    {"no-wisdom", OPTION_FLAG, NULL, "Neither read nor write the wisdom file."},
    {0},
};

const Option execution_options[] = {
    {"threads", OPTION_COUNT, "N", "Use up to N threads where that is faster. Default: 1."},
    {"perf-map", OPTION_FLAG, NULL, "Name the compiled code in /tmp/perf-PID.map, for perf."},
    {0},
};

/* Quicker planning than this shows no progress line. */
static const double progress_delay_seconds = 0.25;

static struct {
    const char *wisdom_folder, *wisdom_path; /* null when no wisdom is kept */
    double start_seconds;
    bool progress_shown;
    fftc_status status; /* of the last planning call */
} planning;

fftc_type requested_type(const Request *request) {
    return (fftc_type)option_choice(request->arguments, "type", FFTC_F64);
}

const char *type_name(fftc_type type) { return type == FFTC_F32 ? "f32" : "f64"; }

bool succeeded(fftc_status status) {
    if (status == FFTC_OK) return true;
    if (status == FFTC_ERROR_ARGUMENT || status == FFTC_ERROR_LIMIT || status == FFTC_ERROR_FORMAT)
        return fail_usage("%s", fftc_error_message());
    return fail("%s", fftc_error_message());
}

static void show_progress(void *context, size_t done, size_t total) {
    (void)context;
    const double elapsed = seconds_now() - planning.start_seconds;
    if (elapsed < progress_delay_seconds) return;
    fprintf(stderr, "\rplanning: timed %zu of %zu candidates, %.1f s\033[K", done, total, elapsed);
    planning.progress_shown = true;
}

/* The XDG specification has a relative path in its variables ignored. */
static const char *cache_folder(void) {
    const char *cache = getenv("XDG_CACHE_HOME");
    if (cache && cache[0] == '/') return format_text("%s/fftc", cache);
    const char *home = getenv("HOME");
    return home && home[0] ? format_text("%s/.cache/fftc", home) : NULL;
}

/* Wisdom is only a cache, so trouble with it earns a note and stops nothing. */
static void load_wisdom(void) {
    planning.wisdom_folder = cache_folder();
    if (!planning.wisdom_folder) return;
    const char *path = format_text("%s/wisdom", planning.wisdom_folder);
    if (path && access(path, F_OK) == 0 && fftc_wisdom_load(path) != FFTC_OK)
        note("ignoring %s: %s; delete it to keep wisdom again", path, fftc_error_message());
    else
        planning.wisdom_path = path;
}

static void save_wisdom(void) {
    const char *cause = NULL;
    if (!make_folders(planning.wisdom_folder))
        cause = strerror(errno);
    else if (fftc_wisdom_save(planning.wisdom_path) != FFTC_OK)
        cause = fftc_error_message();
    if (cause) note("wisdom is not saved in %s: %s", planning.wisdom_folder, cause);
}

bool start_planning(const Request *request, fftc_effort effort, fftc_isa isa,
                    fftc_options *options) {
    const Arguments *arguments = request->arguments;
    const size_t threads = option_count(arguments, "threads", 1);
    *options = (fftc_options){
        .effort = (fftc_effort)option_choice(arguments, "effort", (int)effort),
        .isa = (fftc_isa)option_choice(arguments, "isa", (int)isa),
        .route = (fftc_route)option_choice(arguments, "route", FFTC_ROUTE_AUTO),
        .time_limit = option_number(arguments, "time-limit", 0),
        .algorithm = option_text(arguments, "algorithm", NULL),
        .plan_text = option_text(arguments, "plan", NULL),
        .small_code = option_given(arguments, "small-code"),
        .perf_map = option_given(arguments, "perf-map"),
        .threads = threads < UINT_MAX ? (unsigned)threads : UINT_MAX,
        .progress = isatty(STDERR_FILENO) ? show_progress : NULL,
    };
    if (options->plan_text && options->algorithm)
        return fail_usage("--plan already fixes the algorithm; leave out one of the two");
    if (!option_given(arguments, "no-wisdom") && !planning.wisdom_folder) load_wisdom();
    planning.start_seconds = seconds_now();
    return true;
}

static bool check_single_plan(const Request *request) {
    return !find_argument(request->arguments, "plan", 1) ||
           fail_usage("--plan is given twice; only bench compares plans");
}

bool start_run_planning(const Request *request, fftc_options *options) {
    return check_single_plan(request) &&
           start_planning(request, FFTC_ESTIMATE, FFTC_ISA_NATIVE, options);
}

bool times_plans(const fftc_options *options) {
    return options->effort == FFTC_MEASURE || options->effort == FFTC_PATIENT;
}

static void free_plan(void *plan) { fftc_plan_free(plan); }

bool end_planning(fftc_status status, bool timed) {
    if (planning.progress_shown) fputs("\r\033[K", stderr);
    planning.progress_shown = false;
    planning.status = status;
    if (!status && timed && planning.wisdom_path) save_wisdom();
    return succeeded(status);
}

bool planned(fftc_status status, fftc_plan *const *plan) {
    const bool timed = !status && fftc_plan_describe(*plan)->chosen_by == FFTC_CHOSEN_BY_TIMING;
    return end_planning(status, timed) && defer(free_plan, *plan);
}

/* Times of prebuilt codelets say nothing of generated code, so its candidates are compiled. */
static bool plan_by_compiling(const Request *request, fftc_options options, fftc_plan **plan) {
    for (options.route = FFTC_ROUTE_ENCODED; options.route <= FFTC_ROUTE_COMPILER;
         options.route++) {
        if (request->kernel->plan(request, &options, plan)) return true;
        if (planning.status != FFTC_ERROR_UNSUPPORTED) break;
    }
    return false;
}

bool plan_for_any_target(const Request *request, bool generates, fftc_plan **plan) {
    fftc_options options;
    if (!check_single_plan(request) ||
        !start_planning(request, FFTC_MEASURE, generates ? FFTC_ISA_PORTABLE : FFTC_ISA_NATIVE,
                        &options))
        return false;
    /* A picture of the candidates needs a search, which wisdom would spare. */
    options.ignore_wisdom = option_given(request->arguments, "plot");
    const bool wanted_timing = times_plans(&options) && !options.plan_text;
    const char *obstacle = "--route none loads no code";
    if (!fftc_isa_runs_here(options.isa)) {
        obstacle = format_text("this CPU cannot run %s code", fftc_isa_name(options.isa));
    } else if (options.route != FFTC_ROUTE_NONE && !(generates && options.effort == FFTC_INSTANT)) {
        const bool compiles = generates && options.route == FFTC_ROUTE_AUTO;
        if (compiles ? plan_by_compiling(request, options, plan)
                     : request->kernel->plan(request, &options, plan))
            return true;
        const bool cannot_load =
            planning.status == FFTC_ERROR_UNSUPPORTED || planning.status == FFTC_ERROR_SYSTEM;
        if (!cannot_load || options.route != FFTC_ROUTE_AUTO) return false;
        obstacle = format_text("%s", failure_message());
    }
    options.route = FFTC_ROUTE_NONE;
    if (times_plans(&options)) options.effort = FFTC_ESTIMATE;
    if (!obstacle || !request->kernel->plan(request, &options, plan)) return false;
    if (wanted_timing) note("%s, so the cost model chose the plan and nothing was timed", obstacle);
    return true;
}
