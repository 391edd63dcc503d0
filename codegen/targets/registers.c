#include "codegen/targets/registers.h"

#include <string.h>

#include "codegen/ir/access.h"

static bool stays_intact(const Ir *ir, const Node *load, int until) {
    for (int i = load->id + 1; load->access.at.region && i < until; i++)
        if (ir->nodes[i]->op == OP_STORE && may_overlap(&load->access, &ir->nodes[i]->access))
            return false;
    return true;
}

static Residence *find_uses(const Ir *ir) {
    Residence *values = NEW_ARRAY(ir->arena, Residence, ir->count);
    for (int i = 0; i < ir->count; i++)
        for (int a = 0; a < 3; a++)
            if (ir->nodes[i]->args[a]) values[ir->nodes[i]->args[a]->id].use_count++;
    int **next_use = NEW_ARRAY(ir->arena, int *, ir->count),
        *uses = NEW_ARRAY(ir->arena, int, 3 * ir->count);
    for (int i = 0; i < ir->count; i++) {
        values[i].reg = values[i].slot = NOWHERE;
        values[i].uses = next_use[i] = uses;
        uses += values[i].use_count;
        for (int a = 0; a < 3; a++)
            if (ir->nodes[i]->args[a]) *next_use[ir->nodes[i]->args[a]->id]++ = i;
    }
    for (int i = 0; i < ir->count; i++) {
        const Node *node = ir->nodes[i];
        values[i].refetchable = node->op == OP_CONSTANT ||
                                (node->op == OP_LOAD && is_plain_access(ir, node) &&
                                 stays_intact(ir, node, values[i].uses[values[i].use_count - 1]));
    }
    return values;
}

static int32_t find_or_add(Assembly *assembly, Text *area, const void *bytes, size_t size) {
    assembly->uses_constants = true;
    size_t at = 0;
    while (at + size <= area->length && memcmp(area->data + at, bytes, size) != 0) at += size;
    if (at + size > area->length) {
        while (area->length % size) text_bytes(area, "", 1);
        at = area->length;
        text_bytes(area, bytes, size);
    }
    return (int32_t)at;
}

Operand constant_vector(Registers *r, const void *bytes) {
    Assembly *assembly = r->assembly;
    const int32_t at =
        find_or_add(assembly, &assembly->constants->vectors, bytes, (size_t)vector_bytes(r->ir));
    return in_memory(assembly->encoder->constants, at);
}

Operand constant_scalar(Registers *r, const void *bytes) {
    Assembly *assembly = r->assembly;
    const int size = scalar_bytes(r->ir->target);
    const int32_t at = find_or_add(assembly, &assembly->constants->scalars, bytes, (size_t)size);
    return in_memory(assembly->encoder->constants, -size - at);
}

Operand constant_operand(Registers *r, const Node *node, bool scalar) {
    float singles[MAX_WIDTH];
    for (int lane = 0; lane < r->ir->width; lane++) singles[lane] = (float)node->constant[lane];
    const void *bytes = is_f64(r->ir) ? (const void *)node->constant : singles;
    return scalar ? constant_scalar(r, bytes) : constant_vector(r, bytes);
}

static bool has_copy(const Residence *value) {
    return value->refetchable || value->slot != NOWHERE;
}

/* The distance to the next use, weighted by how cheap the value is to drop: one that has a copy
 * saves a store, and a constant is seldom worth a register. */
static int64_t eviction_gain(const Registers *r, const Node *node) {
    enum { COPY_WEIGHT = 2, CONSTANT_WEIGHT = 16 };
    const Residence *value = &r->values[node->id];
    const int weight = node->op == OP_CONSTANT ? CONSTANT_WEIGHT
                       : has_copy(value)       ? COPY_WEIGHT
                                               : 1;
    return (int64_t)(*value->uses - r->position) * weight;
}

static void evict(Registers *r, int reg) {
    const Node *node = r->owners[reg];
    Residence *value = &r->values[node->id];
    if (!has_copy(value)) {
        value->slot = 0;
        while (r->slot_taken[value->slot]) value->slot++;
        r->slot_taken[value->slot] = true;
        const size_t end = (size_t)(value->slot + 1) * (size_t)vector_bytes(r->ir);
        check_frame(r->ir->arena, end);
        if (r->assembly->spill_bytes < end) r->assembly->spill_bytes = end;
        r->assembly->encoder->spill(r, node, reg);
    }
    value->reg = NOWHERE;
    r->occupied &= ~(1U << reg);
}

static int best_victim(const Registers *r) {
    int best = NOWHERE;
    int64_t most = -1;
    for (int reg = 0; reg < register_count(r->ir->target); reg++) {
        const int64_t gain = r->pinned >> reg & 1 ? -1 : eviction_gain(r, r->owners[reg]);
        if (gain > most) best = reg, most = gain;
    }
    return best;
}

uint32_t idle_registers(const Registers *r) {
    return ~(r->occupied | r->pinned) & UINT32_MAX >> (32 - register_count(r->ir->target));
}

int take_register(Registers *r) {
    if (!idle_registers(r)) evict(r, best_victim(r));
    const int reg = __builtin_ctz(idle_registers(r));
    r->pinned |= 1U << reg;
    return reg;
}

static void occupy(Registers *r, const Node *node, int reg) {
    r->owners[r->values[node->id].reg = reg] = node;
    r->occupied |= 1U << reg;
}

int fetch(Registers *r, const Node *node) {
    Residence *value = &r->values[node->id];
    if (value->reg == NOWHERE) {
        const int reg = take_register(r);
        r->assembly->encoder->reload(r, node, reg);
        occupy(r, node, reg);
    }
    r->pinned |= 1U << value->reg;
    return value->reg;
}

bool dies_here(const Registers *r, const Node *node) {
    const Residence *value = &r->values[node->id];
    return value->uses[value->use_count - 1] == r->position;
}

int result_register(Registers *r, const Node *node) {
    for (int a = 0; a < 3; a++)
        if (node->args[a] && dies_here(r, node->args[a]) &&
            r->values[node->args[a]->id].reg != NOWHERE)
            return r->values[node->args[a]->id].reg;
    return take_register(r);
}

/* Frees the node's dead operands and gives it `reg`, unless that is NOWHERE. */
static void retire(Registers *r, const Node *node, int reg) {
    for (int a = 0; a < 3; a++) {
        if (!node->args[a]) continue;
        Residence *value = &r->values[node->args[a]->id];
        value->uses++;
        if (--value->use_count) continue;
        if (value->reg != NOWHERE) r->occupied &= ~(1U << value->reg);
        if (value->slot != NOWHERE) r->slot_taken[value->slot] = false;
    }
    if (reg != NOWHERE) occupy(r, node, reg);
    r->pinned = 0;
}

void encode_codelet(Assembly *assembly, const Ir *ir) {
    Registers r = {.assembly = assembly,
                   .ir = ir,
                   .values = find_uses(ir),
                   .slot_taken = NEW_ARRAY(ir->arena, bool, ir->count),
                   .state = arena_alloc(ir->arena, 1, assembly->encoder->state_bytes)};
    for (; r.position < ir->count; r.position++)
        retire(&r, ir->nodes[r.position],
               assembly->encoder->encode_node(&r, ir->nodes[r.position]));
}
