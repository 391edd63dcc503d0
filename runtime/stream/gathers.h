/* A stage that gathers has outputs at any spacing, and so no hops of input. It lines up each
 * output's window of input, and gives the routine, as its state, how far past that window's start
 * the output lies, from 0 to 1. It is the last stage. An output waits for the end of its window.
 *
 *     input        a b c d e f g            window = 2, step / unit = 1.6
 *     windows      a b | b c | d e | e f
 *     fractions    0     0.6   0.2   0.8
 */
#ifndef FFTC_RUNTIME_STREAM_GATHERS_H
#define FFTC_RUNTIME_STREAM_GATHERS_H

#include "runtime/stream/buffers.h"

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

static int64_t engine_gathers_consume(engine_run *run, int s, const char *in, int64_t frames) {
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
            /* A mask, for a branch would be mispredicted. */
            const int64_t carry = -(int64_t)(part + rest >= pace.unit);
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

static inline int64_t engine_gathers_yield(const engine_stage *stage, const engine_pace *pace,
                                           const engine_plane *plane, int64_t frames) {
    return engine_scale(engine_positive(frames - stage->window - plane->ahead + 1), pace->unit,
                        pace->step - 1 - plane->part, pace->step);
}

#endif
