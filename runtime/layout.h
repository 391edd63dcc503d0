/* The shape of a stream: a chain of stages, each a compiled routine that works in hops. This file
 * and engine.h are also the text of every generated stream, so they are C99 and C++ alike. */
#ifndef FFTC_RUNTIME_LAYOUT_H
#define FFTC_RUNTIME_LAYOUT_H

#include <stddef.h>
#include <stdint.h>

enum { engine_most_stages = 20 };

/* What a stage does with input that does not fill a hop. */
typedef enum {
    engine_waits,    /* keeps it for later */
    engine_pads,     /* runs a hop on it, padded with zeros; for causal stages without state */
    engine_steps,    /* runs routine + 1, whose hop is `down` frames in and `up` out */
    engine_previews, /* pads a hop of one frame, and runs the next stage on that for now */
    engine_gathers,  /* has no hops of input: see engine_gather */
    engine_drains    /* waits; in a flush, runs routine + 1 in place of hops of silence */
} engine_mode;

/* Hop i reads `window` frames from frame i * hop_in, and writes hop_out from frame i * hop_out. */
typedef struct {
    engine_mode mode;
    int routine;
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
    int stage_count, scalar_bytes, planar;
    int64_t planes;
    int64_t skip;            /* outputs to drop at the start */
    int64_t up, down, extra; /* n frames give (n * up + extra) / down in all, once flushed */
    int64_t work_at, parameters_at, planes_at, plane_bytes, bytes;
    engine_stage stages[engine_most_stages];
} engine_layout;

#endif
