/* The options that several designs share. */
#include "designs/designs.h"

#include <string.h>

#include "command/planning.h"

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
