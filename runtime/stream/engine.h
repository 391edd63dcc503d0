/* Feeds blocks of any size through a chain of stages.
 *
 *     block --+-- whole hops, read in place --+--> routine --+--> the caller's array, if the
 *             |                               |       |      |    stage is last and they fit
 *             +--> buffer: the leftover, -----+     state    |
 *                  and hops across two blocks                +--> spill: the next stage's block
 *
 * A call pushes its block down the chain, and each stage *consumes* the hops that it can. Then each
 * *settles*: it gives the outputs that its leftover input determines. Its mode says how:
 *
 *     waits       keeps the leftover for later
 *     pads        runs a hop on it, padded with zeros
 *     steps       runs a second routine with a shorter hop
 *     previews    pads, and runs the next stage on the result for now
 *     gathers     has no hops: it lines up a window for each output
 *     drains      waits, and in a flush runs a second routine
 *
 * A stage's *yield* is the count of its outputs, known before anything runs.
 *
 * These headers are also the text of generated streams, so they are C99 and C++ alike. Such a
 * stream leaves out each file X.h below that it does not need, and each line here that says
 * engine_X_. So those lines are whole statements, and what remains must compile without a warning.
 */
#ifndef FFTC_RUNTIME_STREAM_ENGINE_H
#define FFTC_RUNTIME_STREAM_ENGINE_H

#include "runtime/stream/drains.h"
#include "runtime/stream/gathers.h"
#include "runtime/stream/pads.h"
#include "runtime/stream/previews.h"
#include "runtime/stream/ratio.h"
#include "runtime/stream/steps.h"
#include "runtime/stream/waits.h"

/* Returns the frames used up. */
static inline int64_t engine_consume(engine_run *run, int s, const char *in, int64_t frames) {
    const engine_mode mode = run->layout->stages[s].mode;
    if (mode == engine_drains) return engine_drains_consume(run, s, in, frames);
    if (mode != engine_gathers) return engine_waits_consume(run, s, in, frames);
    if (mode == engine_gathers) return engine_gathers_consume(run, s, in, frames);
    return 0;
}

static inline void engine_settle(engine_run *run, int s) {
    const engine_mode mode = run->layout->stages[s].mode;
    if (mode == engine_pads) engine_pads_settle(run, s);
    if (mode == engine_steps) engine_steps_settle(run, s);
    if (mode == engine_previews) engine_previews_settle(run, s);
    (void)mode;
}

/* What a stage gives from `frames`, counting those it holds. */
static inline int64_t engine_yield(const engine_stage *stage, const engine_pace *pace,
                                   const engine_plane *plane, int64_t frames) {
    if (stage->mode == engine_pads) return engine_pads_yield(stage, frames);
    if (stage->mode == engine_steps) return engine_steps_yield(stage, frames);
    if (stage->mode != engine_gathers) return engine_waits_yield(stage, frames);
    if (stage->mode == engine_gathers) return engine_gathers_yield(stage, pace, plane, frames);
    (void)pace, (void)plane;
    return 0;
}

static inline const engine_plane *engine_first_plane(const engine_layout *layout,
                                                     const char *memory) {
    return (const engine_plane *)(const void *)(memory + layout->planes_at);
}

static inline int64_t engine_output_count(const engine_layout *layout, const char *memory,
                                          int64_t frames) {
    const engine_pace *pace = (const engine_pace *)(const void *)memory;
    const engine_plane *plane = engine_first_plane(layout, memory);
    int64_t previewed = 0;
    for (int s = 0; s < layout->stage_count; s++) {
        const engine_stage *stage = &layout->stages[s];
        const int64_t held = plane->queues[s].held + frames;
        frames = engine_yield(stage, pace, plane, held) + previewed - plane->queues[s].early;
        previewed = stage->mode == engine_previews ? engine_previews_yield(stage, held) : 0;
    }
    return engine_positive(frames - plane->skip);
}

static inline int64_t engine_input_count(const engine_layout *layout, const char *memory,
                                         int64_t wanted) {
    int64_t few = -1, enough = 1;
    while (enough >> 61 == 0 && engine_output_count(layout, memory, enough) < wanted) enough *= 2;
    while (enough - few > 1) {
        const int64_t probe = few + (enough - few) / 2;
        *(engine_output_count(layout, memory, probe) < wanted ? &few : &enough) = probe;
    }
    return enough;
}

