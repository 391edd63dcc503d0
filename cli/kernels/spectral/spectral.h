/* What the kernels of fftc/spectral.h share in the command. */
#ifndef CLI_KERNELS_SPECTRAL_SPECTRAL_H
#define CLI_KERNELS_SPECTRAL_SPECTRAL_H

#include "command/planning.h"
#include "command/running.h"
#include "command/streaming.h"
#include "plots/plots.h"

/* The samples that a kernel is planned for: from the command line, or from the input of `run`. */
typedef struct {
    size_t length; /* 0 for a stream */
    double rate;   /* 0 if unknown */
    Frames frames;
} Signal;

typedef bool SignalPlanner(const Request *request, const Signal *signal,
                           const fftc_options *options, fftc_plan **plan);

#define RATE_OPTION                                                                                \
    { "rate", OPTION_POSITIVE, "HZ", "The sampling rate. run takes it from the file if it can." }
#define SAMPLES_HELP                                                                               \
    "The number of samples. run takes it from the file, or cuts or pads the file to it."

extern const Option complex_option[], plot_spectrum_option[];

/* For gen, plan and bench. `sized` kernels take the signal's length from SIZE. */
bool plan_from_command(const Request *request, SignalPlanner *planner, bool sized,
                       const fftc_options *options, fftc_plan **plan);

/* For run. */
Signal signal_of(const Request *request, const Layout *input, size_t length);
bool plan_for_signal(const Request *request, SignalPlanner *planner, const Signal *signal,
                     fftc_plan **plan);

/* Reads --window and --beta. */
bool requested_window(const Request *request, fftc_window_kind usual, bool periodic,
                      fftc_window *window);

/* A Kernel's `prepare`, for a block or a stream. */
bool prepare_spectral(const Request *request, const fftc_plan *plan, Workload *workload);

/* A block kernel that has run along the first axis of the input. */
typedef struct {
    Signal signal;
    const fftc_plan *plan;
    Array output;
} Result;

typedef enum { GIVES_REALS, GIVES_COMPLEX, GIVES_SAMPLES } Gives;

/* Reads the input, cut or padded to SIZE if that is given, and runs the kernel on each channel. */
bool run_on_block(const Request *request, SignalPlanner *planner, Gives gives, Result *result);

/* Writes and draws a result whose rows are bins, and ends the run. `frequencies`, unless null,
 * places the rows in place of the view. */
bool present_spectrum(const Request *request, const Result *result, const SpectrumView *view,
                      const double *frequencies);

/* Opens the stream and runs the input through it to the output file, as frames by channels by
 * bins. With --plot, draws the first channel; frame m lies at sample first + m * hop. */
bool present_spectra(const Request *request, Reader *reader, const fftc_plan *plan,
                     const SpectrumView *view, double first, size_t hop);

#endif
