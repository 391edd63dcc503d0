#include "harness/report.h"
#include "harness/machine.h"
#include "harness/support.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { JSON_VERSION = 1 };

/* Steps through `units` by thousands. */
static short_text format_scaled(double value, const char *const units[4]) {
    size_t unit = 0;
    for (; unit < 3 && value >= 999.5; unit++) value /= 1000;
    short_text result;
    snprintf(result.text, sizeof result.text, "%.3g %s", value, units[unit]);
    return result;
}

short_text format_seconds(double seconds) {
    return format_scaled(seconds * 1e9, (const char *const[]){"ns", "us", "ms", "s"});
}

static short_text format_bytes(size_t bytes) {
    return format_scaled((double)bytes, (const char *const[]){"B", "kB", "MB", "GB"});
}

void report_heading(const settings *with) {
    const fftc_isa isa = machine_isa(with->options.isa);
    printf("fftc %s on %s, %s, f64 FMA peak %.1f Gflop/s\n", fftc_version(), fftc_cpu_name(),
           fftc_isa_name(isa), machine_fma_peak(isa, FFTC_F64) * 1e-9);
    printf("%-32s %6s %9s | %7s %4s %8s %8s %9s | others: time (error in epsilons)\n", "case",
           "speed", "of limit", "fftc", "err", "planning", "memory", "spread");
}

static void print_other(const contender *entry) {
    printf("  %s%s%s ", entry->library, entry->variant ? "-" : "",
           entry->variant ? entry->variant : "");
    printf("%s (%.2f)", entry->wrong ? "WRONG" : format_seconds(entry->seconds).text, entry->error);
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
    printf(" %3.0f%% %-4s | %7s %4.2f %8s %8s %8.0f%% |",
           100 * heat->limit_seconds / subject->seconds, heat->limit,
           format_seconds(subject->seconds).text, subject->error,
           format_seconds(subject->planning_seconds).text, format_bytes(subject->plan_bytes).text,
           100 * subject->spread);
    for (size_t i = 1; i < heat->count; i++) print_other(&heat->contenders[i]);
    putchar('\n');
}

/* The first contender in the list from this library, for naming each peer once. */
static const contender *first_entry_of(const case_list *list, const char *library) {
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < list->races[i].count; j++)
            if (strcmp(list->races[i].contenders[j].library, library) == 0)
                return &list->races[i].contenders[j];
    return NULL;
}

/* A null class is the whole board, and a null peer is the fastest one in each case. */
static void print_score(const case_list *list, const char *class_name, const char *peer) {
    geometric_mean speed = {0}, error = {0};
    const char *worst = NULL;
    for (size_t i = 0; i < list->count; i++) {
        const race *heat = &list->races[i];
        const contender *subject = heat->contenders, *rival = race_fastest(heat, peer);
        if (!rival || subject->wrong || (class_name && class_name != heat->class_name)) continue;
        const double ratio = rival->seconds / subject->seconds;
        if (!worst || ratio < speed.least) worst = heat->text;
        mean_add(&speed, ratio);
        if (subject->error > 0 && rival->error > 0) mean_add(&error, subject->error / rival->error);
    }
    if (!worst) return;
    printf("%-12s %-8s %5zu %5.2fx %5.2fx %5.2fx  %s\n", class_name ? class_name : "all",
           peer ? peer : "fastest", speed.count, mean_value(&speed),
           error.count ? mean_value(&error) : 1, speed.least, worst);
}

static void print_scores(const case_list *list, const char *class_name) {
    print_score(list, class_name, NULL);
    for (size_t i = 0; i < list->count; i++)
        for (size_t j = 0; j < list->races[i].count; j++) {
            const contender *entry = &list->races[i].contenders[j];
            if (strcmp(entry->library, "fftc") != 0 &&
                entry == first_entry_of(list, entry->library))
                print_score(list, class_name, entry->library);
        }
}

void report_summary(const case_list *list) {
    printf("\n%-12s %-8s %5s %6s %6s %6s\n", "class", "against", "cases", "speed", "error",
           "worst");
    size_t classes = 0;
    for (size_t i = 0; i < list->count; i++)
        if (i == 0 || list->races[i].class_name != list->races[i - 1].class_name) {
            print_scores(list, list->races[i].class_name);
            classes++;
        }
    if (classes > 1) print_scores(list, NULL);
}

static void write_string(FILE *file, const char *before, const char *text) {
    fprintf(file, "%s\"", before);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        fprintf(file, *at < ' ' || *at == '"' || *at == '\\' ? "\\u%04x" : "%c", *at);
    fputc('"', file);
}

static void write_number(FILE *file, const char *key, double value) {
    if (isfinite(value))
        fprintf(file, ", \"%s\": %.6g", key, value);
    else
        fprintf(file, ", \"%s\": null", key);
}

static void write_contender(FILE *file, const contender *entry) {
    write_string(file, "\n    {\"library\": ", entry->library);
    if (entry->variant) write_string(file, ", \"variant\": ", entry->variant);
    write_number(file, "seconds", entry->wrong ? NAN : entry->seconds);
    write_number(file, "spread", entry->spread);
    write_number(file, "error", entry->error);
    write_number(file, "planning_seconds", entry->planning_seconds);
    fprintf(file, ", \"plan_bytes\": %zu}", entry->plan_bytes);
}

static void write_race(FILE *file, const race *heat) {
    write_string(file, "\n  {\"case\": ", heat->text);
    write_string(file, ", \"class\": ", heat->class_name);
    write_string(file, ", \"limit\": ", heat->limit ? heat->limit : "");
    write_number(file, "limit_seconds", heat->limit_seconds);
    fputs(", \"contenders\": [", file);
    for (size_t i = 0; i < heat->count; i++) {
        if (i) fputc(',', file);
        write_contender(file, &heat->contenders[i]);
    }
    fputs("]}", file);
}

void report_json(const char *path, const case_list *list, const settings *with, char **command) {
    FILE *file = fopen(path, "w");
    if (!file) die(1, "cannot write %s: %s", path, strerror(errno));
    fprintf(file, "{\"version\": %d", JSON_VERSION);
    write_string(file, ", \"fftc\": ", fftc_version());
    write_string(file, ", \"cpu\": ", fftc_cpu_name());
    write_string(file, ", \"isa\": ", fftc_isa_name(machine_isa(with->options.isa)));
    write_number(file, "f64_fma_peak", machine_fma_peak(with->options.isa, FFTC_F64));
    fputs(",\n \"arguments\": [", file);
    for (size_t i = 1; command[i]; i++) write_string(file, i > 1 ? ", " : "", command[i]);
    fputs("],\n \"races\": [", file);
    for (size_t i = 0; i < list->count; i++) {
        if (i) fputc(',', file);
        write_race(file, &list->races[i]);
    }
    fputs("]}\n", file);
    if (ferror(file) | fclose(file)) {
        remove(path);
        die(1, "cannot write %s: %s", path, strerror(errno));
    }
}
