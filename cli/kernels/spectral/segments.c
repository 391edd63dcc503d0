/* The kernels stft, istft, welch, periodogram and correlogram. */
#include "kernels/spectral/spectral.h"

enum { STFT, ISTFT, WELCH, PERIODOGRAM, CORRELOGRAM };
enum { USUAL_SEGMENT = 256, READ_SAMPLES = 1 << 16 /* that `run welch` reads at a time */ };

static const Option window_options[] = {
    {"window", OPTION_TEXT, "NAME",
     "rectangular, bartlett, hann, hamming, blackman, blackman-harris, flat-top or kaiser. "
     "Default: hann; rectangular for periodogram, bartlett for correlogram."},
    {"beta", OPTION_NUMBER, "BETA", "The Kaiser window's shape."},
    {"detrend", OPTION_CHOICE, "none|mean|linear|constant",
     "What to take off each segment; constant is mean. Default: none for stft, else mean."},
    RATE_OPTION,
    {0},
};

static const Option segment_options[] = {
    {"segment", OPTION_COUNT, "N", "Samples in a segment. Default: 256; for periodogram, all."},
    {"overlap", OPTION_WHOLE, "N", "Samples that neighbouring segments share. Default: half."},
    {"hop", OPTION_COUNT, "N", "Samples from one segment to the next, in place of --overlap."},
    {"length", OPTION_COUNT, "N", "Pad each segment with zeros to an FFT of N points."},
    {"symmetric", OPTION_FLAG, NULL, "The window's symmetric form, not the periodic one."},
    {"scaling", OPTION_CHOICE, "density|spectrum|none",
     "As in SciPy. Default: spectrum for stft and istft, else density."},
    {0},
};

static const Option stft_options[] = {
    {"values", OPTION_CHOICE, "complex|magnitude|power",
     "What to give of each bin. Default: complex."},
    {"unpadded", OPTION_FLAG, NULL, "Whole segments only: no zeros before or after the signal."},
    {0},
};

static const Option istft_options[] = {
    {"unpadded", OPTION_FLAG, NULL, "The spectra are those of stft --unpadded."},
    {"allow-gaps", OPTION_FLAG, NULL, "Write zeros for samples that cannot be recovered."},
    {0},
};

static const Option welch_options[] = {
    {"averages", OPTION_COUNT, "N",
     "In place of SIZE: a stream of one spectrum for each N segments."},
    {0},
};

static const Option correlogram_options[] = {
    {"lags", OPTION_COUNT, "N", "The window spans lags -N to N. Default: a tenth of the samples."},
    {"length", OPTION_COUNT, "N", "Points in the last FFT. Default: twice the lags."},
    {0},
};

static fftc_detrend requested_detrend(const Request *request) {
    static const fftc_detrend CHOICES[] = {FFTC_DETREND_USUAL, FFTC_DETREND_NONE, FFTC_DETREND_MEAN,
                                           FFTC_DETREND_LINEAR, FFTC_DETREND_MEAN};
    return CHOICES[option_choice(request->arguments, "detrend", -1) + 1];
}

/* As in SciPy, a block that is shorter than a segment is the segment. */
static size_t segment_length(const Request *request, const Signal *signal) {
    const bool whole = request->kernel->variant == PERIODOGRAM && signal->length;
    const size_t asked =
        option_count(request->arguments, "segment", whole ? signal->length : USUAL_SEGMENT);
    return signal->length && signal->length < asked ? signal->length : asked;
}

static size_t fft_length(const Request *request, const Signal *signal) {
    return option_count(request->arguments, "length", segment_length(request, signal));
}

static bool requested_segments(const Request *request, const Signal *signal, fftc_window *window,
                               fftc_segments *segments) {
    const Arguments *arguments = request->arguments;
    const size_t length = segment_length(request, signal);
    const size_t overlap = option_count(arguments, "overlap", length / 2);
    if (overlap >= length && length == signal->length)
        return fail_usage("--overlap %zu must be less than the input's %zu samples", overlap,
                          length);
    if (overlap >= length)
        return fail_usage("--overlap %zu must be less than the segment's %zu samples", overlap,
                          length);
    if (option_count(arguments, "hop", 0) > length)
        return fail_usage("--hop must not be more than the segment's %zu samples", length);
    *segments = (fftc_segments){.length = length,
                                .hop = option_count(arguments, "hop", length - overlap),
                                .fft_length = fft_length(request, signal),
                                .window = window,
                                .level = (fftc_level)(option_choice(arguments, "scaling", -1) + 1),
                                .detrend = requested_detrend(request),
                                .rate = signal->rate};
    const bool flat = request->kernel->variant == PERIODOGRAM;
    return requested_window(request, flat ? FFTC_WINDOW_RECTANGULAR : FFTC_WINDOW_HANN, true,
                            window) &&
           (!option_given(arguments, "hop") ||
            refuse_options(arguments, "overlap", "beside --hop"));
}

