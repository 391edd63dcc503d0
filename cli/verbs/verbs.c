#include "verbs/verbs.h"

extern const Verb gen_verb, plan_verb, bench_verb, run_verb, design_verb, manual_verb,
    completion_verb;

/* In the order that help lists them. */
const Verb *const verbs[] = {
    &gen_verb,    &plan_verb,   &bench_verb,      &run_verb,
    &design_verb, &manual_verb, &completion_verb, NULL,
};

const Kernel *kernel_at(const Verb *verb, size_t index) {
    for (const Kernel *const *group = verb->groups; group && *group; group++)
        for (const Kernel *kernel = *group; kernel->name; kernel++)
            if (index-- == 0) return kernel;
    return NULL;
}

OptionTables option_tables(const Verb *verb, const Kernel *kernel) {
    OptionTables found = {0};
    size_t count = 0;
    for (size_t i = 0; kernel && i < MAX_OPTION_TABLES && kernel->options[i]; i++)
        found.tables[count++] = kernel->options[i];
    if (kernel && kernel->run_options && verb->offers_run_options)
        found.tables[count++] = kernel->run_options;
    for (size_t i = 0; i < MAX_OPTION_TABLES && verb->options[i]; i++)
        found.tables[count++] = verb->options[i];
    return found;
}

bool json_meets_output(const Request *request) {
    return option_given(request->arguments, "json") &&
           is_one_of(option_text(request->arguments, "output", ""), "-");
}
