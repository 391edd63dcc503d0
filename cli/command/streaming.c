#include "command/streaming.h"

#include <math.h>

#include "command/planning.h"
#include "command/running.h"

enum { MOST_PUMPED_SCALARS = 1 << 22 };

const Option stream_options[] = {
    {"channels", OPTION_COUNT, "N", "Channels in a frame. run takes them from the file if it can."},
    {"planar", OPTION_FLAG, NULL, "Each channel is a row of its own. Default: interleaved."},
    {"complex", OPTION_FLAG, NULL, "The samples are complex. run takes that from the file."},
    {"block", OPTION_COUNT, "FRAMES",
     "Tune for calls with this many frames; any number works. Default: 4096."},
    {0},
};

Frames requested_frames(const Request *request, const Layout *input) {
    const Arguments *arguments = request->arguments;
    return (Frames){
        .channels = input ? channel_count(input) : option_count(arguments, "channels", 1),
        .block = option_count(arguments, "block", 0),
        .planar = !input && option_given(arguments, "planar"),
        .is_complex = option_given(arguments, "complex") || (input && input->is_complex)};
}

Reader *open_input(const Request *request) {
    const Source source = requested_source(request->arguments);
    return open_reader(&source);
}

static void free_stream(void *stream) { fftc_stream_free(stream); }

fftc_stream *open_stream(const fftc_plan *plan) {
    fftc_stream *stream = NULL;
    return succeeded(fftc_stream_new(&stream, plan)) && defer(free_stream, stream) ? stream : NULL;
}

static void widen(fftc_type type, void *data, size_t count) {
    while (count--) {
        set_scalar(type, data, 2 * count, get_scalar(type, data, count));
        set_scalar(type, data, 2 * count + 1, 0);
    }
}

bool pump_stream(Reader *reader, const fftc_plan *plan, fftc_stream *stream, FrameSink *sink,
                 void *context) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const fftc_type type = fftc_plan_describe(plan)->type;
    const size_t in_scalars = info->channels * info->in_scalars,
                 out_scalars = info->channels * info->out_scalars;
    const double growth = (double)out_scalars * (double)info->up / (double)info->down;
    const size_t block = (size_t)fmin((double)info->block,
                                      ceil(MOST_PUMPED_SCALARS / ((double)in_scalars + growth)));
    const size_t capacity = (size_t)fftc_stream_output_bound(stream, block);
    void *in = allocate_aligned(block, in_scalars * scalar_bytes(type));
    void *out = allocate_aligned(capacity, out_scalars * scalar_bytes(type));
    if (!in || !out) return false;
    size_t frames = 0, total = 0, written = 0;
    do {
        if (!read_frames(reader, type, in, block, &frames)) return false;
        if (info->complex_in && !reader_layout(reader)->is_complex)
            widen(type, in, frames * in_scalars / 2);
        if (!succeeded(fftc_stream_process(stream, in, frames, out, capacity, &written)) ||
            (written && !sink(context, out, written)))
            return false;
        total += frames;
    } while (frames == block);
    if (!total) return fail("the input holds no samples");
    return succeeded(fftc_stream_flush(stream, out, capacity, &written)) &&
           (!written || sink(context, out, written));
}

typedef struct {
    Writer *writer; /* null if only a report is wanted */
    size_t frames;
} FileSink;

static bool write_to_file(void *context, const void *data, size_t frames) {
    FileSink *sink = context;
    sink->frames += frames;
    return !sink->writer || write_frames(sink->writer, data, frames);
}

bool stream_to_file(const Request *request, Reader *reader, const fftc_plan *plan,
                    fftc_stream *stream, Layout output) {
    const Destination destination = requested_destination(request->arguments);
    FileSink sink = {0};
    const size_t length = reader_layout(reader)->shape[0];
    output.shape[0] = length == UNKNOWN_LENGTH ? length : fftc_stream_total_count(stream, length);
    output.is_complex = fftc_stream_describe(plan)->complex_out;
    if (wants_values(request)) {
        sink.writer = open_writer(&destination, &output, fftc_plan_describe(plan)->type);
        if (!sink.writer) return false;
    }
    if (!pump_stream(reader, plan, stream, write_to_file, &sink) ||
        (sink.writer && !finish_writer(sink.writer)))
        return false;
    output.shape[0] = sink.frames;
    report_run(request, plan, &output);
    return true;
}

bool filter_recording(const Request *request, Reader *reader, const fftc_plan *plan,
                      fftc_stream *stream, double rate) {
    Layout output = *reader_layout(reader);
    output.rate = rate;
    return stream_to_file(request, reader, plan, stream, output);
}

static fftc_status process_block(const Workload *workload) {
    return fftc_stream_process(workload->state, workload->in,
                               fftc_stream_describe(workload->plan)->block, workload->out,
                               workload->capacity, NULL);
}

bool prepare_stream_workload(const fftc_plan *plan, Workload *workload) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const fftc_type type = fftc_plan_describe(plan)->type;
    fftc_stream *stream = open_stream(plan);
    if (!stream) return false;
    const size_t capacity = (size_t)fftc_stream_output_bound(stream, info->block);
    *workload = (Workload){
        .call = process_block,
        .plan = plan,
        .in = random_scalars(type, info->block * info->channels * info->in_scalars),
        .out = allocate_aligned(capacity, info->channels * info->out_scalars * scalar_bytes(type)),
        .state = stream,
        .capacity = capacity,
        .samples = (double)(info->block * info->channels),
        .error = NAN,
    };
    return workload->in && workload->out;
}
