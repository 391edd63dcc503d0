#include "codegen/targets/arm64/encode.h"

#include <stdlib.h>

/* Where a form's operands go, beside d and n. */
typedef enum {
    FLOATS,   /* m, and a bit for doubles */
    ELEMENTS, /* m, and the size */
    BY_LANE,
    COPIES_LANE,
    SINGLE,
    PAIR,
    STRUCTURE,
    ONE_LANE,
    IMMEDIATE,
    SHIFTED,
    WIDE_IMMEDIATE,
    RELATIVE,
    IRREGULAR
} Shape;

static const struct {
    uint32_t bits;
    Shape shape;
} FORMS[A_FORM_COUNT] = {
    [A_FADD] = {0x4e20d400, FLOATS},
    [A_FSUB] = {0x4ea0d400, FLOATS},
    [A_FMUL] = {0x6e20dc00, FLOATS},
    [A_FDIV] = {0x6e20fc00, FLOATS},
    [A_FMLA] = {0x4e20cc00, FLOATS},
    [A_FMLS] = {0x4ea0cc00, FLOATS},
    [A_FNEG] = {0x6ea0f800, FLOATS},
    [A_FSQRT] = {0x6ea1f800, FLOATS},
    [A_ZIP1] = {0x4e003800, ELEMENTS},
    [A_ZIP2] = {0x4e007800, ELEMENTS},
    [A_UZP1] = {0x4e001800, ELEMENTS},
    [A_UZP2] = {0x4e005800, ELEMENTS},
    [A_TRN1] = {0x4e002800, ELEMENTS},
    [A_TRN2] = {0x4e006800, ELEMENTS},
    [A_REV64] = {0x4e200800, ELEMENTS},
    [A_FMUL_LANE] = {0x4f809000, BY_LANE},
    [A_FMLA_LANE] = {0x4f801000, BY_LANE},
    [A_FMLS_LANE] = {0x4f805000, BY_LANE},
    [A_FMAXV] = {0x6e30f800, IRREGULAR},
    [A_MOVE_VECTOR] = {0x4ea01c00, IRREGULAR},
    [A_ZERO_VECTOR] = {0x6f00e400, IRREGULAR},
    [A_EXT] = {0x6e000000, IRREGULAR},
    [A_DUP] = {0x4e000400, COPIES_LANE},
    [A_INS] = {0x6e000400, COPIES_LANE},
    [A_UMOV] = {0x0e003c00, COPIES_LANE},
    [A_LDR] = {0x3c400000, SINGLE},
    [A_STR] = {0x3c000000, SINGLE},
    [A_LDR_X] = {0x38400000, SINGLE},
    [A_STR_X] = {0x38000000, SINGLE},
    [A_LDRSW] = {0x38800000, SINGLE},
    [A_PRFM] = {0x38800000, SINGLE},
    [A_LDP] = {0x2d400000, PAIR},
    [A_STP] = {0x2d000000, PAIR},
    [A_LDP_X] = {0xa9400000, PAIR},
    [A_STP_X] = {0xa9000000, PAIR},
    [A_LD2] = {0x4c408000, STRUCTURE},
    [A_ST2] = {0x4c008000, STRUCTURE},
    [A_LD1R] = {0x4d40c000, STRUCTURE},
    [A_LD1_LANE] = {0x0d408000, ONE_LANE},
    [A_ST1_LANE] = {0x0d008000, ONE_LANE},
    [A_ADD] = {0x91000000, IMMEDIATE},
    [A_SUB] = {0xd1000000, IMMEDIATE},
    [A_ADDS] = {0xb1000000, IMMEDIATE},
    [A_SUBS] = {0xf1000000, IMMEDIATE},
    [A_ADD_SHIFTED] = {0x8b000000, SHIFTED},
    [A_SUBS_SHIFTED] = {0xeb000000, SHIFTED},
    [A_MOVE] = {0xaa0003e0, IRREGULAR},
    [A_MADD] = {0x9b000000, IRREGULAR},
    [A_MOVZ] = {0xd2800000, WIDE_IMMEDIATE},
    [A_MOVN] = {0x92800000, WIDE_IMMEDIATE},
    [A_MOVK] = {0xf2800000, WIDE_IMMEDIATE},
    [A_B] = {0x14000000, RELATIVE},
    [A_B_IF] = {0x54000000, RELATIVE},
    [A_TBZ] = {0x36000000, RELATIVE},
    [A_ADR] = {0x10000000, RELATIVE},
    [A_RET] = {0xd65f03c0, IRREGULAR},
};

/* The low `count` bits of a number, from bit `first` of the instruction. */
static uint32_t field(int64_t number, int first, int count) {
    return ((uint32_t)number & ((1U << count) - 1)) << first;
}

static bool is_scaled(int bytes, int64_t offset) {
    return offset >= 0 && offset % bytes == 0 && offset / bytes <= LARGEST_IMMEDIATE;
}

bool arm64_reaches(Form form, int bytes, int64_t offset) {
    if (FORMS[form].shape == SINGLE)
        return is_scaled(bytes, offset) || (offset >= -256 && offset < 256);
    if (FORMS[form].shape == PAIR)
        return offset % bytes == 0 && offset / bytes >= -64 && offset / bytes < 64;
    return !offset;
}

/* Every distance here is a whole number of instructions, so all but B and TBZ hold it alike. */
static uint32_t distance_bits(uint32_t bits, int64_t distance) {
    const bool is_b = (bits & 0xfc000000) == FORMS[A_B].bits;
    const bool is_tbz = (bits & 0x7f000000) == FORMS[A_TBZ].bits;
    return field(distance / INSTRUCTION_BYTES, is_b ? 0 : 5, is_b ? 26 : is_tbz ? 14 : 19);
}

