/* Moves vectors to and from memory, whatever the distance between their lanes: by plain loads,
 * reversal, de-interleaving, transposition or, failing those, one lane at a time. */
#ifndef FFTC_CODEGEN_LOWER_LANES_H
#define FFTC_CODEGEN_LOWER_LANES_H

#include "codegen/lower/lowering.h"

typedef enum { LOAD, STORE } Direction;

/* What may be touched beside the active lanes. */
typedef enum {
    PADDING_NONE,
    PADDING_VECTORS, /* the lanes are contiguous, with room for a whole vector */
    PADDING_TILES    /* each lane has a row of its own, with room for a whole vector */
} Padding;

/* One vector. */
typedef struct {
    Buffer buffer;
    int region;
    Index at;           /* in scalars */
    const Index *guard; /* lanes where it is nonzero load zero and store nothing; may be null */
    Node *node;
} Transfer;

/* Each lane is `granule` scalars. Neighbouring transfers that ascend in memory move together. */
void move_lanes(Lowering *low, Direction direction, Transfer *transfers, int count, int granule,
                Padding padding);

#endif
