/* Shorthands for tests of transforms. */
#ifndef TESTS_SUPPORT_SPECS_H
#define TESTS_SUPPORT_SPECS_H

#include <stdio.h>
#include <stdlib.h>

#include "fftc.h"
#include "tests/support/system.h"
#include "tests/support/trial.h"

#define SPEC(...) (&(const fftc_transform_spec){__VA_ARGS__})
#define ESTIMATE(...) (&(const fftc_options){.effort = FFTC_ESTIMATE, __VA_ARGS__})
#define AXES(...)                                                                                  \
    .axes = (const fftc_axis[]){__VA_ARGS__},                                                      \
    .rank = sizeof((const fftc_axis[]){__VA_ARGS__}) / sizeof(fftc_axis)
#define BATCH(...)                                                                                 \
    .batch = (const fftc_axis[]){__VA_ARGS__},                                                     \
    .batch_rank = sizeof((const fftc_axis[]){__VA_ARGS__}) / sizeof(fftc_axis)
#define LENGTH(n)                                                                                  \
    { .length = (n) }
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define NATIVE ESTIMATE(.isa = FFTC_ISA_NATIVE)

/* One of the instruction sets that run here; successive numbers go through them all. */
static inline fftc_isa nth_isa(size_t number) {
    fftc_isa running[FFTC_ISA_NEON];
    size_t count = 0;
    for (fftc_isa isa = FFTC_ISA_PORTABLE; isa <= FFTC_ISA_NEON; isa++)
        if (fftc_isa_runs_here(isa)) running[count++] = isa;
    return running[number % count];
}

static inline bool has_libtcc(void) {
    fftc_plan *plan = NULL;
    const fftc_status status =
        fftc_plan_transform(&plan, SPEC(.length = 1), ESTIMATE(.route = FFTC_ROUTE_PORTABLE));
    fftc_plan_free(plan);
    return status != FFTC_ERROR_UNSUPPORTED;
}

static inline void need_libtcc(void) {
    if (!has_libtcc()) cr_skip_test("%s", fftc_error_message());
}

/* The route that compiles for an instruction set, unless FFTC_ROUTE chooses. */
static inline fftc_route compiling_route(fftc_isa isa) {
    if (getenv("FFTC_ROUTE") || (isa != FFTC_ISA_PORTABLE && isa != FFTC_ISA_GENERIC))
        return FFTC_ROUTE_AUTO;
    return isa == FFTC_ISA_PORTABLE && has_libtcc() ? FFTC_ROUTE_PORTABLE : FFTC_ROUTE_COMPILER;
}

#define NTH_TARGET(number)                                                                         \
    ESTIMATE(.isa = nth_isa(number), .route = compiling_route(nth_isa(number)))

static inline void need_isa(fftc_isa isa) {
    if (!fftc_isa_runs_here(isa)) cr_skip_test("this CPU cannot run %s", fftc_isa_name(isa));
}

#endif
