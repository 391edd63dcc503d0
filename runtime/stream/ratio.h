/* A ratio that varies, by the pace of the last stage, which gathers. */
#ifndef FFTC_RUNTIME_STREAM_RATIO_H
#define FFTC_RUNTIME_STREAM_RATIO_H

#include "runtime/stream/arithmetic.h"
#include "runtime/stream/layout.h"

/* The stage has a unit fine enough for any ratio. */
static inline void engine_ratio_set(const engine_layout *layout, char *memory, double ratio) {
    const engine_stage *last = &layout->stages[layout->stage_count - 1];
    engine_pace *pace = (engine_pace *)(void *)memory;
    const double planned = (double)layout->up / (double)layout->down;
    pace->step = (int64_t)((double)last->down * (planned / ratio) + 0.5);
    pace->varied = 1;
}

/* Once the ratio has varied, the outputs that remain are those whose time is before the input's
 * end. */
static inline int64_t engine_ratio_flush_count(const engine_layout *layout, const engine_pace *pace,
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

#endif
