/* What the `run` functions of all kernels share. */
#ifndef CLI_VERBS_RUN_H
#define CLI_VERBS_RUN_H

#include "command.h"
#include "files/files.h"

/* False when the user asked for a picture or a JSON report and named no output. */
bool wants_values(const Request *request);

/* A title for a picture: `what` of the input file. */
const char *plot_title(const Request *request, const char *what);

/* Ends a run: prints the report if --json asks for one. `output` has the frames written. */
void report_run(const Request *request, const fftc_plan *plan, const Layout *output);

#endif