static bool plan_stft_for(const Request *request, const Signal *signal, const fftc_options *options,
                          fftc_plan **plan) {
    const Arguments *arguments = request->arguments;
    fftc_window window;
    fftc_stft_spec spec = {.values = (fftc_stft_values)option_choice(arguments, "values", 0),
                           .type = requested_type(request),
                           .complex_samples = signal->frames.is_complex,
                           .inverse = request->kernel->variant == ISTFT,
                           .unpadded = option_given(arguments, "unpadded"),
                           .allow_gaps = option_given(arguments, "allow-gaps"),
                           .planar = signal->frames.planar,
                           .channels = signal->frames.channels,
                           .block = signal->frames.block};
    return requested_segments(request, signal, &window, &spec.segments) &&
           planned(fftc_plan_stft(plan, &spec, options), plan);
}

static bool plan_stft(const Request *request, const fftc_options *options, fftc_plan **plan) {
    return plan_from_command(request, plan_stft_for, false, options, plan);
}

static SpectrumView view_of(const Request *request, const char *what, const Signal *signal,
                            size_t n, bool is_power) {
    const bool is_density =
        option_choice(request->arguments, "scaling", request->kernel->variant == STFT) == 0;
    return (SpectrumView){.title = plot_title(request, what),
                          .level_label = !is_density        ? NULL
                                         : signal->rate > 0 ? "Power density (dB/Hz)"
                                                            : "Power density (dB)",
                          .is_power = is_power,
                          .step = rate_or_one(signal->rate) / (double)n,
                          .in_hertz = signal->rate > 0,
                          .wraps = signal->frames.is_complex};
}

static bool requested_welch(const Request *request, const Signal *signal, fftc_window *window,
                            fftc_welch_spec *spec) {
    *spec = (fftc_welch_spec){.averages = option_count(request->arguments, "averages", 0),
                              .type = requested_type(request),
                              .complex_samples = signal->frames.is_complex,
                              .planar = signal->frames.planar,
                              .channels = signal->frames.channels,
                              .block = signal->frames.block};
    if (!requested_segments(request, signal, window, &spec->segments)) return false;
    if (option_count(request->arguments, "segment", 0) > spec->segments.length)
        note("the segment is cut to the %zu samples that there are", spec->segments.length);
    return true;
}

static bool plan_power_for(const Request *request, const Signal *signal,
                           const fftc_options *options, fftc_plan **plan) {
    fftc_window window;
    fftc_welch_spec spec;
    if (!requested_welch(request, signal, &window, &spec)) return false;
    spec.length = signal->length;
    if (spec.length) spec.channels = 1;
    return planned(fftc_plan_welch(plan, &spec, options), plan);
}

/* The STFT, or a stream of Welch's estimates. */
static bool run_spectra(const Request *request) {
    const Arguments *arguments = request->arguments;
    const bool is_stft = request->kernel->variant == STFT;
    Reader *reader = open_input(request);
    if (!reader) return false;
    const Signal signal = signal_of(request, reader_layout(reader), 0);
    fftc_plan *plan = NULL;
    if (!plan_for_signal(request, is_stft ? plan_stft_for : plan_power_for, &signal, &plan))
        return false;
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const bool centred = is_stft && !option_given(arguments, "unpadded");
    const SpectrumView view =
        view_of(request, "Spectrogram", &signal, fft_length(request, &signal),
                !is_stft || option_choice(arguments, "values", 0) == FFTC_STFT_POWER);
    return present_spectra(request, reader, plan, &view,
                           centred ? 0 : (double)(info->latency + 1) / 2, (size_t)info->down);
}

