/* Comparisons of fftc with itself: planning efforts, JIT routes and threads. */
#include "harness/report.h"
#include "harness/support.h"
#include "transform/transform.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REPEATS = 5 };

/* Checks and times whatever was entered; `entered` says whether everyone had a plan. */
static bool run_study(race *heat, const settings *with, bool entered) {
    bool right = entered;
    if (entered) {
        transform_check(heat);
        race_run(heat, with->rounds);
    }
    for (size_t i = 0; entered && i < heat->count; i++) {
        const contender *entry = &heat->contenders[i];
        if (with->show_plan && entry->plan) printf("    %s: %s\n", entry->variant, entry->plan);
        if (entry->wrong) printf("%s: a result is WRONG\n", heat->text);
        right &= !entry->wrong;
    }
    race_finish(heat);
    return right;
}

/* The time that `estimate` takes as the first plan of a new process. */
static double cold_estimate_seconds(race *heat, fftc_options options) {
    int ends[2];
    double seconds = NAN;
    fflush(stdout);
    if (pipe(ends) != 0) die(1, "cannot make a pipe");
    const pid_t child = fork();
    if (child < 0) die(1, "cannot start a process");
    if (child == 0) {
        const transform_case *problem = transform_open(heat);
        options.effort = FFTC_ESTIMATE;
        const double start = now_seconds();
        if (transform_plan(problem, &options)) seconds = now_seconds() - start;
        _exit(write(ends[1], &seconds, sizeof seconds) != sizeof seconds);
    }
    close(ends[1]);
    if (read(ends[0], &seconds, sizeof seconds) != sizeof seconds) seconds = NAN;
    close(ends[0]);
    waitpid(child, NULL, 0);
    return seconds;
}

/* The time to plan again what this process has just planned. */
static double repeated_plan_seconds(const transform_case *problem, const fftc_options *options) {
    double best = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        const double start = now_seconds();
        fftc_plan *plan = transform_plan(problem, options);
        if (plan) best = fmin(best, now_seconds() - start);
        fftc_plan_free(plan);
    }
    return best;
}

bool study_planning(case_list *list, const settings *with) {
    /* Before this process plans anything, so that its children start cold. */
    double *cold = page_alloc(list->count * sizeof *cold);
    for (size_t i = 0; i < list->count; i++) {
        cold[i] = INFINITY;
        for (int repeat = 0; repeat < REPEATS; repeat++)
            cold[i] = fmin(cold[i], cold_estimate_seconds(&list->races[i], with->options));
    }
    printf("%-22s | %-53s | %-12s | %s\n", "", "time to plan", "measure over",
           "run time over patient's");
    printf("%-22s | %8s %8s %8s %8s %8s %8s | %12s | %8s %8s\n", "case", "cold", "estimate",
           "measure", "patient", "repeated", "FFTW", "FFTW_MEASURE", "estimate", "measure");
    geometric_mean against_fftw = {0}, estimated = {0}, measured = {0};
    bool right = true;
    for (size_t i = 0; i < list->count; i++) {
        race *heat = &list->races[i];
        const transform_case *problem = transform_open(heat);
        fftc_options options = with->options;
        options.effort = FFTC_ESTIMATE;
        const contender *estimate = enter_fftc(heat, &options, "estimate");
        options.effort = FFTC_PATIENT;
        const contender *patient = enter_fftc(heat, &options, "patient");
        options.effort = FFTC_MEASURE;
        const contender *measure = enter_fftc(heat, &options, "measure");
        const double repeated = repeated_plan_seconds(problem, &options);
        enter_fftw(heat, with);
        if (!run_study(heat, with, estimate && patient && measure)) {
            right = false;
            continue;
        }
        const double fftw = heat->contenders[heat->count - 1].planning_seconds;
        printf("%-22s | %8s %8s %8s %8s %8s %8s | %11.2fx | %7.2fx %7.2fx\n", heat->text,
               format_seconds(cold[i]).text, format_seconds(estimate->planning_seconds).text,
               format_seconds(measure->planning_seconds).text,
               format_seconds(patient->planning_seconds).text, format_seconds(repeated).text,
               format_seconds(fftw).text, measure->planning_seconds / fftw,
               estimate->seconds / patient->seconds, measure->seconds / patient->seconds);
        mean_add(&against_fftw, measure->planning_seconds / fftw);
        mean_add(&estimated, estimate->seconds / patient->seconds);
        mean_add(&measured, measure->seconds / patient->seconds);
    }
    printf("%-22s | %53s | %11.2fx | %7.2fx %7.2fx\n", "geometric mean", "",
           mean_value(&against_fftw), mean_value(&estimated), mean_value(&measured));
    free(cold);
    return right;
}

/* Races two settings on each case. With `same_plan`, the second rebuilds the first's plan. */
static bool study_pair(case_list *list, const settings *with, const char *const names[2],
                       fftc_options options[2], bool same_plan) {
    printf("%-26s %10s %10s   speed of %s\n", "case", names[0], names[1], names[0]);
    geometric_mean speed = {0};
    bool right = true;
    for (race *heat = list->races; heat < list->races + list->count; heat++) {
        transform_open(heat);
        const contender *first = enter_fftc(heat, &options[0], names[0]);
        if (first && same_plan) options[1].plan_text = first->plan;
        const contender *second = first ? enter_fftc(heat, &options[1], names[1]) : NULL;
        if (!run_study(heat, with, second != NULL)) {
            right = false;
            continue;
        }
        printf("%-26s %10s %10s   %.2fx\n", heat->text, format_seconds(first->seconds).text,
               format_seconds(second->seconds).text, second->seconds / first->seconds);
        mean_add(&speed, second->seconds / first->seconds);
    }
    printf("%-48s   %.2fx, worst %.2fx\n", "geometric mean", mean_value(&speed), speed.least);
    return right;
}

bool study_routes(case_list *list, const settings *with) {
    fftc_options options[2] = {with->options, with->options};
    options[0].plan_text = with->plans[0];
    options[0].route = FFTC_ROUTE_ENCODED;
    options[1].route = FFTC_ROUTE_COMPILER;
    options[1].algorithm = NULL;
    return study_pair(list, with, (const char *const[]){"encoded", "compiler"}, options, true);
}

bool study_threads(case_list *list, const settings *with) {
    fftc_options options[2] = {with->options, with->options};
    options[0].threads = 2;
    options[1].threads = 1;
    return study_pair(list, with, (const char *const[]){"2 threads", "1 thread"}, options, false);
}
