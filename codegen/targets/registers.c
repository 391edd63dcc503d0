#include "codegen/targets/registers.h"

#include "codegen/base/number.h"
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
    int **next_use = RESERVE(ir->arena, int *, ir->count),
        *uses = RESERVE(ir->arena, int, 3 * ir->count);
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

static Operand among_constants(Registers *r, int32_t displacement) {
    r->assembly->uses_constants = true;
    return in_memory(r->assembly->encoder->constants, displacement);
}

Operand constant_vector(Registers *r, const void *bytes) {
    const size_t size = (size_t)vector_bytes(r->ir);
    return among_constants(r, (int32_t)pool_offset(r->assembly->constants->vectors, bytes, size));
}

Operand constant_scalar(Registers *r, const void *bytes) {
    const size_t size = (size_t)scalar_bytes(r->ir->target);
    const size_t offset = pool_offset(r->assembly->constants->scalars, bytes, size);
    return among_constants(r, -(int32_t)(offset + size));
}

Operand constant_operand(Registers *r, const Node *node, bool scalar) {
    Residence *value = &r->values[node->id];
    if (value->placed) return among_constants(r, value->displacement);
    float singles[MAX_WIDTH];
    for (int lane = 0; lane < r->ir->width; lane++) singles[lane] = (float)node->constant[lane];
    const void *bytes = is_f64(r->ir) ? (const void *)node->constant : singles;
    const Operand place = scalar ? constant_scalar(r, bytes) : constant_vector(r, bytes);
    value->placed = true;
    value->displacement = place.displacement;
    return place;
}

static bool has_copy(const Residence *value) {
    return value->refetchable || value->slot != NOWHERE;
}

/* How cheap a value is to drop: one that has a copy saves a store, and a constant is seldom worth a
 * register. */
static int eviction_weight(const Node *node, const Residence *value) {
    enum { COPY_WEIGHT = 2, CONSTANT_WEIGHT = 16 };
    return node->op == OP_CONSTANT ? CONSTANT_WEIGHT : has_copy(value) ? COPY_WEIGHT : 1;
}

static void evict(Registers *r, int reg) {
    const Node *node = r->owners[reg].node;
    Residence *value = r->owners[reg].value;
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

/* The lowest register with the greatest weighted distance to its next use. Its number rides in the
 * low bits of the score, so that the loop has no branch to mispredict. */
static int best_victim(const Registers *r) {
    enum { LAST = MAX_VECTOR_REGISTERS - 1 };
    int64_t best = 0;
    for (uint32_t rest = r->occupied & ~r->pinned; rest; rest &= rest - 1) {
        const int reg = __builtin_ctz(rest);
        const int64_t gain =
            (int64_t)(*r->owners[reg].value->uses - r->position) * r->owners[reg].weight;
        best = greater(best, gain * MAX_VECTOR_REGISTERS + LAST - reg);
    }
    return LAST - (int)(best % MAX_VECTOR_REGISTERS);
}

uint32_t idle_registers(const Registers *r) {
    return ~(r->occupied | r->pinned) & UINT32_MAX >> (32 - register_count(r->ir->target));
}

int claim(Registers *r, int reg) {
    r->pinned |= 1U << reg;
    r->assembly->used_registers |= 1U << reg;
    return reg;
}

int take_register(Registers *r) {
    if (!idle_registers(r)) evict(r, best_victim(r));
    return claim(r, __builtin_ctz(idle_registers(r)));
}

void occupy(Registers *r, const Node *node, int reg) {
    Residence *value = &r->values[node->id];
    value->reg = reg;
    r->owners[reg] = (Owner){node, value, eviction_weight(node, value)};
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
    if (assembly->encoder->select) ir = assembly->encoder->select(ir);
    Registers r = {.assembly = assembly,
                   .ir = ir,
                   .values = find_uses(ir),
                   .slot_taken = NEW_ARRAY(ir->arena, bool, ir->count),
                   .state = arena_alloc(ir->arena, 1, assembly->encoder->state_bytes)};
    for (; r.position < ir->count; r.position++)
        retire(&r, ir->nodes[r.position],
               assembly->encoder->encode_node(&r, ir->nodes[r.position]));
}
