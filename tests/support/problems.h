/* Seeded random problems, and random valid plans for them. */
#ifndef TESTS_SUPPORT_PROBLEMS_H
#define TESTS_SUPPORT_PROBLEMS_H

#include "fftc/transform.h"
#include "tests/support/random.h"

/* The spec points into the struct, so it is filled in place and never copied. */
typedef struct {
    fftc_transform_spec spec;
    fftc_axis axes[5]; /* the batch, then the transformed ones */
} RandomProblem;

/* An FFT or RFFT of about `points` at most, with any rank, batch, strides and placement. */
void random_problem(RandomProblem *problem, Random *random, size_t points);

/* Plan text over all rules and options, for free(). Only a limit of size may refuse it. */
char *random_plan(Random *random, const fftc_transform_spec *spec);

/* The error that any such plan stays under, in epsilons. Rader and chirp-z may nest in them, and
 * each level about doubles it; a wrong index or constant gives thousands. */
enum { RANDOM_PLAN_EPSILONS = 8 };

#endif
