/* The kernel iir. */
#include "command/planning.h"
#include "command/streaming.h"

static const Option iir_options[] = {
    {"sections", OPTION_FILE, "FILE",
     "One section a line, b0 b1 b2 a0 a1 a2, as `fftc design` writes and SciPy's sos has them."},
    {0},
};

static const Example examples[] = {
    {"gen iir --sections hum.txt --channels 2 --type f32 --name hum",
     "Write hum.c and hum.h, a stereo filter."},
    {"plan iir --sections hum.txt --block 64", "Choose a form for short blocks."},
    {"bench iir --sections hum.txt --channels 16", "Time 16 channels and check the error."},
    {"run iir --sections hum.txt -i voice.wav -o clean.wav",
     "Filter a recording, as scipy.signal.sosfilt does."},
    {0},
};

/* Read once, as the file may be a pipe. */
static const Array *requested_sections(const Request *request) {
    static Array sections;
    if (sections.data) return &sections;
    if (!require_option(request->arguments, "sections")) return NULL;
    const char *path = option_text(request->arguments, "sections", "");
    const bool read =
        read_coefficients(path, request->arguments, SECTION_SIZE, &sections) &&
        (!sections.layout.is_complex || fail("%s has complex numbers; sections are real", path));
    return read ? &sections : NULL;
}

static bool plan_frames(const Request *request, Frames frames, const fftc_options *options,
                        fftc_plan **plan) {
    const Array *sections = requested_sections(request);
    if (!sections) return false;
    const fftc_iir_spec spec = {.sections = sections->data,
                                .section_count = sections->layout.shape[0],
                                .type = requested_type(request),
                                .complex_samples = frames.is_complex,
                                .planar = frames.planar,
                                .channels = frames.channels,
                                .block = frames.block};
    return planned(fftc_plan_iir(plan, &spec, options), plan);
}

static bool plan_iir(const Request *request, const fftc_options *options, fftc_plan **plan) {
    return plan_frames(request, requested_frames(request, NULL), options, plan);
}

/* The error is that of the first channel in the first block. */
static bool prepare_iir(const Request *request, const fftc_plan *plan, Workload *workload) {
    const Array *sections = requested_sections(request);
    if (!sections || !prepare_stream_workload(plan, workload) ||
        !succeeded(workload->call(workload)))
        return false;
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const fftc_type type = fftc_plan_describe(plan)->type;
    const size_t stride = info->in_scalars * (info->planar ? 1 : info->channels);
    long double state[FFTC_MAX_SECTIONS][2] = {0};
    ErrorSums sums = {0};
    for (size_t t = 0; t < info->block; t++) {
        long double x = get_scalar(type, workload->in, t * stride);
        for (size_t s = 0; s < sections->layout.shape[0]; s++) {
            const double *b = (const double *)sections->data + s * SECTION_SIZE, *a = b + 3;
            const long double y = (b[0] * x + state[s][0]) / a[0];
            state[s][0] = b[1] * x - a[1] * y + state[s][1];
            state[s][1] = b[2] * x - a[2] * y;
            x = y;
        }
        add_error(&sums, get_scalar(type, workload->out, t * stride), x);
    }
    workload->error = relative_error(&sums);
    return true;
}

static bool run_iir(const Request *request) {
    if (!requested_sections(request)) return false;
    Reader *reader = open_input(request);
    fftc_options options;
    fftc_plan *plan = NULL;
    if (!reader || !start_run_planning(request, &options) ||
        !plan_frames(request, requested_frames(request, reader_layout(reader)), &options, &plan))
        return false;
    fftc_stream *stream = open_stream(plan);
    return stream && stream_to_file(request, reader, plan, stream, *reader_layout(reader));
}

const Kernel iir_kernels[] = {
    {.name = "iir",
     .summary = "A recursive filter: a cascade of second-order sections.",
     .options = {iir_options, stream_options},
     .examples = examples,
     .plan = plan_iir,
     .prepare = prepare_iir,
     .run = run_iir},
    {0},
};
