/* The kernels czt, bins, sliding and fourier-resample. */
#include "kernels/spectral/spectral.h"

static const Option czt_options[] = {
    {"points", OPTION_COUNT, "M", "Points on the contour. Default: as many as samples."},
    {"band", OPTION_NUMBERS, "FROM,TO",
     "In Hz, or in cycles a sample if there is no rate. Default: the whole circle."},
    {"endpoint", OPTION_FLAG, NULL, "The last point is at TO, not one step before it."},
    {"radius", OPTION_POSITIVE, "R", "The first point's distance from the origin. Default: 1."},
    {"growth", OPTION_POSITIVE, "G", "Each point's radius over the one before. Default: 1."},
    RATE_OPTION,
    {0},
};

/* One number alone is the band's upper edge, as in SciPy. */
static bool requested_band(const Request *request, const Signal *signal, double band[2]) {
    const double *given = NULL;
    const size_t count = option_numbers(request->arguments, "band", &given);
    if (count > 2) return fail_usage("--band takes FROM,TO, not %zu numbers", count);
    band[0] = count == 2 ? given[0] : 0;
    band[1] = count ? given[count - 1] : rate_or_one(signal->rate);
    return band[0] != 0 || band[1] != 0 ||
           fail_usage("--band 0,0 is empty; give its edges, such as 50,70");
}

static bool plan_czt_for(const Request *request, const Signal *signal, const fftc_options *options,
                         fftc_plan **plan) {
    const Arguments *arguments = request->arguments;
    double band[2];
    if (!requested_band(request, signal, band)) return false;
    const fftc_czt_spec spec = {.length = signal->length,
                                .points = option_count(arguments, "points", 0),
                                .type = requested_type(request),
                                .complex_samples = signal->frames.is_complex,
                                .endpoint = option_given(arguments, "endpoint"),
                                .from = band[0],
                                .to = band[1],
                                .rate = signal->rate,
                                .radius = option_number(arguments, "radius", 0),
                                .growth = option_number(arguments, "growth", 0)};
    return planned(fftc_plan_czt(plan, &spec, options), plan);
}

static bool plan_czt(const Request *request, const fftc_options *options, fftc_plan **plan) {
    return plan_from_command(request, plan_czt_for, true, options, plan);
}

static bool run_czt(const Request *request) {
    Result result;
    double band[2];
    if (!run_on_block(request, plan_czt_for, GIVES_COMPLEX, &result) ||
        !requested_band(request, &result.signal, band))
        return false;
    if (result.signal.rate == 0 && (band[0] < -1 || band[1] > 1))
        note("the input has no rate, so --band is in cycles a sample; give --rate for Hz");
    const size_t points = result.output.layout.shape[0];
    const size_t steps = points - (points > 1 && option_given(request->arguments, "endpoint"));
    const SpectrumView view = {.title = plot_title(request, "Zoomed spectrum"),
                               .first = band[0],
                               .step = (band[1] - band[0]) / (double)steps,
                               .in_hertz = result.signal.rate > 0};
    return present_spectrum(request, &result, &view, NULL);
}

static const Option frequency_options[] = {
    {"frequencies", OPTION_NUMBERS, "F,...", "In Hz, or in cycles a sample if there is no rate."},
    {"bins", OPTION_NUMBERS, "K,...", "Bin numbers, in place of frequencies. Default: all bins."},
    RATE_OPTION,
    {0},
};

static const Option bins_options[] = {
    {"length", OPTION_COUNT, "N", "Bins are those of a DFT of the samples padded with zeros to N."},
    {0},
};

typedef struct {
    const double *list;
    size_t count;
    double rate; /* 0 for bin numbers */
} Tones;

static bool requested_tones(const Request *request, const Signal *signal, Tones *tones) {
    const bool in_hertz = option_given(request->arguments, "frequencies");
    *tones = (Tones){.rate = in_hertz ? rate_or_one(signal->rate) : 0};
    tones->count =
        option_numbers(request->arguments, in_hertz ? "frequencies" : "bins", &tones->list);
    return !in_hertz || refuse_options(request->arguments, "bins", "beside --frequencies");
}

