#include "codegen/targets/arm64/demand.h"

int source_lane(const Ir *ir, const Node *shuffle, int lane) {
    const int from = (int)shuffle->pattern.lane[lane];
    if (from == ANY_LANE) return ANY_LANE;
    const Node *source = shuffle->args[from / ir->width];
    if (source->op != OP_LOAD || !source->access.repeat) return from;
    return from - from % ir->width + from % source->access.count;
}

int copied_lane(const Ir *ir, const Node *shuffle) {
    int copied = ANY_LANE;
    for (int lane = 0; lane < ir->width; lane++) {
        const int from = source_lane(ir, shuffle, lane);
        if (from == ANY_LANE) continue;
        if (copied != ANY_LANE && copied != from) return ANY_LANE;
        copied = from;
    }
    return copied;
}

static bool is_one_number(const Ir *ir, const Node *node) {
    if (node->op == OP_CONSTANT) return is_uniform(ir, node);
    if (node->op == OP_SHUFFLE) return copied_lane(ir, node) != ANY_LANE;
    return node->op == OP_LOAD && node->access.repeat && node->access.count == 1;
}

int scalar_side(const Ir *ir, const Node *product) {
    return is_one_number(ir, product->args[1]) ? 1 : is_one_number(ir, product->args[0]) ? 0 : -1;
}

static void ask_for_lane(const Ir *ir, Demand *demands, const Node *shuffle, int from) {
    if (from != ANY_LANE)
        demands[shuffle->args[from / ir->width]->id].lanes |= 1U << from % ir->width;
}

static void pass_on(const Ir *ir, Demand *demands, const Node *node) {
    const Demand *own = &demands[node->id];
    const unsigned all = (1U << ir->width) - 1;
    if (node->op == OP_SHUFFLE) {
        for (int lane = 0; lane < ir->width; lane++)
            if (own->lanes >> lane & 1)
                ask_for_lane(ir, demands, node, source_lane(ir, node, lane));
        if (own->as_factor) ask_for_lane(ir, demands, node, copied_lane(ir, node));
    } else if (node->op == OP_LOAD || node->op == OP_STORE) {
        const unsigned stored = ((1U << node->access.count) - 1) << node->access.first;
        if (node->args[0]) demands[node->args[0]->id].lanes = all;
        if (node->args[1]) demands[node->args[1]->id].lanes |= node->args[0] ? all : stored;
    } else {
        const int scalar = own->lanes && is_product(node) ? scalar_side(ir, node) : -1;
        for (int a = 0; a < 3 && node->args[a]; a++) {
            Demand *operand = &demands[node->args[a]->id];
            operand->as_factor |= a == scalar;
            operand->lanes |= a == scalar ? 0 : own->lanes;
        }
    }
}

const Demand *find_demands(const Ir *ir) {
    Demand *demands = NEW_ARRAY(ir->arena, Demand, ir->count);
    for (int i = ir->count; i--;) {
        const Node *node = ir->nodes[i];
        if (!is_effect(node) && !demands[i].lanes && !demands[i].as_factor) continue;
        pass_on(ir, demands, node);
        for (int a = 0; a < 3; a++) {
            Demand *operand = node->args[a] ? &demands[node->args[a]->id] : NULL;
            if (operand && operand->user_count++ < 2)
                operand->users[operand->user_count - 1] = node;
        }
    }
    return demands;
}
