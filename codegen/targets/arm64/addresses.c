#include "codegen/targets/arm64/addresses.h"

#include "codegen/base/number.h"

enum { HOLDER = -1, PAIR_REACH = 64 * BLOCK_BYTES, LOOKUP_COST = 2 };

Location location_of(const Registers *r, const Address *at) {
    const Pointer *pointer = &r->assembly->pointers[at->cursor->id];
    return (Location){pointer->holder, at->lookup,
                      at->offset * element_bytes(at->cursor, r->ir->target) - pointer->bias};
}

static bool same_array(const Location *a, const Location *b) {
    if (a->holder.reg != b->holder.reg || a->holder.memory != b->holder.memory ||
        a->holder.displacement != b->holder.displacement)
        return false;
    if (!a->lookup || !b->lookup) return a->lookup == b->lookup;
    return a->lookup->cursor == b->lookup->cursor && a->lookup->offset == b->lookup->offset;
}

/* From an anchor or the holder, by an addition unless `step` is 0. */
typedef struct {
    int start;
    int64_t step, rest;
    int cost;
} Approach;

/* Of the steps that take one instruction, the first here leaves most of the reach lying ahead. */
static Approach approach_from(int start, Instruction access, int64_t distance) {
    if (arm64_reaches(access.form, access.bytes, distance))
        return (Approach){start, 0, distance, 0};
    const int64_t ahead = arm64_reaches(access.form, access.bytes, -PAIR_REACH) ? PAIR_REACH : 0;
    const int64_t below = distance - modulo(distance, LARGEST_IMMEDIATE + 1);
    const int64_t steps[] = {distance + ahead, distance, below, below + LARGEST_IMMEDIATE + 1};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (arm64_adds_at_once(steps[i]) &&
            arm64_reaches(access.form, access.bytes, distance - steps[i]))
            return (Approach){start, steps[i], distance - steps[i], 1};
    return (Approach){start, steps[0], -ahead, 2};
}

static Approach best_approach(const Anchors *anchors, Instruction access, const Location *at) {
    Approach best = approach_from(HOLDER, access, at->offset);
    best.cost += at->holder.memory + (at->lookup ? LOOKUP_COST : 0);
    for (int i = 0; best.cost && i < ANCHOR_COUNT; i++) {
        if (!anchors->last_use[i] || !same_array(&anchors->at[i], at)) continue;
        const Approach other = approach_from(i, access, at->offset - anchors->at[i].offset);
        if (other.cost < best.cost) best = other;
    }
    return best;
}

int cost_of_reaching(const Registers *r, Instruction access, Location at) {
    return best_approach(r->state, access, &at).cost;
}

static int oldest_anchor(const Anchors *anchors) {
    int oldest = 0;
    for (int i = 1; i < ANCHOR_COUNT; i++)
        if (anchors->last_use[i] < anchors->last_use[oldest]) oldest = i;
    return oldest;
}

static void load_lookup(Registers *r, const Address *lookup) {
    const bool far = lookup->cursor->table->far;
    const Instruction load = {far ? A_LDR_X : A_LDRSW, X_SPARE_INDEX, .bytes = far ? 8 : 4};
    arm64_encode(&r->assembly->code, reaching(r, load, location_of(r, lookup)));
}

/* The register that holds the location but for its offset: the holder, or else `spare`. */
static int start_of(Registers *r, const Location *at, int spare) {
    Text *code = &r->assembly->code;
    if (at->holder.memory) r->assembly->encoder->integer(code, INTEGER_LOAD, spare, at->holder, 0);
    const int start = at->holder.memory ? spare : at->holder.reg;
    if (!at->lookup) return start;
    arm64_encode(code, (Instruction){A_ADD_SHIFTED, spare, start, X_SPARE_INDEX,
                                     .immediate = is_f64(r->ir) ? 3 : 2});
    return spare;
}

Instruction reaching(Registers *r, Instruction access, Location at) {
    Anchors *anchors = r->state;
    const Approach way = best_approach(anchors, access, &at);
    if (way.start == HOLDER && at.lookup) load_lookup(r, at.lookup);
    if (way.start != HOLDER) anchors->last_use[way.start] = ++anchors->uses;
    access.n = way.start == HOLDER ? at.holder.reg : X_FIRST_ANCHOR + way.start;
    access.immediate = way.rest;
    if (!way.cost) return access;

    /* An access that takes no offset would leave an anchor where no other is likely to use it. */
    const bool keeps = arm64_reaches(access.form, access.bytes, access.bytes);
    const int anchor = oldest_anchor(anchors), reg = keeps ? X_FIRST_ANCHOR + anchor : X_SPARE_BASE;
    arm64_add(&r->assembly->code, reg, way.start == HOLDER ? start_of(r, &at, reg) : access.n,
              way.step);
    access.n = reg;
    if (!keeps) return access;
    anchors->at[anchor] = (Location){at.holder, at.lookup, at.offset - way.rest};
    anchors->last_use[anchor] = ++anchors->uses;
    return access;
}
