/* The verbs, and the kernels and options that each offers. */
#ifndef CLI_VERBS_VERBS_H
#define CLI_VERBS_VERBS_H

#include "command/command.h"

typedef struct {
    const char *name;
    const char *summary;
    const char *subject;         /* what help calls the second word; null if there is none */
    const Kernel *const *groups; /* the choices for that word; ends with null */
    const Option *options[MAX_OPTION_TABLES];
    bool offers_run_options;
    bool (*perform)(const Request *request);
} Verb;

extern const Verb *const verbs[];           /* ends with null */
extern const Kernel *const kernel_groups[]; /* ends with null; kernels/meson.build writes it */

/* The verb's kernels in order, then null. */
const Kernel *kernel_at(const Verb *verb, size_t index);

typedef struct {
    const Option *tables[2 * MAX_OPTION_TABLES + 2]; /* ends with null */
} OptionTables;

/* The tables that apply to a verb and a kernel, the kernel's first. `kernel` may be null. */
OptionTables option_tables(const Verb *verb, const Kernel *kernel);

/* Whether --json and -o - both ask for standard output. */
bool json_meets_output(const Request *request);

/* Prints help on a kernel under a verb, on a verb, or, with both null, on the command. */
void print_help(const Verb *verb, const Kernel *kernel);

#endif
