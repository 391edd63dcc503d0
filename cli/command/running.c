#include "command/running.h"

#include <math.h>
#include <string.h>

#include "command/report.h"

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

bool finish_run(const Request *request, const fftc_plan *plan, const Array *output) {
    const Destination destination = requested_destination(request->arguments);
    if (wants_values(request) && !write_array(&destination, output)) return false;
    report_run(request, plan, &output->layout);
    return true;
}
