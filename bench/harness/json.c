/* Races as JSON, which bench/chart.py merges and draws. */
#include "harness/machine.h"
#include "harness/report.h"
#include "harness/support.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { JSON_VERSION = 1 };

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
    for (size_t i = 0; i < MAX_FIGURES && entry->figures[i].name; i++)
        write_number(file, entry->figures[i].name, entry->figures[i].value);
    fprintf(file, ", \"plan_bytes\": %zu}", entry->plan_bytes);
}

static void write_race(FILE *file, const race *heat) {
    write_string(file, "\n  {\"case\": ", heat->text);
    write_string(file, ", \"class\": ", heat->class->name);
    write_string(file, ", \"limit\": ", heat->limit ? heat->limit : "");
    write_number(file, "limit_seconds", heat->limit_seconds);
    write_number(file, "samples", heat->samples);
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
