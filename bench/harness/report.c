#include "harness/report.h"
#include "harness/machine.h"
#include "harness/support.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    char text[16];
} short_text;

/* Steps through `units` by thousands. */
static short_text format_scaled(double value, const char *const units[4]) {
    size_t unit = 0;
    for (; unit < 3 && value >= 999.5; unit++) value /= 1000;
    short_text result;
    snprintf(result.text, sizeof result.text, "%.3g %s", value, units[unit]);
    return result;
}

static short_text format_seconds(double seconds) {
    return format_scaled(seconds * 1e9, (const char *const[]){"ns", "us", "ms", "s"});
}

static short_text format_bytes(size_t bytes) {
    return format_scaled((double)bytes, (const char *const[]){"B", "kB", "MB", "GB"});
}

void report_heading(const settings *with) {
    const fftc_isa isa = machine_isa(with->options.isa);
    printf("fftc %s on %s, %s, f64 FMA peak %.1f Gflop/s\n", fftc_version(), fftc_cpu_name(),
           fftc_isa_name(isa), machine_fma_peak(isa, FFTC_F64) * 1e-9);
    printf("%-32s %6s %9s | %7s %5s %8s %8s %9s | others: time (error in epsilons)\n", "case",
           "speed", "of limit", "fftc", "err", "planning", "memory", "spread");
}

static void print_figures(const contender *entry) {
    if (!entry->figures[0].name) return;
    printf("    %s:", entry->library);
    for (size_t i = 0; i < MAX_FIGURES && entry->figures[i].name; i++)
        printf(" %s=%.4g", entry->figures[i].name, entry->figures[i].value);
    putchar('\n');
}

static void print_other(const contender *entry) {
    printf("  %s%s%s ", entry->library, entry->variant ? "-" : "",
           entry->variant ? entry->variant : "");
    printf("%s (%.3g)", entry->wrong ? "WRONG" : format_seconds(entry->seconds).text, entry->error);
}

void report_race(const race *heat) {
    const contender *subject = heat->contenders, *rival = race_fastest(heat, NULL);
    printf("%-32s ", heat->text);
    if (subject->wrong) {
        printf("fftc is WRONG: error of %.3g epsilons\n", subject->error);
        return;
    }
    if (rival)
        printf("%5.2fx", rival->seconds / subject->seconds);
    else
        printf("%6s", "-");
    printf(" %3.0f%% %-4s | %7s %5.3g %8s %8s %8.0f%% |",
           100 * heat->limit_seconds / subject->seconds, heat->limit,
           format_seconds(subject->seconds).text, subject->error,
           format_seconds(subject->planning_seconds).text, format_bytes(subject->plan_bytes).text,
           100 * subject->spread);
    for (size_t i = 1; i < heat->count; i++) print_other(&heat->contenders[i]);
    putchar('\n');
    for (size_t i = 0; i < heat->count; i++) print_figures(&heat->contenders[i]);
}

/* The first contender in the list from this library, for naming each peer once. */
static const contender *first_entry_of(const case_list *list, const char *library) {
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < list->races[i].count; j++)
            if (strcmp(list->races[i].contenders[j].library, library) == 0)
                return &list->races[i].contenders[j];
    return NULL;
}

typedef struct {
    double log_sum, least;
    size_t count;
} geometric_mean;

static void mean_add(geometric_mean *mean, double ratio) {
    if (mean->count++ == 0 || ratio < mean->least) mean->least = ratio;
    mean->log_sum += log(ratio);
}

static double mean_value(const geometric_mean *mean) {
    return exp(mean->log_sum / (double)mean->count);
}

/* A null class is all but the studies, and a null peer is the fastest one in each case. */
static void print_score(const case_list *list, const board_class *class, const char *peer) {
    geometric_mean speed = {0}, error = {0};
    const char *worst = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const race *heat = &list->races[i];
        const contender *subject = heat->contenders, *rival = race_fastest(heat, peer);
        if (!rival || subject->wrong ||
            (class ? class != heat->class : heat->class->prepare != NULL))
            continue;
        const double ratio = rival->seconds / subject->seconds;
        if (!worst || ratio < speed.least) worst = heat->text;
        mean_add(&speed, ratio);
        if (subject->error > 0 && rival->error > 0) mean_add(&error, subject->error / rival->error);
    }
    if (!worst) return;
    printf("%-12s %-8s %5zu %5.2fx %5.2fx %5.2fx  %s\n", class ? class->name : "all",
           peer ? peer : "fastest", speed.count, mean_value(&speed),
           error.count ? mean_value(&error) : 1, speed.least, worst);
}

static void print_scores(const case_list *list, const board_class *class) {
    if (!class || !class->prepare) print_score(list, class, NULL);
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < list->races[i].count; j++) {
            const contender *entry = &list->races[i].contenders[j];
            if (strcmp(entry->library, "fftc") != 0 &&
                entry == first_entry_of(list, entry->library))
                print_score(list, class, entry->library);
        }
}

void report_summary(const case_list *list) {
    printf("\n%-12s %-8s %5s %6s %6s %6s\n", "class", "against", "cases", "speed", "error",
           "worst");
    size_t classes = 0;
    for (size_t i = 0; i < list->count; i++)
        if (i == 0 || list->races[i].class != list->races[i - 1].class) {
            print_scores(list, list->races[i].class);
            classes++;
        }
    if (classes > 1) print_scores(list, NULL);
}
