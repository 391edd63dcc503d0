/* Driving a stream in random blocks, while holding it to the streaming contract. */
#ifndef TESTS_FILTERS_SUPPORT_H
#define TESTS_FILTERS_SUPPORT_H

#include <stdlib.h>

#include "fftc.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/system.h"

/* Interleaved frames. `values` is for free(). */
typedef struct {
    double *values;
    size_t frames;
} Signal;

Signal random_signal(Random *random, size_t frames, size_t scalars, fftc_type type);

/* Streams the signal in blocks against guard pages, and flushes. The blocks are random, empty and
 * single frames among them; or one whole block if `random` is null. */
Signal stream_through(const fftc_plan *plan, fftc_stream *stream, Signal in, Random *random);

/* The same on a new stream. */
Signal run_plan(const fftc_plan *plan, Signal in, Random *random);

/* The largest difference between two signals of `scalars` a frame, which must be equally long. */
double largest_difference(Signal a, Signal b, size_t scalars);

#endif
