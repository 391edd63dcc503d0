/* Where an x86 instruction finds its operands: addresses, broadcasts and mask registers. */
#ifndef FFTC_CODEGEN_TARGETS_X86_OPERANDS_H
#define FFTC_CODEGEN_TARGETS_X86_OPERANDS_H

#include "codegen/targets/registers.h"
#include "codegen/targets/x86/encode.h"
#include "codegen/targets/x86/select.h"

enum { SPARE_BASE = R10, SPARE_INDEX = RAX, MASK_REGISTERS = 8, KNOWN_SHUFFLES = 16 };

typedef struct {
    const Node *node;
    unsigned bits;
} MaskKey;

typedef struct {
    Pattern pattern;
    Shuffle shuffle;
} KnownShuffle;

typedef struct {
    MaskKey masks[MASK_REGISTERS];
    int last_mask;
    KnownShuffle shuffles[KNOWN_SHUFFLES]; /* a codelet repeats a few patterns many times */
    int shuffle_count;
    const Address *indexed; /* the table offset that SPARE_INDEX holds */
} X86State;

/* Fills in the vector size, unless given, and the type. */
void emit(Registers *r, VectorInstruction instruction);

Operand address_operand(Registers *r, const Address *at);

/* Whether the value is better used from memory than fetched. */
bool prefers_memory(const Registers *r, const Node *node, bool may_broadcast);

/* The memory of a value that prefers it. It is valid only until the next instruction. */
Operand memory_operand(Registers *r, const Node *node);

/* A mask register holding the signs of `node`, or else `bits`. */
int mask_register(Registers *r, const Node *node, unsigned bits);

/* The hooks of the Encoder; the last is in codelet.c. */
void x86_reload(Registers *r, const Node *node, int reg);
void x86_spill(Registers *r, const Node *node, int reg);
int x86_encode_node(Registers *r, const Node *node);

#endif
