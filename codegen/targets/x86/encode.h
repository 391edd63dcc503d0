/* The x86-64 instruction forms that the JIT uses, and their encoding. */
#ifndef FFTC_CODEGEN_TARGETS_X86_ENCODE_H
#define FFTC_CODEGEN_TARGETS_X86_ENCODE_H

#include "codegen/targets/encoder.h"

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15 };

typedef enum {
    V_LOAD,
    V_STORE,
    V_LOAD_32,
    V_STORE_32,
    V_LOAD_64,
    V_STORE_64,
    V_STORE_HIGH_64,
    V_EXTRACT_32,
    V_EXTRACT_128,
    V_EXTRACT_256,
    V_BROADCAST_32,
    V_BROADCAST_64,
    V_BROADCAST_128,
    V_MASKED_LOAD_32,
    V_MASKED_LOAD_64,
    V_MASKED_STORE_32,
    V_MASKED_STORE_64,
    V_LOAD_MASK,
    V_SIGNS_TO_MASK,
    V_SQRT,
    V_ADD,
    V_SUB,
    V_MUL,
    V_DIV,
    /* Each fused form is followed by its 213 and 231 orders. */
    V_FMADD,
    V_FMSUB = V_FMADD + 3,
    V_FNMADD = V_FMSUB + 3,
    V_FMADDSUB = V_FNMADD + 3,
    V_FMSUBADD = V_FMADDSUB + 3,
    V_DUPLICATE_EVEN = V_FMSUBADD + 3,
    V_DUPLICATE_ODD,
    V_DUPLICATE_DOUBLE,
    V_BLEND,
    V_BLEND_MASKED,
    V_UNPACK_LOW,
    V_UNPACK_HIGH,
    V_SHUFFLE,
    V_SHUFFLE_HALVES,
    V_SHUFFLE_BLOCKS,
    V_PERMUTE,
    V_PERMUTE_TWO,
    VECTOR_FORM_COUNT
} VectorForm;

/* Uses VEX where that can say it, and EVEX otherwise. */
typedef struct {
    VectorForm form;
    int bytes; /* 16, 32 or 64 */
    bool f64;  /* for the forms that come in both types */
    int reg, source;
    Operand rm;
    int mask; /* k1 to k7, or 0; a masked load zeroes */
    unsigned immediate;
} VectorInstruction;

void encode_vector(Text *code, VectorInstruction instruction);

/* 64-bit integer instructions. The _IMMEDIATE ones ignore `reg`. */
typedef enum {
    I_LOAD,
    I_STORE,
    I_LOAD_SIGNED_32,
    I_ADD,
    I_SUB,
    I_MUL,
    I_COMPARE,
    I_MUL_BY,
    I_MOVE_IMMEDIATE,
    I_ADD_IMMEDIATE,
    I_AND_IMMEDIATE,
    I_PREFETCH,
    I_PREFETCH_NEAR,
    INTEGER_FORM_COUNT
} IntegerForm;

void encode_integer(Text *code, IntegerForm form, int reg, Operand rm, int32_t immediate);
void encode_move_64(Text *code, int reg, int64_t value);

typedef enum {
    X_PUSH_RBP,
    X_LEAVE,
    X_RETURN,
    X_ZERO_UPPER,
    X_BRANCH_TARGET,
    PLAIN_FORM_COUNT
} PlainForm;
void encode_plain(Text *code, PlainForm form);

/* These end in a 32-bit distance, and return the position just after it, for set_distance. */
size_t encode_jump(Text *code, Condition condition);
size_t encode_address_in_code(Text *code, int reg);
void set_distance(Text *code, size_t after, size_t target);

#endif
