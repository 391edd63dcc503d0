/* Vector registers, allocated as a codelet is encoded: when none is free, the value whose next use
 * is furthest away gives way. Constants, and loads whose memory is still intact, are never
 * spilled; they are fetched again, or used straight from memory. */
#ifndef FFTC_CODEGEN_TARGETS_X86_REGISTERS_H
#define FFTC_CODEGEN_TARGETS_X86_REGISTERS_H

#include "codegen/targets/x86/machine.h"
#include "codegen/targets/x86/select.h"

enum { NOWHERE = -1, MASK_REGISTERS = 8, KNOWN_SHUFFLES = 16 };

typedef struct {
    int reg, slot;
    const int *uses; /* positions still to come, once for each operand */
    int use_count;
    bool refetchable;
} Residence;

typedef struct {
    const Node *node;
    unsigned bits;
} MaskKey;

typedef struct {
    Pattern pattern;
    Shuffle shuffle;
} KnownShuffle;

typedef struct {
    Assembly *encoder;
    const Ir *ir;
    int position;
    Residence *values; /* by node id */
    const Node *owners[32];
    uint32_t occupied; /* the registers that have an owner */
    uint32_t pinned;   /* in use by the instruction being encoded */
    bool *slot_taken;
    MaskKey masks[MASK_REGISTERS];
    int last_mask;
    KnownShuffle shuffles[KNOWN_SHUFFLES]; /* a codelet repeats a few patterns many times */
    int shuffle_count;
    const Address *indexed; /* the table offset that SPARE_INDEX holds */
} Registers;

Registers registers_new(Assembly *encoder, const Ir *ir);

/* Fills in the vector size, unless given, and the type. */
void emit(Registers *r, VectorInstruction instruction);

Operand address_operand(Registers *r, const Address *at);
Operand pool_vector(Registers *r, const void *bytes);

/* Brings a value into a register, which stays pinned until the next retire(). */
int fetch(Registers *r, const Node *node);

/* Whether the value is better used from memory than fetched. */
bool prefers_memory(const Registers *r, const Node *node, bool may_broadcast);

/* The memory of a value that prefers it. It is valid only until the next instruction. */
Operand memory_operand(Registers *r, const Node *node);

/* Loads a value that is in memory into a register, which does not become its own. */
void reload(Registers *r, const Node *node, int reg);

/* Whether the node at the current position is the value's last user. */
bool dies_here(const Registers *r, const Node *node);

/* A pinned register that holds nothing. */
int take_register(Registers *r);

/* A register for the result: a dying operand's, or else a new one. */
int result_register(Registers *r, const Node *node);

/* Ends the node: frees its dead operands and gives it `reg`, unless that is NOWHERE. */
void retire(Registers *r, const Node *node, int reg);

/* A mask register holding the signs of `node`, or else `bits`. */
int mask_register(Registers *r, const Node *node, unsigned bits);

#endif