static bool run_istft(const Request *request) {
    Reader *reader = open_input(request);
    if (!reader) return false;
    const Layout *input = reader_layout(reader);
    Signal signal = signal_of(request, NULL, 0);
    const size_t n = fft_length(request, &signal),
                 bins = input->rank > 1 ? input->shape[input->rank - 1] : 1;
    signal.frames.is_complex = signal.frames.is_complex || (bins == n && n > 2);
    if (bins != (signal.frames.is_complex ? n : n / 2 + 1))
        return fail(
            "an FFT of %zu points has %zu bins, but the input's last axis has %zu; give the "
            "--segment and --length of the stft, and put time along the first axis",
            n, signal.frames.is_complex ? n : n / 2 + 1, bins);
    if (!input->is_complex)
        return fail("the input is real, but istft needs the complex values of an stft");
    signal.frames.channels = channel_count(input) / bins;
    signal.frames.planar = false;
    fftc_plan *plan = NULL;
    if (!plan_for_signal(request, plan_stft_for, &signal, &plan)) return false;
    fftc_stream *stream = open_stream(plan);
    Layout output = recording_layout(0, signal.frames.channels, signal.frames.is_complex);
    output.rate = signal.rate;
    return stream && stream_to_file(request, reader, plan, stream, output);
}

static bool plan_power(const Request *request, const fftc_options *options, fftc_plan **plan) {
    const bool streams = option_given(request->arguments, "averages");
    if (streams && request->size) return fail_usage("give SIZE or --averages, not both");
    return (streams ||
            refuse_options(request->arguments, "channels planar block", "without --averages")) &&
           plan_from_command(request, plan_power_for, !streams, options, plan);
}

static void free_estimator(void *estimator) { fftc_welch_free(estimator); }

/* Welch's estimate of the whole input. The first read shows whether it fills a segment. */
static bool average_input(const Request *request, Reader *reader, Result *result) {
    Layout layout = *reader_layout(reader);
    Signal *signal = &result->signal;
    *signal = signal_of(request, &layout, 0);
    const size_t segment = segment_length(request, signal);
    if (segment > FFTC_MAX_SPECTRAL_LENGTH / 4)
        return fail_usage("--segment is at most 2^25, unless SIZE is given");
    const size_t capacity = layout.shape[0] = segment + READ_SAMPLES / channel_count(&layout);
    Array block;
    if (!allocate_array(&block, &layout, requested_type(request)) ||
        !read_frames(reader, block.type, block.data, capacity, &signal->length))
        return false;
    if (!signal->length) return fail("the input holds no samples");

    fftc_window window;
    fftc_welch_spec spec;
    fftc_options options;
    fftc_welch_estimator *estimator = NULL;
    if (!requested_welch(request, signal, &window, &spec) || !start_run_planning(request, &options))
        return false;
    if (!succeeded(fftc_welch_new(&estimator, &spec, &options)) ||
        !defer(free_estimator, estimator))
        return false;
    fftc_status status = fftc_welch_add(estimator, block.data, signal->length);
    for (size_t frames = signal->length; !status && frames == capacity;) {
        if (!read_frames(reader, block.type, block.data, capacity, &frames)) return false;
        status = fftc_welch_add(estimator, block.data, frames);
    }
    layout.shape[0] =
        layout.is_complex ? spec.segments.fft_length : spec.segments.fft_length / 2 + 1;
    layout.is_complex = false;
    if (!allocate_array(&result->output, &layout, block.type)) return false;
    if (!status) status = fftc_welch_estimate(estimator, result->output.data);
    result->plan = fftc_welch_plan(estimator);
    return end_planning(status, times_plans(&options));
}

static bool run_power(const Request *request) {
    if (option_given(request->arguments, "averages"))
        return request->size ? fail_usage("give SIZE or --averages, not both")
                             : run_spectra(request);
    Result result;
    if (request->kernel->variant == PERIODOGRAM || request->size ||
        option_given(request->arguments, "complex")) {
        if (!run_on_block(request, plan_power_for, GIVES_REALS, &result)) return false;
    } else {
        Reader *reader = open_input(request);
        if (!reader || !average_input(request, reader, &result)) return false;
    }
    const SpectrumView view = view_of(request, "Power spectrum", &result.signal,
                                      fft_length(request, &result.signal), true);
    return present_spectrum(request, &result, &view, NULL);
}

