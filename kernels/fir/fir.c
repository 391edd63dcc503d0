#include "kernels/fir/fir.h"

#include <string.h>

#include "codegen/base/number.h"
#include "kernels/dft/dft.h"
#include "kernels/fir_rules.h"

extern const FirRule RULE_RECORDS;
static const FirRule *const RULES[] = {RULE_ADDRESSES};

enum { MOST_HOP_FRAMES = (1 << 30) - 1 };

Exact fir_tap(const Fir *fir, int64_t k) {
    if (k < 0 || k >= fir->count) return (Exact){0, 0};
    return fir->complex_taps ? (Exact){fir->taps[2 * k], fir->taps[2 * k + 1]}
                             : (Exact){fir->taps[k], 0};
}

int fir_symmetry(const Fir *fir) {
    bool even = fir->taps && !fir->complex_taps, odd = even;
    for (int64_t k = 0; (even || odd) && 2 * k < fir->count; k++) {
        even = even && fir->taps[k] == fir->taps[fir->count - 1 - k];
        odd = odd && fir->taps[k] == -fir->taps[fir->count - 1 - k];
    }
    return even ? 1 : -(int)odd;
}

/* host.fir_reach(count, up, down) */
static double reach_fact(const Problem *problem, const double *x) {
    (void)problem;
    return (double)fir_reach(
        &(Fir){.count = (int64_t)x[0], .up = (int64_t)x[1], .down = (int64_t)x[2]});
}

static const Fact *joined_facts(Arena *arena, const Fact *first, const Fact *rest) {
    if (!first) return rest;
    size_t count = 0;
    while (first[count].name) count++;
    Fact *copy = arena_copy(arena, first, count + 1, sizeof *first);
    copy[count].more = joined_facts(arena, first[count].more, rest);
    return copy;
}

const Family *with_fir_facts(Arena *arena, Family family) {
    static const Fact SHARED[] = {{.name = "fir_reach", .function = reach_fact},
                                  {.name = "most_hop_frames", .value = MOST_HOP_FRAMES},
                                  {.more = DFT_FACTS}};
    const Fact *facts = SHARED;
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        facts = joined_facts(arena, RULES[i]->facts, facts);
    family.facts = joined_facts(arena, family.facts, facts);
    return arena_copy(arena, &family, 1, sizeof family);
}

static const FirRule *rule_of(Arena *arena, const Plan *plan) {
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        if (strcmp(RULES[i]->name, plan->rule) == 0) return RULES[i];
    plan_refuse(arena, plan, "is not a form of FIR filter");
}

void lower_fir(Lowering *low, const Plan *vectors, const Fir *fir) {
    plan_expect_rule(low->arena, vectors, "vectors");
    plan_expect(low->arena, vectors, vectors->size, 1, "layout together");
    use_vectors(low, vectors);
    const Plan *plan = vectors->children;
    const FirRule *rule = rule_of(low->arena, plan);
    plan_expect(low->arena, plan, plan->size, rule->has_dft, rule->options);
    if (fir->channels > 1 && (!rule->takes_channels || fir->up * fir->down > 1))
        plan_refuse(low->arena, plan, "cannot take channels together");
    if (!rule->has_dft) low->vectors.packed = fir->complex_samples && low->vectors.width > 1;
    rule->lower(low, plan, fir);
}

static int64_t frame_scalars(const Fir *fir, Direction direction) {
    const bool is_complex = direction == LOAD ? fir->complex_samples : has_complex_output(fir);
    return fir->channels * (is_complex ? 2 : 1);
}

void fir_stage(Lowering *low, const Plan *plan, const Fir *fir, int64_t periods, int64_t lead,
               int64_t beyond) {
    /* With fewer taps than `up`, a period ends in zeros that belong to the output only if more
     * input follows. */
    const int64_t unsettled = greater(0, fir->up - fir->count);
    if (periods * greater(fir->up, fir->down) > MOST_HOP_FRAMES)
        plan_refuse(low->arena, plan, "has a hop of 2^30 frames or more");
    stream_stage(low,
                 (Stage){.mode = plan_flag(low->arena, plan, "wait") ? engine_waits : engine_pads,
                         .in_scalars = frame_scalars(fir, LOAD),
                         .out_scalars = frame_scalars(fir, STORE),
                         .hop_in = periods * fir->down,
                         .hop_out = periods * fir->up,
                         .window = lead + periods * fir->down + greater(beyond, unsettled > 0),
                         .lead = lead,
                         .up = fir->up,
                         .down = fir->down,
                         .unsettled = unsettled});
}

const View *fir_samples(Lowering *low, const Fir *fir, Direction direction, const Index *hop,
                        int64_t periods) {
    const int64_t scalars = frame_scalars(fir, direction);
    return array_view(
        low, stage_array(direction == LOAD ? BUFFER_IN : BUFFER_OUT, scalars == fir->channels, hop,
                         periods * (direction == LOAD ? fir->down : fir->up) * scalars));
}

const View *given_taps(Lowering *low, const Fir *fir) {
    const View *all = array_view(low, stage_array(BUFFER_IN, !fir->complex_taps, &(Index){0}, 0));
    return limited(low, sliced(low, all, (Index){0}, fir->given_step), 0, fir->count);
}
