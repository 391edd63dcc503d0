/* fftc run: applies a kernel to a file. The kernel does the work, as only it knows its shapes. */
#include "verbs/run.h"

#include <math.h>
#include <string.h>

#include "planning.h"
#include "report.h"

static const Option run_options[] = {
    {"json", OPTION_FLAG, NULL, "Report the plan and the output's shape as JSON."},
    {0},
};

bool wants_values(const Request *request) {
    const Arguments *arguments = request->arguments;
    return option_given(arguments, "output") ||
           !(option_given(arguments, "plot") || option_given(arguments, "json"));
}

const char *plot_title(const Request *request, const char *what) {
    const char *path = option_text(request->arguments, "input", "-");
    const char *slash = strrchr(path, '/');
    const char *title = format_text("%s of %s", what, slash ? slash + 1 : path);
    return title && strcmp(path, "-") != 0 ? title : what;
}

void report_run(const Request *request, const fftc_plan *plan, const Layout *output) {
    if (!option_given(request->arguments, "json")) return;
    Json json = {0};
    json_open(&json, NULL, '{');
    json_plan_members(&json, plan);
    json_open(&json, "shape", '[');
    for (size_t axis = 0; axis < output->rank; axis++) json_count(&json, NULL, output->shape[axis]);
    json_close(&json, ']');
    json_bool(&json, "complex", output->is_complex);
    json_number(&json, "rate", output->rate > 0 ? output->rate : NAN);
    json_close(&json, '}');
}

static bool run(const Request *request) {
    if (option_given(request->arguments, "json") &&
        strcmp(option_text(request->arguments, "output", ""), "-") == 0)
        return fail_usage("--json and -o - both want standard output; name an output file");
    return request->kernel->run(request);
}

const Verb run_verb = {
    .name = "run",
    .summary = "Apply a kernel to audio, .npy, raw samples or numeric text.",
    .subject = "KERNEL",
    .families = kernel_families,
    .options = {file_options, run_options, planning_options, execution_options},
    .offers_run_options = true,
    .perform = run,
};
