#include "codegen/targets/x86/encode.h"

enum { NO_PREFIX, P66, PF3, PF2 };
enum { M0F = 1, M0F38, M0F3A };
enum {
    VEX = 1,
    EVEX = 2,
    BOTH = VEX | EVEX,
    IMMEDIATE = 4,
    TYPED_PREFIX = 8, /* doubles take the 66 prefix, and EVEX.W */
    TYPED_W = 16,     /* doubles set W */
    EVEX_W = 32
};

typedef struct {
    uint8_t prefix, map, opcode, flags;
    uint8_t memory_bytes; /* which scale EVEX's short displacement; 0 for a whole vector */
} Encoding;

#define FUSED(form, opcode)                                                                        \
    [form] = {P66, M0F38, (opcode), BOTH | TYPED_W, 0},                                            \
    [(form) + 1] = {P66, M0F38, (opcode) + 0x10, BOTH | TYPED_W, 0},                               \
    [(form) + 2] = {P66, M0F38, (opcode) + 0x20, BOTH | TYPED_W, 0}

static const Encoding VECTOR_FORMS[VECTOR_FORM_COUNT] = {
    [V_LOAD] = {NO_PREFIX, M0F, 0x10, BOTH | TYPED_PREFIX, 0},
    [V_STORE] = {NO_PREFIX, M0F, 0x11, BOTH | TYPED_PREFIX, 0},
    [V_LOAD_32] = {PF3, M0F, 0x10, BOTH, 4},
    [V_STORE_32] = {PF3, M0F, 0x11, BOTH, 4},
    [V_LOAD_64] = {PF2, M0F, 0x10, BOTH | EVEX_W, 8},
    [V_STORE_64] = {PF2, M0F, 0x11, BOTH | EVEX_W, 8},
    [V_STORE_HIGH_64] = {NO_PREFIX, M0F, 0x17, BOTH, 8},
    [V_EXTRACT_32] = {P66, M0F3A, 0x17, BOTH | IMMEDIATE, 4},
    [V_EXTRACT_128] = {P66, M0F3A, 0x19, BOTH | IMMEDIATE, 16},
    [V_EXTRACT_256] = {P66, M0F3A, 0x1b, EVEX | EVEX_W | IMMEDIATE, 32},
    [V_BROADCAST_32] = {P66, M0F38, 0x18, BOTH, 4},
    [V_BROADCAST_64] = {P66, M0F38, 0x19, BOTH | EVEX_W, 8},
    [V_BROADCAST_128] = {P66, M0F38, 0x1a, BOTH, 16},
    [V_MASKED_LOAD_32] = {P66, M0F38, 0x2c, VEX, 0},
    [V_MASKED_LOAD_64] = {P66, M0F38, 0x2d, VEX, 0},
    [V_MASKED_STORE_32] = {P66, M0F38, 0x2e, VEX, 0},
    [V_MASKED_STORE_64] = {P66, M0F38, 0x2f, VEX, 0},
    [V_LOAD_MASK] = {NO_PREFIX, M0F, 0x90, VEX, 0},
    [V_SIGNS_TO_MASK] = {PF3, M0F38, 0x39, EVEX | TYPED_W, 0},
    [V_SQRT] = {NO_PREFIX, M0F, 0x51, BOTH | TYPED_PREFIX, 0},
    [V_ADD] = {NO_PREFIX, M0F, 0x58, BOTH | TYPED_PREFIX, 0},
    [V_SUB] = {NO_PREFIX, M0F, 0x5c, BOTH | TYPED_PREFIX, 0},
    [V_MUL] = {NO_PREFIX, M0F, 0x59, BOTH | TYPED_PREFIX, 0},
    [V_DIV] = {NO_PREFIX, M0F, 0x5e, BOTH | TYPED_PREFIX, 0},
    FUSED(V_FMADD, 0x98),
    FUSED(V_FMSUB, 0x9a),
    FUSED(V_FNMADD, 0x9c),
    FUSED(V_FMADDSUB, 0x96),
    FUSED(V_FMSUBADD, 0x97),
    [V_DUPLICATE_EVEN] = {PF3, M0F, 0x12, BOTH, 0},
    [V_DUPLICATE_ODD] = {PF3, M0F, 0x16, BOTH, 0},
    [V_DUPLICATE_DOUBLE] = {PF2, M0F, 0x12, BOTH | EVEX_W, 0},
    [V_BLEND] = {P66, M0F3A, 0x0c, VEX | IMMEDIATE, 0},
    [V_BLEND_MASKED] = {P66, M0F38, 0x65, EVEX, 0},
    [V_UNPACK_LOW] = {NO_PREFIX, M0F, 0x14, BOTH, 0},
    [V_UNPACK_HIGH] = {NO_PREFIX, M0F, 0x15, BOTH, 0},
    [V_SHUFFLE] = {NO_PREFIX, M0F, 0xc6, BOTH | IMMEDIATE, 0},
    [V_SHUFFLE_HALVES] = {P66, M0F3A, 0x06, VEX | IMMEDIATE, 0},
    [V_SHUFFLE_BLOCKS] = {P66, M0F3A, 0x23, EVEX | IMMEDIATE, 0},
    [V_PERMUTE] = {P66, M0F38, 0x16, BOTH, 0},
    [V_PERMUTE_TWO] = {P66, M0F38, 0x77, EVEX, 0},
};

