/* The kernel channelizer. */
#include <complex.h>
#include <math.h>

#include "command/planning.h"
#include "kernels/banks/bands.h"

enum { MOST_CHECKED_TERMS = 1 << 17 };

static const Option channelizer_options[] = {
    {"decimation", OPTION_COUNT, "D",
     "Samples to a frame; half of SIZE oversamples twice. Default: SIZE, critical sampling."},
    {"taps", OPTION_FILE, "FILE", "The lowpass prototype, with a gain of 1. Default: designed."},
    {"length", OPTION_COUNT, "N", "Taps of the designed prototype. Default: 12 times SIZE."},
    {"select", OPTION_NUMBERS, "K,...",
     "Only these channels, in this order; -1 is the last. Channel K lies at K / SIZE of the rate."},
    {"real", OPTION_FLAG, NULL, "The wide signal is real, and has channels 0 to SIZE / 2 only."},
    {"signals", OPTION_COUNT, "N", "Independent wide signals. run takes them from the file."},
    {"planar", OPTION_FLAG, NULL, "Each signal is a row of its own. Default: interleaved."},
    {"block", OPTION_COUNT, "FRAMES", "Tune for calls with this many input frames."},
    {0},
};

static const Example examples[] = {
    {"gen channelizer 64 --type f32 --isa avx2", "Write channelizer64.c and channelizer64.h."},
    {"plan channelizer 100 --decimation 50", "Plan a bank that oversamples twice."},
    {"bench channelizer 64 --type f32", "Time 64 channels and check the error."},
    {"run channelizer 40 --select -1,0,1 -i band.cf32 -o channels.npy",
     "Take the three channels around the carrier."},
    {"run channelizer 16 --decimation 8 --synthesis --aligned -i channels.npy -o x.npy",
     "Put a signal together again."},
    {0},
};

static size_t bin_count(const fftc_channelizer_spec *spec) {
    return spec->real_samples ? spec->channels / 2 + 1 : spec->channels;
}

static bool read_selection(const Request *request, fftc_channelizer_spec *spec) {
    const double *given = NULL, bins = (double)bin_count(spec),
                 least = spec->real_samples ? 0 : -bins;
    spec->selected_count = option_numbers(request->arguments, "select", &given);
    if (!spec->selected_count) return true;
    size_t *selected = allocate(spec->selected_count, sizeof *selected);
    for (size_t i = 0; selected && i < spec->selected_count; i++) {
        if (given[i] != floor(given[i]) || given[i] < least || given[i] >= bins)
            return fail_usage("--select: there is no channel %g; use %.0f to %.0f", given[i], least,
                              bins - 1);
        selected[i] = (size_t)(given[i] < 0 ? given[i] + bins : given[i]);
    }
    return (spec->selected = selected) != NULL;
}

/* Read once, as the taps may come from a pipe. */
static const fftc_channelizer_spec *requested_spec(const Request *request) {
    static fftc_channelizer_spec spec;
    if (spec.channels) return &spec;
    const Arguments *arguments = request->arguments;
    spec = (fftc_channelizer_spec){.decimation = option_count(arguments, "decimation", 0),
                                   .tap_count = option_count(arguments, "length", 0),
                                   .type = requested_type(request),
                                   .synthesis = option_given(arguments, "synthesis"),
                                   .real_samples = option_given(arguments, "real"),
                                   .aligned = option_given(arguments, "aligned"),
                                   .planar = option_given(arguments, "planar"),
                                   .signals = option_count(arguments, "signals", 1),
                                   .block = option_count(arguments, "block", 0)};
    const bool read =
        (request->size || fail_usage("give the number of channels, as in: channelizer 64")) &&
        (!spec.tap_count || !option_given(arguments, "taps") ||
         fail_usage("--length is for a designed prototype; leave out either it or --taps")) &&
        parse_length(request->size, &spec.channels) && read_selection(request, &spec) &&
        requested_taps(request, "taps", &spec.taps, &spec.tap_count);
    return read ? &spec : NULL;
}

static bool plan_channelizer(const Request *request, const fftc_options *options,
                             fftc_plan **plan) {
    const fftc_channelizer_spec *spec = requested_spec(request);
    return spec && planned(fftc_plan_channelizer(plan, spec, options), plan);
}

typedef struct {
    fftc_channelizer_spec spec; /* with its prototype and its decimation */
    const Workload *workload;
    size_t kept;
} Check;

static long double complex value_at(const Check *check, const void *data, bool wide, size_t frame,
                                    size_t place) {
    const fftc_channelizer_spec *spec = &check->spec;
    const size_t at = frame * (wide ? 1 : check->kept) * (spec->planar ? 1 : spec->signals) + place;
    if (wide && spec->real_samples) return get_scalar(spec->type, data, at);
    return get_scalar(spec->type, data, 2 * at) + I * get_scalar(spec->type, data, 2 * at + 1);
}

