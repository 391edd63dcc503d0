/* The cascade of second-order sections. */
#ifndef FFTC_KERNELS_IIR_IIR_H
#define FFTC_KERNELS_IIR_IIR_H

#include "codegen/stream/stream.h"
#include "fftc/iir.h"

enum { MAX_GROUP = 16, MAX_IIR_HOP = 64, MAX_BLOCK_REALS = 8, MAX_CHAINS = 4, MAX_SCAN = 4 };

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

extern const Family IIR_FAMILY;

/* The ProblemReader of an fftc_iir_spec. */
const Problem *iir_problem(Arena *arena, const void *given);

/* Neighbouring sections that one pass runs, on `frames` frames of `reals` independent numbers. */
typedef struct {
    const Section *sections;
    int count, frames;
    int chains, scan; /* options of block-lanes and segment-lanes */
    int64_t reals;
    Array in, out, state;
} Group;

/* Each form has a state of 2 * count * reals numbers, with one of the factors rounded up to whole
 * vectors. */
void lower_channel_lanes(Lowering *low, const Group *group);
void lower_segment_lanes(Lowering *low, const Group *group); /* `frames` in each lane */
void lower_block_lanes(Lowering *low, const Group *group);

/* [output; next state] = matrix * [input; state], for `frames` samples at a time. */
typedef struct {
    int frames, order;
    long double *matrix; /* square, row by row */
} BlockSystem;

BlockSystem block_system(Arena *arena, const Section *sections, int count, int frames);

#endif
