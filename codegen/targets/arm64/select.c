/* Rewrites a codelet so that each node is one NEON instruction. Factors that are one number share
 * vectors, as their lanes: four constants, taps or twiddles then take one load and one register. */
#include <string.h>

#include "codegen/base/number.h"
#include "codegen/targets/arm64/codelet.h"
#include "codegen/targets/arm64/demand.h"
#include "codegen/targets/arm64/shuffles.h"

typedef struct {
    Node *vector;
    int lane;
} Lane;

typedef struct KnownShuffle {
    ShuffleSteps steps;
    struct KnownShuffle *next;
} KnownShuffle;

typedef struct Window {
    Node *load;
    struct Window *next;
} Window;

typedef struct {
    const Ir *from;
    Ir *to;
    const Demand *demands;
    Node **values; /* by the ids of `from`; so is the next */
    Lane *factors;
    Lane last_constant;
    double *constants; /* the lanes of that one's vector */
    Node *signs[2];    /* for FMADDSUB and FMSUBADD */
    Range *loaded;     /* by cursor id: the scalars that are loaded to be repeated */
    Window *windows;
    KnownShuffle *shuffles;
} Selection;

static Node *add_node(Selection *s, Node node, Instruction instruction) {
    node.id = s->to->count++;
    return s->to->nodes[node.id] =
               &NEW(s->to->arena, Selected, node, .instruction = instruction)->node;
}

static Node *value_for(const Selection *s, const Node *node) {
    return node ? s->values[node->id] : NULL;
}

static Node *compute(Selection *s, Form form, Node *n, Node *m, Node *overwritten) {
    return add_node(s, (Node){OP_ADD, .args = {n, m, overwritten}},
                    (Instruction){form, .bytes = scalar_bytes(s->to->target)});
}

static Node *add_constant(Selection *s, const double *lanes) {
    return add_node(s, (Node){OP_CONSTANT, .constant = lanes}, (Instruction){.form = A_LDR});
}

static Lane constant_lane(Selection *s, double number) {
    Lane *last = &s->last_constant;
    if (!last->vector || ++last->lane == s->to->width) {
        s->constants = NEW_ARRAY(s->to->arena, double, s->to->width);
        *last = (Lane){add_constant(s, s->constants), 0};
    }
    s->constants[last->lane] = number;
    return *last;
}

static bool is_repeated_entry(const Node *node) {
    if (node->op != OP_LOAD || !node->access.repeat || node->access.count > 1) return false;
    const Address *at = &node->access.at;
    return !at->lookup && !at->region &&
           (at->cursor->table || at->cursor->buffer == BUFFER_PARAMETERS);
}

static Range *repeated_entries(const Ir *ir) {
    Range *ranges = NEW_ARRAY(ir->arena, Range, ir->cursors->id + 1);
    for (int id = 0; id <= ir->cursors->id; id++) ranges[id] = (Range){INT64_MAX, INT64_MIN};
    for (int i = 0; i < ir->count; i++) {
        if (!is_repeated_entry(ir->nodes[i])) continue;
        const Address *at = &ir->nodes[i]->access.at;
        Range *range = &ranges[at->cursor->id];
        *range = (Range){lesser(range->least, at->offset), greater(range->most, at->offset)};
    }
    return ranges;
}

/* Loads the entry with its neighbours, and reads nothing beyond those that the codelet names. */
static Lane entry_lane(Selection *s, const Address *at) {
    const Range range = s->loaded[at->cursor->id];
    int count = s->to->width;
    while (count > range.most - range.least + 1) count /= 2;
    Address start = *at;
    start.offset = lesser(at->offset - (at->offset - range.least) % count, range.most + 1 - count);
    const Window *window = s->windows;
    for (; window; window = window->next) {
        const Address *known = &window->load->access.at;
        if (known->cursor == start.cursor && known->offset == start.offset) break;
    }
    if (!window) {
        Node *load = add_node(s, (Node){OP_LOAD, .access = {start, .count = count}},
                              (Instruction){.form = A_LDR});
        window = s->windows = NEW(s->to->arena, Window, load, s->windows);
    }
    return (Lane){window->load, (int)(at->offset - start.offset)};
}

