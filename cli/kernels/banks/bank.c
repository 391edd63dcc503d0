/* The kernel bank: trees of two-channel filter banks. */
#include <string.h>

#include "command/planning.h"
#include "kernels/banks/bands.h"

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
    {"bench bank --kind daubechies --order 4 --levels 5",
     "Time a wavelet transform and check its error."},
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
        if (!requested_taps(request, FILES[f], &spec->filters[f], &spec->tap_counts[f]))
            return false;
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

/* Read once, as the filters may come from pipes. */
static const fftc_bank_spec *requested_spec(const Request *request) {
    static fftc_bank_spec spec;
    return spec.levels || read_spec(request, &spec) ? &spec : NULL;
}

static bool plan_bank(const Request *request, const fftc_options *options, fftc_plan **plan) {
    const fftc_bank_spec *spec = requested_spec(request);
    return spec && plan_frames(*spec, requested_frames(request, NULL), options, plan);
}

/* The first block of the first channel's real part, worked out band by band in long double. */
typedef struct {
    const fftc_bank_spec *spec;
    fftc_bank_filters filters;
    const void *bands;
    size_t frames, pitch, parts; /* of `bands`; the last two in scalars */
    ErrorSums sums;
} Check;

/* `x` is a band with `count` samples to a frame, and has as much room again after it. */
static void walk_tree(Check *check, long double *x, size_t band, size_t count) {
    const fftc_bank_spec *spec = check->spec;
    const size_t n = count * check->frames, length = check->filters.length;
    if (count == 1 || (band && spec->tree == FFTC_WAVELET_TREE)) {
        const size_t wait = spec->synthesis ? (count - 1) * check->filters.delay : 0;
        for (size_t m = 0; m + wait < n; m++) {
            const size_t at = m / count * check->pitch + (band * count + m % count) * check->parts;
            const double value = get_scalar(spec->type, check->bands, at);
            if (spec->synthesis)
                x[m + wait] = value;
            else
                add_error(&check->sums, value, x[m]);
        }
        return;
    }
    for (size_t s = 0; s < 2; s++) {
        const double *taps = check->filters.taps[spec->synthesis ? FFTC_SYNTHESIS_LOW + s : s];
        long double *half = memset(x + n, 0, n / 2 * sizeof *x);
        for (size_t m = 0; !spec->synthesis && m < n / 2; m++)
            for (size_t k = 0; k < length && k <= 2 * m + 1; k++)
                half[m] += taps[k] * x[2 * m + 1 - k];
        walk_tree(check, half, 2 * band + (s ^ band % 2), count / 2);
        for (size_t m = 0; spec->synthesis && m < n / 2; m++)
            for (size_t k = 0; k < length && 2 * m + k < n; k++) x[2 * m + k] += taps[k] * half[m];
    }
}

static bool prepare_bank(const Request *request, const fftc_plan *plan, Workload *workload) {
    const fftc_bank_spec *spec = requested_spec(request);
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const size_t size = (size_t)1 << spec->levels, parts = info->complex_in ? 2 : 1;
    const size_t stride = parts * (info->planar ? 1 : info->channels);
    size_t written = 0;
    if (!prepare_bank_workload(plan, workload, &written)) return false;
    Check check = {spec, .bands = spec->synthesis ? workload->in : workload->out,
                   .frames = spec->synthesis ? info->block : written, .pitch = size * stride,
                   .parts = parts};
    const size_t samples = check.frames * size;
    long double *x = allocate(2 * samples + 1, sizeof *x);
    if (!x || !succeeded(fftc_design_bank(spec, &check.filters))) return false;
    for (size_t t = 0; !spec->synthesis && t < samples; t++)
        x[t] = get_scalar(spec->type, workload->in, t * stride);
    walk_tree(&check, x, 0, size);
    for (size_t t = 0; spec->synthesis && t < written; t++)
        add_error(&check.sums, get_scalar(spec->type, workload->out, t * stride),
                  x[samples - written + t]);
    workload->error = relative_error(&check.sums);
    return true;
}

static bool run_bank(const Request *request) {
    const fftc_bank_spec *spec = requested_spec(request);
    Reader *reader = spec ? open_bank_input(request) : NULL;
    if (!reader) return false;
    Frames frames = requested_frames(request, reader_layout(reader));
    fftc_options options;
    fftc_plan *plan = NULL;
    return count_signals(request, reader, (size_t)1 << spec->levels, &frames.channels) &&
           start_run_planning(request, &options) && plan_frames(*spec, frames, &options, &plan) &&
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
