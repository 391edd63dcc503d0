/* Driving a stream in random blocks, while holding it to the streaming contract. */
#ifndef TESTS_SUPPORT_STREAMS_H
#define TESTS_SUPPORT_STREAMS_H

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

/* The same, for a kernel whose every call must give at once all that its input settles, once it has
 * dropped `skipped` frames. */
Signal run_promptly(const fftc_plan *plan, Signal in, Random *random, size_t skipped);

/* NAME_VERB of a generated stream, from load_generated. */
AnyFunction *stream_function(void *library, const char *name, const char *verb);

/* As stream_through, on a generated stream's initialised state. It must give `total` frames, and
 * refuse the whole signal when there is room for one. */
Signal run_generated(const fftc_plan *plan, void *library, const char *name, void *state, Signal in,
                     size_t total);

/* The largest difference between two signals of `scalars` a frame, which must be equally long. */
double largest_difference(Signal a, Signal b, size_t scalars);

#endif
