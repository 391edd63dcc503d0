/* Races as a table on standard output and as JSON. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "harness/board.h"

void report_heading(const settings *with);
void report_race(const race *heat);

/* Each class's geometric mean and worst case, against the fastest peer and against each one. */
void report_summary(const case_list *list);

void report_json(const char *path, const case_list *list, const settings *with, char **command);

#endif
