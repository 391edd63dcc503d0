/* Feeds blocks of any size through a chain of stages. Also the text of generated streams.
 *
 * A stage reads its input where it lies. Only the hops that straddle two blocks are put together
 * in its buffer. It writes to the caller's array if it can, and otherwise to its spill, which is
 * the next stage's block. */
#ifndef FFTC_RUNTIME_ENGINE_H
#define FFTC_RUNTIME_ENGINE_H

#include <string.h>

#include "runtime/counts.h"

/* One call, on one plane. */
typedef struct {
    const engine_layout *layout;
    const void *code;
    char *memory;
    engine_plane *plane;
    char *out;
    int64_t out_stride, room; /* bytes from frame to frame; frames still wanted */
    int flushing;
} engine_run;

/* Runs hops 0 to `hops` of a routine. The file that holds this one defines it. */
static void engine_call(const engine_run *run, int routine, const void *in, void *out, void *state,
                        int64_t hops);

static void engine_push(engine_run *run, int s, const char *in, int64_t stride, int64_t frames,
                        int may_borrow);

/* A null `from` is silence. Copies of a constant size compile to plain moves. */
static void engine_copy(char *to, int64_t to_stride, const char *from, int64_t from_stride,
                        int64_t frames, int64_t bytes) {
    if (!from)
        memset(to, 0, (size_t)(frames * bytes));
    else if (to_stride == bytes && from_stride == bytes)
        memmove(to, from, (size_t)(frames * bytes));
    else if (bytes == 4)
        for (int64_t i = 0; i < frames; i++) memcpy(to + i * to_stride, from + i * from_stride, 4);
    else if (bytes == 8)
        for (int64_t i = 0; i < frames; i++) memcpy(to + i * to_stride, from + i * from_stride, 8);
    else
        for (int64_t i = 0; i < frames; i++)
            memcpy(to + i * to_stride, from + i * from_stride, (size_t)bytes);
}

static void engine_advance(engine_run *run, int64_t frames) {
    run->out += frames * run->out_stride;
    run->room -= frames;
    run->plane->given += frames;
}

/* Hands on frames `first` to `end` of a stage's spill. */
static void engine_pass_on(engine_run *run, int s, int64_t first, int64_t end) {
    const int64_t bytes = run->layout->stages[s].out_bytes;
    const char *from = run->memory + run->layout->stages[s].spill_at + first * bytes;
    if (s + 1 < run->layout->stage_count) {
        engine_push(run, s + 1, from, bytes, end - first, 1);
        return;
    }
    const int64_t dropped = engine_lesser(run->plane->skip, end - first);
    const int64_t kept = engine_lesser(end - first - dropped, run->room);
    run->plane->skip -= dropped;
    if (!kept) return;
    engine_copy(run->out, run->out_stride, from + dropped * bytes, bytes, kept, bytes);
    engine_advance(run, kept);
}

/* Runs whole hops, or with `fine` the small ones of a stepping stage. Returns the frames used. */
static int64_t engine_hop(engine_run *run, int s, const char *in, int64_t frames, int fine) {
    const engine_stage *stage = &run->layout->stages[s];
    engine_queue *queue = &run->plane->queues[s];
    const int64_t hop_in = fine ? stage->down : stage->hop_in;
    const int64_t hop_out = fine ? stage->up : stage->hop_out;
    const int64_t total = engine_hops(frames, stage->window - stage->hop_in + hop_in, hop_in);
    const int last = s + 1 == run->layout->stage_count && run->out_stride == stage->out_bytes;
    const int second = fine || (run->flushing && stage->mode == engine_drains);
    for (int64_t left = total, hops; left; left -= hops, in += hops * hop_in * stage->in_bytes) {
        const int64_t early = queue->early;
        const int direct = last && !early && !run->plane->skip && run->room >= hop_out;
        const int64_t spilled = stage->batch * (fine ? stage->hop_out / hop_out : 1);
        hops = engine_lesser(left, direct ? engine_divide(run->room, hop_out) : last ? 1 : spilled);
        engine_call(run, stage->routine + second, in,
                    direct ? run->out : run->memory + stage->spill_at,
                    (char *)run->plane + stage->state_at, hops);
        queue->early = engine_positive(early - hops * hop_out);
        if (direct)
            engine_advance(run, hops * hop_out);
        else
            engine_pass_on(run, s, early - queue->early, hops * hop_out);
    }
    return total * hop_in;
}

/* A window is a few multiples of 8 bytes: too short for a call of memcpy to pay. */
static inline void engine_copy_window(char *to, const char *from, int64_t bytes) {
    if (bytes < 32) {
        memcpy(to, from, 8);
        if (bytes == 24) memcpy(to + 8, from + 8, 8);
        memcpy(to + bytes - 8, from + bytes - 8, 8);
        return;
    }
    memcpy(to, from, 32);
    for (int64_t at = 32; at + 32 < bytes; at += 32) memcpy(to + at, from + at, 32);
    memcpy(to + bytes - 32, from + bytes - 32, 32);
}

/* For outputs at any spacing: lines up each one's window of input, and gives the routine, as its
 * state, how far past that window's start the output lies, from 0 to 1. */
