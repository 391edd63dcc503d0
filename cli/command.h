/* The shape of the command: fftc VERB KERNEL [SIZE] [options].
 *
 * A family of kernels is one file in kernels/ and one line in tables.c; kernels/transform.c is the
 * model. It then has every verb, help, the man page and completion. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <fftc.h>

#include "options.h"
#include "support.h"

typedef struct Kernel Kernel;
typedef struct Verb Verb;
typedef struct Workload Workload;

typedef struct {
    const Verb *verb;
    const Kernel *kernel;
    const char *size; /* as typed, or null */
    const Arguments *arguments;
} Request;

/* A list of examples ends with a null command. */
typedef struct {
    const char *command; /* after "fftc "; help picks examples by the verb that starts it */
    const char *purpose;
} Example;

enum { MAX_OPTION_TABLES = 4 };

/* A family is an array of kernels that ends with a null name. */
struct Kernel {
    const char *name;
    const char *summary;
    const char *size_help; /* what SIZE means; null if the kernel takes none */
    /* These state the problem, and `gen` repeats them in the command that regenerates its files. */
    const Option *options[MAX_OPTION_TABLES];
    const Option *run_options; /* offered by `run` alone */
    const Example *examples;
    int variant; /* tells apart the kernels that share functions */

    /* For gen, plan and bench: plans from the command line alone. Ends in `planned`. */
    bool (*plan)(const Request *request, const fftc_options *options, fftc_plan **plan);
    /* For bench: says how to execute the plan, and measures its error. See workload.h. */
    bool (*prepare)(const Request *request, const fftc_plan *plan, Workload *workload);
    /* For run: reads, plans, computes and writes. See planning.h and files/files.h. */
    bool (*run)(const Request *request);
};

struct Verb {
    const char *name;
    const char *summary;
    const char *subject;           /* what help calls the second word; null if there is none */
    const Kernel *const *families; /* the choices for that word; ends with null */
    const Option *options[MAX_OPTION_TABLES];
    bool offers_run_options;
    bool (*perform)(const Request *request);
};

extern const Verb *const verbs[];             /* ends with null */
extern const Kernel *const kernel_families[]; /* ends with null */

/* The verb's kernels in order, then null. */
const Kernel *kernel_at(const Verb *verb, size_t index);

typedef struct {
    const Option *tables[2 * MAX_OPTION_TABLES + 2]; /* ends with null */
} OptionTables;

/* The tables that apply to a verb and a kernel, the kernel's first. `kernel` may be null. */
OptionTables option_tables(const Verb *verb, const Kernel *kernel);

/* Prints help on a kernel under a verb, on a verb, or, with both null, on the command. */
void print_help(const Verb *verb, const Kernel *kernel);

#endif
