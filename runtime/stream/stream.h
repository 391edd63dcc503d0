/* A stream at run time. */
#ifndef FFTC_RUNTIME_STREAM_STREAM_H
#define FFTC_RUNTIME_STREAM_STREAM_H

#include "fftc/stream.h"
#include "runtime/kernel.h"
#include "runtime/stream/layout.h"

/* What lowering says about the routines of a streaming kernel. */
struct Streaming {
    engine_layout layout;
    fftc_stream_info info;
    bool allows_in_place;
    /* Taps given at run time: `tap_routine` turns them, as `in`, into the parameters, as `out`. */
    int64_t tap_count, tap_scalars;
    int tap_routine;
    double least_ratio, most_ratio; /* both 0 unless the ratio may vary */
};

/* The most input frames by which an output comes later than its own time. */
size_t stream_latency(const engine_layout *layout);

/* A stream of a kernel that must outlive it, or null if there is no memory. */
fftc_stream *stream_of_kernel(const Kernel *kernel);

#endif
