/* lowpass, highpass, bandpass and bandstop: to a mask, or from a cutoff and an order. */
#include "command/planning.h"
#include "designs/designs.h"

/* The first six are in the order of fftc_design_method. */
#define METHOD_CHOICES                                                                             \
    "remez|kaiser|butterworth|chebyshev1|chebyshev2|elliptic|window|butter|cheby1|cheby2|ellip"
enum { WINDOW_CHOICE = FFTC_DESIGN_ELLIPTIC + 1 };

static const char *const method_names[] = {"remez",      "kaiser",     "butterworth",
                                           "chebyshev1", "chebyshev2", "elliptic"};

static const Option shape_options[] = {
    {"pass", OPTION_NUMBERS, "HZ[,HZ]", "The passband's edge; two for a band filter."},
    {"stop", OPTION_NUMBERS, "HZ[,HZ]", "The stopband's edge; two for a band filter."},
    {"ripple-db", OPTION_POSITIVE, "DB", "The most passband ripple, peak to peak."},
    {"atten-db", OPTION_POSITIVE, "DB", "The least stopband attenuation."},
    {"method", OPTION_CHOICE, METHOD_CHOICES,
     "remez (the default), kaiser and window give taps; the rest give second-order sections, and "
     "the last four are SciPy's names."},
    {"length", OPTION_COUNT, "TAPS", "This many taps, in place of the fewest that do."},
    {"order", OPTION_COUNT, "N",
     "This order, in place of the lowest that does. A recursive band filter has twice as many "
     "poles."},
    {"parity", OPTION_CHOICE, "any|odd|even",
     "Of the length to find. An odd one delays by whole samples."},
    {"cutoff", OPTION_NUMBERS, "HZ[,HZ]",
     "In place of --pass and --stop: the window method with --length, or a recursive filter with "
     "--order."},
    {"impulse-invariant", OPTION_FLAG, NULL,
     "With --cutoff: sample the analogue impulse response, in place of the bilinear transform."},
    {0},
};

static size_t edges_of(fftc_shape shape) { return shape >= FFTC_BANDPASS ? 2 : 1; }

static fftc_design_method requested_method(const Arguments *arguments,
                                           fftc_design_method fallback) {
    const int choice = option_choice(arguments, "method", (int)fallback);
    return (fftc_design_method)(choice < WINDOW_CHOICE
                                    ? choice
                                    : choice - WINDOW_CHOICE + FFTC_DESIGN_KAISER);
}

/* --length, or --order plus one; 0 if neither is given. */
static size_t requested_length(const Arguments *arguments) {
    const size_t order = option_count(arguments, "order", 0);
    return option_count(arguments, "length", order ? order + 1 : 0);
}

static bool design_to_mask(const Request *request) {
    const Arguments *arguments = request->arguments;
    fftc_mask mask = {.shape = (fftc_shape)request->kernel->variant,
                      .method = requested_method(arguments, FFTC_DESIGN_REMEZ),
                      .rate = requested_rate(arguments),
                      .ripple_db = option_number(arguments, "ripple-db", 0),
                      .attenuation_db = option_number(arguments, "atten-db", 0),
                      .parity = (fftc_parity)option_choice(arguments, "parity", 0)};
    const size_t length = requested_length(arguments);
    if (length == 1) return fail_usage("one tap filters nothing; give a --length of at least 2");
    mask.order = length ? length - 1 : 0;
    Outcome outcome = {.method = method_names[mask.method], .rate = mask.rate, .mask = &mask};
    return requested_edges(arguments, "pass", edges_of(mask.shape), mask.pass) &&
           requested_edges(arguments, "stop", edges_of(mask.shape), mask.stop) &&
           require_option(arguments, "ripple-db") && require_option(arguments, "atten-db") &&
           refuse_options(arguments, "window beta impulse-invariant",
                          "with --pass and --stop; give --cutoff instead") &&
           (mask.method <= FFTC_DESIGN_KAISER ||
            refuse_options(arguments, "length parity", "to a recursive filter")) &&
           (!length || refuse_options(arguments, "parity", "once the length is given")) &&
           succeeded(fftc_design_to_mask(&outcome.design, &mask)) &&
           present_design(request, &outcome);
}

