/* fftc plan: shows the chosen plan and its rivals, or one stage of compiling it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "command/planning.h"
#include "command/report.h"
#include "plots/plots.h"
#include "verbs/verbs.h"

static const Option plan_options[] = {
    {"dump", OPTION_CHOICE, "plan|passes|ir|c|jit",
     "Print that stage of the compiler in place of the report."},
    {"json", OPTION_FLAG, NULL, "Report as JSON, with every candidate."},
    {"plot", OPTION_FILE, "FILE", "Draw the candidates' times, as .png or .svg."},
    {0},
};

enum { LISTED_CANDIDATES = 16 };

static void print_report(const fftc_plan *plan) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    print_plan_heading(plan);
    print_plan_costs(plan);
    printf("\n%s\n", info->tree);
    if (info->chosen_by == FFTC_CHOSEN_BY_WISDOM && info->candidate_count == 0)
        puts("\nAdd --no-wisdom to search again and list the candidates.");
    if (info->candidate_count == 0) return;
    printf("\n%10s %10s  candidate\n", "measured", "model");
    for (size_t i = 0; i < info->candidate_count && i < LISTED_CANDIDATES; i++) {
        const fftc_candidate *candidate = fftc_plan_candidate(plan, i);
        printf("%10s %10s  %s\n",
               candidate->measured_seconds > 0 ? as_time(candidate->measured_seconds).text : "-",
               as_time(candidate->model_seconds).text, candidate->text);
    }
    if (info->candidate_count > LISTED_CANDIDATES)
        printf("and %zu more, which --json lists\n", info->candidate_count - LISTED_CANDIDATES);
}

/* `dump` may be null. */
static void print_json(const fftc_plan *plan, const char *dump) {
    Json json = {0};
    json_open(&json, NULL, '{');
    json_plan_members(&json, plan);
    json_text(&json, "tree", fftc_plan_describe(plan)->tree);
    json_open(&json, "candidates", '[');
    const fftc_candidate *candidate = NULL;
    for (size_t i = 0; (candidate = fftc_plan_candidate(plan, i)); i++) {
        json_open(&json, NULL, '{');
        json_text(&json, "plan", candidate->text);
        json_number(&json, "model_seconds", candidate->model_seconds);
        json_number(&json, "measured_seconds",
                    candidate->measured_seconds > 0 ? candidate->measured_seconds : NAN);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    if (dump) json_text(&json, "dump", dump);
    json_close(&json, '}');
}

static bool plot_candidates(const Request *request, const char *path, const fftc_plan *plan) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    if (info->candidate_count == 0)
        return fail("there are no candidates to plot, as nothing was searched; leave out --plan");
    TimeBar *bars = allocate(info->candidate_count, sizeof *bars);
    for (size_t i = 0; bars && i < info->candidate_count; i++) {
        const fftc_candidate *candidate = fftc_plan_candidate(plan, i);
        const bool measured = candidate->measured_seconds > 0;
        bars[i] =
            (TimeBar){candidate->text,
                      measured ? candidate->measured_seconds : candidate->model_seconds, measured};
    }
    return bars && plot_times(path, times_title(request), bars, info->candidate_count);
}

static bool show_plan(const Request *request) {
    fftc_plan *plan = NULL;
    if (!plan_for_any_target(request, false, &plan)) return false;
    const char *stage = option_text(request->arguments, "dump", NULL);
    char *dump = NULL;
    if (stage && !(succeeded(fftc_plan_dump(plan, stage, &dump)) && defer(fftc_free, dump)))
        return false;
    if (option_given(request->arguments, "json"))
        print_json(plan, dump);
    else if (dump)
        printf("%s%s", dump, *dump && dump[strlen(dump) - 1] == '\n' ? "" : "\n");
    else
        print_report(plan);
    const char *plot = option_text(request->arguments, "plot", NULL);
    return !plot || plot_candidates(request, plot, plan);
}

const Verb plan_verb = {
    .name = "plan",
    .summary = "Show the chosen plan, its costs and the candidates it beat.",
    .subject = "KERNEL",
    .groups = kernel_groups,
    .options = {plan_options, planning_options, execution_options},
    .perform = show_plan,
};