enum { LONGEST_INSTRUCTION = 15 };

/* An instruction that is being written at the end of the code. */
typedef struct {
    uint8_t *bytes;
    size_t count;
} Bytes;

static inline Bytes begin_instruction(Text *code) {
    text_reserve(code, LONGEST_INSTRUCTION);
    return (Bytes){(uint8_t *)code->data + code->length, 0};
}

static inline void end_instruction(Text *code, Bytes out) {
    out.bytes[out.count] = 0;
    code->length += out.count;
}

static void put(Bytes *out, int byte) { out->bytes[out->count++] = (uint8_t)byte; }

static void put_integer(Bytes *out, int64_t value, int bytes) {
    for (int i = 0; i < bytes; i++) put(out, (int)((uint64_t)value >> 8 * i & 0xff));
}

static int bit(int reg, int position) { return reg >> position & 1; }
static int index_bit(Operand rm) {
    return rm.memory ? rm.scale && bit(rm.index, 3) : bit(rm.reg, 4);
}

/* ModRM, SIB and displacement; a one-byte displacement counts in units of `unit`. */
static inline void put_operands(Bytes *out, int reg, Operand rm, int unit) {
    const int base = rm.reg & 7, short_form = rm.displacement / unit;
    const bool fits = rm.displacement % unit == 0 && short_form >= -128 && short_form < 128;
    const int mode = !rm.memory ? 3 : !rm.displacement && base != RBP ? 0 : fits ? 1 : 2;
    const bool sib = rm.memory && (rm.scale || base == RSP);
    put(out, mode << 6 | (reg & 7) << 3 | (sib ? RSP : base));
    if (sib)
        put(out,
            (rm.scale ? __builtin_ctz((unsigned)rm.scale) << 6 | (rm.index & 7) << 3 : RSP << 3) |
                base);
    if (mode == 1) put_integer(out, short_form, 1);
    if (mode == 2) put_integer(out, rm.displacement, 4);
}

static bool needs_evex(const VectorInstruction *in, const Encoding *encoding) {
    return !(encoding->flags & VEX) || in->bytes == 64 || in->mask || in->rm.broadcast ||
           (in->reg | in->source | in->rm.reg) >= 16;
}

static int displacement_unit(const VectorInstruction *in, const Encoding *encoding) {
    if (in->rm.broadcast) return in->f64 ? 8 : 4;
    if (in->form == V_DUPLICATE_DOUBLE && in->bytes == 16) return 8;
    return encoding->memory_bytes ? encoding->memory_bytes : in->bytes;
}

void encode_vector(Text *code, VectorInstruction in) {
    const Encoding *encoding = &VECTOR_FORMS[in.form];
    const bool evex = needs_evex(&in, encoding), typed = in.f64 && encoding->flags & TYPED_PREFIX;
    const int w =
        (in.f64 && encoding->flags & TYPED_W) || (evex && (typed || encoding->flags & EVEX_W));
    const int extensions =
        (bit(in.reg, 3) << 7 | index_bit(in.rm) << 6 | bit(in.rm.reg, 3) << 5) ^ 0xe0;
    const int source = (~in.source & 15) << 3 | (typed ? P66 : encoding->prefix);
    Bytes out = begin_instruction(code);
    if (evex) {
        const bool zeroing = in.mask && in.form == V_LOAD;
        put(&out, 0x62);
        put(&out, extensions | !bit(in.reg, 4) << 4 | encoding->map);
        put(&out, w << 7 | source | 4);
        put(&out, zeroing << 7 | in.bytes / 32 << 5 | in.rm.broadcast << 4 |
                      !bit(in.source, 4) << 3 | in.mask);
    } else if (encoding->map == M0F && !w && (extensions & 0x60) == 0x60) {
        put(&out, 0xc5);
        put(&out, (extensions & 0x80) | source | in.bytes / 32 << 2);
    } else {
        put(&out, 0xc4);
        put(&out, extensions | encoding->map);
        put(&out, w << 7 | source | in.bytes / 32 << 2);
    }
    put(&out, encoding->opcode);
    put_operands(&out, in.reg, in.rm, evex ? displacement_unit(&in, encoding) : 1);
    if (encoding->flags & IMMEDIATE) put(&out, (int)in.immediate);
    end_instruction(code, out);
}

