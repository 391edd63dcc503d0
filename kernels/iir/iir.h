/* The cascade of second-order sections. */
#ifndef FFTC_KERNELS_IIR_IIR_H
#define FFTC_KERNELS_IIR_IIR_H

#include "codegen/stream/stream.h"
#include "fftc/iir.h"

enum { MAX_GROUP = 16, MAX_IIR_HOP = 64, MAX_BLOCK_REALS = 8 };

/* b(1/w) / a(1/w) with w = z - shift and a[0] = 1. Poles that crowd around z = 1 or -1 take that
 * as their shift, so that rounding the coefficients barely moves them. */
typedef struct {
    long double b[3], a[3];
    int shift;
    long double plain_a1, plain_a2; /* the denominator without the shift */
} Section;

typedef struct {
    Problem problem;
    Channels channels;
    bool is_complex;
    int count;
    const Section *sections; /* scaled so that the gain up to each peaks near 1 */
    const char *digest;
} Cascade;

/* The independent numbers in a frame, as a routine sees it. */
static inline int64_t reals_of(const Cascade *cascade) {
    return (cascade->channels.planar ? 1 : cascade->channels.count) * (cascade->is_complex ? 2 : 1);
}

/* The `lower` of its family. */
void lower_cascade(Lowering *low, const Problem *problem, const Plan *plan);

/* Neighbouring sections that one pass runs, on `frames` frames of `reals` independent numbers. */
typedef struct {
    const Section *sections;
    int count, frames;
    const Plan *plan; /* the form's, for its own options */
    int64_t reals;
    Array in, out, state;
} Group;

typedef void LowerGroup(Lowering *low, const Group *group);

/* A form. Its state is 2 * count * reals numbers, with the reals rounded up to whole vectors. */
typedef struct {
    const char *name, *options;
    LowerGroup *hop, *frame; /* for whole hops, and for one frame, on the same state */
    bool few_reals;          /* it takes at most MAX_BLOCK_REALS */
    bool frames_per_lane;    /* a hop is the plan's frames in each lane */
    bool state_across_lanes; /* 2 * count is rounded up instead of the reals */
} IirRule;

LowerGroup lower_channel_lanes;

/* [output; next state] = matrix * [input; state], for `frames` samples at a time. */
typedef struct {
    int frames, order;
    long double *matrix; /* square, row by row */
} BlockSystem;

BlockSystem block_system(Arena *arena, const Section *sections, int count, int frames);

#endif
