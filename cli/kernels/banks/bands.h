/* What the filter banks share: files of frames, whose last axis is the bands. */
#ifndef CLI_KERNELS_BANKS_BANDS_H
#define CLI_KERNELS_BANKS_BANDS_H

#include "command/streaming.h"

extern const Option direction_options[]; /* --synthesis and --aligned */

/* Reads the real taps that an option names. Without the option, leaves both results as they are. */
bool requested_taps(const Request *request, const char *name, const double **taps, size_t *count);

/* Sets up `bench`, counting the samples of the signal whichever way they go. Runs the first block,
 * which writes `*written` frames. */
bool prepare_bank_workload(const fftc_plan *plan, Workload *workload, size_t *written);

/* Opens the input of `run`. */
Reader *open_bank_input(const Request *request);

/* The signals in that input, where a frame of one has this many `bands`. */
bool count_signals(const Request *request, const Reader *reader, size_t bands, size_t *signals);

/* Streams the input through the bank, which adds the axis of bands or takes it away. */
bool run_bank_plan(const Request *request, Reader *reader, const fftc_plan *plan);

#endif