static uint32_t irregular_bits(Instruction in) {
    const uint32_t n = field(in.n, 5, 5), m = field(in.m, 16, 5);
    switch (in.form) {
    case A_FMAXV: return n | (in.bytes == 8 ? 0x10400000 : 0); /* for two lanes, FMAXP */
    case A_MOVE_VECTOR: return n | field(in.n, 16, 5);
    case A_EXT: return n | m | field(in.immediate, 11, 4);
    case A_MOVE: return field(in.n, 16, 5);
    case A_MADD: return n | m | field(in.d, 10, 5);
    default: return 0;
    }
}

static uint32_t copying_bits(Instruction in) {
    const int64_t named = in.form == A_INS ? in.immediate : in.lane;
    return field((2 * named + 1) * in.bytes, 16, 5) |
           field(in.form == A_INS ? in.lane * in.bytes : 0, 11, 4) |
           field(in.form == A_UMOV && in.bytes == 8, 30, 1);
}

static uint32_t operand_bits(Instruction in) {
    const int size = in.bytes ? __builtin_ctz((unsigned)in.bytes) : 0, byte = in.lane * in.bytes;
    const uint32_t n = field(in.n, 5, 5), m = field(in.m, 16, 5), doubles = field(size == 3, 22, 1);
    const bool is_long = in.immediate > LARGEST_IMMEDIATE;
    switch (FORMS[in.form].shape) {
    case FLOATS: return n | m | doubles;
    case ELEMENTS: return n | m | field(size, 22, 2);
    case BY_LANE: return n | m | doubles | field(byte >> 3, 11, 1) | field(byte >> 2, 21, 1);
    case COPIES_LANE: return n | copying_bits(in);
    case SINGLE:
        return n | field(size, 30, 2) | field(size >> 2, 23, 1) |
               (is_scaled(in.bytes, in.immediate) ? 1U << 24 | field(in.immediate >> size, 10, 12)
                                                  : field(in.immediate, 12, 9));
    case PAIR:
        return n | field(in.m, 10, 5) | field(in.immediate / in.bytes, 15, 7) |
               field(in.form < A_LDP_X ? size - 2 : 0, 30, 2);
    case STRUCTURE: return n | field(size, 10, 2);
    case ONE_LANE:
        return n | field(byte >> 3, 30, 1) | field(byte >> 2, 12, 1) | field(size == 3, 10, 1);
    case IMMEDIATE:
        return n | field(is_long, 22, 1) |
               field(in.immediate >> (is_long ? IMMEDIATE_SHIFT : 0), 10, 12);
    case SHIFTED: return n | m | field(in.immediate, 10, 6);
    case WIDE_IMMEDIATE: return field(in.immediate, 5, 16) | field(in.lane, 21, 2);
    case RELATIVE:
        return distance_bits(FORMS[in.form].bits, in.immediate) | field(in.lane, 19, 5) |
               field(in.lane >> 5, 31, 1);
    default: return irregular_bits(in);
    }
}

/* Instructions are little-endian, whatever the machine that encodes them. */
void arm64_encode(Text *code, Instruction instruction) {
    const uint32_t bits =
        FORMS[instruction.form].bits | field(instruction.d, 0, 5) | operand_bits(instruction);
    const uint8_t bytes[] = {(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16),
                             (uint8_t)(bits >> 24)};
    text_bytes(code, bytes, sizeof bytes);
}

void arm64_set_distance(Text *code, size_t place, size_t destination) {
    enum { REACH = 1 << 20 };
    const int64_t distance = (int64_t)destination - (int64_t)place;
    if (llabs(distance) >= REACH)
        fail(code->arena, FFTC_ERROR_LIMIT, "a plan for NEON may have at most %d bytes of code",
             REACH);
    uint8_t *bytes = (uint8_t *)code->data + place;
    const uint32_t bits = distance_bits((uint32_t)bytes[3] << 24, distance);
    for (int i = 0; i < INSTRUCTION_BYTES; i++) bytes[i] |= (uint8_t)(bits >> 8 * i);
}

void arm64_set(Text *code, int d, int64_t number) {
    const uint64_t filler = number < 0 ? UINT16_MAX : 0;
    Form form = number < 0 ? A_MOVN : A_MOVZ;
    for (int quarter = 0; quarter < 4; quarter++) {
        const uint64_t bits = (uint64_t)number >> 16 * quarter & UINT16_MAX;
        if (bits == filler && (quarter || (number != 0 && number != -1))) continue;
        arm64_encode(code,
                     (Instruction){form, d, .lane = quarter,
                                   .immediate = (int64_t)(form == A_MOVK ? bits : bits ^ filler)});
        form = A_MOVK;
    }
}

static bool fits_two_immediates(int64_t number) {
    return llabs(number) >> 2 * IMMEDIATE_SHIFT == 0;
}

bool arm64_adds_at_once(int64_t number) {
    return llabs(number) <= LARGEST_IMMEDIATE ||
           (fits_two_immediates(number) && !(number & LARGEST_IMMEDIATE));
}

void arm64_add(Text *code, int d, int n, int64_t number) {
    if (!fits_two_immediates(number)) {
        arm64_set(code, X_NUMBER, number);
        arm64_encode(code, (Instruction){A_ADD_SHIFTED, d, n, .m = X_NUMBER});
        return;
    }
    const Form form = number < 0 ? A_SUB : A_ADD;
    const int64_t low = llabs(number) & LARGEST_IMMEDIATE, high = llabs(number) - low;
    if (high) arm64_encode(code, (Instruction){form, d, n, .immediate = high});
    if (low || (!high && d != n))
        arm64_encode(code, (Instruction){form, d, high ? d : n, .immediate = low});
}
