/* Lowers a cascade's plan, (vectors BITS (FORM FRAMES group=SECTIONS ...)), where each form is a
 * rule in meson.build.
 *
 * A hop is FRAMES frames, with one pass for each group of sections. The frames that are left over
 * go one at a time.
 */
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/iir/iir.h"
#include "kernels/iir_rules.h"

extern const IirRule RULE_RECORDS;
static const IirRule *const RULES[] = {RULE_ADDRESSES};

static const IirRule *rule_of(Arena *arena, const Plan *plan) {
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        if (strcmp(RULES[i]->name, plan->rule) == 0) return RULES[i];
    plan_refuse(arena, plan, "is not a form of recursive filter");
}

void lower_cascade(Lowering *low, const Problem *problem, const Plan *plan) {
    const Cascade *cascade = (const Cascade *)problem;
    Arena *arena = low->arena;
    plan = use_split_vectors(low, plan);
    const int64_t reals = reals_of(cascade), width = low->vectors.width;
    const IirRule *rule = rule_of(arena, plan);
    if (plan->size < 1 || plan->size > MAX_IIR_HOP)
        plan_refuse(arena, plan, "needs 1 to 64 frames");
    if (rule->few_reals && reals > MAX_BLOCK_REALS)
        plan_refuse(arena, plan, "takes at most 8 real or 4 complex interleaved channels");
    plan_expect(arena, plan, plan->size, 0, rule->options);
    const int64_t hop_frames = plan->size * (rule->frames_per_lane ? width : 1);
    const int most = (int)plan_number(arena, plan, "group", 1, MAX_GROUP);
    const int64_t group_state = rule->state_across_lanes
                                    ? ceiling_ratio(2 * most, width) * width * reals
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
    for (int single = 0; single < 2; single++, end_routine(low)) {
        const int frames = single ? 1 : (int)plan->size;
        const int64_t scalars = (single ? 1 : hop_frames) * reals;
        for (Loop hop = driven_loop(); loop_next(low, &hop);)
            for (int first = 0; first < cascade->count; first += most) {
                const Index number = index_constant(first / most);
                const Group group = {
                    .sections = cascade->sections + first,
                    .count = (int)lesser(most, cascade->count - first),
                    .frames = frames,
                    .plan = plan,
                    .reals = reals,
                    .in = stage_array(first ? BUFFER_OUT : BUFFER_IN, true, &hop.index, scalars),
                    .out = stage_array(BUFFER_OUT, true, &hop.index, scalars),
                    .state = stage_array(BUFFER_STATE, true, &number, group_state)};
                (single ? rule->frame : rule->hop)(low, &group);
            }
    }
    stream_end(low);
}
