/* The AArch64 instructions that codelets and their loops need, as bytes. */
#ifndef FFTC_CODEGEN_TARGETS_ARM64_ENCODE_H
#define FFTC_CODEGEN_TARGETS_ARM64_ENCODE_H

#include "codegen/targets/encoder.h"

/* x18 belongs to the platform. Number 31 is the stack pointer in an address, and otherwise zero. */
enum {
    X_CONSTANTS = 8,
    X_FIRST_ANCHOR = 9, /* to 14: see addresses.h */
    X_VALUE = 14,       /* between codelets, an operand from memory */
    X_NUMBER = 15,      /* a number or an address that fits no instruction */
    X_SPARE_BASE = 16,
    X_SPARE_INDEX = 17,
    X_FRAME = 29,
    X_LINK = 30,
    X_STACK = 31,
    X_ZERO = 31
};

enum { INSTRUCTION_BYTES = 4, LARGEST_IMMEDIATE = 4095, IMMEDIATE_SHIFT = 12 };

typedef enum {
    /* d = n op m, on elements of `bytes` */
    A_FADD,
    A_FSUB,
    A_FMUL,
    A_FDIV,
    A_FMLA,
    A_FMLS,
    A_ZIP1,
    A_ZIP2,
    A_UZP1,
    A_UZP2,
    A_TRN1,
    A_TRN2,
    /* the same with `lane` of m for all */
    A_FMUL_LANE,
    A_FMLA_LANE,
    A_FMLS_LANE,
    /* d = op n */
    A_FNEG,
    A_FSQRT,
    A_FMAXV,
    A_REV64,
    A_MOVE_VECTOR,
    A_ZERO_VECTOR,
    A_EXT,  /* from byte `immediate` of n, on into m */
    A_DUP,  /* `lane` of n */
    A_INS,  /* `lane` of n into lane `immediate` of d */
    A_UMOV, /* `lane` of n into the integer register d */

    /* `bytes` of the vector register d, and m for a pair, at n + immediate */
    A_LDR,
    A_STR,
    A_LDP,
    A_STP,
    /* at n alone, on elements of `bytes` */
    A_LD2,
    A_ST2,
    A_LD1R,
    A_LD1_LANE,
    A_ST1_LANE,
    /* integer registers */
    A_LDR_X,
    A_STR_X,
    A_LDRSW,
    A_LDP_X,
    A_STP_X,
    A_PRFM, /* d is the hint */

    /* d = n op immediate, which may be a multiple of 4096 */
    A_ADD,
    A_SUB,
    A_ADDS,
    A_SUBS,
    /* d = n op (m << immediate) */
    A_ADD_SHIFTED,
    A_SUBS_SHIFTED,
    A_MOVE, /* d = n */
    A_MADD, /* d += n * m */
    /* 16 bits, into quarter `lane` of d */
    A_MOVZ,
    A_MOVN,
    A_MOVK,

    /* to `immediate` bytes from here */
    A_B,
    A_B_IF, /* on the condition code d */
    A_TBZ,  /* if bit `lane` of d is clear */
    A_ADR,
    A_RET,
    A_FORM_COUNT
} Form;

typedef struct {
    Form form;
    int d, n, m;
    int bytes, lane;
    int64_t immediate;
} Instruction;

void arm64_encode(Text *code, Instruction instruction);

/* Whether a load or store of that form and size can add the offset to its base. */
bool arm64_reaches(Form form, int bytes, int64_t offset);

/* Whether one instruction can add the number. */
bool arm64_adds_at_once(int64_t number);

/* In as few instructions as it takes; a very large sum changes X_NUMBER. */
void arm64_set(Text *code, int d, int64_t number);
void arm64_add(Text *code, int d, int n, int64_t number);

/* Aims the branch or the ADR that lies at `place`. */
void arm64_set_distance(Text *code, size_t place, size_t destination);

#endif
