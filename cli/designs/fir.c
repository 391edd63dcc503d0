/* FIR filters from bands, the special ones, and windows. */
#include <fftc/fit.h>

#include "command/planning.h"
#include "designs/designs.h"

enum { REMEZ, LEAST_SQUARES, SAMPLED };

static const struct {
    const char *name;
    fftc_status (*design)(fftc_design **design, const fftc_band_spec *spec);
} band_methods[] = {
    [REMEZ] = {"remez", fftc_design_remez},
    [LEAST_SQUARES] = {"least-squares", fftc_fit_bands},
    [SAMPLED] = {"frequency-sampling", fftc_design_sampled},
};

static const Option length_option[] = {
    {"length", OPTION_COUNT, "TAPS", "The number of taps."},
    {0},
};

static const Option band_options[] = {
    {"length", OPTION_COUNT, "TAPS", "The number of taps."},
    {"bands", OPTION_NUMBERS, "HZ,HZ,...",
     "Two edges for each band, rising. The gaps between bands do not matter."},
    {"gains", OPTION_NUMBERS, "G,...", "One for each band, or one for each edge to make slopes."},
    {"weights", OPTION_NUMBERS, "W,...", "Of each band's error; the default is 1."},
    {"symmetry", OPTION_CHOICE, "symmetric|antisymmetric|differentiator",
     "The response is the gain, i times the gain, or that times cycles a sample."},
    {0},
};

static const Option tolerance_option[] = {
    {"tolerance", OPTION_POSITIVE, "ERROR",
     "In place of --length: the shortest filter with no larger weighted error."},
    {0},
};

static const Option one_band_options[] = {
    {"length", OPTION_COUNT, "TAPS",
     "The number of taps. Only an even number has any gain at Nyquist."},
    {"band", OPTION_NUMBERS, "LOW,HIGH", "Where the filter must be accurate."},
    {0},
};

static const Option half_band_options[] = {
    {"pass", OPTION_POSITIVE, "HZ", "The passband's edge, below a quarter of the rate."},
    {"atten-db", OPTION_POSITIVE, "DB", "The least stopband attenuation."},
    {"length", OPTION_COUNT, "TAPS", "3, 7, 11, ...; the default is the fewest that do."},
    {0},
};

static const Option delay_option[] = {
    {"delay", OPTION_NUMBER, "SAMPLES", "The whole delay; the best is near (TAPS - 1) / 2."},
    {0},
};

static const Option window_form_options[] = {
    {"length", OPTION_COUNT, "N", "The number of values."},
    {"periodic", OPTION_FLAG, NULL, "The form for spectra, in place of the symmetric one."},
    {0},
};

static bool requested_bands(const Arguments *arguments, fftc_band_spec *spec) {
    if (!require_option(arguments, "bands") || !require_option(arguments, "gains")) return false;
    const double *edges = NULL, *gains = NULL, *weights = NULL;
    const size_t edge_count = option_numbers(arguments, "bands", &edges), count = edge_count / 2;
    const size_t gain_count = option_numbers(arguments, "gains", &gains);
    const size_t weight_count = option_numbers(arguments, "weights", &weights);
    if (edge_count % 2)
        return fail_usage("--bands takes two edges for each band, not %zu in all", edge_count);
    if (gain_count != count && gain_count != edge_count)
        return fail_usage("%zu bands need %zu --gains, or %zu for slopes; got %zu", count, count,
                          edge_count, gain_count);
    if (weights && weight_count != count)
        return fail_usage("%zu bands need as many --weights; got %zu", count, weight_count);
    fftc_band *bands = allocate(count, sizeof *bands);
    for (size_t i = 0; bands && i < count; i++) {
        if (weights && weights[i] <= 0)
            return fail_usage("--weights must be positive; leave out a band that does not matter");
        bands[i] =
            (fftc_band){edges[2 * i], edges[2 * i + 1], gains[i], 0, weights ? weights[i] : 1};
        if (gain_count == count) continue;
        bands[i].gain = gains[2 * i];
        bands[i].rise = gains[2 * i + 1] - gains[2 * i];
    }
    spec->bands = bands;
    spec->band_count = count;
    return bands != NULL;
}

static bool design_bands(const Request *request, int method, fftc_band_spec spec) {
    const Arguments *arguments = request->arguments;
    spec.length = option_count(arguments, "length", 0);
    spec.rate = requested_rate(arguments);
    spec.tolerance = option_number(arguments, "tolerance", 0);
    Outcome outcome = {.method = band_methods[method].name, .rate = spec.rate};
    return (spec.tolerance > 0 ? refuse_options(arguments, "length", "together with --tolerance")
                               : require_option(arguments, "length")) &&
           succeeded(band_methods[method].design(&outcome.design, &spec)) &&
           present_design(request, &outcome);
}

static bool run_bands(const Request *request) {
    const int method = request->kernel->variant;
    fftc_band_spec spec = {.symmetry =
                               (fftc_symmetry)option_choice(request->arguments, "symmetry", 0)};
    return (method != SAMPLED ||
            refuse_options(request->arguments, "weights", "to frequency sampling")) &&
           requested_bands(request->arguments, &spec) && design_bands(request, method, spec);
}

