/* The kernels fir, convolve and correlate. */
#include "command/planning.h"
#include "command/running.h"
#include "command/streaming.h"

enum { FIR, CONVOLVE, CORRELATE, CHECKED_OUTPUTS = 200, CHECKED_BLOCKS = 16 };

static const Option tap_options[] = {
    {"taps", OPTION_FILE, "FILE", "The coefficients, real or complex: one a line, or .npy."},
    {"latency", OPTION_WHOLE, "FRAMES",
     "Let the stream hold back this many frames, to work in longer hops. Default: 0; for run, "
     "any number."},
    {"runtime-taps", OPTION_FLAG, NULL,
     "Compile for this many taps, and take their values at run time."},
    {0},
};

static const Option rate_options[] = {
    {"up", OPTION_COUNT, "L", "Raise the rate by this factor before filtering. Default: 1."},
    {"down", OPTION_COUNT, "M", "Keep one output in this many. Default: 1."},
    {0},
};

static const Option mode_options[] = {
    {"mode", OPTION_CHOICE, "full|same|valid|circular",
     "Which outputs to keep, as in SciPy; circular wraps the input around. Default: full."},
    {0},
};

static const Example fir_examples[] = {
    {"gen fir --taps h.txt --down 4 --type f32 --isa avx2 --name decimate",
     "Write a streaming decimator with its taps baked in."},
    {"plan fir --taps room.wav --block 128 --latency 127", "Plan a long filter for short blocks."},
    {"bench fir --taps h.txt --type f32 --algorithm direct", "Time one form, and check its error."},
    {"run fir --taps h.txt --up 3 --down 2 -i x.npy -o y.npy", "As scipy.signal.upfirdn."},
    {0},
};

static const Example convolve_examples[] = {
    {"run convolve --taps h.txt --mode same -i x.npy -o y.npy", "As scipy.signal.convolve."},
    {"run correlate --taps pulse.npy --mode valid -i x.npy -o y.npy", "A matched filter."},
    {"gen convolve 1024 --taps h.txt --mode circular --name smooth", "A circular convolution."},
    {0},
};

typedef struct {
    fftc_fir_spec spec;
    const double *taps;
    size_t length; /* of a circular convolution */
} Filter;

static bool mirror_taps(Filter *filter) {
    fftc_fir_spec *spec = &filter->spec;
    const size_t count = filter->length ? filter->length : spec->tap_count;
    double *taps = allocate(count, (spec->complex_taps ? 2 : 1) * sizeof *taps);
    if (!taps || !succeeded(fftc_correlation_taps(FFTC_F64, spec->complex_taps, filter->taps,
                                                  spec->tap_count, filter->length, taps)))
        return false;
    filter->taps = taps;
    spec->tap_count = count;
    return true;
}

static bool read_length(const Request *request, const Layout *input, Filter *filter) {
    if (filter->spec.mode != FFTC_CIRCULAR)
        return !request->size || fail_usage("only --mode circular takes a size");
    if (input) filter->length = input->shape[0];
    if (!request->size && input) return true;
    if (!parse_length(request->size, &filter->length)) return false;
    return filter->length <= FFTC_MAX_LENGTH ||
           fail_usage("a circular convolution takes at most %zu samples", FFTC_MAX_LENGTH);
}

