/* Where a stream stands, and what follows from that. Also the text of generated streams. */
#ifndef FFTC_RUNTIME_COUNTS_H
#define FFTC_RUNTIME_COUNTS_H

#include "runtime/layout.h"

typedef struct {
    int64_t start, held; /* the frames in the buffer */
    int64_t early;       /* outputs of the next hop that padding has given already */
} engine_queue;

/* Heads each plane's memory. Between calls all planes have the same. */
typedef struct {
    int64_t taken, given, skip;
    int64_t ahead, part; /* the next gathered window starts at ahead + part / unit */
    int64_t passed;      /* frames that have left the gathering stage's buffer */
    engine_queue queues[engine_most_stages];
} engine_plane;

/* Heads the stream's memory. Gathered windows lie step / unit frames apart. */
typedef struct {
    int64_t step, unit, varied;
} engine_pace;

static inline int64_t engine_lesser(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t engine_positive(int64_t a) { return a > 0 ? a : 0; }

/* For a >= 0. Some processors take longer over a 64-bit division than over a short hop. */
static inline int64_t engine_divide(int64_t a, int64_t b) {
    return b == 1 ? a : (a | b) >> 32 ? a / b : (int64_t)((uint32_t)a / (uint32_t)b);
}

/* (a * b + c) / d for a, b >= 0, kept within 0 and 2^62 although the product may overflow. */
static inline int64_t engine_scale(int64_t a, int64_t b, int64_t c, int64_t d) {
    const int64_t most = (int64_t)1 << 62;
    const double size = (double)a * (double)b;
    if (size < 4e18) return engine_divide(engine_positive(a * b + c), d);
    if (size / (double)d > 4e18) return most;
    int64_t quotient = 0, rest = 0;
    for (int bit = 62; bit >= 0; bit--) {
        rest = 2 * rest + (a >> bit & 1) * b;
        quotient = 2 * quotient + rest / d;
        rest %= d;
    }
    rest += c;
    return engine_positive(quotient + (rest < 0 ? rest - d + 1 : rest) / d);
}

static inline int64_t engine_hops(int64_t frames, int64_t window, int64_t hop) {
    return frames < window ? 0 : engine_divide(frames - window, hop) + 1;
}

static inline const engine_plane *engine_first_plane(const engine_layout *layout,
                                                     const char *memory) {
    return (const engine_plane *)(const void *)(memory + layout->planes_at);
}

/* What a stage gives from `frames`, counting those it holds. */
static inline int64_t engine_yield(const engine_stage *stage, const engine_pace *pace,
                                   const engine_plane *plane, int64_t frames) {
    if (stage->mode == engine_pads)
        return engine_scale(frames - stage->lead, stage->up, stage->slack, stage->down);
    if (stage->mode == engine_gathers)
        return engine_scale(engine_positive(frames - stage->window - plane->ahead + 1), pace->unit,
                            pace->step - 1 - plane->part, pace->step);
    const int64_t hop = stage->mode == engine_steps ? stage->down : stage->hop_in;
    return engine_scale(engine_hops(frames, stage->window - stage->hop_in + hop, hop),
                        stage->mode == engine_steps ? stage->up : stage->hop_out, 0, 1);
}

/* The next stage's outputs that the frames past this one's whole hops settle. */
static inline int64_t engine_previewed(const engine_stage *stage, int64_t frames) {
    if (stage->mode != engine_previews) return 0;
    return engine_scale((frames - stage->lead) % stage->hop_in, stage[1].hop_out, stage->hop_in - 1,
                        stage->hop_in);
}

static inline int64_t engine_output_count(const engine_layout *layout, const char *memory,
                                          int64_t frames) {
    const engine_plane *plane = engine_first_plane(layout, memory);
    int64_t previewed = 0;
    for (int s = 0; s < layout->stage_count; s++) {
        const int64_t held = plane->queues[s].held + frames;
        frames = engine_yield(&layout->stages[s], (const engine_pace *)(const void *)memory, plane,
                              held) +
                 previewed - plane->queues[s].early;
        previewed = engine_previewed(&layout->stages[s], held);
    }
    return engine_positive(frames - plane->skip);
}

static inline int64_t engine_input_count(const engine_layout *layout, const char *memory,
                                         int64_t wanted) {
    int64_t few = -1, enough = 1;
    while (enough >> 61 == 0 && engine_output_count(layout, memory, enough) < wanted) enough *= 2;
    while (enough - few > 1) {
        const int64_t middle = few + (enough - few) / 2;
        *(engine_output_count(layout, memory, middle) < wanted ? &few : &enough) = middle;
    }
    return enough;
}

/* Once the ratio has varied, the outputs that remain are those whose time is before the input's
 * end. The gathering stage is the last. */
static inline int64_t engine_varied_flush_count(const engine_layout *layout,
                                                const engine_pace *pace,
                                                const engine_plane *plane) {
    const engine_stage *last = &layout->stages[layout->stage_count - 1];
    int64_t up = 1, down = 1;
    for (const engine_stage *stage = layout->stages; stage < last; stage++) {
        up *= stage->up;
        down *= stage->down;
    }
    const int64_t whole =
        plane->taken / down * up - plane->passed - plane->ahead + engine_positive(-last->lead);
    const int64_t rest = engine_scale(plane->taken % down * up, pace->unit, down - 1, down);
    const int64_t behind = engine_positive(-whole) * pace->unit;
    return engine_scale(engine_positive(whole), pace->unit,
                        rest - behind - plane->part + pace->step - 1, pace->step);
}

static inline int64_t engine_flush_count(const engine_layout *layout, const char *memory) {
    const engine_pace *pace = (const engine_pace *)(const void *)memory;
    const engine_plane *plane = engine_first_plane(layout, memory);
    if (!plane->taken) return 0;
    if (pace->varied) return engine_varied_flush_count(layout, pace, plane);
    return engine_positive(engine_scale(plane->taken, layout->up, layout->extra, layout->down) -
                           plane->given);
}

#endif
