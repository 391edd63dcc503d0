/* Vector registers, allocated as a codelet is encoded: when none is free, the value whose next use
 * is furthest away gives way. Constants, and loads whose memory is still intact, are never
 * spilled; they are fetched again, or used straight from memory. */
#ifndef FFTC_CODEGEN_TARGETS_REGISTERS_H
#define FFTC_CODEGEN_TARGETS_REGISTERS_H

#include "codegen/targets/encoder.h"

enum { NOWHERE = -1, MAX_VECTOR_REGISTERS = 32 };

typedef struct {
    int reg, slot;
    const int *uses; /* positions still to come, once for each operand */
    int use_count;
    bool refetchable;
    bool placed; /* a constant that lies among the program's, at `displacement` */
    int32_t displacement;
} Residence;

/* The value in a register. */
typedef struct {
    const Node *node;
    Residence *value;
    int weight; /* of its distance to the next use, in the choice of what to evict */
} Owner;

struct Registers {
    Assembly *assembly;
    const Ir *ir;
    int position;
    Residence *values; /* by node id */
    Owner owners[MAX_VECTOR_REGISTERS];
    uint32_t occupied; /* the registers that have an owner */
    uint32_t pinned;   /* in use by the node being encoded */
    bool *slot_taken;
    void *state; /* the encoder's own, zeroed for each codelet */
};

void encode_codelet(Assembly *assembly, const Ir *ir);

/* Brings a value into a register, which stays pinned until the next node. */
int fetch(Registers *r, const Node *node);

/* Whether the node at the current position is the value's last user. */
static inline bool dies_here(const Registers *r, const Node *node) {
    const Residence *value = &r->values[node->id];
    return value->uses[value->use_count - 1] == r->position;
}

uint32_t idle_registers(const Registers *r);

/* A pinned register that holds nothing. */
int take_register(Registers *r);

/* Pins that very register, to write it. Returns it. */
int claim(Registers *r, int reg);

/* Notes that a register now holds a value, other than the result of the current node. */
void occupy(Registers *r, const Node *node, int reg);

/* A register for the result: a dying operand's, or else a new one. */
int result_register(Registers *r, const Node *node);

/* Where a constant lies among the program's: given bytes, or a node's lanes or its first. A node
 * is always asked for in the same form. */
Operand constant_vector(Registers *r, const void *bytes);
Operand constant_scalar(Registers *r, const void *bytes);
Operand constant_operand(Registers *r, const Node *node, bool scalar);

#endif