static bool plan_bins_for(const Request *request, const Signal *signal, const fftc_options *options,
                          fftc_plan **plan) {
    Tones tones;
    if (!requested_tones(request, signal, &tones)) return false;
    const fftc_bins_spec spec = {.length = signal->length,
                                 .fft_length = option_count(request->arguments, "length", 0),
                                 .frequencies = tones.list,
                                 .count = tones.count,
                                 .rate = tones.rate,
                                 .type = requested_type(request),
                                 .complex_samples = signal->frames.is_complex};
    return planned(fftc_plan_bins(plan, &spec, options), plan);
}

static bool plan_bins(const Request *request, const fftc_options *options, fftc_plan **plan) {
    return plan_from_command(request, plan_bins_for, true, options, plan);
}

static bool refuse_plot_of_list(const Request *request) {
    const Arguments *arguments = request->arguments;
    return !(option_given(arguments, "frequencies") || option_given(arguments, "bins")) ||
           refuse_options(arguments, "plot", "to a list of frequencies; for a band, use czt");
}

static SpectrumView view_of_all_bins(const Request *request, const char *what, const Signal *signal,
                                     size_t n) {
    return (SpectrumView){.title = plot_title(request, what),
                          .step = rate_or_one(signal->rate) / (double)n,
                          .in_hertz = signal->rate > 0,
                          .wraps = signal->frames.is_complex};
}

static bool run_bins(const Request *request) {
    Result result;
    Tones tones;
    if (!refuse_plot_of_list(request) ||
        !run_on_block(request, plan_bins_for, GIVES_COMPLEX, &result) ||
        !requested_tones(request, &result.signal, &tones))
        return false;
    const SpectrumView view =
        view_of_all_bins(request, "Spectrum", &result.signal,
                         option_count(request->arguments, "length", result.signal.length));
    if (!tones.count) return present_spectrum(request, &result, &view, NULL);
    double *frequencies = allocate(tones.count, sizeof *frequencies);
    for (size_t i = 0; frequencies && i < tones.count; i++)
        frequencies[i] = tones.list[i] * (tones.rate > 0 ? 1 : view.step);
    return frequencies && present_spectrum(request, &result, &view, frequencies);
}

static const Option sliding_options[] = {
    {"window", OPTION_TEXT, "NAME",
     "rectangular (the default), hann, hamming, blackman, blackman-harris or flat-top."},
    {"symmetric", OPTION_FLAG, NULL, "The window's symmetric form, not the periodic one."},
    {0},
};

static bool plan_sliding_for(const Request *request, const Signal *signal,
                             const fftc_options *options, fftc_plan **plan) {
    Tones tones;
    fftc_window window = {.periodic = !option_given(request->arguments, "symmetric")};
    if (!requested_tones(request, signal, &tones) ||
        !succeeded(fftc_window_from_name(option_text(request->arguments, "window", "rectangular"),
                                         &window.kind)))
        return false;
    const fftc_sliding_spec spec = {.length = signal->length,
                                    .frequencies = tones.list,
                                    .count = tones.count,
                                    .rate = tones.rate,
                                    .window = &window,
                                    .type = requested_type(request),
                                    .complex_samples = signal->frames.is_complex,
                                    .planar = signal->frames.planar,
                                    .channels = signal->frames.channels,
                                    .block = signal->frames.block};
    return planned(fftc_plan_sliding(plan, &spec, options), plan);
}

static bool plan_sliding(const Request *request, const fftc_options *options, fftc_plan **plan) {
    return plan_from_command(request, plan_sliding_for, true, options, plan);
}

