/* One or two instructions for each node of a scheduled codelet. Registers are all claimed before
 * a memory operand is formed, because a spill or reload in between could disturb it. */
#include <string.h>

#include "codegen/ir/access.h"
#include "codegen/targets/x86/operands.h"

static int access_mask(Registers *r, const Node *node) {
    return mask_register(r, node->args[0], node->args[0] ? 0 : (1U << node->access.count) - 1);
}

static int encode_load(Registers *r, const Node *node) {
    if (r->values[node->id].refetchable) return NOWHERE;
    VectorInstruction load = {.form = V_LOAD};
    if (is_plain_access(r->ir, node)) {
        x86_reload(r, node, load.reg = take_register(r));
        return load.reg;
    }
    if (has_mask_registers(r->ir->target)) {
        load.mask = access_mask(r, node);
    } else {
        load.form = is_f64(r->ir) ? V_MASKED_LOAD_64 : V_MASKED_LOAD_32;
        load.source = fetch(r, node->args[0]);
    }
    load.reg = result_register(r, node);
    load.rm = address_operand(r, &node->access.at);
    emit(r, load);
    return load.reg;
}

static void choose_plain_store(const Ir *ir, const Access *access, VectorInstruction *store) {
    const int bytes = access->count * scalar_bytes(ir->target);
    store->immediate = (unsigned)(access->first / access->count);
    store->bytes = bytes < BLOCK_BYTES ? BLOCK_BYTES : access->first ? vector_bytes(ir) : bytes;
    if (bytes == 4)
        store->form = access->first ? V_EXTRACT_32 : V_STORE_32;
    else if (bytes == 8)
        store->form = access->first ? V_STORE_HIGH_64 : V_STORE_64;
    else if (access->first)
        store->form = bytes == 16 ? V_EXTRACT_128 : V_EXTRACT_256;
}

static void encode_store(Registers *r, const Node *node) {
    VectorInstruction store = {.form = V_STORE, .reg = fetch(r, node->args[1])};
    if (is_plain_access(r->ir, node)) {
        choose_plain_store(r->ir, &node->access, &store);
    } else if (has_mask_registers(r->ir->target)) {
        store.mask = access_mask(r, node);
    } else {
        store.form = is_f64(r->ir) ? V_MASKED_STORE_64 : V_MASKED_STORE_32;
        store.source = fetch(r, node->args[0]);
    }
    store.rm = address_operand(r, &node->access.at);
    emit(r, store);
}

/* reg = first (op) second, where `first` may be null and `second` may stay in memory. */
static int encode_simple(Registers *r, const Node *node, VectorInstruction instruction,
                         const Node *first, const Node *second, bool may_broadcast) {
    if (first) instruction.source = fetch(r, first);
    const bool from_memory = prefers_memory(r, second, may_broadcast);
    if (!from_memory) instruction.rm = in_register(fetch(r, second));
    instruction.reg = result_register(r, node);
    if (from_memory) instruction.rm = memory_operand(r, second);
    emit(r, instruction);
    return instruction.reg;
}

/* The lane numbers are loaded into the result's register, which the permute then overwrites. */
static int encode_permute(Registers *r, const Node *node, const Shuffle *shuffle) {
    const bool two = shuffle->kind == SHUFFLE_PERMUTE_TWO;
    const int first = fetch(r, node->args[0]), second = fetch(r, node->args[two]),
              reg = take_register(r);
    emit(r,
         (VectorInstruction){.form = V_LOAD, .reg = reg, .rm = constant_vector(r, shuffle->index)});
    emit(r, (VectorInstruction){.form = two ? V_PERMUTE_TWO : V_PERMUTE,
                                .reg = reg,
                                .source = two ? first : reg,
                                .rm = in_register(second)});
    return reg;
}

static Shuffle shuffle_for(Registers *r, const Node *node) {
    X86State *state = r->state;
    for (int i = 0; i < state->shuffle_count && i < KNOWN_SHUFFLES; i++)
        if (!memcmp(&state->shuffles[i].pattern, &node->pattern, sizeof node->pattern))
            return state->shuffles[i].shuffle;
    const Shuffle shuffle = select_shuffle(r->ir, node->pattern, node->args[1]);
    state->shuffles[state->shuffle_count++ % KNOWN_SHUFFLES] =
        (KnownShuffle){node->pattern, shuffle};
    return shuffle;
}

