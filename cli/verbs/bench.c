/* fftc bench: times one plan, or several in alternating rounds so that all meet the same noise. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "command/planning.h"
#include "command/report.h"
#include "command/workload.h"
#include "plots/plots.h"
#include "verbs/verbs.h"

static const Option bench_options[] = {
    {"seconds", OPTION_POSITIVE, "SECONDS", "Time each plan for about this long. Default: 0.3."},
    {"json", OPTION_FLAG, NULL, "Report as JSON."},
    {"plot", OPTION_FILE, "FILE", "Draw the plans' times, as .png or .svg."},
    {0},
};

/* Slow calls get fewer rounds, down to the least that still gives quartiles. */
enum { MOST_ROUNDS = 41, FEWEST_ROUNDS = 5 };

typedef struct {
    Workload workload;
    size_t calls;                /* in each round */
    double seconds[MOST_ROUNDS]; /* for one call, in each round; sorted at the end */
    double median, spread;       /* the spread is the interquartile range over the median */
} Entry;

typedef struct {
    Entry *entries;
    size_t count, rounds;
} Race;

static bool time_round(const Entry *entry, double *seconds) {
    const double start = seconds_now();
    for (size_t i = 0; i < entry->calls; i++) {
        const fftc_status status = entry->workload.call(&entry->workload);
        if (status != FFTC_OK) return succeeded(status);
    }
    *seconds = seconds_now() - start;
    return true;
}

/* Finds how many calls fill a round, which also warms the caches. */
static bool calibrate(Entry *entry, double round_seconds) {
    for (entry->calls = 1;; entry->calls *= 2) {
        double seconds = 0;
        if (!time_round(entry, &seconds)) return false;
        if (seconds < round_seconds / 2 || seconds <= 0) continue;
        entry->calls = (size_t)ceil((double)entry->calls * round_seconds / seconds);
        return true;
    }
}

static int compare_doubles(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static bool run_race(Race *race, double seconds_each) {
    for (size_t i = 0; i < race->count; i++)
        if (!calibrate(&race->entries[i], seconds_each / MOST_ROUNDS)) return false;
    const bool show_progress = isatty(STDERR_FILENO);
    const double deadline = seconds_now() + seconds_each * (double)race->count;
    while (race->rounds < MOST_ROUNDS &&
           (race->rounds < FEWEST_ROUNDS || seconds_now() < deadline)) {
        if (show_progress) fprintf(stderr, "\rtiming: round %zu", race->rounds + 1);
        for (size_t i = 0; i < race->count; i++) {
            Entry *entry = &race->entries[(i + race->rounds) % race->count];
            if (!time_round(entry, &entry->seconds[race->rounds])) return false;
            entry->seconds[race->rounds] /= (double)entry->calls;
        }
        race->rounds++;
    }
    if (show_progress) fputs("\r\033[K", stderr);
    for (Entry *entry = race->entries; entry < race->entries + race->count; entry++) {
        qsort(entry->seconds, race->rounds, sizeof(double), compare_doubles);
        const size_t quarter = race->rounds / 4;
        entry->median = entry->seconds[race->rounds / 2];
        entry->spread =
            (entry->seconds[race->rounds - 1 - quarter] - entry->seconds[quarter]) / entry->median;
    }
    return true;
}

static double fastest_median(const Race *race) {
    double fastest = INFINITY;
    for (size_t i = 0; i < race->count; i++) fastest = fmin(fastest, race->entries[i].median);
    return fastest;
}

static void print_report(const Race *race) {
    print_fact("cpu", "%s", fftc_cpu_name());
    for (const Entry *entry = race->entries; entry < race->entries + race->count; entry++) {
        const Workload *workload = &entry->workload;
        if (race->count > 1) putchar('\n');
        print_plan_heading(workload->plan);
        print_fact("time", "%s (median of %zu rounds; best %s)", as_time(entry->median).text,
                   race->rounds, as_time(entry->seconds[0]).text);
        print_fact("spread", "%.1f%% between quartiles", 100 * entry->spread);
        if (workload->samples > 0)
            print_fact("speed", "%.1f M samples/s", 1e-6 * workload->samples / entry->median);
        if (!isnan(workload->error))
            print_fact("error", "%.2e relative L2, against a long-double direct sum",
                       workload->error);
        if (race->count > 1)
            print_fact("relative", "%.2f times the fastest", entry->median / fastest_median(race));
    }
}

static void print_json(const Race *race) {
    Json json = {0};
    json_open(&json, NULL, '{');
    json_text(&json, "cpu", fftc_cpu_name());
    json_count(&json, "rounds", race->rounds);
    json_open(&json, "results", '[');
    for (const Entry *entry = race->entries; entry < race->entries + race->count; entry++) {
        json_open(&json, NULL, '{');
        json_plan_members(&json, entry->workload.plan);
        json_number(&json, "seconds", entry->median);
        json_number(&json, "best_seconds", entry->seconds[0]);
        json_number(&json, "spread", entry->spread);
        json_number(&json, "samples_per_second", entry->workload.samples / entry->median);
        json_number(&json, "error", entry->workload.error);
        json_number(&json, "relative_time", entry->median / fastest_median(race));
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

static bool plot_race(const Request *request, const char *path, const Race *race) {
    TimeBar *bars = allocate(race->count, sizeof *bars);
    for (size_t i = 0; bars && i < race->count; i++) {
        const Entry *entry = &race->entries[i];
        bars[i] = (TimeBar){fftc_plan_describe(entry->workload.plan)->text, entry->median, true};
    }
    return bars && plot_times(path, times_title(request), bars, race->count);
}

static bool bench(const Request *request) {
    const Arguments *arguments = request->arguments;
    fftc_options options;
    if (!start_planning(request, FFTC_MEASURE, FFTC_ISA_NATIVE, &options)) return false;
    Race race = {.count = 1};
    while (find_argument(arguments, "plan", race.count)) race.count++;
    race.entries = allocate(race.count, sizeof(Entry));
    if (!race.entries) return false;
    for (size_t i = 0; i < race.count; i++) {
        if (options.plan_text) options.plan_text = find_argument(arguments, "plan", i)->text;
        fftc_plan *plan = NULL;
        if (!request->kernel->plan(request, &options, &plan) ||
            !request->kernel->prepare(request, plan, &race.entries[i].workload))
            return false;
    }
    if (!run_race(&race, option_number(arguments, "seconds", 0.3))) return false;
    if (option_given(arguments, "json"))
        print_json(&race);
    else
        print_report(&race);
    const char *plot = option_text(arguments, "plot", NULL);
    return !plot || plot_race(request, plot, &race);
}

const Verb bench_verb = {
    .name = "bench",
    .summary = "Measure a kernel's time, spread, error and planning time.",
    .subject = "KERNEL",
    .groups = kernel_groups,
    .options = {bench_options, planning_options, execution_options},
    .perform = bench,
};
