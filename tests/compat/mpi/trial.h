/* One distributed problem, as the manual describes it, for either library. */
#ifndef TESTS_COMPAT_MPI_TRIAL_H
#define TESTS_COMPAT_MPI_TRIAL_H

#include "libraries.h"

#include <stdbool.h>

enum { MOST_AXES = 4 };

typedef enum { FORWARD, BACKWARD, R2C, C2R, R2R, TRANSPOSE } trial_kind;

typedef struct {
    trial_kind kind;
    int rank;
    ptrdiff_t n[MOST_AXES], howmany;
    unsigned flags;
    fftw_r2r_kind kinds[MOST_AXES];
    ptrdiff_t in_block, out_block;
    bool in_place;
} trial;

/* A rank's rows of each side's first axis, and what it allocates. */
typedef struct {
    ptrdiff_t in_count, in_start, out_count, out_start, elements;
} local_part;

/* Reals in an element. */
ptrdiff_t element_size(const trial *problem);

/* The length of an axis in memory. For a real transform, that of the complex side. */
ptrdiff_t stored(const trial *problem, int axis);

/* These use the most basic call that fits the problem. */
local_part local_part_of(const library *with, const trial *problem);
plan_handle plan_trial(const library *with, const trial *problem, real *in, real *out);

void execute_on(const library *with, const trial *problem, plan_handle plan, real *in, real *out);

/* The whole problem on one rank, by the serial planner, in natural order. `in` is spoilt. */
void transform_whole(const library *with, const trial *problem, real *in, real *out);

#endif
