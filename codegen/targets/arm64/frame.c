/* The procedure call standard of AArch64, and the integer instructions of loops. */
#include <stdlib.h>

#include "codegen/targets/arm64/codelet.h"
#include "runtime/memory.h"

enum { WORD_BYTES = 8, STACK_ALIGNMENT = 16, FIRST_SAVED_VECTOR = 8, SAVED_VECTORS = 8 };

static void move_word(Text *code, Form form, int reg, Operand at) {
    if (!arm64_reaches(form, WORD_BYTES, at.displacement)) {
        arm64_add(code, X_NUMBER, at.reg, at.displacement);
        at = in_memory(X_NUMBER, 0);
    }
    arm64_encode(
        code, (Instruction){form, reg, at.reg, .bytes = WORD_BYTES, .immediate = at.displacement});
}

static int register_with(Text *code, Operand operand) {
    if (!operand.memory) return operand.reg;
    move_word(code, A_LDR_X, X_VALUE, operand);
    return X_VALUE;
}

static void store(Text *code, int reg, Operand to) {
    if (to.memory)
        move_word(code, A_STR_X, reg, to);
    else if (to.reg != reg)
        arm64_encode(code, (Instruction){A_MOVE, to.reg, .n = reg});
}

/* Only a count is tested afterwards, and its steps are small. */
static void add_constant(Text *code, Operand to, int64_t value) {
    if (!value) return;
    const int reg = register_with(code, to);
    if (arm64_adds_at_once(value))
        arm64_encode(
            code, (Instruction){value < 0 ? A_SUBS : A_ADDS, reg, reg, .immediate = llabs(value)});
    else
        arm64_add(code, reg, reg, value);
    store(code, reg, to);
}

static void add_multiple(Text *code, int to, int variable, int64_t step) {
    if (step > 0 && !(step & (step - 1))) {
        arm64_encode(code, (Instruction){A_ADD_SHIFTED, to, to, variable,
                                         .immediate = __builtin_ctzll((uint64_t)step)});
        return;
    }
    arm64_set(code, X_NUMBER, step);
    arm64_encode(code, (Instruction){A_MADD, to, variable, .m = X_NUMBER});
}

static void integer(Text *code, IntegerOp op, int reg, Operand operand, int64_t value) {
    switch (op) {
    case INTEGER_LOAD:
        if (operand.memory)
            move_word(code, A_LDR_X, reg, operand);
        else
            store(code, operand.reg, in_register(reg));
        break;
    case INTEGER_STORE: store(code, reg, operand); break;
    case INTEGER_CLEAR: store(code, X_ZERO, operand); break;
    case INTEGER_SET: arm64_set(code, reg, value); break;
    case INTEGER_ADD: add_constant(code, operand, value); break;
    case INTEGER_ADD_MULTIPLE: add_multiple(code, reg, register_with(code, operand), value); break;
    default:
        arm64_encode(code, (Instruction){A_SUBS_SHIFTED, op == INTEGER_COMPARE ? X_ZERO : reg, reg,
                                         .m = register_with(code, operand)});
    }
}

/* A handle is the instruction's end, and so is never 0. */
static size_t jump(Text *code, Condition condition) {
    static const int CODES[] = {[IF_NOT_ZERO] = 0x1, [IF_LESS] = 0xb, [IF_NOT_LESS] = 0xa};
    arm64_encode(code, (Instruction){A_B_IF, .d = CODES[condition]});
    return code->length;
}

static size_t address_in_code(Text *code, int reg) {
    arm64_encode(code, (Instruction){A_ADR, .d = reg});
    return code->length;
}

static void set_distance(Text *code, size_t handle, size_t destination) {
    arm64_set_distance(code, handle - INSTRUCTION_BYTES, destination);
}

/* The caller keeps the low halves of v8 to v15, which are the last to be allocated. */
static int pairs_to_save(FrameNeeds needs) {
    const uint32_t used = needs.vector_registers >> (MAX_VECTOR_REGISTERS - SAVED_VECTORS);
    return used ? (33 - __builtin_clz(used)) / 2 : 0;
}

/* They lie above the frame record. Returns the bytes of both. */
static int64_t record_bytes(FrameNeeds needs) {
    return STACK_ALIGNMENT * (int64_t)(1 + pairs_to_save(needs));
}

static void move_record(Text *code, FrameNeeds needs, bool saves) {
    if (needs.bytes)
        arm64_encode(code, (Instruction){saves ? A_STP_X : A_LDP_X, X_FRAME, X_STACK, X_LINK,
                                         .bytes = WORD_BYTES});
    for (int pair = 0; pair < pairs_to_save(needs); pair++) {
        const int first = FIRST_SAVED_VECTOR + 2 * pair;
        arm64_encode(code,
                     (Instruction){saves ? A_STP : A_LDP, first, X_STACK, first + 1, WORD_BYTES,
                                   .immediate = STACK_ALIGNMENT * (int64_t)(1 + pair)});
    }
}

static void enter(Text *code, FrameNeeds needs) {
    if (!needs.bytes && !pairs_to_save(needs)) return;
    arm64_add(code, X_STACK, X_STACK, -record_bytes(needs));
    move_record(code, needs, true);
    if (!needs.bytes) return;
    arm64_add(code, X_FRAME, X_STACK, 0);
    int64_t bytes = (int64_t)round_up(needs.bytes, STACK_ALIGNMENT);
    for (; bytes >= PAGE_BYTES; bytes -= PAGE_BYTES) { /* so that no guard page is skipped */
        arm64_add(code, X_STACK, X_STACK, -PAGE_BYTES);
        move_word(code, A_STR_X, X_ZERO, in_memory(X_STACK, 0));
    }
    arm64_add(code, X_STACK, X_STACK, -bytes);
}

static void leave(Text *code, FrameNeeds needs) {
    if (needs.bytes) arm64_add(code, X_STACK, X_FRAME, 0);
    move_record(code, needs, false);
    if (needs.bytes || pairs_to_save(needs)) arm64_add(code, X_STACK, X_STACK, record_bytes(needs));
    arm64_encode(code, (Instruction){.form = A_RET});
}

const Encoder ARM64_ENCODER = {
    .arguments = {0, 1, 2, 3},
    .extras = 4,
    .frame_pointer = X_FRAME,
    .constants = X_CONSTANTS,
    .spare_base = X_SPARE_BASE,
    .spare_index = X_SPARE_INDEX,
    .caller_saved = {3, {5, 6, 7}},
    .callee_saved = {10, {19, 20, 21, 22, 23, 24, 25, 26, 27, 28}},
    .reaches_forward = true,
    .integer = integer,
    .jump = jump,
    .address_in_code = address_in_code,
    .set_distance = set_distance,
    .enter = enter,
    .leave = leave,
    .padding = 0,
    .select = arm64_select,
    .encode_node = arm64_encode_node,
    .reload = arm64_reload,
    .spill = arm64_spill,
    .state_bytes = sizeof(Anchors),
};
