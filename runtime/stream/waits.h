/* A stage that waits runs whole hops, and keeps the rest of its input for later. Every mode but
 * engine_gathers runs its whole hops by this file.
 *
 *     input     a b c d e f g h i        window = 4, hop_in = 3
 *     hop 0     a b c d
 *     hop 1           d e f g
 *     held                  g h i _
 */
#ifndef FFTC_RUNTIME_STREAM_WAITS_H
#define FFTC_RUNTIME_STREAM_WAITS_H

#include "runtime/stream/buffers.h"

/* A routine, the frames that one hop of it reads and writes, and the hops that fit the spill. */
typedef struct {
    int64_t routine, window, in, out, batch;
} engine_hop;

static inline engine_hop engine_whole_hop(const engine_stage *stage) {
    const engine_hop hop = {stage->routine, stage->window, stage->hop_in, stage->hop_out,
                            stage->batch};
    return hop;
}

static inline int64_t engine_hop_count(engine_hop hop, int64_t frames) {
    return frames < hop.window ? 0 : engine_divide(frames - hop.window, hop.in) + 1;
}

/* Runs all the hops that these frames fill, and returns the frames that they have used up. */
static inline int64_t engine_run_hops(engine_run *run, int s, engine_hop hop, const char *in,
                                      int64_t frames) {
    const engine_stage *stage = &run->layout->stages[s];
    engine_queue *queue = &run->plane->queues[s];
    const int64_t total = engine_hop_count(hop, frames);
    const int last = s + 1 == run->layout->stage_count && run->out_stride == stage->out_bytes;
    for (int64_t left = total, hops; left; left -= hops, in += hops * hop.in * stage->in_bytes) {
        const int64_t early = queue->early;
        const int direct = last && !early && !run->plane->skip && run->wanted >= hop.out;
        hops = engine_lesser(left, direct ? engine_divide(run->wanted, hop.out)
                                   : last ? 1
                                          : hop.batch);
        engine_call(run, hop.routine, in, direct ? run->out : run->memory + stage->spill_at,
                    (char *)run->plane + stage->state_at, hops);
        queue->early = engine_positive(early - hops * hop.out);
        if (direct)
            engine_advance(run, hops * hop.out);
        else
            engine_pass_on(run, s, early - queue->early, hops * hop.out);
    }
    return total * hop.in;
}

static int64_t engine_waits_consume(engine_run *run, int s, const char *in, int64_t frames) {
    return engine_run_hops(run, s, engine_whole_hop(&run->layout->stages[s]), in, frames);
}

static inline int64_t engine_waits_yield(const engine_stage *stage, int64_t frames) {
    return engine_scale(engine_hop_count(engine_whole_hop(stage), frames), stage->hop_out, 0, 1);
}

/* ---- For the library only ---- */

/* A hop's first output waits for the end of its window. */
static inline int64_t engine_waits_latency(const engine_stage *stage) {
    return engine_positive(stage->window - stage->lead - 1);
}

#endif
