/* Moving frames into a stage's buffer and out of its spill: what all modes share. */
#ifndef FFTC_RUNTIME_STREAM_BUFFERS_H
#define FFTC_RUNTIME_STREAM_BUFFERS_H

#include <string.h>

#include "runtime/stream/arithmetic.h"
#include "runtime/stream/layout.h"

/* One call, on one plane. */
typedef struct {
    const engine_layout *layout;
    const void *code;
    char *memory;
    engine_plane *plane;
    char *out;
    int64_t out_stride, wanted; /* bytes from frame to frame; frames still to write */
    int flushing;
} engine_run;

/* Runs hops 0 to `hops` of a routine. The file that includes the engine defines it. */
static void engine_call(const engine_run *run, int64_t routine, const void *in, void *out,
                        void *state, int64_t hops);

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
    run->wanted -= frames;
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
    const int64_t kept = engine_lesser(end - first - dropped, run->wanted);
    run->plane->skip -= dropped;
    if (!kept) return;
    engine_copy(run->out, run->out_stride, from + dropped * bytes, bytes, kept, bytes);
    engine_advance(run, kept);
}

static char *engine_held(const engine_run *run, int s) {
    const engine_stage *stage = &run->layout->stages[s];
    return (char *)run->plane + stage->buffer_at + run->plane->queues[s].start * stage->in_bytes;
}

/* Where the next frame goes. */
static char *engine_vacant(const engine_run *run, int s) {
    return engine_held(run, s) + run->plane->queues[s].held * run->layout->stages[s].in_bytes;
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

#endif
