/* From the specs of filter banks to problems, with their filters designed. */
#include "fftc/banks.h"

#include <inttypes.h>

#include "kernels/banks/channelizer.h"
#include "kernels/banks/tree.h"
#include "planner/planning.h"

enum { USUAL_SAMPLES = 4096, USUAL_FRAMES = 16, MOST_PERIOD_POINTS = 1 << 24 };

static Problem stream_problem(Arena *arena, const Family *family, fftc_type type, bool synthesis,
                              bool aligned) {
    if ((unsigned)type > FFTC_F32) fail(arena, FFTC_ERROR_ARGUMENT, "the bank has an unknown type");
    if (aligned && !synthesis)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "only synthesis can be aligned; leave that out of analysis");
    return (Problem){.family = family, .type = type, .streams = true};
}

/* Input frames in a call, where a frame of bands stands for `samples`, and hops are whole periods.
 */
static size_t block_for(size_t given, bool synthesis, int64_t samples, int64_t period) {
    const int64_t frames =
        greater(greater(USUAL_SAMPLES / samples, USUAL_FRAMES) / period, 1) * period;
    return given ? given : (size_t)(synthesis ? frames : frames * samples);
}

static void select_channels(Arena *arena, const fftc_channelizer_spec *spec, Channelizer *c) {
    const int64_t bins = bin_count(c);
    c->kept = bins;
    if (!spec->selected && !spec->selected_count) return;
    if (!spec->selected || !spec->selected_count || spec->selected_count > (size_t)bins)
        fail(arena, FFTC_ERROR_ARGUMENT, "select from 1 to %" PRId64 " channels", bins);
    c->kept = (int64_t)spec->selected_count;
    int64_t *selected = NEW_ARRAY(arena, int64_t, c->kept),
            *places = NEW_ARRAY(arena, int64_t, bins);
    for (int64_t k = 0; k < bins; k++) places[k] = c->kept;
    for (int64_t place = 0; place < c->kept; place++) {
        const size_t k = spec->selected[place];
        if (k >= (size_t)bins)
            fail(arena, FFTC_ERROR_ARGUMENT, "there is no channel %zu; they go from 0 to %" PRId64,
                 k, bins - 1);
        if (places[k] != c->kept)
            fail(arena, FFTC_ERROR_ARGUMENT, "channel %zu is selected twice", k);
        selected[place] = (int64_t)k;
        places[k] = place;
    }
    c->selected = selected;
    c->places = places;
}

static const Problem *channelizer_problem(Arena *arena, const void *given) {
    const fftc_channelizer_spec *spec = given;
    size_t length = 0;
    insist(arena, fftc_channelizer_taps(spec, NULL, &length));
    double *taps = NEW_ARRAY(arena, double, length);
    insist(arena, fftc_channelizer_taps(spec, taps, &length));
    const int64_t decimation = (int64_t)(spec->decimation ? spec->decimation : spec->channels);
    Channelizer *c = NEW(arena, Channelizer,
                         .problem = stream_problem(arena, &CHANNELIZER_FAMILY, spec->type,
                                                   spec->synthesis, spec->aligned),
                         .channels = (int64_t)spec->channels, .decimation = decimation,
                         .synthesis = spec->synthesis, .real = spec->real_samples,
                         .aligned = spec->aligned, .taps = taps, .length = (int64_t)length);
    if (phase_period(c) * c->channels > MOST_PERIOD_POINTS)
        fail(
            arena, FFTC_ERROR_LIMIT,
            "channels^2 / gcd(channels, decimation) is past the limit of 2^24; choose a decimation "
            "that shares a larger factor with the channel count");
    c->signals =
        checked_channels(arena, spec->signals, spec->planar,
                         block_for(spec->block, spec->synthesis, decimation, phase_period(c)));
    select_channels(arena, spec, c);
    return &c->problem;
}

static const Problem *tree_problem(Arena *arena, const void *given) {
    const fftc_bank_spec *spec = given;
    fftc_bank_filters *filters = NEW_ARRAY(arena, fftc_bank_filters, 1);
    insist(arena, fftc_design_bank(spec, filters));
    if (spec->levels > FFTC_MAX_BANK_LEVELS)
        fail(arena, FFTC_ERROR_LIMIT, "%zu levels are past the limit of %d", spec->levels,
             FFTC_MAX_BANK_LEVELS);
    if ((unsigned)spec->tree > FFTC_FULL_TREE)
        fail(arena, FFTC_ERROR_ARGUMENT, "the bank has an unknown tree");
    const int levels = spec->levels ? (int)spec->levels : 1;
    const int low = spec->synthesis ? FFTC_SYNTHESIS_LOW : FFTC_ANALYSIS_LOW;
    return &NEW(arena, Tree,
                .problem =
                    stream_problem(arena, &TREE_FAMILY, spec->type, spec->synthesis, spec->aligned),
                .channels =
                    checked_channels(arena, spec->channels, spec->planar,
                                     block_for(spec->block, spec->synthesis, 1 << levels, 1)),
                .levels = levels, .full = spec->tree == FFTC_FULL_TREE,
                .synthesis = spec->synthesis, .aligned = spec->aligned,
                .is_complex = spec->complex_samples,
                .filters = {filters->taps[low], filters->taps[low + 1]},
                .length = (int)filters->length, .delay = (int64_t)filters->delay)
                ->problem;
}

fftc_status fftc_plan_channelizer(fftc_plan **plan, const fftc_channelizer_spec *spec,
                                  const fftc_options *options) {
    return plan_problem(plan, channelizer_problem, spec, options);
}

fftc_status fftc_plan_bank(fftc_plan **plan, const fftc_bank_spec *spec,
                           const fftc_options *options) {
    return plan_problem(plan, tree_problem, spec, options);
}
