/* Times, sizes and facts about a plan, as the verbs print them. */
#ifndef CLI_COMMAND_REPORT_H
#define CLI_COMMAND_REPORT_H

#include "base/json.h"
#include "command/command.h"

/* A quantity with its unit, such as "1.25 us" or "16.0 KiB". */
typedef struct {
    char text[32];
} Quantity;

Quantity as_time(double seconds);
Quantity as_bytes(size_t bytes);

/* Heads a picture of plans' times. */
const char *times_title(const Request *request);

/* Prints a labelled line, aligned with the others. */
void print_fact(const char *label, const char *format, ...) PRINTF_LIKE(2);

/* The problem, the target, and how the plan was chosen. */
void print_plan_heading(const fftc_plan *plan);

/* Operation counts and memory. */
void print_plan_costs(const fftc_plan *plan);

/* All of those, as members of an open object. */
void json_plan_members(Json *json, const fftc_plan *plan);

#endif
