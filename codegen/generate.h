/* NAME.c and NAME.h. */
#ifndef FFTC_CODEGEN_GENERATE_H
#define FFTC_CODEGEN_GENERATE_H

#include "codegen/problem.h"

void generate_files(const Problem *problem, const Plan *plan, const Program *program,
                    const fftc_generate_options *options, Text *source, Text *header);

/* The loops and passes of a program, and with `nodes` the IR of each. */
void dump_program(Text *text, const Program *program, bool nodes);

#endif
