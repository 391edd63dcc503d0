/* From an fftc_resample_spec to a problem. */
#include "kernels/resample/resampler.h"

#include <math.h>

#include "codegen/base/number.h"
#include "fftc/filter.h"
#include "kernels/fir/fir.h"
#include "planner/planning.h"

/* Descriptions hold whole numbers, so values are rounded to this many parts. */
static const double FINE = 1e15;
static const double LEAST_STOPBAND = 1e-4;

/* The first convergent that equals to / from as far as doubles can tell: 2.01 is 201 / 100. */
static void find_fraction(Resampler *resampler, double from, double to) {
    const long double ratio = (long double)to / from, most = 0x1p40L;
    long double rest = ratio, up = 1, down = 0, old_up = 0, old_down = 1;
    while (down == 0 || fabsl(up / down - ratio) > 0x1p-52L * ratio) {
        const long double whole = floorl(rest);
        const long double new_up = whole * up + old_up, new_down = whole * down + old_down;
        if (new_up > most || new_down > most) break;
        old_up = up, old_down = down, up = new_up, down = new_down;
        rest = 1 / (rest - whole);
    }
    resampler->up = (int64_t)up;
    resampler->down = (int64_t)down;
}

static void check_rates(Arena *arena, const fftc_resample_spec *spec) {
    if (!(spec->from > 0 && spec->to > 0 && isfinite(spec->from) && isfinite(spec->to)))
        fail(arena, FFTC_ERROR_ARGUMENT, "both rates must be finite and above 0; got %g and %g",
             spec->from, spec->to);
    if (fmax(spec->to / spec->from, spec->from / spec->to) > FFTC_MAX_RESAMPLE_RATIO)
        fail(arena, FFTC_ERROR_LIMIT,
             "the rates may differ by a factor of at most %d; got %g and %g",
             FFTC_MAX_RESAMPLE_RATIO, spec->from, spec->to);
    if (!(spec->variation >= 0 && spec->variation <= 0.5))
        fail(arena, FFTC_ERROR_ARGUMENT, "the variation must lie from 0 to 0.5; got %g",
             spec->variation);
}

static void read_polynomial(Arena *arena, const fftc_resample_spec *spec, Resampler *resampler) {
    if (spec->passband != 0 || spec->stopband != 0 || spec->attenuation_db != 0)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "linear and Lagrange interpolation have no passband, stopband or rejection to set");
    if (spec->points > 16 || spec->points % 2)
        fail(arena, FFTC_ERROR_ARGUMENT, "Lagrange interpolation takes 2, 4, ... or 16 points");
    resampler->points = spec->quality == FFTC_QUALITY_LINEAR ? 2
                        : spec->points                       ? (int)spec->points
                                                             : 4;
}

static void read_mask(Arena *arena, const fftc_resample_spec *spec, Resampler *resampler) {
    static const double REJECTIONS[] = {120, 96, 168};
    const double stop = spec->stopband != 0 ? spec->stopband : 1;
    const double pass = spec->passband != 0 ? spec->passband : 0.91 * stop;
    const double rejection =
        spec->attenuation_db != 0 ? spec->attenuation_db : REJECTIONS[spec->quality];
    if (!(stop >= LEAST_STOPBAND && stop <= 1 && pass > 0 && pass <= 0.999 * stop))
        fail(arena, FFTC_ERROR_ARGUMENT,
             "the stopband must lie from %g to 1, and the passband above 0 and up to 0.999 of it; "
             "got %g and %g",
             LEAST_STOPBAND, stop, pass);
    if (!(rejection >= 20 && rejection <= (spec->type == FFTC_F32 ? 135 : 200)))
        fail(arena, FFTC_ERROR_ARGUMENT,
             "the rejection must lie from 20 dB to 135 in f32, or to 200 in f64; got %g",
             rejection);
    const double nyquist = fmin(1, spec->to / spec->from * (1 - spec->variation)) / 2;
    resampler->pass = ceil(pass * nyquist * FINE) / FINE;
    resampler->stop = floor(stop * nyquist * FINE) / FINE;
    resampler->attenuation_db = ceil(rejection * 1000) / 1000;
    resampler->copies = resampler->copies && stop == 1;
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Resampler *resampler = (const Resampler *)problem;
    Plan *root = plan_new(arena, NULL, "resample", resampler->up);
    plan_set_number(arena, root, "down", resampler->down);
    plan_set(arena, root, "type", problem->type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "samples", resampler->complex_samples ? "complex" : "real");
    if (resampler->copies) {
        plan_set(arena, root, "copies", "yes");
    } else if (resampler->points) {
        plan_set_number(arena, root, "points", resampler->points);
    } else {
        plan_set_number(arena, root, "pass", llround(resampler->pass * FINE));
        plan_set_number(arena, root, "stop", llround(resampler->stop * FINE));
        plan_set_number(arena, root, "millidecibels", llround(resampler->attenuation_db * 1000));
    }
    if (resampler->variation > 0)
        plan_set_number(arena, root, "variation", llround(resampler->variation * FINE));
    describe_channels(arena, root, resampler->channels);
    return root;
}

static const Problem *resample_problem(Arena *arena, const void *given) {
    static const Family FAMILY = {.module = "kernels.resample.chain",
                                  .facts = MASK_FACTS,
                                  .describe = describe,
                                  .lower = lower_resampler,
                                  .write_interface = write_stream_interface};
    const fftc_resample_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_resample_spec");
    if ((unsigned)spec->type > FFTC_F32 || (unsigned)spec->quality > FFTC_QUALITY_LAGRANGE)
        fail(arena, FFTC_ERROR_ARGUMENT, "there is no type %d or no quality %d", (int)spec->type,
             (int)spec->quality);
    if (spec->points && spec->quality != FFTC_QUALITY_LAGRANGE)
        fail(arena, FFTC_ERROR_ARGUMENT, "only Lagrange interpolation has a number of points");
    check_rates(arena, spec);
    Resampler *resampler =
        NEW(arena, Resampler,
            {.family = with_fir_facts(arena, FAMILY), .type = spec->type, .streams = true},
            checked_channels(arena, spec->channels, spec->planar, spec->block),
            .complex_samples = spec->complex_samples,
            /* A little more, so that a ratio at the very limit is taken. */
            .variation = spec->variation > 0 ? (ceil(spec->variation * FINE) + 2) / FINE : 0);
    find_fraction(resampler, spec->from, spec->to);
    resampler->copies = resampler->up == resampler->down && spec->variation == 0;
    (spec->quality >= FFTC_QUALITY_LINEAR ? read_polynomial : read_mask)(arena, spec, resampler);
    const Channels *channels = &resampler->channels;
    const int64_t scalars = channels->count * (spec->complex_samples ? 2 : 1);
    resampler->problem.in.count = channels->block * scalars;
    resampler->problem.out.count =
        (int64_t)ceil((double)channels->block * (spec->to / spec->from)) * scalars;
    return &resampler->problem;
}

fftc_status fftc_plan_resample(fftc_plan **plan, const fftc_resample_spec *spec,
                               const fftc_options *options) {
    return plan_problem(plan, resample_problem, spec, options);
}