static bool read_filter(const Request *request, const Layout *input, Filter *filter) {
    const Arguments *arguments = request->arguments;
    Array taps;
    if (!require_option(arguments, "taps") ||
        !read_coefficients(option_text(arguments, "taps", NULL), arguments, 1, &taps))
        return false;
    const Frames frames = requested_frames(request, input);
    *filter = (Filter){
        .spec = {.tap_count = taps.layout.shape[0],
                 .up = option_count(arguments, "up", 1),
                 .down = option_count(arguments, "down", 1),
                 .type = requested_type(request),
                 .mode = (fftc_convolution_mode)option_choice(arguments, "mode", FFTC_FULL),
                 .complex_samples = frames.is_complex,
                 .complex_taps = taps.layout.is_complex,
                 .runtime_taps = option_given(arguments, "runtime-taps"),
                 .planar = frames.planar,
                 .channels = frames.channels,
                 .block = frames.block,
                 .latency = option_count(arguments, "latency", input ? SIZE_MAX : 0)},
        .taps = taps.data};
    if (!read_length(request, input, filter) ||
        (request->kernel->variant == CORRELATE && !mirror_taps(filter)))
        return false;
    if (!filter->spec.runtime_taps) filter->spec.taps = filter->taps;
    return true;
}

static bool plan_filter(const Filter *filter, const fftc_options *options, fftc_plan **plan) {
    return planned(filter->length ? fftc_plan_circular(plan, &filter->spec, filter->length, options)
                                  : fftc_plan_fir(plan, &filter->spec, options),
                   plan);
}

static bool plan_fir(const Request *request, const fftc_options *options, fftc_plan **plan) {
    Filter filter;
    return read_filter(request, NULL, &filter) && plan_filter(&filter, options, plan);
}

static bool give_taps(const Filter *filter, fftc_stream *stream) {
    const fftc_fir_spec *spec = &filter->spec;
    if (!spec->runtime_taps) return true;
    const size_t count = spec->tap_count * (spec->complex_taps ? 2 : 1);
    void *taps = allocate(count, scalar_bytes(spec->type));
    for (size_t i = 0; taps && i < count; i++) set_scalar(spec->type, taps, i, filter->taps[i]);
    return taps && succeeded(fftc_stream_set_taps(stream, taps, spec->tap_count));
}

/* Output i of the first channel by the definition, where the input is `frames` over and over. */
static void exact_output(const Filter *filter, const void *in, size_t frames, size_t i,
                         long double sum[2]) {
    const fftc_fir_spec *spec = &filter->spec;
    const size_t step = (spec->complex_samples ? 2 : 1) * (spec->planar ? 1 : spec->channels);
    sum[0] = sum[1] = 0;
    for (size_t k = i * spec->down % spec->up; k < spec->tap_count && k <= i * spec->down;
         k += spec->up) {
        const size_t at = (i * spec->down - k) / spec->up % frames * step;
        const long double re = get_scalar(spec->type, in, at),
                          im = spec->complex_samples ? get_scalar(spec->type, in, at + 1) : 0;
        const double *tap = &filter->taps[spec->complex_taps ? 2 * k : k];
        const double tap_im = spec->complex_taps ? tap[1] : 0;
        sum[0] += re * *tap - im * tap_im;
        sum[1] += im * *tap + re * tap_im;
    }
}

/* Compares some of the `count` frames in the workload's output, which start at `first`. */
static void measure_error(const Filter *filter, Workload *workload, size_t frames, size_t first,
                          size_t count) {
    const fftc_fir_spec *spec = &filter->spec;
    const size_t parts = spec->complex_samples || spec->complex_taps ? 2 : 1;
    ErrorSums sums = {0};
    long double exact[2];
    for (size_t i = 0; i < count; i += count / CHECKED_OUTPUTS + 1) {
        exact_output(filter, workload->in, frames, first + i, exact);
        for (size_t part = 0; part < parts; part++) {
            const size_t at = i * parts * (spec->planar ? 1 : spec->channels) + part;
            add_error(&sums, get_scalar(spec->type, workload->out, at), exact[part]);
        }
    }
    if (sums.norm > 0) workload->error = relative_error(&sums);
}

