/* What the `run` functions of all kernels share. */
#ifndef CLI_COMMAND_RUNNING_H
#define CLI_COMMAND_RUNNING_H

#include "command/command.h"
#include "files/files.h"

/* False when the user asked for a picture or a JSON report and named no output. */
bool wants_values(const Request *request);

/* A title for a picture: `what` of the input file. */
const char *plot_title(const Request *request, const char *what);

/* Ends a run: prints the report if --json asks for one. `output` has the frames written. */
void report_run(const Request *request, const fftc_plan *plan, const Layout *output);

/* Writes the output if it is wanted, and ends the run. */
bool finish_run(const Request *request, const fftc_plan *plan, const Array *output);

#endif
