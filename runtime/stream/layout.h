/* The shape of a stream: a chain of stages, each a compiled routine that works in hops, and where
 * they keep things in one block of memory.
 *
 *     stream    | pace | parameters | work | each stage's spill ... | plane 0 | plane 1 | ...
 *     plane     | engine_plane | each stage's state and buffer ... |
 */
#ifndef FFTC_RUNTIME_STREAM_LAYOUT_H
#define FFTC_RUNTIME_STREAM_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

enum { engine_most_stages = 20 };

/* What a stage does with input that does not fill a hop. Each has a file of its name. */
typedef enum {
    engine_waits,
    engine_pads,
    engine_steps,
    engine_previews,
    engine_gathers,
    engine_drains
} engine_mode;

/* Hop i reads `window` frames from frame i * hop_in, and writes hop_out from frame i * hop_out.
 * The generator prints a stage, after its mode, and a layout as words: use only int64_t. */
typedef struct {
    engine_mode mode;
    int64_t routine;
    int64_t in_bytes, out_bytes; /* of a frame */
    int64_t hop_in, hop_out, window;
    int64_t lead;     /* frames of silence before the first; if negative, frames to pass over */
    int64_t up, down; /* the least shift of the output that matches a shift of the input */
    int64_t slack;    /* when padding, n frames settle (n * up + slack) / down outputs */
    int64_t state_bytes;
    int64_t capacity, batch;     /* frames that the buffer holds; hops that the spill does */
    int64_t buffer_at, state_at; /* within a plane's memory */
    int64_t spill_at, windows_at, fractions_at; /* within the stream's */
} engine_stage;

/* A plane is a channel, or all channels where the routines take them together. */
typedef struct {
    int64_t stage_count, scalar_bytes, planar, planes;
    int64_t skip;            /* outputs to drop at the start */
    int64_t up, down, extra; /* n frames give (n * up + extra) / down in all, once flushed */
    int64_t work_at, parameters_at, planes_at, plane_bytes, bytes;
    engine_stage stages[engine_most_stages];
} engine_layout;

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

#endif
