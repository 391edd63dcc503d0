/* What the filter kernels share. */
#ifndef CLI_KERNELS_FILTER_H
#define CLI_KERNELS_FILTER_H

#include "streaming.h"

/* Opens the input of `run` as a recording. */
Reader *open_recording(const Request *request);

/* Streams it to the output file, whose rate is `rate`, or unknown if that is 0. */
bool filter_recording(const Request *request, Reader *reader, const fftc_plan *plan,
                      fftc_stream *stream, double rate);

#endif
