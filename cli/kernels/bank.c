/* The kernel bank: trees of two-channel filter banks. */
#include "kernels/bands.h"
#include "planning.h"

static const Option bank_options[] = {
    {"kind", OPTION_CHOICE, "given|haar|daubechies|cdf53|cdf97|qmf",
     "The filters. cdf53 and cdf97 have linear phase. Default: given, by the files below."},
    {"order", OPTION_COUNT, "N",
     "Vanishing moments of daubechies, from 1 to 20; or the taps of a designed qmf."},
    {"levels", OPTION_COUNT, "N", "Splits from the signal to the lowest band. Default: 1."},
    {"tree", OPTION_CHOICE, "wavelet|full", "Split only the low band again, or every band."},
    {"low", OPTION_FILE, "FILE",
     "The analysis lowpass. Alone, it makes an orthogonal bank, or with --kind qmf a mirror pair."},
    {"high", OPTION_FILE, "FILE", "The analysis highpass."},
    {"synthesis-low", OPTION_FILE, "FILE", "The synthesis lowpass."},
    {"synthesis-high", OPTION_FILE, "FILE", "The synthesis highpass."},
    {0},
};

static const Example examples[] = {
    {"gen bank --kind cdf97 --levels 3 --type f32 --name split", "Write split.c and split.h."},
    {"plan bank --kind qmf --tree full --levels 4", "Plan 16 bands of equal width."},
    {"bench bank --kind daubechies --order 4 --levels 5", "Time a wavelet transform."},
    {"run bank --kind cdf97 --levels 3 -i voice.wav -o bands.npy", "Split a recording in octaves."},
    {"run bank --kind cdf97 --levels 3 --synthesis --aligned -i bands.npy -o voice.npy",
     "Put it together again."},
    {0},
};

/* Past this error, the round trip is not exact even in f32, and the user is told. */
static const double NOTABLE_ERROR = 1e-6;

static bool read_spec(const Request *request, fftc_bank_spec *spec) {
    static const char *const FILES[] = {"low", "high", "synthesis-low", "synthesis-high"};
    const Arguments *arguments = request->arguments;
    *spec = (fftc_bank_spec){.kind = (fftc_bank_kind)option_choice(arguments, "kind", 0),
                             .order = option_count(arguments, "order", 0),
                             .levels = option_count(arguments, "levels", 1),
                             .tree = (fftc_tree)option_choice(arguments, "tree", 0),
                             .type = requested_type(request),
                             .synthesis = option_given(arguments, "synthesis"),
                             .aligned = option_given(arguments, "aligned")};
    if (spec->kind == FFTC_BANK_GIVEN && !option_given(arguments, "low"))
        return fail_usage("choose the filters with --kind, as in --kind haar, or give --low");
    if (spec->kind == FFTC_BANK_DAUBECHIES && !require_option(arguments, "order")) return false;
    if (spec->levels > FFTC_MAX_BANK_LEVELS)
        return fail_usage("--levels may be at most %d", FFTC_MAX_BANK_LEVELS);
    for (size_t f = 0; f < COUNT_OF(FILES); f++)
        if (!requested_taps(request, FILES[f], &spec->filters[f], &spec->lengths[f])) return false;
    fftc_bank_filters filters;
    if (!succeeded(fftc_design_bank(spec, &filters))) return false;
    if (filters.error > NOTABLE_ERROR && option_given(arguments, "low"))
        note("these filters do not reconstruct exactly: one level may be off by %.2g of full scale",
             filters.error);
    return true;
}

static bool plan_frames(fftc_bank_spec spec, Frames frames, const fftc_options *options,
                        fftc_plan **plan) {
    spec.complex_samples = frames.is_complex;
    spec.planar = frames.planar;
    spec.channels = frames.channels;
    spec.block = frames.block;
    return planned(fftc_plan_bank(plan, &spec, options), plan);
}

static bool plan_bank(const Request *request, const fftc_options *options, fftc_plan **plan) {
    fftc_bank_spec spec;
    return read_spec(request, &spec) &&
           plan_frames(spec, requested_frames(request, NULL), options, plan);
}

static bool prepare_bank(const Request *request, const fftc_plan *plan, Workload *workload) {
    (void)request;
    return prepare_stream_workload(plan, workload);
}

static bool run_bank(const Request *request) {
    fftc_bank_spec spec;
    Reader *reader = read_spec(request, &spec) ? open_bank_input(request) : NULL;
    if (!reader) return false;
    Frames frames = requested_frames(request, reader_layout(reader));
    fftc_options options;
    fftc_plan *plan = NULL;
    return count_signals(request, reader, (size_t)1 << spec.levels, &frames.channels) &&
           start_run_planning(request, &options) && plan_frames(spec, frames, &options, &plan) &&
           run_bank_plan(request, reader, plan);
}

const Kernel bank_kernels[] = {
    {.name = "bank",
     .summary = "Two-channel filter banks, wavelet transforms and full trees, and their inverses.",
     .options = {direction_options, bank_options, stream_options},
     .examples = examples,
     .plan = plan_bank,
     .prepare = prepare_bank,
     .run = run_bank},
    {0},
};
