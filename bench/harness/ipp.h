/* Starting Intel IPP, for every family that races it. */
#ifndef BENCH_IPP_H
#define BENCH_IPP_H

#include "harness/board.h"

/* Selects IPP's code for the instruction set of the run. Call it before any other IPP function. */
void start_ipp(const settings *with);

#endif
