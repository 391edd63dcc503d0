/* A stage that drains keeps unfinished outputs in its state, as overlap-add does. It yields and
 * waits as engine_waits does. But a flush runs a second routine, which only empties the state: a
 * hop of silence would count as one more segment.
 *
 *     input      X Y Z | flush
 *     routine    0 0 0 | 1 1        until all outputs have been given
 */
#ifndef FFTC_RUNTIME_STREAM_DRAINS_H
#define FFTC_RUNTIME_STREAM_DRAINS_H

#include "runtime/stream/waits.h"

static int64_t engine_drains_consume(engine_run *run, int s, const char *in, int64_t frames) {
    engine_hop hop = engine_whole_hop(&run->layout->stages[s]);
    hop.routine += run->flushing;
    return engine_run_hops(run, s, hop, in, frames);
}

#endif
