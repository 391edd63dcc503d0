/* Values that are known at plan time but change with the loops. Each becomes a constant if it
 * can, and otherwise a load from a table that is made for the open codelet. */
#ifndef FFTC_CODEGEN_LOWER_FACTORS_H
#define FFTC_CODEGEN_LOWER_FACTORS_H

#include "codegen/ir/value.h"
#include "codegen/lower/lowering.h"

/* exp(-2 pi i ab/n) */
Factor twiddle_factor(Lowering *low, int64_t n);
bool is_twiddle_factor(Factor factor);

/* x * factor(a, b), or x times its conjugate. */
Complex times_factor(Lowering *low, Complex x, Factor factor, const Index *a, const Index *b,
                     bool conjugate);

/* addend + x * the real part of factor(a, b). */
Complex add_weighted(Lowering *low, Complex addend, Complex x, Factor factor, const Index *a,
                     const Index *b);

/* A run of lanes, in the order they lie in memory, each `granule` scalars. */
typedef struct {
    int first, step, count, granule;
} LaneRun;

/* A mask that is on where `guard` is zero. */
Node *guard_mask(Lowering *low, const Index *guard, LaneRun run);

/* The address of a scalar, for an index that is free of LANE. */
Address address_of(Lowering *low, Buffer buffer, int region, const Index *index);

/* Gives a finished codelet's tables their place in the program, sharing equal ones. */
void place_tables(Program *program, Ir *ir);

#endif
