/* An FFT or RFFT of any layout on random input, with its reference result. */
#ifndef TESTS_SUPPORT_TRIAL_H
#define TESTS_SUPPORT_TRIAL_H

#include "fftc/transform.h"
#include "tests/support/guard.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"

/* Where the elements of the input or the output lie, in scalars from the caller's pointer. */
typedef struct {
    size_t count;       /* of elements */
    ptrdiff_t *offsets; /* of each element */
    size_t *points;     /* its place in the full complex array */
    ptrdiff_t lowest, end;
    bool real;
} Side;

typedef struct {
    fftc_transform_spec spec;
    Side in, out;
    size_t points, rounds;         /* short transforms run on several inputs, for a steady error */
    long double *input, *expected; /* `rounds` full complex arrays */
    double peer_error;             /* FFTW's on the same input, in epsilons */
} Trial;

/* Keeps the spec's pointers. */
Trial trial_prepare(const fftc_transform_spec *spec, uint64_t seed);
void trial_discard(Trial *trial);

typedef struct {
    void *in, *in_imag, *out, *out_imag;
    GuardSide side;
} Arguments;

typedef void Executor(const void *context, const Arguments *arguments);

/* Executors whose context is a plan. */
Executor run_public, run_watched;

/* The relative L2 error in epsilons. The arrays lie against guard pages, at either end and then
 * misaligned. Fails the test on any write but to the output's elements. */
double trial_error(const Trial *trial, Executor *run, const void *context, bool in_place);

/* The project's promise of accuracy, in epsilons. */
static inline double trial_limit(const Trial *trial) { return fmax(1, 2 * trial->peer_error); }

/* Holds the plan to that promise, in each placement that its spec allows. */
void assert_accurate(const Trial *trial, const fftc_plan *plan);

/* Plans, and fails the test on an error. */
fftc_plan *must_plan(const fftc_transform_spec *spec, const fftc_options *options);

/* Plans the spec, asserts that it is accurate, and frees the plan. */
void check_transform(const fftc_transform_spec *spec, const fftc_options *options);

#endif
