/* Lowering of streaming kernels. A family sets Problem.streams, and its `lower` goes:
 *
 *     stream_begin(low, &(StreamShape){...});
 *     stream_stage(low, (Stage){.hop_in = hop, .hop_out = 1, .window = n, ...});
 *     for (Loop i = driven_loop(); loop_next(low, &i);)
 *         ... read BUFFER_IN from frame i * hop_in, write BUFFER_OUT from frame i * hop_out ...
 *     stream_end(low);
 *
 * Stages may be chained: each one's BUFFER_OUT is the next one's BUFFER_IN. A routine may be run on
 * any number of hops, counted from 0 each time. Its `write_interface` is write_stream_interface.
 */
#ifndef FFTC_CODEGEN_STREAM_STREAM_H
#define FFTC_CODEGEN_STREAM_STREAM_H

#include "codegen/problem.h"
#include "runtime/stream/stream.h"

/* How the caller's frames lie. */
typedef struct {
    int64_t count;
    bool planar;
    int64_t block; /* input frames in a usual call */
} Channels;

/* Checks a spec's fields, and fills in the defaults of 1 channel and 4096 frames. */
Channels checked_channels(Arena *arena, size_t count, bool planar, size_t block);
void describe_channels(Arena *arena, Plan *description, Channels channels);

typedef struct {
    Channels channels;
    /* The routines take frames with all the interleaved channels. Otherwise they see one channel,
     * with a state of its own, and the runtime takes the channels apart. */
    bool together;
    bool complex_in, complex_out;
    int64_t up, down, extra; /* n > 0 frames give (n * up + extra) / down in all, once flushed */
    int64_t skip;            /* outputs to drop at the start, which are not among those */
    double delay;
    double variation; /* the ratio may be set this much higher or lower; the last stage gathers */
} StreamShape;

/* See runtime/stream/layout.h. `window` is at least hop_in, and for engine_pads at least lead +
 * hop_in. */
typedef struct {
    engine_mode mode;
    int64_t in_scalars, out_scalars; /* in a frame */
    int64_t hop_in, hop_out, window, lead;
    int64_t up, down;      /* 0 for those of the hop */
    int64_t unsettled;     /* engine_pads: how much less `slack` is than down - 1 */
    int64_t state_scalars; /* of BUFFER_STATE: zero at first, and kept from hop to hop */
} Stage;

void stream_begin(Lowering *low, const StreamShape *shape);

/* Adds a stage and starts its routine. For engine_steps, call end_routine after that one and lower
 * the second, which has the same `lead` and a window shorter by hop_in - down. */
void stream_stage(Lowering *low, Stage stage);

/* Starts the routine that turns taps, in BUFFER_IN, into what the stages then find in
 * BUFFER_PARAMETERS, which it writes as BUFFER_OUT. */
void stream_taps(Lowering *low, int64_t count, bool is_complex, int64_t parameter_scalars);

void stream_end(Lowering *low);

/* The packed real or complex elements of a stage's buffer, from scalar `hop_scalars * hop`. */
Array stage_array(Buffer buffer, bool real, const Index *hop, int64_t hop_scalars);

/* A strong digest of baked numbers, for a problem's description. */
const char *digest_of(Arena *arena, const void *bytes, size_t count);

void write_stream_interface(const Unit *unit, const Problem *problem, Text *source, Text *header);

#endif
