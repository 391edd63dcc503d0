#include "codegen/ir/access.h"

#include "codegen/base/number.h"
#include "codegen/ir/shuffle.h"

/* A mask for the first `count` lanes. */
static Node *leading_mask(Ir *ir, int count) {
    double lanes[MAX_WIDTH] = {0};
    for (int lane = 0; lane < count; lane++) lanes[lane] = -1;
    return ir_vector(ir, lanes);
}

bool is_plain_access(const Ir *ir, const Node *node) {
    return !node->args[0] && is_power_of_two(node->access.count) && node->access.count <= ir->width;
}

Node *ir_load(Ir *ir, Address at, int count, Node *mask) {
    if (!mask && !is_power_of_two(count) && ir->target.isa->masks == MASKS_VECTORS)
        mask = leading_mask(ir, count);
    return ir_memory_node(ir, OP_LOAD, (Access){.at = at, .count = count}, mask, NULL);
}

Node *ir_load_repeated(Ir *ir, Address at, int count) {
    const Access access = {.at = at, .count = count, .repeat = count < ir->width};
    return ir_memory_node(ir, OP_LOAD, access, NULL, NULL);
}

static Node *shifted_down(Ir *ir, Node *value, int first, int count) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < count; lane++) pattern.lane[lane] = (int8_t)(first + lane);
    return ir_shuffle(ir, value, NULL, pattern);
}

void ir_store(Ir *ir, Address at, Node *value, int first, int count, Node *mask) {
    const int block = narrowest(ir->target);
    const bool whole = is_power_of_two(count) && first % count == 0;
    if (first && (mask || !whole)) {
        ir_store(ir, at, shifted_down(ir, value, first, count), 0, count, mask);
    } else if (!mask && !whole && !has_mask_registers(ir->target)) {
        for (int part = ir->width, done = 0; part; part /= 2) {
            if (!(count & part)) continue;
            ir_store(ir, at, value, done, part, NULL);
            at.offset += part;
            done += part;
        }
    } else if (count < block && first >= block) {
        ir_store(ir, at, shifted_down(ir, value, first - first % block, block), first % block,
                 count, NULL);
    } else {
        ir_memory_node(ir, OP_STORE, (Access){.at = at, .first = first, .count = count}, mask,
                       value);
    }
}
