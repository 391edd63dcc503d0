/* fftc design: from a specification to coefficients. The designs themselves are in designs/. */
#include "designs/designs.h"

#include <string.h>

#include "files/output.h"
#include "planning.h"

const Option design_rate_option[] = {
    {"rate", OPTION_POSITIVE, "HZ",
     "The sampling rate. Without it, frequencies are in cycles a sample."},
    {0},
};

const Option design_window_options[] = {
    {"window", OPTION_TEXT, "NAME",
     "rectangular, bartlett, hann, hamming (the default), blackman, blackman-harris, flat-top or "
     "kaiser."},
    {"beta", OPTION_NUMBER, "BETA", "The Kaiser window's shape."},
    {0},
};

const Option design_output_options[] = {
    {"o,output", OPTION_FILE, "FILE",
     "Where the coefficients go, as text or .npy; the default is standard output."},
    {"plot", OPTION_FILE, "FILE",
     "Draw the response, against the mask if there is one, as .png or .svg."},
    {0},
};

static const Option report_options[] = {
    {"json", OPTION_FLAG, NULL, "Report as JSON, with any coefficients."},
    {0},
};

bool requested_edges(const Arguments *arguments, const char *name, size_t count, double *edges) {
    const double *numbers = NULL;
    if (!require_option(arguments, name)) return false;
    if (option_numbers(arguments, name, &numbers) != count)
        return fail_usage("--%s takes %s here", name,
                          count == 1 ? "one frequency" : "two frequencies, LOW,HIGH");
    memcpy(edges, numbers, count * sizeof *edges);
    return true;
}

bool requested_design_window(const Arguments *arguments, fftc_window_kind fallback,
                             fftc_window *window) {
    *window = (fftc_window){.kind = fallback,
                            .beta = option_number(arguments, "beta", 0),
                            .periodic = option_given(arguments, "periodic")};
    const char *name = option_text(arguments, "window", NULL);
    if (name && !succeeded(fftc_window_from_name(name, &window->kind))) return false;
    return window->kind == FFTC_WINDOW_KAISER
               ? require_option(arguments, "beta")
               : refuse_options(arguments, "beta", "to any window but kaiser");
}

bool refuse_options(const Arguments *arguments, const char *names, const char *context) {
    for (size_t i = 0; i < arguments->count; i++) {
        const char *name = option_long_name(arguments->given[i].option);
        if (is_one_of(name, names)) return fail_usage("--%s does not apply %s", name, context);
    }
    return true;
}

static bool design(const Request *request) {
    if (option_given(request->arguments, "json") &&
        strcmp(option_text(request->arguments, "output", ""), "-") == 0)
        return fail_usage("--json holds the coefficients already; leave out -o, or name a file");
    return request->kernel->run(request);
}

extern const Kernel shape_designs[], fir_designs[], derived_designs[], sampling_designs[];

static const Kernel *const design_families[] = {shape_designs, fir_designs, derived_designs,
                                                sampling_designs, NULL};

const Verb design_verb = {
    .name = "design",
    .summary = "Design a filter, verify it, and write coefficients that gen, run and bench read.",
    .subject = "FILTER",
    .families = design_families,
    .options = {report_options},
    .perform = design,
};
