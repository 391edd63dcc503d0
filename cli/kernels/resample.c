/* The kernel resample. */
#include "command/planning.h"
#include "command/streaming.h"

static const Option resample_options[] = {
    {"from", OPTION_POSITIVE, "RATE", "The input's rate. run takes it from an audio file."},
    {"to", OPTION_POSITIVE, "RATE", "The output's rate."},
    {"quality", OPTION_CHOICE, "high|medium|very-high|linear|lagrange",
     "The first three reject 120, 96 and 168 dB, and very-high computes in f64. The last two "
     "filter nothing. Default: high."},
    {"passband", OPTION_POSITIVE, "FRACTION",
     "Flat within 0.01 dB up to this share of the lower Nyquist frequency. Default: 0.91 of "
     "--stopband."},
    {"stopband", OPTION_POSITIVE, "FRACTION",
     "Rejected from this share up; under 1 it makes a lowpass filter. Default: 1."},
    {"atten-db", OPTION_POSITIVE, "DB", "The rejection, in place of the quality's."},
    {"points", OPTION_COUNT, "N", "Samples that lagrange fits: 2, 4, ... 16. Default: 4."},
    {"variation", OPTION_POSITIVE, "FRACTION",
     "Let the ratio be changed at run time by up to this share, at most 0.5."},
    {0},
};

static const Example examples[] = {
    {"run resample --to 48000 -i cd.wav -o studio.wav", "Change a recording's rate."},
    {"run resample --from 44100 --to 48000 --quality high -i x.npy -o y.npy", "The same in .npy."},
    {"gen resample --from 48000 --to 16000 --type f32 --name speech", "Write it as portable C."},
    {"plan resample --from 1 --to 1 --stopband 0.01", "A narrow lowpass, by way of a lower rate."},
    {"bench resample --from 44100 --to 48000 --type f32", "Time the best chain of stages."},
    {0},
};

static bool read_spec(const Request *request, const Layout *input, fftc_resample_spec *spec) {
    const Arguments *arguments = request->arguments;
    const Frames frames = requested_frames(request, input);
    const double known = input ? input->rate : 0;
    if ((known == 0 && !require_option(arguments, "from")) || !require_option(arguments, "to"))
        return false;
    *spec = (fftc_resample_spec){
        .from = option_number(arguments, "from", known),
        .to = option_number(arguments, "to", 0),
        .type = requested_type(request),
        .quality = (fftc_quality)option_choice(arguments, "quality", FFTC_QUALITY_HIGH),
        .passband = option_number(arguments, "passband", 0),
        .stopband = option_number(arguments, "stopband", 0),
        .attenuation_db = option_number(arguments, "atten-db", 0),
        .variation = option_number(arguments, "variation", 0),
        .points = option_count(arguments, "points", 0),
        .complex_samples = frames.is_complex,
        .planar = frames.planar,
        .channels = frames.channels,
        .block = frames.block};
    if (known > 0 && known != spec->from)
        note("the input says its rate is %.10g, but --from %.10g counts", known, spec->from);
    if (spec->quality == FFTC_QUALITY_VERY_HIGH && spec->type == FFTC_F32) {
        note("very-high computes in f64");
        spec->type = FFTC_F64;
    }
    return true;
}

static bool plan_resample(const Request *request, const fftc_options *options, fftc_plan **plan) {
    fftc_resample_spec spec;
    return read_spec(request, NULL, &spec) &&
           planned(fftc_plan_resample(plan, &spec, options), plan);
}

static bool prepare_resample(const Request *request, const fftc_plan *plan, Workload *workload) {
    (void)request;
    return prepare_stream_workload(plan, workload);
}

static bool run_resample(const Request *request) {
    Reader *reader = open_input(request);
    fftc_resample_spec spec;
    fftc_options options;
    fftc_plan *plan = NULL;
    if (!reader || !read_spec(request, reader_layout(reader), &spec) ||
        !start_run_planning(request, &options) ||
        !planned(fftc_plan_resample(&plan, &spec, &options), &plan))
        return false;
    fftc_stream *stream = open_stream(plan);
    return stream && filter_recording(request, reader, plan, stream, spec.to);
}

const Kernel resample_kernels[] = {
    {.name = "resample",
     .summary = "Change the sample rate by any ratio, with filters designed to a quality.",
     .options = {resample_options, stream_options},
     .examples = examples,
     .plan = plan_resample,
     .prepare = prepare_resample,
     .run = run_resample},
    {0},
};
