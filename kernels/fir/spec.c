/* From an fftc_fir_spec to a stream. Its plan is that of a form, whose vectors node may add
 * `together=yes` to take all interleaved channels at once. */
#include "kernels/fir/spec.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "codegen/base/number.h"
#include "planner/planning.h"
#include "runtime/stream/arithmetic.h"

static const size_t MOST_LATENCY = (size_t)1 << 28; /* no hop is longer */

static int64_t or_one(size_t factor) { return factor ? (int64_t)factor : 1; }

static int64_t skipped(fftc_convolution_mode mode, int64_t count) {
    return mode == FFTC_SAME ? (count - 1) / 2 : mode == FFTC_VALID ? count - 1 : 0;
}

/* The `extra` of a StreamShape. */
static int64_t extra_outputs(fftc_convolution_mode mode, int64_t count, int64_t up, int64_t down) {
    return mode == FFTC_FULL ? count - 1 - up + down : mode == FFTC_VALID ? 1 - count : 0;
}

uint64_t fftc_fir_output_length(const fftc_fir_spec *spec, uint64_t frames) {
    if (!spec || !frames || !spec->tap_count ||
        (frames | spec->tap_count | spec->up | spec->down) >> 60)
        return 0;
    const int64_t up = or_one(spec->up), down = or_one(spec->down);
    return (uint64_t)engine_scale(
        (int64_t)frames, up, extra_outputs(spec->mode, (int64_t)spec->tap_count, up, down), down);
}

static void check_taps(Arena *arena, const fftc_fir_spec *spec) {
    if (!spec->tap_count) fail(arena, FFTC_ERROR_ARGUMENT, "a filter needs at least one tap");
    if (spec->tap_count > FFTC_MAX_TAPS)
        fail(arena, FFTC_ERROR_LIMIT, "%zu taps are past the limit of %zu", spec->tap_count,
             FFTC_MAX_TAPS);
    if (!spec->taps != spec->runtime_taps)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "give either `taps`, or `runtime_taps` and later fftc_stream_set_taps");
    const size_t parts = spec->complex_taps ? 2 : 1;
    for (size_t i = 0; spec->taps && i < parts * spec->tap_count; i++)
        if (!(fabs(spec->taps[i]) <= (spec->type == FFTC_F32 ? FLT_MAX : DBL_MAX)))
            fail(arena, FFTC_ERROR_ARGUMENT, "tap %zu is %s", i / parts,
                 isfinite(spec->taps[i]) ? "too large for f32" : "not finite");
}

/* A factor that `up` and `down` share leaves only every such tap in use. */
static Fir reduced_fir(Arena *arena, const fftc_fir_spec *spec) {
    const int64_t common =
        (uint64_t)(spec->up | spec->down) >> 60 ? 0 : gcd(or_one(spec->up), or_one(spec->down));
    if (!common ||
        greater(or_one(spec->up), or_one(spec->down)) / common > (int64_t)FFTC_MAX_RATE_FACTOR)
        fail(arena, FFTC_ERROR_LIMIT,
             "`up` and `down` may be at most %zu, once reduced; resample takes any ratio",
             FFTC_MAX_RATE_FACTOR);
    const int64_t given = (int64_t)spec->tap_count, count = ceiling_ratio(given, common);
    const int64_t parts = spec->complex_taps ? 2 : 1;
    double *taps = spec->taps ? NEW_ARRAY(arena, double, parts *count) : NULL;
    for (int64_t i = 0; taps && i < parts * count; i++)
        taps[i] = spec->taps[i / parts * common * parts + i % parts];
    return (Fir){.taps = taps,
                 .count = count,
                 .up = or_one(spec->up) / common,
                 .down = or_one(spec->down) / common,
                 .complex_samples = spec->complex_samples,
                 .complex_taps = spec->complex_taps,
                 .channels = 1,
                 .given_count = given,
                 .given_step = lesser(common, given)};
}

Filter *read_filter(Arena *arena, const fftc_fir_spec *spec, const Family *family) {
    CHECK_RESERVED(arena, spec, "fftc_fir_spec");
    if ((unsigned)spec->type > FFTC_F32 || (unsigned)spec->mode > FFTC_CIRCULAR)
        fail(arena, FFTC_ERROR_ARGUMENT, "there is no type %d or no mode %d", (int)spec->type,
             (int)spec->mode);
    if (spec->mode != FFTC_FULL && (spec->up > 1 || spec->down > 1))
        fail(arena, FFTC_ERROR_ARGUMENT, "a change of rate needs the full mode");
    check_taps(arena, spec);
    return NEW(arena, Filter, {.family = family, .type = spec->type}, reduced_fir(arena, spec),
               checked_channels(arena, spec->channels, spec->planar, spec->block), spec->mode,
               (int64_t)(spec->latency < MOST_LATENCY ? spec->latency : MOST_LATENCY), 0);
}

