/* A stage that pads runs one more hop on what is left, with zeros after it, and gives the outputs
 * that the zeros cannot reach. Its routine must be causal and have no state.
 *
 *     held      a b c d 0 0        lead = 1, hop_in = hop_out = 5
 *     hop         B C D ? ?        B, C and D are given
 *     held            d            the next hop starts here
 *
 * The next hop can start only a multiple of `down` frames later. It drops the outputs that it then
 * repeats, which `early` counts.
 */
#ifndef FFTC_RUNTIME_STREAM_PADS_H
#define FFTC_RUNTIME_STREAM_PADS_H

#include "runtime/stream/buffers.h"

static inline int64_t engine_pads_yield(const engine_stage *stage, int64_t frames) {
    return engine_scale(frames - stage->lead, stage->up, stage->slack, stage->down);
}

static void engine_pads_settle(engine_run *run, int s) {
    const engine_stage *stage = &run->layout->stages[s];
    engine_queue *queue = &run->plane->queues[s];
    for (;;) {
        const int64_t ready = engine_lesser(engine_pads_yield(stage, queue->held), stage->hop_out);
        if (ready <= queue->early) return;
        memset(engine_vacant(run, s), 0, (size_t)((stage->window - queue->held) * stage->in_bytes));
        engine_call(run, stage->routine, engine_held(run, s), run->memory + stage->spill_at, NULL,
                    1);
        engine_pass_on(run, s, queue->early, ready);
        const int64_t shifts = engine_lesser(engine_divide(ready, stage->up),
                                             engine_divide(queue->held - stage->lead, stage->down));
        queue->early = ready - shifts * stage->up;
        engine_release(run, s, shifts * stage->down);
    }
}

/* ---- For the library only ---- */

/* None, unless the stage counts some outputs as unsettled until the next frame. */
static inline int64_t engine_pads_latency(const engine_stage *stage) {
    return stage->slack < stage->down - 1;
}

#endif
