/* Runs whole signals through streams in random blocks, and checks the streaming contract. */
#ifndef TESTS_BANKS_FEED_H
#define TESTS_BANKS_FEED_H

#include <fftc.h>

#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/system.h"

/* Channel after channel, whatever order the stream takes them in. */
typedef struct {
    size_t channels, frames, scalars;
    long double *values;
} Signal;

Signal silent_signal(size_t channels, size_t frames, size_t scalars);
Signal random_signal(Random *random, const fftc_plan *plan, size_t frames);

static inline long double *frame_of(const Signal *signal, size_t channel, size_t frame) {
    return signal->values + (channel * signal->frames + frame) * signal->scalars;
}

/* All the output, flush included. Each call must give at once all that its input settles, unless
 * the stream drops `skipped` frames first. Blocks lie against guard pages. */
Signal streamed(Random *random, const fftc_plan *plan, const Signal *input, size_t skipped);

/* The same through generated C, in two blocks. Needs the current folder for itself. */
Signal streamed_by_generated(const fftc_plan *plan, const char *name, const Signal *input);

/* In epsilons of the plan's type. The shapes must match. Frees `got`. */
double distance(const fftc_plan *plan, Signal got, const Signal *expected);

/* The cost model's plans, for one of the instruction sets that run here. */
fftc_options random_options(Random *random);

#endif