static long double complex phasor(const Check *check, size_t place, size_t time) {
    const size_t n = check->spec.channels;
    const size_t k = check->spec.selected ? check->spec.selected[place] : place;
    return cexpl(2 * I * acosl(-1) * (long double)(k * (time % n) % n) / (long double)n);
}

static long double complex analysed(const Check *check, size_t frame, size_t place) {
    const size_t end = (frame + 1) * check->spec.decimation;
    long double complex sum = 0;
    for (size_t n = 0; n < check->spec.tap_count && n < end; n++)
        sum += check->spec.taps[n] * value_at(check, check->workload->in, true, end - 1 - n, 0) *
               conjl(phasor(check, place, end - 1 - n));
    return sum;
}

static long double complex synthesised(const Check *check, size_t t) {
    const fftc_channelizer_spec *spec = &check->spec;
    const size_t d = spec->decimation, time = t + d + spec->tap_count * (spec->channels - 1);
    long double complex sum = 0;
    for (size_t place = 0; place < check->kept; place++) {
        const size_t k = spec->selected ? spec->selected[place] : place;
        const long double complex turn = phasor(check, place, time) * (long double)d *
                                         (spec->real_samples && 2 * k % spec->channels ? 2 : 1);
        for (size_t n = t % d; n < spec->tap_count && n <= t; n += d)
            sum += spec->taps[n] * turn *
                   value_at(check, check->workload->in, false, (t - n) / d, place);
    }
    return spec->real_samples ? creall(sum) : sum;
}

/* The error is that of a few of the first signal's last outputs in the first block. */
static bool prepare_channelizer(const Request *request, const fftc_plan *plan, Workload *workload) {
    const fftc_channelizer_spec *spec = requested_spec(request);
    Check check = {*spec, workload, spec->selected ? spec->selected_count : bin_count(spec)};
    const fftc_stream_info *info = fftc_stream_describe(plan);
    size_t written = 0;
    if (!succeeded(fftc_channelizer_taps(spec, NULL, &check.spec.tap_count)) ||
        !prepare_bank_workload(plan, workload, &written))
        return false;
    double *taps = allocate(check.spec.tap_count, sizeof *taps);
    if (!taps || !succeeded(fftc_channelizer_taps(spec, taps, &check.spec.tap_count))) return false;
    check.spec.taps = taps;
    check.spec.decimation = (size_t)(info->up * info->down);
    const size_t count = spec->synthesis ? written : written ? check.kept : 0;
    const size_t skipped = spec->synthesis ? info->block * check.spec.decimation - written : 0;
    const size_t terms = (check.spec.tap_count + spec->channels) *
                         (spec->synthesis ? spec->channels / check.spec.decimation : 1);
    const size_t most = 1 + MOST_CHECKED_TERMS / terms;
    ErrorSums sums = {0};
    for (size_t i = count > most ? count - most : 0; i < count; i++) {
        const long double complex expected =
            spec->synthesis ? synthesised(&check, skipped + i) : analysed(&check, written - 1, i);
        const long double complex got =
            spec->synthesis ? value_at(&check, workload->out, true, i, 0)
                            : value_at(&check, workload->out, false, written - 1, i);
        add_error(&sums, got, expected);
    }
    workload->error = relative_error(&sums);
    return true;
}

static bool run_channelizer(const Request *request) {
    const fftc_channelizer_spec *requested = requested_spec(request);
    Reader *reader = requested ? open_bank_input(request) : NULL;
    if (!reader) return false;
    fftc_channelizer_spec spec = *requested;
    spec.planar = false;
    if (spec.real_samples && !spec.synthesis && reader_layout(reader)->is_complex)
        return fail("the input is complex; leave out --real");
    fftc_options options;
    fftc_plan *plan = NULL;
    return count_signals(request, reader, spec.selected ? spec.selected_count : bin_count(&spec),
                         &spec.signals) &&
           start_run_planning(request, &options) &&
           planned(fftc_plan_channelizer(&plan, &spec, &options), &plan) &&
           run_bank_plan(request, reader, plan);
}

const Kernel channelizer_kernels[] = {
    {.name = "channelizer",
     .summary = "Split a signal into evenly spaced channels, or join them: a polyphase DFT bank.",
     .size_help = "The number of channels.",
     .options = {direction_options, channelizer_options},
     .examples = examples,
     .plan = plan_channelizer,
     .prepare = prepare_channelizer,
     .run = run_channelizer},
    {0},
};
