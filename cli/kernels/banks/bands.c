#include "kernels/banks/bands.h"

#include "command/planning.h"

const Option direction_options[] = {
    {"synthesis", OPTION_FLAG, NULL, "Join bands into a signal. Default: split a signal."},
    {"aligned", OPTION_FLAG, NULL, "With --synthesis, drop the delay of the round trip."},
    {0},
};

static bool is_synthesis(const Request *request) {
    return option_given(request->arguments, "synthesis");
}

bool requested_taps(const Request *request, const char *name, const double **taps, size_t *count) {
    const char *path = option_text(request->arguments, name, NULL);
    Array array;
    if (!path) return true;
    if (!read_coefficients(path, request->arguments, 1, &array)) return false;
    if (array.layout.is_complex) return fail("%s has complex taps; a bank's are real", path);
    *taps = array.data;
    *count = array.layout.shape[0];
    return true;
}

bool prepare_bank_workload(const fftc_plan *plan, Workload *workload, size_t *written) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    if (!prepare_stream_workload(plan, workload)) return false;
    workload->samples *= (double)info->up;
    *written = (size_t)fftc_stream_output_count(workload->state, info->block);
    return succeeded(workload->call(workload));
}

Reader *open_bank_input(const Request *request) {
    Source source = requested_source(request->arguments);
    source.as_matrix = is_synthesis(request);
    return open_reader(&source);
}

bool count_signals(const Request *request, const Reader *reader, size_t bands, size_t *signals) {
    const Layout *layout = reader_layout(reader);
    const size_t last = layout->rank > 1 ? layout->shape[layout->rank - 1] : 1;
    *signals = channel_count(layout) / (is_synthesis(request) ? bands : 1);
    if (is_synthesis(request) && (layout->rank > 2 ? last != bands : last % bands != 0))
        return fail("a frame of this bank has %zu values, but the input's last axis has %zu; give "
                    "synthesis the options that analysis had",
                    bands, last);
    return layout->rank < MAX_ARRAY_RANK || fail("the input has too many axes to add one");
}

bool run_bank_plan(const Request *request, Reader *reader, const fftc_plan *plan) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    Layout output = *reader_layout(reader);
    output.rate *= (double)info->up / (double)info->down;
    output.is_recording = true;
    if (!is_synthesis(request)) {
        if (info->channels == 1) output.rank = 1;
        output.shape[output.rank++] = info->out_scalars / (info->complex_out ? 2 : 1);
    } else if (output.rank > 2 || (output.rank == 2 && info->channels == 1)) {
        output.rank--;
    } else {
        output.shape[1] = info->channels;
    }
    fftc_stream *stream = open_stream(plan);
    return stream && stream_to_file(request, reader, plan, stream, output);
}
