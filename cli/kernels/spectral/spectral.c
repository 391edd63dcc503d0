#include "kernels/spectral/spectral.h"

#include <string.h>

#include "designs/designs.h"

const Option complex_option[] = {
    {"complex", OPTION_FLAG, NULL, "The samples are complex. run takes that from the file."},
    {0},
};

const Option plot_spectrum_option[] = {
    {"plot", OPTION_FILE, "FILE", "Draw the result in dB, as .png or .svg."},
    {0},
};

Signal signal_of(const Request *request, const Layout *input, size_t length) {
    return (Signal){length, input ? input->rate : option_number(request->arguments, "rate", 0),
                    requested_frames(request, input)};
}

bool plan_from_command(const Request *request, SignalPlanner *planner, bool sized,
                       const fftc_options *options, fftc_plan **plan) {
    Signal signal = signal_of(request, NULL, 0);
    return (!sized || parse_length(request->size, &signal.length)) &&
           planner(request, &signal, options, plan);
}

bool plan_for_signal(const Request *request, SignalPlanner *planner, const Signal *signal,
                     fftc_plan **plan) {
    fftc_options options;
    return start_run_planning(request, &options) && planner(request, signal, &options, plan);
}

bool requested_window(const Request *request, fftc_window_kind usual, bool periodic,
                      fftc_window *window) {
    if (!requested_design_window(request->arguments, usual, window)) return false;
    window->periodic = periodic && !option_given(request->arguments, "symmetric");
    return true;
}

bool prepare_spectral(const Request *request, const fftc_plan *plan, Workload *workload) {
    if (fftc_stream_describe(plan)) return prepare_stream_workload(plan, workload);
    size_t length = 0;
    if (!parse_length(request->size, &length) || !prepare_block_workload(plan, workload))
        return false;
    workload->samples = (double)length;
    return true;
}

static void copy_column(char *to, size_t to_step, const char *from, size_t from_step, size_t count,
                        size_t bytes) {
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * to_step * bytes, from + i * from_step * bytes, bytes);
}

static bool execute_on_channels(const fftc_plan *plan, const Array *in, const Array *out) {
    const size_t channels = channel_count(&in->layout);
    if (channels == 1) return succeeded(fftc_execute(plan, in->data, out->data));
    const size_t in_bytes = scalar_bytes(in->type) << in->layout.is_complex;
    const size_t out_bytes = scalar_bytes(out->type) << out->layout.is_complex;
    char *from = allocate(in->layout.shape[0], in_bytes),
         *to = allocate(out->layout.shape[0], out_bytes);
    if (!from || !to) return false;
    for (size_t c = 0; c < channels; c++) {
        copy_column(from, 1, (const char *)in->data + c * in_bytes, channels, in->layout.shape[0],
                    in_bytes);
        if (!succeeded(fftc_execute(plan, from, to))) return false;
        copy_column((char *)out->data + c * out_bytes, channels, to, 1, out->layout.shape[0],
                    out_bytes);
    }
    release(from);
    release(to);
    return true;
}

bool run_on_block(const Request *request, SignalPlanner *planner, Gives gives, Result *result) {
    const Source source = requested_source(request->arguments);
    Array input;
    if (!read_array(&source, requested_type(request), &input)) return false;
    Layout layout = input.layout;
    if (request->size && !parse_length(request->size, &layout.shape[0])) return false;
    result->signal = signal_of(request, &layout, layout.shape[0]);
    layout.is_complex = result->signal.frames.is_complex;
    fftc_plan *plan = NULL;
    if (!plan_for_signal(request, planner, &result->signal, &plan)) return false;
    result->plan = plan;
    if (layout.shape[0] != input.layout.shape[0])
        note("the input is %s from %zu samples to %zu",
             layout.shape[0] < input.layout.shape[0] ? "cut" : "padded with zeros",
             input.layout.shape[0], layout.shape[0]);
    if (!resize_array(&input, &layout)) return false;
    if (gives != GIVES_SAMPLES) layout.is_complex = gives == GIVES_COMPLEX;
    layout.shape[0] = fftc_plan_describe(result->plan)->out_scalars >> layout.is_complex;
    return allocate_array(&result->output, &layout, input.type) &&
           execute_on_channels(result->plan, &input, &result->output);
}

