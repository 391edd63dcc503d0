/* Every kernel and verb, in the order that help lists them. */
#include "command.h"

extern const Kernel transform_kernels[], fir_kernels[], resample_kernels[];
extern const Kernel iir_kernels[], channelizer_kernels[], bank_kernels[];
extern const Kernel tone_kernels[], segment_kernels[];

const Kernel *const kernel_families[] = {
    transform_kernels, fir_kernels,  resample_kernels, iir_kernels, channelizer_kernels,
    bank_kernels,      tone_kernels, segment_kernels,  NULL,
};

extern const Verb gen_verb, plan_verb, bench_verb, run_verb, design_verb, manual_verb,
    completion_verb;

const Verb *const verbs[] = {
    &gen_verb,    &plan_verb,   &bench_verb,      &run_verb,
    &design_verb, &manual_verb, &completion_verb, NULL,
};

const Kernel *kernel_at(const Verb *verb, size_t index) {
    for (const Kernel *const *family = verb->families; family && *family; family++)
        for (const Kernel *kernel = *family; kernel->name; kernel++)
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