enum { USES_REG = -1 };

static const struct {
    int opcode, extension; /* an opcode over 0xff follows 0F */
    bool immediate;
} INTEGER_FORMS[INTEGER_FORM_COUNT] = {
    [I_LOAD] = {0x8b, USES_REG, false},
    [I_STORE] = {0x89, USES_REG, false},
    [I_LOAD_SIGNED_32] = {0x63, USES_REG, false},
    [I_ADD] = {0x03, USES_REG, false},
    [I_SUB] = {0x2b, USES_REG, false},
    [I_MUL] = {0x0faf, USES_REG, false},
    [I_COMPARE] = {0x3b, USES_REG, false},
    [I_MUL_BY] = {0x69, USES_REG, true},
    [I_MOVE_IMMEDIATE] = {0xc7, 0, true},
    [I_ADD_IMMEDIATE] = {0x81, 0, true},
    [I_AND_IMMEDIATE] = {0x81, 4, true},
    [I_PREFETCH] = {0x0f18, 2, false},
    [I_PREFETCH_NEAR] = {0x0f18, 1, false},
};

void encode_integer(Text *code, IntegerForm form, int reg, Operand rm, int32_t immediate) {
    const int opcode = INTEGER_FORMS[form].opcode;
    const bool small = (opcode == 0x81 || opcode == 0x69) && immediate >= -128 && immediate < 128;
    if (INTEGER_FORMS[form].extension != USES_REG) reg = INTEGER_FORMS[form].extension;
    const int rex =
        (form < I_PREFETCH) << 3 | bit(reg, 3) << 2 | index_bit(rm) << 1 | bit(rm.reg, 3);
    Bytes out = begin_instruction(code);
    if (rex) put(&out, 0x40 | rex);
    if (opcode > 0xff) put(&out, 0x0f);
    put(&out, (opcode & 0xff) + 2 * small);
    put_operands(&out, reg, rm, 1);
    if (INTEGER_FORMS[form].immediate) put_integer(&out, immediate, small ? 1 : 4);
    end_instruction(code, out);
}

void encode_move_64(Text *code, int reg, int64_t value) {
    Bytes out = begin_instruction(code);
    put(&out, 0x48 | bit(reg, 3));
    put(&out, 0xb8 | (reg & 7));
    put_integer(&out, value, 8);
    end_instruction(code, out);
}

void encode_plain(Text *code, PlainForm form) {
    static const char *const BYTES[PLAIN_FORM_COUNT] = {
        [X_PUSH_RBP] = "\x55",
        [X_LEAVE] = "\xc9",
        [X_RETURN] = "\xc3",
        [X_ZERO_UPPER] = "\xc5\xf8\x77",
        [X_BRANCH_TARGET] = "\xf3\x0f\x1e\xfa",
    };
    text_add(code, BYTES[form]);
}

size_t encode_jump(Text *code, Condition condition) {
    static const uint8_t OPCODES[] = {[IF_NOT_ZERO] = 0x85, [IF_LESS] = 0x8c, [IF_NOT_LESS] = 0x8d};
    const uint8_t bytes[6] = {0x0f, OPCODES[condition]};
    text_bytes(code, bytes, sizeof bytes);
    return code->length;
}

size_t encode_address_in_code(Text *code, int reg) {
    const uint8_t bytes[7] = {(uint8_t)(0x48 | bit(reg, 3) << 2), 0x8d,
                              (uint8_t)((reg & 7) << 3 | RBP)};
    text_bytes(code, bytes, sizeof bytes);
    return code->length;
}

void set_distance(Text *code, size_t after, size_t target) {
    Bytes out = {(uint8_t *)code->data + after - 4, 0};
    put_integer(&out, (int64_t)target - (int64_t)after, 4);
}
