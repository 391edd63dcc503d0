/* Whether a problem is compiled or runs on prebuilt codelets. No clock has a say in it, so a
 * program takes the same plans, and gives the same bits, on every run. */
#ifndef FFTC_PLANNER_POLICY_H
#define FFTC_PLANNER_POLICY_H

#include "codegen/loaders/jit.h"

/* A program with a few hot plans gets them all compiled; one with hundreds of lengths pays for only
 * so many. One run of a problem with LARGE_SCALARS takes about as long as compiling it. */
enum { FIRST_PROBLEMS = 12, LARGE_SCALARS = 1 << 21 };

typedef struct {
    fftc_effort effort; /* MEASURE, ESTIMATE or PATIENT */
    Route route;
    const char *key; /* in wisdom */
    bool prebuilt;   /* its plans are the prebuilt route's, even if nothing is loaded */
    bool automatic;  /* the caller did not ask for that, so a compiled plan would do too */
} Policy;

/* For a problem, by its description, of a family that has no prebuilt codelets. */
Policy compiling_policy(Arena *arena, const fftc_options *options, const char *problem);

/* For one that has, and whose input has so many scalars. */
Policy choose_policy(Arena *arena, const fftc_options *options, const char *problem,
                     int64_t scalars);

#endif
