/* A stage that previews pads together with the next one, as a partitioned convolution needs. Its
 * hop gives one frame, such as a spectrum, which completes the next stage's window. For input that
 * is left, it makes that frame from padded input and runs the next stage on it. The real frame
 * replaces it later, and that hop drops the outputs that were given `early`. So no output waits.
 *
 *     this stage    a b c d | e f 0 0        hop_in = 4
 *                      X    |    Y?
 *     next stage         X Y?  ->  E F ? ?   E and F are given
 */
#ifndef FFTC_RUNTIME_STREAM_PREVIEWS_H
#define FFTC_RUNTIME_STREAM_PREVIEWS_H

#include "runtime/stream/buffers.h"

/* The next stage's outputs that the frames past this one's whole hops settle. */
static inline int64_t engine_previews_yield(const engine_stage *stage, int64_t frames) {
    return engine_scale((frames - stage->lead) % stage->hop_in, stage[1].hop_out, stage->hop_in - 1,
                        stage->hop_in);
}

static void engine_previews_settle(engine_run *run, int s) {
    const engine_stage *stage = &run->layout->stages[s], *next = stage + 1;
    engine_queue *queue = &run->plane->queues[s], *next_queue = queue + 1;
    const int64_t ready = engine_previews_yield(stage, queue->held);
    if (ready <= next_queue->early) return;
    memset(engine_vacant(run, s), 0, (size_t)((stage->window - queue->held) * stage->in_bytes));
    engine_call(run, stage->routine, engine_held(run, s), engine_vacant(run, s + 1), NULL, 1);
    engine_call(run, next->routine, engine_held(run, s + 1), run->memory + next->spill_at, NULL, 1);
    engine_pass_on(run, s + 1, next_queue->early, ready);
    next_queue->early = ready;
}

#endif