static bool run_one_band(const Request *request) {
    const fftc_symmetry symmetry = (fftc_symmetry)request->kernel->variant;
    double edges[2];
    if (!requested_edges(request->arguments, "band", 2, edges)) return false;
    const double two_pi = 6.283185307179586; /* the slope that gives a change a sample */
    const fftc_band band = {.low = edges[0],
                            .high = edges[1],
                            .gain = symmetry == FFTC_DIFFERENTIATOR ? two_pi : -1,
                            .weight = symmetry == FFTC_DIFFERENTIATOR ? 1 / two_pi : 1};
    return design_bands(request, REMEZ,
                        (fftc_band_spec){.band_count = 1, .bands = &band, .symmetry = symmetry});
}

static bool run_half_band(const Request *request) {
    const Arguments *arguments = request->arguments;
    const fftc_half_band_spec spec = {.rate = requested_rate(arguments),
                                      .pass = option_number(arguments, "pass", 0),
                                      .length = option_count(arguments, "length", 0),
                                      .attenuation_db = option_number(arguments, "atten-db", 0)};
    Outcome outcome = {.method = "remez", .rate = spec.rate};
    return require_option(arguments, "pass") &&
           (spec.length || require_option(arguments, "atten-db")) &&
           succeeded(fftc_design_half_band(&outcome.design, &spec)) &&
           present_design(request, &outcome);
}

static bool run_lagrange(const Request *request) {
    const Arguments *arguments = request->arguments;
    Outcome outcome = {.method = "lagrange", .rate = requested_rate(arguments)};
    return require_option(arguments, "length") && require_option(arguments, "delay") &&
           succeeded(fftc_design_lagrange(&outcome.design, option_count(arguments, "length", 0),
                                          option_number(arguments, "delay", 0))) &&
           present_design(request, &outcome);
}

static bool run_window(const Request *request) {
    const Arguments *arguments = request->arguments;
    const size_t length = option_count(arguments, "length", 0);
    fftc_window window;
    if (!require_option(arguments, "length") ||
        !requested_design_window(arguments, FFTC_WINDOW_HAMMING, &window))
        return false;
    if (length > FFTC_MAX_DESIGN_TAPS)
        return fail_usage("--length is at most %zu", FFTC_MAX_DESIGN_TAPS);
    double *values = allocate(length, sizeof *values);
    Outcome outcome = {.method = fftc_window_name(window.kind), .rate = requested_rate(arguments)};
    return values && succeeded(fftc_window_values(&window, length, values)) &&
           succeeded(fftc_design_from_taps(&outcome.design, values, length)) &&
           present_design(request, &outcome);
}

const Kernel fir_designs[] = {
    {.name = "remez",
     .summary = "Parks-McClellan: the least largest error over any bands.",
     .options = {design_rate_option, band_options, tolerance_option, design_output_options},
     .examples = (const Example[]){{"design remez --length 101 --rate 48000 --bands "
                                    "0,4000,5000,24000 --gains 1,0 -o h.txt",
                                    "An equiripple lowpass."},
                                   {0}},
     .variant = REMEZ,
     .run = run_bands},
    {.name = "least-squares",
     .summary = "The least weighted squared error over any bands.",
     .options = {design_rate_option, band_options, design_output_options},
     .examples =
         (const Example[]){
             {"design least-squares --length 51 --bands 0,0.2,0.25,0.5 --gains 1,0 --weights 1,100",
              "A lowpass with little stopband energy."},
             {0}},
     .variant = LEAST_SQUARES,
     .run = run_bands},
    {.name = "frequency-sampling",
     .summary = "Exact gains at the multiples of rate / length.",
     .options = {design_rate_option, band_options, design_output_options},
     .examples =
         (const Example[]){{"design frequency-sampling --length 33 --bands 0,0.5 --gains 1,0.25",
                            "A gain that falls in a straight line."},
                           {0}},
     .variant = SAMPLED,
     .run = run_bands},
    {.name = "half-band",
     .summary = "An equiripple lowpass in which every second tap is zero.",
     .options = {design_rate_option, half_band_options, design_output_options},
     .examples = (const Example[]){{"design half-band --rate 96000 --pass 20000 --atten-db 120",
                                    "For halving or doubling a rate."},
                                   {0}},
     .run = run_half_band},
    {.name = "hilbert",
     .summary = "An equiripple Hilbert transformer, which turns cosines into sines.",
     .options = {design_rate_option, one_band_options, tolerance_option, design_output_options},
     .examples = (const Example[]){{"design hilbert --rate 8000 --band 200,3800 --length 63",
                                    "Delays by 31 samples."},
                                   {0}},
     .variant = FFTC_ANTISYMMETRIC,
     .run = run_one_band},
    {.name = "differentiator",
     .summary = "The change a sample, with the least relative error.",
     .options = {design_rate_option, one_band_options, tolerance_option, design_output_options},
     .examples = (const Example[]){{"design differentiator --band 0,0.4 --tolerance 1e-4",
                                    "The shortest within 0.01%."},
                                   {0}},
     .variant = FFTC_DIFFERENTIATOR,
     .run = run_one_band},
    {.name = "lagrange",
     .summary = "A fractional delay that is exact for polynomials.",
     .options = {design_rate_option, length_option, delay_option, design_output_options},
     .examples =
         (const Example[]){{"design lagrange --length 4 --delay 1.25", "Cubic interpolation."},
                           {0}},
     .run = run_lagrange},
    {.name = "window",
     .summary = "A window's own values.",
     .options = {design_rate_option, window_form_options, design_window_options,
                 design_output_options},
     .examples =
         (const Example[]){
             {"design window --window kaiser --beta 8 --length 256 --periodic", "For a spectrum."},
             {0}},
     .run = run_window},
    {0},
};
