/* Recursive filters made from a file: a retuned lowpass, or a fit to samples. */
#include <fftc/fit.h>
#include <math.h>

#include "command/planning.h"
#include "designs/designs.h"
#include "files/files.h"

enum { PRONY, SHANKS, PREDICTION };

static const Option retune_options[] = {
    {"sections", OPTION_FILE, "FILE", "The lowpass, as second-order sections."},
    {"edge", OPTION_POSITIVE, "HZ", "The lowpass's edge."},
    {"shape", OPTION_CHOICE, "lowpass|highpass|bandpass|bandstop",
     "What to make of it; the default is lowpass."},
    {"cutoff", OPTION_NUMBERS, "HZ[,HZ]", "Where the edge goes; two for a band filter."},
    {"decimal", OPTION_CHOICE, "point|comma", "The file's decimal mark, where it is ambiguous."},
    {0},
};

static const Option fit_options[] = {
    {"zeros", OPTION_WHOLE, "N", "The numerator's order."},
    {"poles", OPTION_WHOLE, "N", "The denominator's order."},
    {0},
};

static const Option prediction_options[] = {
    {"order", OPTION_COUNT, "N", "The number of earlier samples that predict each one."},
    {0},
};

static bool run_retune(const Request *request) {
    const Arguments *arguments = request->arguments;
    fftc_retune_spec spec = {.shape = (fftc_shape)option_choice(arguments, "shape", 0),
                             .rate = requested_rate(arguments),
                             .edge = option_number(arguments, "edge", 0)};
    Array sections;
    if (!require_option(arguments, "sections") || !require_option(arguments, "edge") ||
        !requested_edges(arguments, "cutoff", spec.shape >= FFTC_BANDPASS ? 2 : 1, spec.cutoff) ||
        !read_coefficients(option_text(arguments, "sections", NULL), arguments, SECTION_SIZE,
                           &sections))
        return false;
    if (sections.layout.is_complex) return fail("the sections must be real");
    fftc_design *lowpass = NULL;
    Outcome outcome = {.method = "all-pass", .rate = spec.rate};
    return succeeded(
               fftc_design_from_sections(&lowpass, sections.data, sections.layout.shape[0])) &&
           defer(free_design, lowpass) &&
           succeeded(fftc_design_retune(&outcome.design, lowpass, &spec)) &&
           present_design(request, &outcome);
}

static bool run_fit(const Request *request) {
    const Arguments *arguments = request->arguments;
    const int method = request->kernel->variant;
    if (method == PREDICTION
            ? !require_option(arguments, "order")
            : !require_option(arguments, "zeros") || !require_option(arguments, "poles"))
        return false;
    Source source = requested_source(arguments);
    source.real_only = true;
    Array samples;
    if (!read_array(&source, FFTC_F64, &samples)) return false;
    if (frame_scalars(&samples.layout) != 1) return fail("a fit takes one channel of real samples");

    const size_t count = samples.layout.shape[0], zeros = option_count(arguments, "zeros", 0);
    const size_t poles = option_count(arguments, method == PREDICTION ? "order" : "poles", 0);
    double b[FFTC_MAX_DESIGN_POLES + 1] = {0}, a[FFTC_MAX_DESIGN_POLES + 1];
    if (method == PREDICTION) {
        if (!succeeded(fftc_linear_prediction(samples.data, count, poles, a, b))) return false;
        b[0] = sqrt(b[0]); /* white noise of unit power then comes out with the signal's spectrum */
    } else if (!succeeded((method == PRONY ? fftc_fit_prony : fftc_fit_shanks)(
                   samples.data, count, zeros, poles, b, a))) {
        return false;
    }
    Outcome outcome = {.method = method == PREDICTION ? "levinson" : request->kernel->name,
                       .rate = samples.layout.rate,
                       .b = b,
                       .a = a,
                       .b_count = zeros + 1,
                       .a_count = poles + 1};
    return succeeded(fftc_design_from_polynomials(&outcome.design, b, zeros + 1, a, poles + 1)) &&
           present_design(request, &outcome);
}

const Kernel derived_designs[] = {
    {.name = "retune",
     .summary =
         "Move a recursive lowpass's edge, or change its shape, by an all-pass transformation.",
     .options = {design_rate_option, retune_options, design_output_options},
     .examples = (const Example[]){{"design retune --rate 48000 --sections sos.txt --edge 1000 "
                                    "--shape highpass --cutoff 200",
                                    "A highpass with the same ripple."},
                                   {0}},
     .run = run_retune},
    {.name = "prony",
     .summary = "Fit sections to an impulse response, matching its first samples exactly.",
     .options = {fit_options, design_output_options, file_options},
     .examples =
         (const Example[]){{"design prony -i h.txt --zeros 4 --poles 4", "Two sections."}, {0}},
     .variant = PRONY,
     .run = run_fit},
    {.name = "shanks",
     .summary = "As prony, with the numerator that has the least squared error.",
     .options = {fit_options, design_output_options, file_options},
     .examples =
         (const Example[]){{"design shanks -i h.txt --zeros 4 --poles 4", "Two sections."}, {0}},
     .variant = SHANKS,
     .run = run_fit},
    {.name = "lpc",
     .summary = "An all-pole model of a signal, by linear prediction.",
     .options = {prediction_options, design_output_options, file_options},
     .examples = (const Example[]){{"design lpc -i vowel.wav --order 12 --plot formants.png",
                                    "Shows a vowel's formants."},
                                   {0}},
     .variant = PREDICTION,
     .run = run_fit},
    {0},
};
