/* fftc run: applies a kernel to a file. The kernel does the work, as only it knows its shapes. */
#include "command/planning.h"
#include "files/files.h"
#include "verbs/verbs.h"

static const Option run_options[] = {
    {"json", OPTION_FLAG, NULL, "Report the plan and the output's shape as JSON."},
    {0},
};

static bool run(const Request *request) {
    if (json_meets_output(request))
        return fail_usage("--json and -o - both want standard output; name an output file");
    return request->kernel->run(request);
}

const Verb run_verb = {
    .name = "run",
    .summary = "Apply a kernel to audio, .npy, raw samples or numeric text.",
    .subject = "KERNEL",
    .groups = kernel_groups,
    .options = {file_options, run_options, planning_options, execution_options},
    .offers_run_options = true,
    .perform = run,
};
