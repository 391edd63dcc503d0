/* Describes a Cascade to the planner, and lowers its plan:
 *
 *     (vectors BITS (channel-lanes FRAMES group=SECTIONS))
 *     (vectors BITS (block-lanes FRAMES group=SECTIONS chains=N))
 *
 * A hop is FRAMES frames, with one pass for each group of sections. The frames that are left over
 * go one at a time through the same form, so both routines share the state.
 */
#include <string.h>

#include "codegen/base/number.h"
#include "codegen/iir/iir.h"

/* The independent numbers in a frame, as a routine sees it. */
static int64_t reals_of(const Cascade *cascade) {
    return (cascade->channels.planar ? 1 : cascade->channels.count) * (cascade->is_complex ? 2 : 1);
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Cascade *cascade = (const Cascade *)problem;
    Plan *root = plan_new(arena, NULL, "iir", cascade->count);
    plan_set(arena, root, "type", problem->type == FFTC_F32 ? "f32" : "f64");
    plan_set_number(arena, root, "reals", reals_of(cascade));
    describe_channels(arena, root, cascade->channels);
    plan_set(arena, root, "sections", cascade->digest);
    return root;
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Cascade *cascade = (const Cascade *)problem;
    Arena *arena = low->arena;
    const Plan *form = use_split_vectors(low, plan);
    const bool blocks = !strcmp(form->rule, "block-lanes");
    const int64_t reals = reals_of(cascade), width = low->vectors.width;
    if (!blocks && strcmp(form->rule, "channel-lanes") != 0)
        plan_refuse(arena, form, "stands where channel-lanes or block-lanes is needed");
    if (form->size < 1 || form->size > MAX_IIR_HOP)
        plan_refuse(arena, form, "needs 1 to 64 frames");
    if (blocks && reals > MAX_BLOCK_REALS)
        plan_refuse(arena, form, "takes at most 8 real or 4 complex interleaved channels");
    plan_expect(arena, form, form->size, 0, blocks ? "group chains" : "group");
    const int most = (int)plan_number(arena, form, "group", 1, MAX_GROUP);
    const int64_t group_state = blocks ? ceiling_ratio(2 * most, width) * width * reals
                                       : ceiling_ratio(reals, width) * width * 2 * most;

    stream_begin(low, &(StreamShape){.channels = cascade->channels,
                                     .together = true,
                                     .complex_in = cascade->is_complex,
                                     .complex_out = cascade->is_complex,
                                     .up = 1,
                                     .down = 1});
    stream_stage(low, (Stage){.manner = engine_steps,
                              .in_scalars = reals,
                              .out_scalars = reals,
                              .hop_in = form->size,
                              .hop_out = form->size,
                              .window = form->size,
                              .up = 1,
                              .down = 1,
                              .state_scalars = ceiling_ratio(cascade->count, most) * group_state});
    for (int fine = 0; fine < 2; fine++, end_routine(low)) {
        const int frames = fine ? 1 : (int)form->size;
        for (Loop hop = driven_loop(); loop_next(low, &hop);)
            for (int first = 0; first < cascade->count; first += most) {
                const Index number = index_constant(first / most);
                const Group group = {
                    .sections = cascade->sections + first,
                    .count = (int)lesser(most, cascade->count - first),
                    .frames = frames,
                    .chains = (int)plan_number(arena, form, "chains", 1, MAX_CHAINS),
                    .reals = reals,
                    .in = stage_array(first ? BUFFER_OUT : BUFFER_IN, true, &hop.index,
                                      frames * reals),
                    .out = stage_array(BUFFER_OUT, true, &hop.index, frames * reals),
                    .state = stage_array(BUFFER_STATE, true, &number, group_state)};
                (blocks ? lower_block_lanes : lower_channel_lanes)(low, &group);
            }
    }
    stream_end(low);
}

const Family IIR_FAMILY = {describe, lower, write_stream_interface};
