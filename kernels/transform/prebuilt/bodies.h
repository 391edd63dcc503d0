/* What each kind of prebuilt codelet computes, in the IR. Part of the build's generator.
 *
 * The IR knows only strides that are numbers. So a stride that comes at run time stands in as a
 * large power of two, and each offset is read back as digits when it is printed. */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_BODIES_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_BODIES_H

#include "codegen/lower/lowering.h"
#include "kernels/transform/prebuilt/codelets.h"

#define ELEMENT_STRIDE ((int64_t)1 << 16)
#define LANE_STRIDE ((int64_t)1 << 32)

typedef enum {
    LANES_WHOLE,   /* the count is a multiple of the lanes, or the last vector overlaps */
    LANES_AND_ONE, /* what is left after whole vectors goes one at a time */
    LANES_ONE,
    LANES_SCALAR /* one at a time, in plain C */
} LaneUse;

typedef struct Body Body;

typedef struct {
    void (*lower)(const Body *body);
    const char *name;
    LaneUse lanes;
    bool (*has_size)(int size); /* null for the size 1 alone */
    /* Scalars from one of the count to the next: a number, or LANE_STRIDE. */
    int64_t in_lane, out_lane, table_lane;
    bool reals;    /* its lanes are reals, not complex numbers */
    bool turns;    /* takes Loops.in_turn */
    bool closes;   /* element 1 moves towards element 0 as the count goes on */
    bool weighted; /* its table is Loops.weight */
    bool inverse;
} Recipe;

struct Body {
    Lowering *low;
    const Recipe *recipe;
    CodeletKind kind;
    int size;
};

const Recipe *recipe_of(CodeletKind kind);

/* Scalars by which the table moves on for each vector, beside `table_lane`. */
int64_t table_step(CodeletKind kind, int size, int lanes);

#endif