bool present_spectrum(const Request *request, const Result *result, const SpectrumView *view,
                      const double *frequencies) {
    Destination destination = requested_destination(request->arguments);
    destination.axis_name = view->in_hertz ? "frequency_hz" : "frequency";
    destination.axis_start = view->first;
    destination.axis_step = view->step;
    destination.axis_wrap = view->wraps ? result->output.layout.shape[0] : 0;
    destination.axis_values = frequencies;
    destination.value_name = view->is_power ? "power" : NULL;
    const char *picture = option_text(request->arguments, "plot", NULL);
    if ((wants_values(request) && !write_array(&destination, &result->output)) ||
        (picture && !plot_spectrum(picture, &result->output, view)))
        return false;
    report_run(request, result->plan, &result->output.layout);
    return true;
}

/* Takes a stream's frames to a file, and keeps the first channel for a picture. */
typedef struct {
    const Destination *destination; /* null if no values are wanted */
    const Layout *layout;
    Writer *writer;
    Array kept;
    size_t channels, capacity;
    bool keeps;
} Spectra;

static bool take_spectra(void *context, const void *data, size_t frames) {
    Spectra *spectra = context;
    Array *kept = &spectra->kept;
    const size_t bytes = frame_scalars(&kept->layout) * scalar_bytes(kept->type);
    const size_t held = kept->layout.shape[0];
    kept->layout.shape[0] += frames;
    if (spectra->keeps && held + frames > spectra->capacity) {
        spectra->capacity = 2 * (held + frames);
        kept->data = reallocate(kept->data, spectra->capacity, bytes);
        if (!kept->data) return false;
    }
    if (spectra->keeps)
        copy_column((char *)kept->data + held * bytes, 1, data, spectra->channels, frames, bytes);
    if (!spectra->destination) return true;
    if (!held) spectra->writer = open_writer(spectra->destination, spectra->layout, kept->type);
    return spectra->writer && write_frames(spectra->writer, data, frames);
}

bool present_spectra(const Request *request, Reader *reader, const fftc_plan *plan,
                     const SpectrumView *view, double first, size_t hop) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const Layout *input = reader_layout(reader);
    const char *picture = option_text(request->arguments, "plot", NULL);
    const size_t bins = info->out_scalars >> info->complex_out;
    const double period = 1 / rate_or_one(input->rate);
    fftc_stream *stream = open_stream(plan);
    if (!stream) return false;
    Layout output = {.rank = info->channels > 1 ? 3 : 2,
                     .shape = {input->shape[0], info->channels, bins},
                     .is_complex = info->complex_out,
                     .rate = input->rate / (double)hop};
    output.shape[output.rank - 1] = bins;
    if (output.shape[0] != UNKNOWN_LENGTH)
        output.shape[0] = fftc_stream_total_count(stream, output.shape[0]);
    Spectra spectra = {.kept = {{.rank = 2, .shape = {0, bins}, .is_complex = info->complex_out},
                                fftc_plan_describe(plan)->type,
                                NULL},
                       .layout = &output,
                       .channels = info->channels,
                       .keeps = picture != NULL};
    Destination destination = requested_destination(request->arguments);
    destination.axis_name = input->rate > 0 ? "time_s" : "sample";
    destination.axis_start = first * period;
    destination.axis_step = (double)hop * period;
    spectra.destination = wants_values(request) ? &destination : NULL;
    if (!pump_stream(reader, plan, stream, take_spectra, &spectra)) return false;
    output.shape[0] = spectra.kept.layout.shape[0];
    if (!output.shape[0]) return fail("the input does not fill one segment; shorten --segment");
    if ((spectra.writer && !finish_writer(spectra.writer)) ||
        (picture && !plot_spectrogram(picture, &spectra.kept, view, destination.axis_start,
                                      destination.axis_step)))
        return false;
    report_run(request, plan, &output);
    return true;
}
