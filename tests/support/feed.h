/* Signals as rows of long doubles, for references to work on, and streams run on them. */
#ifndef TESTS_SUPPORT_FEED_H
#define TESTS_SUPPORT_FEED_H

#include "tests/support/streams.h"

/* Channel after channel, whatever order the stream takes them in. */
typedef struct {
    size_t channels, frames, scalars;
    long double *values;
} Rows;

Rows silent_rows(size_t channels, size_t frames, size_t scalars);
Rows random_rows(Random *random, const fftc_plan *plan, size_t frames);

static inline long double *frame_of(const Rows *signal, size_t channel, size_t frame) {
    return signal->values + (channel * signal->frames + frame) * signal->scalars;
}

/* As run_promptly. */
Rows streamed(Random *random, const fftc_plan *plan, const Rows *input, size_t skipped);

/* The same through generated C. Needs the current folder for itself. */
Rows streamed_by_generated(const fftc_plan *plan, const char *name, const Rows *input);

/* In epsilons of the plan's type. The shapes must match. Frees `got`. */
double distance(const fftc_plan *plan, Rows got, const Rows *expected);

/* Holds the distance under `limit`. Frees the plan and all three signals. */
void conclude(fftc_plan *plan, Rows got, Rows input, Rows expected, double limit);

/* The cost model's plans, for one of the instruction sets that run here. */
fftc_options random_options(Random *random);

#endif
