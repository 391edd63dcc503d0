/* Seeded random problems for FFTW's interface, laid out in one arena of reals. */
#ifndef TESTS_COMPAT_PROBLEM_H
#define TESTS_COMPAT_PROBLEM_H

#include "precision.h"

#include <stdbool.h>

typedef enum { C2C, R2C, C2R, R2R } value_domain;
typedef enum { BASIC, MANY, GURU, GURU64, SPLIT, SPLIT64 } planner_family;

enum { MAX_RANK = 4, MAX_AXES = MAX_RANK + 2 };

typedef struct {
    bool is_complex;
    int lengths[MAX_AXES];
    int strides[MAX_AXES]; /* as the planners take them */
    int unit;              /* reals in one step of a stride */
    int real, imag;        /* where element 0's parts are in the arena */
    bool has_embed;        /* for the advanced interface, as are the next two */
    int embed[MAX_RANK], stride;
} side;

typedef struct {
    planner_family interface;
    value_domain domain;
    int rank, batch_rank;
    int lengths[MAX_AXES]; /* transformed axes, then batch axes */
    int sign;
    fftw_r2r_kind kinds[MAX_RANK];
    unsigned flags;
    bool in_place, new_arrays;
    side in, out;
    int arena_reals;
} problem;

problem draw_problem(planner_family interface, value_domain domain, unsigned seed);

/* Sets `marks` at each real of the arena that the side holds. */
void mark_side(const side *which, bool *marks);

/* Copies the elements between two layouts of one shape. */
void copy_side(const side *to, real *to_arena, const side *from, const real *from_arena);

bool has_negative_stride(const problem *drawn);

/* The same guru problem out of place, with positive strides, in an arena of the same size. */
problem simplify_layout(const problem *drawn);

/* The problem in words, for a failure's message. */
const char *describe_problem(const problem *drawn);

#endif
