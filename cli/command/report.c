#include "command/report.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "command/planning.h"

static const struct {
    const char *key, *phrase;
} choosers[] = {
    [FFTC_CHOSEN_BY_MODEL] = {"model", "chosen by the cost model"},
    [FFTC_CHOSEN_BY_TIMING] = {"timing", "chosen by timing"},
    [FFTC_CHOSEN_BY_WISDOM] = {"wisdom", "taken from wisdom"},
    [FFTC_CHOSEN_BY_CALLER] = {"caller", "given by --plan"},
};

/* Three significant digits in the largest of four units that keeps the value from 1 up. */
static Quantity in_units(double value, double ratio, const char *const units[4]) {
    size_t unit = 0;
    for (; unit < 3 && value >= ratio; unit++) value /= ratio;
    Quantity quantity;
    snprintf(quantity.text, sizeof quantity.text, "%.*f %s", (value < 100) + (value < 10), value,
             units[unit]);
    return quantity;
}

Quantity as_time(double seconds) {
    return in_units(seconds * 1e9, 1000, (const char *const[]){"ns", "us", "ms", "s"});
}

Quantity as_bytes(size_t bytes) {
    Quantity quantity;
    snprintf(quantity.text, sizeof quantity.text, "%zu B", bytes);
    if (bytes < 1024) return quantity;
    return in_units((double)bytes, 1024, (const char *const[]){"B", "KiB", "MiB", "GiB"});
}

const char *times_title(const Request *request) {
    return format_text("Plans for %s%s%s in %s", request->kernel->name, request->size ? " " : "",
                       request->size ? request->size : "", type_name(requested_type(request)));
}

void print_fact(const char *label, const char *format, ...) {
    printf("%-12s", label);
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

void print_plan_heading(const fftc_plan *plan) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    print_fact("problem", "%s", info->problem);
    print_fact("target", "%s, %s, route %s, %u thread%s", type_name(info->type),
               fftc_isa_name(info->isa), fftc_route_name(info->route), info->threads,
               info->threads == 1 ? "" : "s");
    print_fact("plan", "%s", info->text);
    print_fact("planning", "%s, %s", as_time(info->planning_seconds).text,
               choosers[info->chosen_by].phrase);
}

void print_plan_costs(const fftc_plan *plan) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    print_fact("operations",
               "%" PRIu64 " additions, %" PRIu64 " multiplications, %" PRIu64
               " fused multiply-adds, %" PRIu64 " shuffles",
               info->additions, info->multiplications, info->fused, info->shuffles);
    print_fact("memory", "tables %s, work area %s, machine code %s",
               as_bytes(info->table_bytes).text, as_bytes(info->work_bytes).text,
               info->code_bytes                     ? as_bytes(info->code_bytes).text
               : info->route == FFTC_ROUTE_PREBUILT ? "prebuilt"
                                                    : "not built here");
}

void json_plan_members(Json *json, const fftc_plan *plan) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    json_text(json, "problem", info->problem);
    json_text(json, "plan", info->text);
    json_text(json, "type", type_name(info->type));
    json_text(json, "isa", fftc_isa_name(info->isa));
    json_text(json, "route", fftc_route_name(info->route));
    json_count(json, "threads", info->threads);
    json_text(json, "chosen_by", choosers[info->chosen_by].key);
    json_number(json, "planning_seconds", info->planning_seconds);
    json_count(json, "additions", info->additions);
    json_count(json, "multiplications", info->multiplications);
    json_count(json, "fused", info->fused);
    json_count(json, "shuffles", info->shuffles);
    json_count(json, "table_bytes", info->table_bytes);
    json_count(json, "work_bytes", info->work_bytes);
    json_count(json, "code_bytes", info->code_bytes);
}