static bool run_sliding(const Request *request) {
    size_t length = 0;
    if (!request->size) return fail_usage("sliding needs SIZE, the window's length in samples");
    if (!parse_length(request->size, &length) || !refuse_plot_of_list(request)) return false;
    Reader *reader = open_input(request);
    if (!reader) return false;
    const Signal signal = signal_of(request, reader_layout(reader), length);
    const SpectrumView view = view_of_all_bins(request, "Sliding DFT", &signal, length);
    fftc_plan *plan = NULL;
    return plan_for_signal(request, plan_sliding_for, &signal, &plan) &&
           present_spectra(request, reader, plan, &view, 0, 1);
}

static const Option resample_options[] = {
    {"points", OPTION_COUNT, "M", "Samples in the result."},
    {0},
};

static bool plan_resample_for(const Request *request, const Signal *signal,
                              const fftc_options *options, fftc_plan **plan) {
    const fftc_fourier_resample_spec spec = {.length = signal->length,
                                             .points =
                                                 option_count(request->arguments, "points", 0),
                                             .type = requested_type(request),
                                             .complex_samples = signal->frames.is_complex};
    return require_option(request->arguments, "points") &&
           planned(fftc_plan_fourier_resample(plan, &spec, options), plan);
}

static bool plan_resample(const Request *request, const fftc_options *options, fftc_plan **plan) {
    return plan_from_command(request, plan_resample_for, true, options, plan);
}

static bool run_resample(const Request *request) {
    Result result;
    if (!run_on_block(request, plan_resample_for, GIVES_SAMPLES, &result)) return false;
    Layout *layout = &result.output.layout;
    layout->rate = layout->rate * (double)layout->shape[0] / (double)result.signal.length;
    return finish_run(request, result.plan, &result.output);
}

const Kernel tones_kernels[] = {
    {.name = "czt",
     .summary = "Chirp z-transform: zoom into a band, or follow a spiral.",
     .size_help = SAMPLES_HELP,
     .options = {czt_options, complex_option},
     .run_options = plot_spectrum_option,
     .examples =
         (const Example[]){
             {"run czt --points 200 --band 50,70 --rate 1000 -i x.npy -o X.npy",
              "As SciPy's zoom_fft."},
             {"gen czt 4096 --points 256 --band 0.1,0.11 --name zoom", "A zoom in portable C."},
             {0}},
     .plan = plan_czt,
     .prepare = prepare_spectral,
     .run = run_czt},
    {.name = "bins",
     .summary = "Chosen bins or frequencies, by Goertzel's recursion or a pruned FFT.",
     .size_help = SAMPLES_HELP,
     .options = {frequency_options, bins_options, complex_option},
     .run_options = plot_spectrum_option,
     .examples =
         (const Example[]){
             {"gen bins 205 --frequencies 697,770,852,941 --rate 8000 --name rows",
              "Telephone tones."},
             {"plan bins 4096 --bins 3,100,777", "See which algorithm wins."},
             {"run bins --length 65536 -i taps.txt --plot response.png", "A zero-padded spectrum."},
             {0}},
     .plan = plan_bins,
     .prepare = prepare_spectral,
     .run = run_bins},
    {.name = "sliding",
     .summary = "Sliding DFT: chosen frequencies, updated at each sample.",
     .size_help = "The window's length in samples.",
     .options = {frequency_options, sliding_options, stream_options},
     .run_options = plot_spectrum_option,
     .examples =
         (const Example[]){
             {"run sliding 960 --frequencies 50,150 --window hann -i mains.wav -o hum.npy",
              "Follow two tones."},
             {0}},
     .plan = plan_sliding,
     .prepare = prepare_spectral,
     .run = run_sliding},
    {.name = "fourier-resample",
     .summary = "Resample one period of a signal through its spectrum.",
     .size_help = SAMPLES_HELP,
     .options = {resample_options, complex_option},
     .examples =
         (const Example[]){
             {"run fourier-resample --points 3000 -i x.npy -o y.npy", "As SciPy's resample."}, {0}},
     .plan = plan_resample,
     .prepare = prepare_spectral,
     .run = run_resample},
    {0},
};
