/* What a codelet's nodes ask of their operands. NEON can multiply by one lane of a vector, and load
 * a scalar more cheaply than repeat it, so often they ask for less than a whole vector. */
#ifndef FFTC_CODEGEN_TARGETS_ARM64_DEMAND_H
#define FFTC_CODEGEN_TARGETS_ARM64_DEMAND_H

#include "codegen/ir/ir.h"

typedef struct {
    unsigned lanes; /* a bit for each that is read */
    bool as_factor; /* its one number multiplies a vector */
    int user_count;
    const Node *users[2]; /* the last two, the last first */
} Demand;

/* By node id. */
const Demand *find_demands(const Ir *ir);

static inline bool is_product(const Node *node) {
    return node->op == OP_MUL || node->op >= OP_FMADD;
}

/* Which of a product's first two operands has one number in every lane, or -1. */
int scalar_side(const Ir *ir, const Node *product);

/* The lane of a shuffle's sources that every lane copies, or ANY_LANE. */
int copied_lane(const Ir *ir, const Node *shuffle);

/* Where a lane of a shuffle comes from, or ANY_LANE. Of a load that repeats, it is the first copy.
 */
int source_lane(const Ir *ir, const Node *shuffle, int lane);

#endif