static int encode_shuffle(Registers *r, const Node *node) {
    static const VectorForm FORMS[] = {[SHUFFLE_DUPLICATE_EVEN] = V_DUPLICATE_EVEN,
                                       [SHUFFLE_DUPLICATE_ODD] = V_DUPLICATE_ODD,
                                       [SHUFFLE_DUPLICATE_DOUBLE] = V_DUPLICATE_DOUBLE,
                                       [SHUFFLE_BLEND] = V_BLEND,
                                       [SHUFFLE_UNPACK_LOW] = V_UNPACK_LOW,
                                       [SHUFFLE_UNPACK_HIGH] = V_UNPACK_HIGH,
                                       [SHUFFLE_WITHIN_BLOCKS] = V_SHUFFLE,
                                       [SHUFFLE_BLOCKS] = V_SHUFFLE_HALVES};
    const Shuffle shuffle = shuffle_for(r, node);
    if (shuffle.kind >= SHUFFLE_PERMUTE) return encode_permute(r, node, &shuffle);
    VectorInstruction instruction = {.form = FORMS[shuffle.kind], .immediate = shuffle.immediate};
    if (has_mask_registers(r->ir->target) && shuffle.kind == SHUFFLE_BLOCKS)
        instruction.form = V_SHUFFLE_BLOCKS;
    if (has_mask_registers(r->ir->target) && shuffle.kind == SHUFFLE_BLEND) {
        instruction.form = V_BLEND_MASKED;
        instruction.mask = mask_register(r, NULL, shuffle.immediate);
    }
    const Node *first = shuffle.kind < SHUFFLE_BLEND ? NULL : node->args[shuffle.sources[0]];
    return encode_simple(r, node, instruction, first, node->args[shuffle.sources[1]], false);
}

static int encode_arithmetic(Registers *r, const Node *node) {
    const VectorForm form = node->op == OP_ADD ? V_ADD : node->op == OP_SUB ? V_SUB : V_MUL;
    const bool swap = form != V_SUB && prefers_memory(r, node->args[0], true) &&
                      (node->args[0]->op == OP_CONSTANT || !prefers_memory(r, node->args[1], true));
    return encode_simple(r, node, (VectorInstruction){.form = form}, node->args[swap],
                         node->args[!swap], true);
}

/* A fused instruction overwrites one operand and takes at most one from memory. */
static int encode_fused(Registers *r, const Node *node) {
    enum { ORDER_132, ORDER_213, ORDER_231 };
    Node *const *args = node->args;
    int from_memory = NOWHERE, overwritten = NOWHERE, regs[3] = {0};
    for (int a = 0; a < 3; a++) {
        const bool repeated = args[a] == args[(a + 1) % 3] || args[a] == args[(a + 2) % 3];
        if (r->values[args[a]->id].reg != NOWHERE) fetch(r, args[a]);
        if (!repeated && prefers_memory(r, args[a], true) &&
            (from_memory == NOWHERE || !dies_here(r, args[a])))
            from_memory = a;
    }
    for (int a = 0; a < 3; a++) {
        if (a == from_memory) continue;
        regs[a] = fetch(r, args[a]);
        if (dies_here(r, args[a])) overwritten = a;
    }
    if (overwritten ==
        NOWHERE) { /* all live on: overwrite a copy, which a load gives for nothing */
        const int copy = take_register(r);
        overwritten = from_memory == NOWHERE ? 2 : from_memory;
        if (from_memory != NOWHERE)
            x86_reload(r, args[overwritten], copy);
        else
            emit(r, (VectorInstruction){
                        .form = V_LOAD, .reg = copy, .rm = in_register(regs[overwritten])});
        regs[overwritten] = copy;
        from_memory = NOWHERE;
    }
    const int order = overwritten == 2 ? ORDER_231 : from_memory == 2 ? ORDER_213 : ORDER_132;
    const int last = order == ORDER_213   ? 2
                     : order == ORDER_132 ? 1 - overwritten
                                          : from_memory != 0;
    emit(r,
         (VectorInstruction){.form = (VectorForm)(V_FMADD + 3 * (int)(node->op - OP_FMADD) + order),
                             .reg = regs[overwritten],
                             .source = regs[3 - overwritten - last],
                             .rm = last == from_memory ? memory_operand(r, args[last])
                                                       : in_register(regs[last])});
    return regs[overwritten];
}

int x86_encode_node(Registers *r, const Node *node) {
    switch (node->op) {
    case OP_CONSTANT: return NOWHERE;
    case OP_LOAD: return encode_load(r, node);
    case OP_STORE: encode_store(r, node); return NOWHERE;
    case OP_PREFETCH:
        encode_integer(&r->assembly->code, node->access.near ? I_PREFETCH_NEAR : I_PREFETCH, 0,
                       address_operand(r, &node->access.at), 0);
        return NOWHERE;
    case OP_SHUFFLE: return encode_shuffle(r, node);
    case OP_SQRT:
        return encode_simple(r, node, (VectorInstruction){.form = V_SQRT}, NULL, node->args[0],
                             true);
    case OP_DIV:
        return encode_simple(r, node, (VectorInstruction){.form = V_DIV}, node->args[0],
                             node->args[1], true);
    case OP_ADD:
    case OP_SUB:
    case OP_MUL: return encode_arithmetic(r, node);
    default: return encode_fused(r, node);
    }
}