static int64_t engine_gather(engine_run *run, int s, const char *in, int64_t frames) {
    const engine_stage *stage = &run->layout->stages[s];
    const engine_pace pace = *(const engine_pace *)(void *)run->memory;
    const int64_t size = stage->in_bytes, bytes = stage->window * size;
    const int64_t whole = pace.step / pace.unit * size, rest = pace.step % pace.unit;
    const int64_t last = frames * size - bytes, most = stage->batch * stage->hop_out;
    const int single = run->layout->scalar_bytes == 4;
    const double per_unit = 1 / (double)pace.unit;
    char *const windows = run->memory + stage->windows_at;
    void *const fractions = run->memory + stage->fractions_at;
    int64_t at = run->plane->ahead * size, part = run->plane->part;
    while (at <= last) {
        int64_t count = 0;
        for (; count < most && at <= last; count++) {
            engine_copy_window(windows + count * bytes, in + at, bytes);
            if (single)
                ((float *)fractions)[count] = (float)((double)part * per_unit);
            else
                ((double *)fractions)[count] = (double)part * per_unit;
            const int64_t carry =
                -(int64_t)(part + rest >= pace.unit); /* no branch to mispredict */
            part += rest - (carry & pace.unit);
            at += whole + (carry & size);
        }
        engine_call(run, stage->routine, windows, run->memory + stage->spill_at, fractions,
                    engine_divide(count + stage->hop_out - 1, stage->hop_out));
        engine_pass_on(run, s, 0, count);
    }
    const int64_t used = engine_lesser(at / size, frames);
    run->plane->ahead = at / size - used;
    run->plane->part = part;
    run->plane->passed += used;
    return used;
}

static int64_t engine_consume(engine_run *run, int s, const char *in, int64_t frames) {
    return run->layout->stages[s].mode == engine_gathers ? engine_gather(run, s, in, frames)
                                                         : engine_hop(run, s, in, frames, 0);
}

static char *engine_held(const engine_run *run, int s) {
    const engine_stage *stage = &run->layout->stages[s];
    return (char *)run->plane + stage->buffer_at + run->plane->queues[s].start * stage->in_bytes;
}

/* Moves what is held to the front once that costs no more than the frames that have gone. */
static void engine_release(engine_run *run, int s, int64_t frames) {
    engine_queue *queue = &run->plane->queues[s];
    queue->start += frames;
    queue->held -= frames;
    if (queue->start < queue->held) return;
    const char *from = engine_held(run, s);
    queue->start = 0;
    memmove(engine_held(run, s), from, (size_t)(queue->held * run->layout->stages[s].in_bytes));
}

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
        engine_copy(engine_held(run, s) + queue->held * stage->in_bytes, stage->in_bytes,
                    in ? in + done * stride : in, stride, count, stage->in_bytes);
        done += count;
        queue->held += count;
        const int64_t used = engine_consume(run, s, engine_held(run, s), queue->held);
        if (used) engine_release(run, s, used);
    }
}

/* Runs one hop on what is held, with silence after it. */
static void engine_pad(const engine_run *run, int s, char *out) {
    const engine_stage *stage = &run->layout->stages[s];
    const int64_t held = run->plane->queues[s].held;
    memset(engine_held(run, s) + held * stage->in_bytes, 0,
           (size_t)((stage->window - held) * stage->in_bytes));
    engine_call(run, stage->routine, engine_held(run, s), out, NULL, 1);
}

/* The padded frame completes the next stage's window, where the real one will replace it. */
static void engine_preview(engine_run *run, int s) {
    const engine_stage *next = &run->layout->stages[s + 1];
    engine_queue *queue = &run->plane->queues[s + 1];
    const int64_t ready = engine_previewed(next - 1, run->plane->queues[s].held);
    if (ready <= queue->early) return;
    engine_pad(run, s, engine_held(run, s + 1) + queue->held * next->in_bytes);
    engine_call(run, next->routine, engine_held(run, s + 1), run->memory + next->spill_at, NULL, 1);
    engine_pass_on(run, s + 1, queue->early, ready);
    queue->early = ready;
}

/* Gives every output that the frames so far settle, although they do not fill a hop. */
static void engine_settle(engine_run *run, int s) {
    const engine_stage *stage = &run->layout->stages[s];
    engine_queue *queue = &run->plane->queues[s];
    if (stage->mode == engine_steps)
        engine_release(run, s, engine_hop(run, s, engine_held(run, s), queue->held, 1));
    if (stage->mode == engine_previews) engine_preview(run, s);
    while (stage->mode == engine_pads) {
        const int64_t ready =
            engine_lesser(engine_yield(stage, NULL, NULL, queue->held), stage->hop_out);
        if (ready <= queue->early) return;
        engine_pad(run, s, run->memory + stage->spill_at);
        engine_pass_on(run, s, queue->early, ready);
        const int64_t shifts = engine_lesser(engine_divide(ready, stage->up),
                                             engine_divide(queue->held - stage->lead, stage->down));
        queue->early = ready - shifts * stage->up;
        engine_release(run, s, shifts * stage->down);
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
        run.room = count;
        run.flushing = !in;
        run.plane->taken += frames;
        engine_push(&run, 0, in ? in + p * in_bytes * (layout->planar ? frames : 1) : in,
                    spread * in_bytes, frames, in && in != out && spread == 1);
        for (int s = 0; s < layout->stage_count; s++) engine_settle(&run, s);
    }
    if (!in) engine_reset(layout, memory);
}

/* The last stage gathers. Its unit is fine enough for any ratio. */
static inline void engine_set_ratio(const engine_layout *layout, char *memory, double ratio) {
    const engine_stage *last = &layout->stages[layout->stage_count - 1];
    engine_pace *pace = (engine_pace *)(void *)memory;
    const double planned = (double)layout->up / (double)layout->down;
    pace->step = (int64_t)((double)last->down * (planned / ratio) + 0.5);
    pace->varied = 1;
}

#endif