/* Whether it takes the even or the odd lanes of two vectors. */
static bool unzips(const Ir *ir, const Node *node, int member) {
    for (int lane = 0; node->op == OP_SHUFFLE && lane < ir->width; lane++)
        if (node->pattern.lane[lane] != 2 * lane + member) return false;
    return node->op == OP_SHUFFLE;
}

/* Whether the load and the next vector in memory serve only to be de-interleaved. */
static bool select_ld2(Selection *s, const Node *load) {
    const Demand *demand = &s->demands[load->id];
    if (demand->user_count != 2) return false;
    const int first = unzips(s->from, demand->users[1], 0);
    const Node *even = demand->users[first], *odd = demand->users[!first];
    if (!unzips(s->from, even, 0) || !unzips(s->from, odd, 1) || even->args[0] != odd->args[0] ||
        even->args[1] != odd->args[1] || !are_neighbours(s->from, even->args[0], even->args[1]))
        return false;
    for (int a = 0; a < 2; a++)
        if (s->demands[even->args[a]->id].user_count != 2) return false;
    if (s->demands[even->id].as_factor || s->demands[odd->id].as_factor) return false;
    if (s->values[even->id]) return true;
    Node both = {OP_LOAD, .access = even->args[0]->access};
    both.access.count *= 2;
    const Instruction ld2 = {A_LD2, .bytes = scalar_bytes(s->to->target)};
    Selected *loader = (Selected *)add_node(s, both, ld2);
    loader->partner = (Selected *)add_node(s, (Node){.op = OP_SHUFFLE}, ld2);
    s->values[even->id] = &loader->node;
    s->values[odd->id] = &loader->partner->node;
    return true;
}

static void select_load(Selection *s, const Node *node, const Demand *demand) {
    if (demand->as_factor && !demand->lanes && is_repeated_entry(node)) {
        s->factors[node->id] = entry_lane(s, &node->access.at);
        return;
    }
    if (select_ld2(s, node)) return;
    Node load = {OP_LOAD, .args = {value_for(s, node->args[0])}, .access = node->access};
    load.access.repeat &= demand->lanes >> load.access.count != 0;
    s->values[node->id] = add_node(s, load, (Instruction){.form = A_LDR});
    s->factors[node->id] = (Lane){s->values[node->id], 0};
}

static const ShuffleSteps *steps_for(Selection *s, Words words) {
    for (const KnownShuffle *known = s->shuffles; known; known = known->next)
        if (!memcmp(&known->steps.words, &words, sizeof words)) return &known->steps;
    s->shuffles = NEW(s->to->arena, KnownShuffle, shuffle_steps(words), s->shuffles);
    return &s->shuffles->steps;
}

static Node *select_shuffle(Selection *s, const Node *node, unsigned lanes) {
    const int words_in_lane = WORDS / s->to->width;
    Node *values[SOURCES + MOST_SHUFFLE_STEPS] = {0};
    Words words;
    for (int word = 0; word < WORDS; word++) {
        const int lane = word / words_in_lane;
        const int from = lanes >> lane & 1 ? source_lane(s->from, node, lane) : ANY_LANE;
        words.from[word] =
            (int8_t)(from == ANY_LANE ? ANY_LANE : from * words_in_lane + word % words_in_lane);
        if (from != ANY_LANE)
            values[from / s->to->width] = value_for(s, node->args[from / s->to->width]);
    }
    static const double ZEROS[MAX_WIDTH];
    if (!values[0] && !values[1]) return add_constant(s, ZEROS); /* only undefined lanes are read */
    for (int source = 0; source < SOURCES; source++)
        if (!values[source]) values[source] = values[!source];
    const ShuffleSteps *steps = steps_for(s, words);
    for (int i = 0; i < steps->count; i++) {
        const Instruction step = steps->steps[i];
        Node made = {OP_SHUFFLE, .args = {values[step.n]}};
        if (step.form != A_DUP && step.form != A_REV64)
            made.args[step.form == A_INS ? 2 : 1] = values[step.m];
        values[SOURCES + i] = add_node(s, made, step);
    }
    return values[steps->result];
}

