/* Streams: the running state of a filter, or of any other kernel that takes its input in blocks.
 *
 * A frame is one step in time: a sample, or a spectrum, of each channel. Samples have the plan's
 * type. Any split of the input into blocks gives the same output, to rounding. One plan serves many
 * streams, on any threads; each stream belongs to one thread at a time. Only fftc_stream_new
 * allocates, and a call that fails leaves the stream as it was.
 *
 * On x86-64 and AArch64 denormal numbers count as zero while a stream runs, so that a decaying
 * signal does not slow it. The caller's floating-point mode is restored before each call returns.
 */
#ifndef FFTC_STREAM_H
#define FFTC_STREAM_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_CHANNELS 65536
#define FFTC_MAX_BLOCK ((size_t)1 << 24) /* the block size that a plan is tuned for */

typedef struct fftc_stream fftc_stream;

typedef struct {
    size_t channels;
    bool planar; /* each channel is a row of its own; otherwise each frame has them in turn */
    bool complex_in, complex_out;
    size_t in_scalars, out_scalars; /* reals in one frame of one channel */
    size_t block;                   /* input frames in the calls that the plan was tuned for */
    uint64_t up, down;              /* output frames for input frames, in the long run */
    double delay;   /* output frames by which the signal is shifted, if its phase is linear */
    size_t latency; /* the most input frames by which an output comes later than its own time */
    size_t state_bytes;
} fftc_stream_info;

/* Facts about the plan's streams, valid as long as the plan; null for a block kernel. */
FFTC_API const fftc_stream_info *fftc_stream_describe(const fftc_plan *plan);

/* Starts a stream, with silence before it. It may outlive the plan. */
FFTC_API fftc_status fftc_stream_new(fftc_stream **stream, const fftc_plan *plan);

/* Null is allowed. */
FFTC_API void fftc_stream_free(fftc_stream *stream);

/* Takes all `frames` and writes fftc_stream_output_count(frames), which must fit in `capacity`;
 * `written`, unless null, gets that count. Planar channels start `frames` apart in `in` and
 * `capacity` apart in `out`. The arrays must not overlap, except that a kernel which gives each
 * frame back at once and at the same size can run with `in` equal to `out`. */
FFTC_API fftc_status fftc_stream_process(fftc_stream *stream, const void *in, size_t frames,
                                         void *out, size_t capacity, size_t *written);

/* Ends the input: writes the last fftc_stream_flush_count() frames, and resets the stream. */
FFTC_API fftc_status fftc_stream_flush(fftc_stream *stream, void *out, size_t capacity,
                                       size_t *written);

/* Forgets all input. Taps and a ratio that were set at run time stay. */
FFTC_API void fftc_stream_reset(fftc_stream *stream);

/* Exactly what the next call writes, if it is given this many frames. */
FFTC_API uint64_t fftc_stream_output_count(const fftc_stream *stream, uint64_t frames);

/* The fewest input frames for which the next call writes at least this many. */
FFTC_API uint64_t fftc_stream_input_count(const fftc_stream *stream, uint64_t frames);

/* Exactly what a flush would write now. */
FFTC_API uint64_t fftc_stream_flush_count(const fftc_stream *stream);

/* Exactly what a new stream writes in all for this many frames, once it has been flushed. */
FFTC_API uint64_t fftc_stream_total_count(const fftc_stream *stream, uint64_t frames);

/* No call with at most this many frames, and no flush, ever writes more. For sizing `out` once. */
FFTC_API uint64_t fftc_stream_output_bound(const fftc_stream *stream, uint64_t frames);

/* Replaces the taps of a plan that takes them at run time, from the next output on. They have the
 * plan's type; `count` is the plan's number of taps. */
FFTC_API fftc_status fftc_stream_set_taps(fftc_stream *stream, const void *taps, size_t count);

/* Sets output frames per input frame, from the next output on, for a plan whose ratio may vary. */
FFTC_API fftc_status fftc_stream_set_ratio(fftc_stream *stream, double ratio);

#ifdef __cplusplus
}
#endif

#endif
