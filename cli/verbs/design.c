/* fftc design: from a specification to coefficients. The designs themselves are in designs/. */
#include "verbs/verbs.h"

static const Option report_options[] = {
    {"json", OPTION_FLAG, NULL, "Report as JSON, with any coefficients."},
    {0},
};

static bool design(const Request *request) {
    if (json_meets_output(request))
        return fail_usage("--json holds the coefficients already; leave out -o, or name a file");
    return request->kernel->run(request);
}

extern const Kernel shape_designs[], fir_designs[], derived_designs[], sampling_designs[];

static const Kernel *const design_groups[] = {shape_designs, fir_designs, derived_designs,
                                              sampling_designs, NULL};

const Verb design_verb = {
    .name = "design",
    .summary = "Design a filter, verify it, and write coefficients that gen, run and bench read.",
    .subject = "FILTER",
    .groups = design_groups,
    .options = {report_options},
    .perform = design,
};