static bool design_windowed(const Request *request) {
    const Arguments *arguments = request->arguments;
    const bool kaiser = option_choice(arguments, "method", WINDOW_CHOICE) == FFTC_DESIGN_KAISER;
    fftc_window window;
    fftc_windowed_spec spec = {.shape = (fftc_shape)request->kernel->variant,
                               .length = requested_length(arguments),
                               .rate = requested_rate(arguments),
                               .window = &window};
    Outcome outcome = {.method = "window", .rate = spec.rate};
    return (spec.length || require_option(arguments, "length")) &&
           requested_edges(arguments, "cutoff", edges_of(spec.shape), spec.cutoff) &&
           requested_design_window(arguments, kaiser ? FFTC_WINDOW_KAISER : FFTC_WINDOW_HAMMING,
                                   &window) &&
           refuse_options(arguments, "ripple-db atten-db impulse-invariant",
                          "to the window method with --cutoff") &&
           succeeded(fftc_design_windowed(&outcome.design, &spec)) &&
           present_design(request, &outcome);
}

static bool level_suits_method(const Arguments *arguments, const char *name, bool needed) {
    return needed ? require_option(arguments, name)
                  : refuse_options(arguments, name, "to this method with --cutoff");
}

static bool design_recursive(const Request *request, fftc_design_method method) {
    const Arguments *arguments = request->arguments;
    fftc_iir_design_spec spec = {.shape = (fftc_shape)request->kernel->variant,
                                 .method = method,
                                 .order = option_count(arguments, "order", 0),
                                 .rate = requested_rate(arguments),
                                 .ripple_db = option_number(arguments, "ripple-db", 0),
                                 .attenuation_db = option_number(arguments, "atten-db", 0),
                                 .impulse_invariant = option_given(arguments, "impulse-invariant")};
    const bool elliptic = method == FFTC_DESIGN_ELLIPTIC;
    Outcome outcome = {.method = method_names[method], .rate = spec.rate};
    return refuse_options(arguments, "length window beta", "to a recursive filter") &&
           require_option(arguments, "order") &&
           requested_edges(arguments, "cutoff", edges_of(spec.shape), spec.cutoff) &&
           level_suits_method(arguments, "ripple-db",
                              elliptic || method == FFTC_DESIGN_CHEBYSHEV1) &&
           level_suits_method(arguments, "atten-db",
                              elliptic || method == FFTC_DESIGN_CHEBYSHEV2) &&
           succeeded(fftc_design_iir(&outcome.design, &spec)) && present_design(request, &outcome);
}

static bool design_shape(const Request *request) {
    const Arguments *arguments = request->arguments;
    if (option_given(arguments, "length") &&
        !refuse_options(arguments, "order", "together with --length"))
        return false;
    if (!option_given(arguments, "cutoff")) return design_to_mask(request);
    if (!refuse_options(arguments, "pass stop parity", "together with --cutoff")) return false;
    const bool recursive = option_given(arguments, "order") && !option_given(arguments, "window");
    const fftc_design_method method =
        requested_method(arguments, recursive ? FFTC_DESIGN_BUTTERWORTH : FFTC_DESIGN_KAISER);
    if (method == FFTC_DESIGN_REMEZ)
        return fail_usage("remez needs a transition: give --pass and --stop in place of --cutoff");
    return method == FFTC_DESIGN_KAISER ? design_windowed(request)
                                        : design_recursive(request, method);
}

#define SHAPE(word, shape, text, ...)                                                              \
    {                                                                                              \
        .name = (word), .summary = (text),                                                         \
        .options = {design_rate_option, shape_options, design_window_options,                      \
                    design_output_options},                                                        \
        .examples = (const Example[]){__VA_ARGS__, {0}}, .variant = (shape), .run = design_shape   \
    }

const Kernel shape_designs[] = {
    SHAPE("lowpass", FFTC_LOWPASS, "The smallest lowpass filter that meets a mask.",
          {"design lowpass --rate 48000 --pass 4000 --stop 5000 --ripple-db 0.1 --atten-db 90 -o "
           "h.txt",
           "The shortest equiripple FIR filter."},
          {"design lowpass --rate 48000 --cutoff 1000 --order 4 --method butterworth -o sos.txt",
           "Two second-order sections."}),
    SHAPE("highpass", FFTC_HIGHPASS, "The same for a highpass.",
          {"design highpass --rate 8000 --cutoff 1000 --length 65 --window blackman",
           "The window method."}),
    SHAPE("bandpass", FFTC_BANDPASS, "The same for a bandpass.",
          {"design bandpass --rate 8000 --pass 300,3400 --stop 200,3600 --ripple-db 0.5 --atten-db "
           "60 --method elliptic",
           "The telephone band."}),
    SHAPE("bandstop", FFTC_BANDSTOP, "The same for a bandstop.",
          {"design bandstop --rate 1000 --pass 45,55 --stop 49,51 --ripple-db 0.5 --atten-db 40 "
           "--method chebyshev2",
           "Removes mains hum."}),
    {0},
};