Plan *describe_taps(Arena *arena, const Filter *filter, const char *rule, int64_t size) {
    const Fir *fir = &filter->fir;
    const size_t scalars = (size_t)fir->count * (fir->complex_taps ? 2 : 1);
    Plan *root = plan_new(arena, NULL, rule, size);
    plan_set(arena, root, "type", filter->problem.type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "samples", fir->complex_samples ? "complex" : "real");
    plan_set(arena, root, "taps", fir->complex_taps ? "complex" : "real");
    if (fir->taps)
        plan_set(arena, root, "digest", digest_of(arena, fir->taps, scalars * sizeof(double)));
    return root;
}

static Plan *describe_filter(Arena *arena, const Problem *problem) {
    const Filter *filter = (const Filter *)problem;
    const Fir *fir = &filter->fir;
    Plan *root = describe_taps(arena, filter, "fir", fir->count);
    int64_t zeros = 0;
    for (int64_t k = 0; fir->taps && k < fir->count; k++)
        zeros += fir_tap(fir, k).re == 0 && fir_tap(fir, k).im == 0;
    if (zeros) plan_set_number(arena, root, "zeros", zeros);
    if (fir_symmetry(fir)) plan_set(arena, root, "symmetric", "yes");
    if (fir->given_step > 1) plan_set_number(arena, root, "given", fir->given_count);
    if (fir->given_step > 1) plan_set_number(arena, root, "step", fir->given_step);
    plan_set_number(arena, root, "up", fir->up);
    plan_set_number(arena, root, "down", fir->down);
    if (filter->mode) plan_set(arena, root, "mode", filter->mode == FFTC_SAME ? "same" : "valid");
    plan_set_number(arena, root, "latency", filter->latency);
    describe_channels(arena, root, filter->channels);
    return root;
}

static void lower_filter(Lowering *low, const Problem *problem, const Plan *plan) {
    const Filter *filter = (const Filter *)problem;
    Fir *fir = arena_copy(low->arena, &filter->fir, 1, sizeof *fir);
    const bool together = plan_flag(low->arena, plan, "together") && !filter->channels.planar;
    const int64_t skip = skipped(filter->mode, fir->count);
    const double centre = (double)(fir->given_count - 1) / 2 / (double)fir->given_step;
    if (together) fir->channels = filter->channels.count;
    stream_begin(
        low, &(StreamShape){.channels = filter->channels,
                            .together = together,
                            .complex_in = fir->complex_samples,
                            .complex_out = has_complex_output(fir),
                            .up = fir->up,
                            .down = fir->down,
                            .extra = extra_outputs(filter->mode, fir->count, fir->up, fir->down),
                            .skip = skip,
                            .delay = centre / (double)fir->down - (double)skip});
    lower_fir(low, plan, fir);
    stream_end(low);
    const int64_t held = (int64_t)low->program->streaming->info.latency - skip;
    if (held > filter->latency + (fir->count < fir->up))
        plan_refuse(
            low->arena, plan,
            formatted(low->arena, "holds back %" PRId64 " frames, more than the latency", held));
}

static const Problem *fir_problem(Arena *arena, const void *spec) {
    static const Family FAMILY = {.module = "kernels.fir.family",
                                  .describe = describe_filter,
                                  .lower = lower_filter,
                                  .write_interface = write_stream_interface};
    Filter *filter = read_filter(arena, spec, with_fir_facts(arena, FAMILY));
    if (filter->mode == FFTC_CIRCULAR)
        fail(arena, FFTC_ERROR_ARGUMENT, "a stream cannot wrap around; use fftc_plan_circular");
    const Fir *fir = &filter->fir;
    const int64_t samples = filter->channels.block * filter->channels.count;
    filter->problem.streams = true;
    filter->problem.in.count = samples * (fir->complex_samples ? 2 : 1);
    filter->problem.out.count =
        ceiling_ratio(samples * fir->up, fir->down) * (has_complex_output(fir) ? 2 : 1);
    return &filter->problem;
}

fftc_status fftc_plan_fir(fftc_plan **plan, const fftc_fir_spec *spec,
                          const fftc_options *options) {
    return plan_problem(plan, fir_problem, spec, options);
}
