/* Races as a table on standard output and as JSON, which bench/chart.py merges and draws. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "harness/board.h"

typedef struct {
    char text[16];
} short_text;

/* A time in three digits and the unit that suits it. */
short_text format_seconds(double seconds);

void report_heading(const settings *with);
void report_race(const race *heat);

/* Each class's geometric mean and worst case, against the fastest peer and against each one. */
void report_summary(const case_list *list);

void report_json(const char *path, const case_list *list, const settings *with, char **command);

#endif
