/* A codelet on its way to NEON's instructions:
 *
 *     select.c     rewrites it with one instruction for each node, by demand.h and shuffles.h
 *     pairs.c      joins neighbouring loads, and neighbouring stores
 *     order.c      moves instructions into the waits for others
 *     codelet.c    encodes them, with the shared register allocator and addresses.h
 */
#ifndef FFTC_CODEGEN_TARGETS_ARM64_CODELET_H
#define FFTC_CODEGEN_TARGETS_ARM64_CODELET_H

#include "codegen/targets/arm64/addresses.h"

/* The operands of a computation are its instruction's n, its m, and the value that it overwrites.
 * An access of two vectors has twice the count: such a store has both as operands, and an LD2
 * leaves the second in its partner, a node that does nothing. */
typedef struct Selected {
    Node node;
    Instruction instruction;
    /* Of a load, one that lies next to it in memory. Of an operand of ST2, the other one. */
    struct Selected *partner;
    bool is_second; /* of the two */
} Selected;

static inline const Selected *selected(const Node *node) { return (const Selected *)node; }

const Ir *arm64_select(const Ir *ir);

/* Whether both are loads, or both stores, of a whole vector, and the second follows in memory. */
bool are_neighbours(const Ir *ir, const Node *first, const Node *second);

/* Both take nodes whose ids are their positions, and leave them so. */
void pair_accesses(Ir *ir);
void order_for_latency(Ir *ir);

int arm64_encode_node(Registers *r, const Node *node);
void arm64_reload(Registers *r, const Node *node, int reg);
void arm64_spill(Registers *r, const Node *node, int reg);

extern const Encoder ARM64_ENCODER;

#endif
