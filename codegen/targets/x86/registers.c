#include "codegen/targets/x86/registers.h"

#include <string.h>

#include "codegen/ir/access.h"

static bool stays_intact(const Ir *ir, const Node *load, int until) {
    for (int i = load->id + 1; load->access.at.region && i < until; i++)
        if (ir->nodes[i]->op == OP_STORE && may_overlap(&load->access, &ir->nodes[i]->access))
            return false;
    return true;
}

Registers registers_new(Assembly *encoder, const Ir *ir) {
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
    return (Registers){.encoder = encoder,
                       .ir = ir,
                       .values = values,
                       .slot_taken = NEW_ARRAY(ir->arena, bool, ir->count)};
}

void emit(Registers *r, VectorInstruction instruction) {
    if (!instruction.bytes) instruction.bytes = vector_bytes(r->ir);
    instruction.f64 = r->ir->target.type == FFTC_F64;
    encode_vector(&r->encoder->code, instruction);
}

Operand address_operand(Registers *r, const Address *at) {
    Text *code = &r->encoder->code;
    const int bytes = element_bytes(at->cursor, r->ir->target);
    const Address *lookup = at->lookup, *held = r->indexed;
    if (lookup && !(held && held->cursor == lookup->cursor && held->offset == lookup->offset)) {
        encode_integer(code, lookup->cursor->table->far ? I_LOAD : I_LOAD_SIGNED_32, SPARE_INDEX,
                       address_operand(r, lookup), 0);
        r->indexed = lookup;
    }
    const Pointer *pointer = &r->encoder->pointers[at->cursor->id];
    const int64_t displacement = at->offset * bytes - pointer->bias;
    const bool far = displacement != (int32_t)displacement;
    Operand operand = in_memory(far || pointer->holder.memory ? SPARE_BASE : pointer->holder.reg,
                                far ? 0 : (int32_t)displacement);
    if (far) encode_move_64(code, SPARE_BASE, displacement);
    if (far || pointer->holder.memory)
        encode_integer(code, far ? I_ADD : I_LOAD, SPARE_BASE, pointer->holder, 0);
    operand.index = SPARE_INDEX;
    operand.scale = lookup ? bytes : 0;
    return operand;
}

static int32_t find_or_add(Registers *r, Text *area, const void *bytes, size_t size) {
    r->encoder->uses_pool = true;
    size_t at = 0;
    while (at + size <= area->length && memcmp(area->data + at, bytes, size) != 0) at += size;
    if (at + size > area->length) {
        while (area->length % size) text_bytes(area, "", 1);
        at = area->length;
        text_bytes(area, bytes, size);
    }
    return (int32_t)at;
}

Operand pool_vector(Registers *r, const void *bytes) {
    return in_memory(
        POOL, find_or_add(r, &r->encoder->pool->vectors, bytes, (size_t)vector_bytes(r->ir)));
}

static Operand pool_scalar(Registers *r, const void *bytes) {
    const int size = scalar_bytes(r->ir->target);
    return in_memory(POOL, -size - find_or_add(r, &r->encoder->pool->scalars, bytes, (size_t)size));
}

static bool is_broadcast(const Registers *r, const Node *node) {
    if (!r->values[node->id].refetchable || !has_mask_registers(r->ir->target)) return false;
    return node->op == OP_CONSTANT ? is_uniform(r->ir, node)
                                   : node->access.repeat && node->access.count == 1;
}

Operand memory_operand(Registers *r, const Node *node) {
    const int slot = r->values[node->id].slot;
    if (slot != NOWHERE) return in_memory(RSP, slot * vector_bytes(r->ir));
    Operand operand;
    if (node->op == OP_LOAD) {
        operand = address_operand(r, &node->access.at);
    } else {
        float singles[MAX_WIDTH];
        for (int lane = 0; lane < r->ir->width; lane++) singles[lane] = (float)node->constant[lane];
        const void *bytes = r->ir->target.type == FFTC_F32 ? (const void *)singles : node->constant;
        operand = is_broadcast(r, node) ? pool_scalar(r, bytes) : pool_vector(r, bytes);
    }
    operand.broadcast = is_broadcast(r, node);
    return operand;
}

