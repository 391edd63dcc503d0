/* The shape of the command: fftc VERB KERNEL [SIZE] [options].
 *
 * The command code of a family is kernels/FAMILY.c, or a folder if it needs several files; see
 * kernels/meson.build. It then has every verb, help, the man page and completion. */
#ifndef CLI_COMMAND_COMMAND_H
#define CLI_COMMAND_COMMAND_H

#include <fftc.h>

#include "base/options.h"
#include "base/support.h"

typedef struct Kernel Kernel;
typedef struct Workload Workload;

typedef struct {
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

/* Kernels come in groups: arrays that end with a null name. */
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

#endif