static inline int64_t engine_flush_count(const engine_layout *layout, const char *memory) {
    const engine_pace *pace = (const engine_pace *)(const void *)memory;
    const engine_plane *plane = engine_first_plane(layout, memory);
    if (!plane->taken) return 0;
    if (pace->varied) return engine_ratio_flush_count(layout, pace, plane);
    (void)pace;
    return engine_positive(engine_scale(plane->taken, layout->up, layout->extra, layout->down) -
                           plane->given);
}

/* With `may_borrow`, the frames are packed and stay as they are, so hops may read them in place. */
static void engine_push(engine_run *run, int s, const char *in, int64_t stride, int64_t frames,
                        int may_borrow) {
    const engine_stage *stage = &run->layout->stages[s];
    engine_queue *queue = &run->plane->queues[s];
    for (int64_t done = 0; done < frames;) {
        if (may_borrow && queue->held <= done) {
            done -= queue->held;
            queue->start = queue->held = 0;
            done += engine_consume(run, s, in + done * stride, frames - done);
            may_borrow = 0;
        }
        int64_t count = engine_lesser(frames - done, stage->capacity - queue->start - queue->held);
        if (may_borrow) /* just enough for the hops that start before this block */
            count = engine_lesser(count, engine_divide(queue->held - done - 1, stage->hop_in) *
                                                 stage->hop_in +
                                             stage->window - queue->held);
        engine_copy(engine_vacant(run, s), stage->in_bytes, in ? in + done * stride : in, stride,
                    count, stage->in_bytes);
        done += count;
        queue->held += count;
        const int64_t used = engine_consume(run, s, engine_held(run, s), queue->held);
        if (used) engine_release(run, s, used);
    }
}

static engine_run engine_run_on(const engine_layout *layout, const void *code, char *memory,
                                int64_t plane) {
    engine_run run = {layout, code, memory, NULL, NULL, 0, 0, 0};
    run.plane = (engine_plane *)(void *)(memory + layout->planes_at + plane * layout->plane_bytes);
    return run;
}

static void engine_reset(const engine_layout *layout, char *memory) {
    for (int64_t p = 0; p < layout->planes; p++) {
        engine_plane *plane = engine_run_on(layout, NULL, memory, p).plane;
        memset(plane, 0, (size_t)layout->plane_bytes);
        plane->skip = layout->skip;
        plane->ahead = engine_positive(-layout->stages[layout->stage_count - 1].lead);
        for (int s = 0; s < layout->stage_count; s++)
            plane->queues[s].held = engine_positive(layout->stages[s].lead);
    }
}

/* `memory` has the layout's `bytes`, aligned to 64. */
static void engine_start(const engine_layout *layout, char *memory) {
    engine_pace *pace = (engine_pace *)(void *)memory;
    memset(memory, 0, (size_t)layout->planes_at);
    pace->step = layout->stages[layout->stage_count - 1].down;
    pace->unit = layout->stages[layout->stage_count - 1].up;
    engine_reset(layout, memory);
}

/* Writes `count` frames, which is what these frames give, or what is left if `in` is null. */
static void engine_process(const engine_layout *layout, const void *code, char *memory,
                           const char *in, int64_t frames, char *out, int64_t capacity,
                           int64_t count) {
    const int64_t in_bytes = layout->stages[0].in_bytes;
    const int64_t out_bytes = layout->stages[layout->stage_count - 1].out_bytes;
    const int64_t spread = layout->planar ? 1 : layout->planes;
    if (!in) frames = engine_input_count(layout, memory, count);
    for (int64_t p = 0; p < layout->planes; p++) {
        engine_run run = engine_run_on(layout, code, memory, p);
        run.out = count ? out + p * out_bytes * (layout->planar ? capacity : 1) : out;
        run.out_stride = spread * out_bytes;
        run.wanted = count;
        run.flushing = !in;
        run.plane->taken += frames;
        engine_push(&run, 0, in ? in + p * in_bytes * (layout->planar ? frames : 1) : in,
                    spread * in_bytes, frames, in && in != out && spread == 1);
        for (int s = 0; s < layout->stage_count; s++) engine_settle(&run, s);
    }
    if (!in) engine_reset(layout, memory);
}

/* ---- For the library only ---- */

/* Frames of its own input that a stage may need beyond an output's time. */
static inline int64_t engine_latency(const engine_stage *stage) {
    if (stage->mode == engine_pads) return engine_pads_latency(stage);
    if (stage->mode == engine_steps) return engine_steps_latency(stage);
    return stage->mode == engine_previews ? 0 : engine_waits_latency(stage);
}

#endif
