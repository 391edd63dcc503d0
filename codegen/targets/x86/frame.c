/* The System V calling convention, and the integer instructions of loops. */
#include "codegen/targets/x86/operands.h"
#include "runtime/memory.h"

static bool fits_32(int64_t value) { return value >= INT32_MIN && value <= INT32_MAX; }

static void add_constant(Text *code, Operand to, int64_t value) {
    if (fits_32(value)) {
        if (value) encode_integer(code, I_ADD_IMMEDIATE, 0, to, (int32_t)value);
        return;
    }
    encode_move_64(code, SPARE_INDEX, value);
    encode_integer(code, I_ADD, SPARE_INDEX, to, 0);
    encode_integer(code, I_STORE, SPARE_INDEX, to, 0);
}

static void add_multiple(Text *code, int to, Operand variable, int64_t step) {
    if (fits_32(step)) {
        encode_integer(code, I_MUL_BY, SPARE_INDEX, variable, (int32_t)step);
    } else {
        encode_move_64(code, SPARE_INDEX, step);
        encode_integer(code, I_MUL, SPARE_INDEX, variable, 0);
    }
    encode_integer(code, I_ADD, to, in_register(SPARE_INDEX), 0);
}

static void integer(Text *code, IntegerOp op, int reg, Operand operand, int64_t value) {
    static const IntegerForm FORMS[] = {[INTEGER_LOAD] = I_LOAD,
                                        [INTEGER_STORE] = I_STORE,
                                        [INTEGER_SUBTRACT] = I_SUB,
                                        [INTEGER_COMPARE] = I_COMPARE,
                                        [INTEGER_CLEAR] = I_MOVE_IMMEDIATE};
    switch (op) {
    case INTEGER_SET: encode_move_64(code, reg, value); break;
    case INTEGER_ADD: add_constant(code, operand, value); break;
    case INTEGER_ADD_MULTIPLE: add_multiple(code, reg, operand, value); break;
    default: encode_integer(code, FORMS[op], reg, operand, 0);
    }
}

static void enter(Text *code, FrameNeeds needs) {
    size_t bytes = needs.bytes;
    enum { PROBE_BYTES = PAGE_BYTES - CACHE_LINE }; /* so that no guard page is skipped */
    encode_plain(code, X_BRANCH_TARGET);
    if (!bytes) return;
    encode_plain(code, X_PUSH_RBP);
    encode_integer(code, I_LOAD, RBP, in_register(RSP), 0);
    for (; bytes >= PROBE_BYTES; bytes -= PROBE_BYTES) {
        add_constant(code, in_register(RSP), -PROBE_BYTES);
        encode_integer(code, I_STORE, RBP, in_memory(RSP, 0), 0);
    }
    add_constant(code, in_register(RSP), -(int64_t)bytes);
    encode_integer(code, I_AND_IMMEDIATE, 0, in_register(RSP), -CACHE_LINE);
}

static void leave(Text *code, FrameNeeds needs) {
    if (needs.bytes) encode_plain(code, X_LEAVE);
    encode_plain(code, X_ZERO_UPPER);
    encode_plain(code, X_RETURN);
}

const Encoder X86_ENCODER = {
    .arguments = {RDI, RSI, RDX, RCX},
    .extras = R8,
    .frame_pointer = RBP,
    .constants = R11,
    .spare_base = SPARE_BASE,
    .spare_index = SPARE_INDEX,
    .caller_saved = {1, {R9}},
    .callee_saved = {5, {RBX, R12, R13, R14, R15}},
    .integer = integer,
    .jump = encode_jump,
    .address_in_code = encode_address_in_code,
    .set_distance = set_distance,
    .enter = enter,
    .leave = leave,
    .padding = 0xcc,
    .encode_node = x86_encode_node,
    .reload = x86_reload,
    .spill = x86_spill,
    .state_bytes = sizeof(X86State),
};
