/* What every streaming kernel's `run` and `bench` share. */
#ifndef CLI_COMMAND_STREAMING_H
#define CLI_COMMAND_STREAMING_H

#include "command/workload.h"
#include "files/files.h"

extern const Option stream_options[]; /* --channels, --planar, --complex and --block */

typedef struct {
    size_t channels, block;
    bool planar, is_complex;
} Frames;

/* From the command line; or, for `run`, from the input's layout. */
Frames requested_frames(const Request *request, const Layout *input);

/* The input of `run`, or null. */
Reader *open_input(const Request *request);

/* A stream that is freed when the command ends, or null. */
fftc_stream *open_stream(const fftc_plan *plan);

/* Takes the interleaved frames that a stream has written. */
typedef bool FrameSink(void *context, const void *data, size_t frames);

/* Runs all that is left of the input through the stream and flushes it, in constant memory. A
 * real input is widened if the stream takes complex samples. */
bool pump_stream(Reader *reader, const fftc_plan *plan, fftc_stream *stream, FrameSink *sink,
                 void *context);

/* Pumps into a file, and ends the run. `output` gives the shape of a frame and the rate; its
 * length is filled in. */
bool stream_to_file(const Request *request, Reader *reader, const fftc_plan *plan,
                    fftc_stream *stream, Layout output);

/* The same, with frames shaped as the input's. A `rate` of 0 is unknown. */
bool filter_recording(const Request *request, Reader *reader, const fftc_plan *plan,
                      fftc_stream *stream, double rate);

/* Sets up blocks of random input, with the stream as `state`. Nothing has been processed yet. */
bool prepare_stream_workload(const fftc_plan *plan, Workload *workload);

#endif
