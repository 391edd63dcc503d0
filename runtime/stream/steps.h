/* A stage that steps has a second routine with the shortest hop, `down` frames in and `up` out, for
 * what whole hops leave. The two share their state, so this suits recursions, which cannot pad.
 *
 *     input          a b c d e f g h i j        hop_in = 4, down = 1
 *     routine        a-b-c-d e-f-g-h
 *     routine + 1                    i j
 */
#ifndef FFTC_RUNTIME_STREAM_STEPS_H
#define FFTC_RUNTIME_STREAM_STEPS_H

#include "runtime/stream/waits.h"

static inline engine_hop engine_short_hop(const engine_stage *stage) {
    const engine_hop hop = {stage->routine + 1, stage->window - stage->hop_in + stage->down,
                            stage->down, stage->up,
                            stage->batch * engine_divide(stage->hop_out, stage->up)};
    return hop;
}

static inline int64_t engine_steps_yield(const engine_stage *stage, int64_t frames) {
    return engine_scale(engine_hop_count(engine_short_hop(stage), frames), stage->up, 0, 1);
}

static void engine_steps_settle(engine_run *run, int s) {
    const engine_hop hop = engine_short_hop(&run->layout->stages[s]);
    engine_release(run, s,
                   engine_run_hops(run, s, hop, engine_held(run, s), run->plane->queues[s].held));
}

/* ---- For the library only ---- */

/* An output waits for the end of a short hop's window. */
static inline int64_t engine_steps_latency(const engine_stage *stage) {
    return engine_positive(engine_short_hop(stage).window - stage->lead - 1);
}

#endif