static bool prepare_fir(const Request *request, const fftc_plan *plan, Workload *workload) {
    Filter filter;
    if (!read_filter(request, NULL, &filter)) return false;
    const size_t taps = filter.spec.tap_count, n = filter.length;
    if (n) {
        if (!prepare_block_workload(plan, workload)) return false;
        workload->samples = (double)n;
        measure_error(&filter, workload, n, (taps / n + 1) * n, n);
        return true;
    }
    if (!prepare_stream_workload(plan, workload) || !give_taps(&filter, workload->state))
        return false;
    const size_t block = fftc_stream_describe(plan)->block;
    const fftc_convolution_mode mode = filter.spec.mode;
    size_t first = mode == FFTC_SAME    ? (taps - 1) / 2
                   : mode == FFTC_VALID ? taps - 1
                                        : 0,
           count = 0;
    const size_t reach = taps < CHECKED_BLOCKS * block ? taps : CHECKED_BLOCKS * block;
    do { /* until the taps have met the input */
        first += count;
        count = fftc_stream_output_count(workload->state, block);
        if (!succeeded(workload->call(workload))) return false;
    } while (!count || (first + count) * filter.spec.down < reach);
    measure_error(&filter, workload, block, first, count);
    return true;
}

static bool run_circular(const Request *request, Reader *reader) {
    const fftc_type type = requested_type(request);
    Array input, output;
    Filter filter;
    fftc_options options;
    fftc_plan *plan = NULL;
    if (!read_remaining(reader, type, &input) || !read_filter(request, &input.layout, &filter))
        return false;
    Layout layout = input.layout;
    if (layout.shape[0] != filter.length)
        note("the input is cut or padded from %zu to %zu", layout.shape[0], filter.length);
    layout.shape[0] = filter.length;
    layout.is_complex = filter.spec.complex_samples;
    if (!resize_array(&input, &layout) || !start_run_planning(request, &options) ||
        !plan_filter(&filter, &options, &plan))
        return false;
    layout.is_complex = layout.is_complex || filter.spec.complex_taps;
    return allocate_array(&output, &layout, type) &&
           succeeded(fftc_execute(plan, input.data, output.data)) &&
           finish_run(request, plan, &output);
}

static bool run_fir(const Request *request) {
    Reader *reader = open_input(request);
    if (!reader) return false;
    if (option_choice(request->arguments, "mode", FFTC_FULL) == FFTC_CIRCULAR)
        return run_circular(request, reader);
    const Layout *input = reader_layout(reader);
    Filter filter;
    fftc_options options;
    fftc_plan *plan = NULL;
    if (!read_filter(request, input, &filter)) return false;
    const fftc_fir_spec *spec = &filter.spec;
    if (spec->mode == FFTC_VALID && input->shape[0] < spec->tap_count)
        return fail("--mode valid needs an input at least as long as the %zu taps; swap the files",
                    spec->tap_count);
    if (!start_run_planning(request, &options) || !plan_filter(&filter, &options, &plan))
        return false;
    fftc_stream *stream = open_stream(plan);
    return stream && give_taps(&filter, stream) &&
           filter_recording(request, reader, plan, stream,
                            input->rate * (double)spec->up / (double)spec->down);
}

#define CONVOLUTION(NAME, VARIANT, SUMMARY)                                                        \
    {                                                                                              \
        .name = (NAME), .summary = (SUMMARY),                                                      \
        .size_help = "For --mode circular, the length. run takes it from the file.",               \
        .options = {tap_options, mode_options, stream_options}, .examples = convolve_examples,     \
        .variant = (VARIANT), .plan = plan_fir, .prepare = prepare_fir, .run = run_fir             \
    }

const Kernel fir_kernels[] = {
    {.name = "fir",
     .summary = "FIR filter, interpolator, decimator or rational rate changer.",
     .options = {tap_options, rate_options, stream_options},
     .examples = fir_examples,
     .variant = FIR,
     .plan = plan_fir,
     .prepare = prepare_fir,
     .run = run_fir},
    CONVOLUTION("convolve", CONVOLVE, "Linear or circular convolution with the taps."),
    CONVOLUTION("correlate", CORRELATE, "Linear or circular correlation with the taps."),
    {0},
};
