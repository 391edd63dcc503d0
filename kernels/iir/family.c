/* Describes a Cascade to the planner, and lowers its plan:
 *
 *     (vectors BITS (channel-lanes FRAMES group=SECTIONS))
 *     (vectors BITS (segment-lanes FRAMES group=SECTIONS scan=SECTIONS))
 *     (vectors BITS (block-lanes FRAMES group=SECTIONS chains=N))
 *
 * A hop is FRAMES frames, or that many in each lane for segments, with one pass for each group of
 * sections. The frames that are left over go one at a time through a form with the same state.
 */
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/iir/iir.h"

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

typedef struct {
    const char *name, *options;
    void (*whole)(Lowering *low, const Group *group), (*single)(Lowering *low, const Group *group);
} Form;

static const Form FORMS[] = {
    {"channel-lanes", "group", lower_channel_lanes, lower_channel_lanes},
    {"segment-lanes", "group scan", lower_segment_lanes, lower_channel_lanes},
    {"block-lanes", "group chains", lower_block_lanes, lower_block_lanes}};

static const Form *checked_form(Arena *arena, const Plan *plan, int64_t reals) {
    const Form *form = FORMS;
    while (strcmp(form->name, plan->rule) != 0)
        if (++form == FORMS + COUNT_OF(FORMS))
            plan_refuse(arena, plan, "is none of channel-lanes, segment-lanes and block-lanes");
    if (plan->size < 1 || plan->size > MAX_IIR_HOP)
        plan_refuse(arena, plan, "needs 1 to 64 frames");
    if (form->whole != lower_channel_lanes && reals > MAX_BLOCK_REALS)
        plan_refuse(arena, plan, "takes at most 8 real or 4 complex interleaved channels");
    plan_expect(arena, plan, plan->size, 0, form->options);
    return form;
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Cascade *cascade = (const Cascade *)problem;
    Arena *arena = low->arena;
    plan = use_split_vectors(low, plan);
    const int64_t reals = reals_of(cascade), width = low->vectors.width;
    const Form *form = checked_form(arena, plan, reals);
    const bool blocks = form->whole == lower_block_lanes;
    const int64_t hop_frames = plan->size * (form->whole == lower_segment_lanes ? width : 1);
    const int most = (int)plan_number(arena, plan, "group", 1, MAX_GROUP);
    const int64_t group_state = blocks ? ceiling_ratio(2 * most, width) * width * reals
                                       : ceiling_ratio(reals, width) * width * 2 * most;

    stream_begin(low, &(StreamShape){.channels = cascade->channels,
                                     .together = true,
                                     .complex_in = cascade->is_complex,
                                     .complex_out = cascade->is_complex,
                                     .up = 1,
                                     .down = 1});
    stream_stage(low, (Stage){.mode = engine_steps,
                              .in_scalars = reals,
                              .out_scalars = reals,
                              .hop_in = hop_frames,
                              .hop_out = hop_frames,
                              .window = hop_frames,
                              .up = 1,
                              .down = 1,
                              .state_scalars = ceiling_ratio(cascade->count, most) * group_state});
    for (int fine = 0; fine < 2; fine++, end_routine(low)) {
        const int frames = fine ? 1 : (int)plan->size;
        const int64_t scalars = (fine ? 1 : hop_frames) * reals;
        for (Loop hop = driven_loop(); loop_next(low, &hop);)
            for (int first = 0; first < cascade->count; first += most) {
                const Index number = index_constant(first / most);
                const Group group = {
                    .sections = cascade->sections + first,
                    .count = (int)lesser(most, cascade->count - first),
                    .frames = frames,
                    .chains = (int)plan_number(arena, plan, "chains", 1, MAX_CHAINS),
                    .scan = (int)plan_number(arena, plan, "scan", 1, MAX_SCAN),
                    .reals = reals,
                    .in = stage_array(first ? BUFFER_OUT : BUFFER_IN, true, &hop.index, scalars),
                    .out = stage_array(BUFFER_OUT, true, &hop.index, scalars),
                    .state = stage_array(BUFFER_STATE, true, &number, group_state)};
                (fine ? form->single : form->whole)(low, &group);
            }
    }
    stream_end(low);
}

const Family IIR_FAMILY = {.module = "kernels.iir.family",
                           .describe = describe,
                           .lower = lower,
                           .write_interface = write_stream_interface};