static size_t requested_lags(const Request *request, const Signal *signal) {
    return option_count(request->arguments, "lags", signal->length < 10 ? 1 : signal->length / 10);
}

static bool plan_correlogram_for(const Request *request, const Signal *signal,
                                 const fftc_options *options, fftc_plan **plan) {
    fftc_window window;
    const fftc_correlogram_spec spec = {.length = signal->length,
                                        .lags = requested_lags(request, signal),
                                        .fft_length = option_count(request->arguments, "length", 0),
                                        .window = &window,
                                        .detrend = requested_detrend(request),
                                        .rate = signal->rate,
                                        .type = requested_type(request),
                                        .complex_samples = signal->frames.is_complex};
    return requested_window(request, FFTC_WINDOW_BARTLETT, false, &window) &&
           planned(fftc_plan_correlogram(plan, &spec, options), plan);
}

static bool plan_correlogram(const Request *request, const fftc_options *options,
                             fftc_plan **plan) {
    return plan_from_command(request, plan_correlogram_for, true, options, plan);
}

static bool run_correlogram(const Request *request) {
    Result result;
    if (!run_on_block(request, plan_correlogram_for, GIVES_REALS, &result)) return false;
    const size_t n =
        option_count(request->arguments, "length", 2 * requested_lags(request, &result.signal));
    const SpectrumView view = view_of(request, "Power spectrum", &result.signal, n, true);
    return present_spectrum(request, &result, &view, NULL);
}

const Kernel segments_kernels[] = {
    {.name = "stft",
     .summary = "Short-time Fourier transform: a stream of spectra.",
     .options = {segment_options, stft_options, window_options, stream_options},
     .run_options = plot_spectrum_option,
     .examples =
         (const Example[]){
             {"run stft --segment 1024 --hop 256 -i voice.wav --plot voice.png", "A spectrogram."},
             {"gen stft --segment 400 --hop 160 --length 512 --values power --type f32 --name "
              "frontend",
              "The front end of a speech recogniser."},
             {0}},
     .variant = STFT,
     .plan = plan_stft,
     .prepare = prepare_spectral,
     .run = run_spectra},
    {.name = "istft",
     .summary = "Inverse short-time Fourier transform.",
     .options = {segment_options, istft_options, window_options, stream_options},
     .examples =
         (const Example[]){{"run istft --segment 1024 --hop 256 --rate 48000 -i Z.npy -o voice.wav",
                            "Back to sound, with the options of the stft."},
                           {0}},
     .variant = ISTFT,
     .plan = plan_stft,
     .prepare = prepare_spectral,
     .run = run_istft},
    {.name = "welch",
     .summary = "Power spectrum, as the mean over windowed segments.",
     .size_help = SAMPLES_HELP,
     .options = {segment_options, welch_options, window_options, stream_options},
     .run_options = plot_spectrum_option,
     .examples =
         (const Example[]){
             {"run welch --segment 256 --overlap 128 --length 1024 --rate 8000 -i x.npy -o p.npy",
              "As SciPy's welch."},
             {"gen welch --averages 16 --segment 1024 --name analyser",
              "A stream of averaged spectra."},
             {0}},
     .variant = WELCH,
     .plan = plan_power,
     .prepare = prepare_spectral,
     .run = run_power},
    {.name = "periodogram",
     .summary = "Power spectrum of a whole block.",
     .size_help = SAMPLES_HELP,
     .options = {segment_options, window_options, complex_option},
     .run_options = plot_spectrum_option,
     .examples = (const Example[]){{"run periodogram --window hann -i x.wav -o power.csv",
                                    "As SciPy's periodogram."},
                                   {0}},
     .variant = PERIODOGRAM,
     .plan = plan_power,
     .prepare = prepare_spectral,
     .run = run_power},
    {.name = "correlogram",
     .summary = "Power spectrum from the windowed autocorrelation (Blackman-Tukey).",
     .size_help = SAMPLES_HELP,
     .options = {correlogram_options, window_options, complex_option},
     .run_options = plot_spectrum_option,
     .examples =
         (const Example[]){{"run correlogram --lags 200 --length 2048 -i x.wav --plot smooth.png",
                            "A smooth estimate."},
                           {0}},
     .variant = CORRELOGRAM,
     .plan = plan_correlogram,
     .prepare = prepare_spectral,
     .run = run_correlogram},
    {0},
};