/* `form` on the first two operands of `product`. */
static Node *select_product(Selection *s, Form form, const Node *product, Node *addend) {
    const int side = scalar_side(s->from, product);
    if (side < 0)
        return compute(s, form, value_for(s, product->args[0]), value_for(s, product->args[1]),
                       addend);
    const Lane factor = s->factors[product->args[side]->id];
    const Form by_lane = form == A_FMUL ? A_FMUL_LANE : form == A_FMLA ? A_FMLA_LANE : A_FMLS_LANE;
    Node *node = compute(s, by_lane, value_for(s, product->args[!side]), factor.vector, addend);
    ((Selected *)node)->instruction.lane = factor.lane;
    return node;
}

/* NEON subtracts only the product. So in a * b - c * d, it is c * d that is fused. */
static bool is_subtracted_product(const Selection *s, const Node *node) {
    const Demand *demand = &s->demands[node->id];
    return node->op == OP_MUL && demand->user_count == 1 && demand->users[0]->op == OP_FMSUB &&
           demand->users[0]->args[2] == node;
}

static Node *alternating_signs(Selection *s, bool negates_odd) {
    static const double SIGNS[] = {-1, 1, -1, 1, -1};
    if (!s->signs[negates_odd]) s->signs[negates_odd] = add_constant(s, SIGNS + negates_odd);
    return s->signs[negates_odd];
}

static Node *select_fused(Selection *s, const Node *node) {
    if (is_subtracted_product(s, node->args[2]))
        return select_product(s, A_FMLS, node->args[2], select_product(s, A_FMUL, node, NULL));
    Node *addend = value_for(s, node->args[2]);
    if (node->op == OP_FMSUB) addend = compute(s, A_FNEG, addend, NULL, NULL);
    if (node->op >= OP_FMADDSUB)
        addend = compute(s, A_FMUL, addend, alternating_signs(s, node->op == OP_FMSUBADD), NULL);
    return select_product(s, node->op == OP_FNMADD ? A_FMLS : A_FMLA, node, addend);
}

static Node *select_value(Selection *s, const Node *node, unsigned lanes) {
    static const Form FORMS[] = {
        [OP_SQRT] = A_FSQRT, [OP_ADD] = A_FADD, [OP_SUB] = A_FSUB, [OP_DIV] = A_FDIV};
    if (node->op == OP_CONSTANT) return add_constant(s, node->constant);
    if (node->op == OP_SHUFFLE) return select_shuffle(s, node, lanes);
    if (node->op == OP_MUL)
        return is_subtracted_product(s, node) ? NULL : select_product(s, A_FMUL, node, NULL);
    if (node->op >= OP_FMADD) return select_fused(s, node);
    return compute(s, FORMS[node->op], value_for(s, node->args[0]), value_for(s, node->args[1]),
                   NULL);
}

static Lane select_factor(Selection *s, const Node *node) {
    if (node->op == OP_CONSTANT) return constant_lane(s, node->constant[0]);
    const int from = copied_lane(s->from, node);
    return (Lane){value_for(s, node->args[from / s->to->width]), from % s->to->width};
}

static void select_node(Selection *s, const Node *node) {
    const Demand *demand = &s->demands[node->id];
    if (is_effect(node)) {
        add_node(s,
                 (Node){node->op,
                        .args = {value_for(s, node->args[0]), value_for(s, node->args[1])},
                        .access = node->access},
                 (Instruction){.form = A_STR});
    } else if (node->op == OP_LOAD) {
        if (demand->lanes || demand->as_factor) select_load(s, node, demand);
    } else if (!s->values[node->id]) {
        if (demand->lanes) s->values[node->id] = select_value(s, node, demand->lanes);
        if (demand->as_factor) s->factors[node->id] = select_factor(s, node);
    }
}

const Ir *arm64_select(const Ir *ir) {
    Arena *arena = ir->arena;
    Selection s = {.from = ir,
                   .to = arena_copy(arena, ir, 1, sizeof *ir),
                   .demands = find_demands(ir),
                   .values = NEW_ARRAY(arena, Node *, ir->count),
                   .factors = NEW_ARRAY(arena, Lane, ir->count),
                   .loaded = repeated_entries(ir)};
    s.to->nodes = NEW_ARRAY(arena, Node *, MOST_SHUFFLE_STEPS * ir->count);
    s.to->count = 0;
    for (int i = 0; i < ir->count; i++) select_node(&s, ir->nodes[i]);
    pair_accesses(s.to);
    order_for_latency(s.to);
    return s.to;
}
