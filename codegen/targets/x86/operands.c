#include "codegen/targets/x86/operands.h"

void emit(Registers *r, VectorInstruction instruction) {
    if (!instruction.bytes) instruction.bytes = vector_bytes(r->ir);
    instruction.f64 = is_f64(r->ir);
    encode_vector(&r->assembly->code, instruction);
}

Operand address_operand(Registers *r, const Address *at) {
    X86State *state = r->state;
    Text *code = &r->assembly->code;
    const int bytes = element_bytes(at->cursor, r->ir->target);
    const Address *lookup = at->lookup, *held = state->indexed;
    if (lookup && !(held && held->cursor == lookup->cursor && held->offset == lookup->offset)) {
        encode_integer(code, lookup->cursor->table->far ? I_LOAD : I_LOAD_SIGNED_32, SPARE_INDEX,
                       address_operand(r, lookup), 0);
        state->indexed = lookup;
    }
    const Pointer *pointer = &r->assembly->pointers[at->cursor->id];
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

static bool is_broadcast(const Registers *r, const Node *node) {
    if (!r->values[node->id].refetchable || !has_mask_registers(r->ir->target)) return false;
    return node->op == OP_CONSTANT ? is_uniform(r->ir, node)
                                   : node->access.repeat && node->access.count == 1;
}

Operand memory_operand(Registers *r, const Node *node) {
    const int slot = r->values[node->id].slot;
    if (slot != NOWHERE) return in_memory(RSP, slot * vector_bytes(r->ir));
    const bool broadcast = is_broadcast(r, node);
    Operand operand = node->op == OP_LOAD ? address_operand(r, &node->access.at)
                                          : constant_operand(r, node, broadcast);
    operand.broadcast = broadcast;
    return operand;
}

void x86_reload(Registers *r, const Node *node, int reg) {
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

void x86_spill(Registers *r, const Node *node, int reg) {
    emit(r, (VectorInstruction){.form = V_STORE, .reg = reg, .rm = memory_operand(r, node)});
}

/* A constant earns a register only by this many uses, and if this many registers are idle. */
enum { USES_TO_KEEP = 4, IDLE_TO_KEEP = 3 };

bool prefers_memory(const Registers *r, const Node *node, bool may_broadcast) {
    const Residence *value = &r->values[node->id];
    if (value->reg != NOWHERE) return false;
    const bool original = node->op == OP_LOAD && value->slot == NOWHERE;
    if (is_broadcast(r, node) ? !may_broadcast : original && node->access.count < r->ir->width)
        return false;
    if (dies_here(r, node)) return true;
    return node->op == OP_CONSTANT && (value->use_count < USES_TO_KEEP ||
                                       __builtin_popcount(idle_registers(r)) < IDLE_TO_KEEP);
}

int mask_register(Registers *r, const Node *node, unsigned bits) {
    X86State *state = r->state;
    for (int k = 1; k < MASK_REGISTERS; k++)
        if (state->masks[k].node == node && state->masks[k].bits == bits) return k;
    const int k = state->last_mask = state->last_mask % (MASK_REGISTERS - 1) + 1;
    const uint64_t word = bits;
    state->masks[k] = (MaskKey){node, bits};
    if (node)
        emit(r, (VectorInstruction){
                    .form = V_SIGNS_TO_MASK, .reg = k, .rm = in_register(fetch(r, node))});
    else
        emit(r, (VectorInstruction){
                    .form = V_LOAD_MASK, .bytes = 16, .reg = k, .rm = constant_scalar(r, &word)});
    return k;
}