void reload(Registers *r, const Node *node, int reg) {
    VectorInstruction load = {.form = V_LOAD, .reg = reg, .rm = memory_operand(r, node)};
    const bool original = node->op == OP_LOAD && r->values[node->id].slot == NOWHERE;
    const int bytes = (original ? node->access.count : 1) * scalar_bytes(r->ir->target);
    if (load.rm.broadcast || (original && node->access.repeat)) {
        load.form = bytes == 4                  ? V_BROADCAST_32
                    : bytes == 16               ? V_BROADCAST_128
                    : vector_bytes(r->ir) == 16 ? V_DUPLICATE_DOUBLE
                                                : V_BROADCAST_64;
        load.rm.broadcast = false;
    } else if (original) {
        load.form = bytes == 4 ? V_LOAD_32 : bytes == 8 ? V_LOAD_64 : V_LOAD;
        load.bytes = bytes < 16 ? 16 : bytes;
    }
    emit(r, load);
}

static bool has_copy(const Residence *value) {
    return value->refetchable || value->slot != NOWHERE;
}

/* Dropping a value that has a copy saves a store, and a constant needs no load either. */
static int64_t eviction_gain(const Registers *r, const Node *node) {
    const Residence *value = &r->values[node->id];
    return (int64_t)(*value->uses - r->position) * (node->op == OP_CONSTANT ? 16
                                                    : has_copy(value)       ? 2
                                                                            : 1);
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
        if (r->encoder->spill_bytes < end) r->encoder->spill_bytes = end;
        emit(r, (VectorInstruction){.form = V_STORE, .reg = reg, .rm = memory_operand(r, node)});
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

static uint32_t idle_registers(const Registers *r) {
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
        reload(r, node, reg);
        occupy(r, node, reg);
    }
    r->pinned |= 1U << value->reg;
    return value->reg;
}

bool dies_here(const Registers *r, const Node *node) {
    const Residence *value = &r->values[node->id];
    return value->uses[value->use_count - 1] == r->position;
}

bool prefers_memory(const Registers *r, const Node *node, bool may_broadcast) {
    const Residence *value = &r->values[node->id];
    if (value->reg != NOWHERE) return false;
    const bool original = node->op == OP_LOAD && value->slot == NOWHERE;
    if (is_broadcast(r, node) ? !may_broadcast : original && node->access.count < r->ir->width)
        return false;
    if (dies_here(r, node)) return true;
    return node->op == OP_CONSTANT &&
           (value->use_count < 4 || __builtin_popcount(idle_registers(r)) < 3);
}

int result_register(Registers *r, const Node *node) {
    for (int a = 0; a < 3; a++)
        if (node->args[a] && dies_here(r, node->args[a]) &&
            r->values[node->args[a]->id].reg != NOWHERE)
            return r->values[node->args[a]->id].reg;
    return take_register(r);
}

void retire(Registers *r, const Node *node, int reg) {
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

int mask_register(Registers *r, const Node *node, unsigned bits) {
    for (int k = 1; k < MASK_REGISTERS; k++)
        if (r->masks[k].node == node && r->masks[k].bits == bits) return k;
    const int k = r->last_mask = r->last_mask % (MASK_REGISTERS - 1) + 1;
    const uint64_t word = bits;
    r->masks[k] = (MaskKey){node, bits};
    if (node)
        emit(r, (VectorInstruction){
                    .form = V_SIGNS_TO_MASK, .reg = k, .rm = in_register(fetch(r, node))});
    else
        emit(r, (VectorInstruction){
                    .form = V_LOAD_MASK, .bytes = 16, .reg = k, .rm = pool_scalar(r, &word)});
    return k;
}
