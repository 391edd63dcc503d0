/* Python inside the scoreboard, so that SciPy takes its turns in the same rounds. */
#ifndef BENCH_AGAINST_SCIPY_EMBED_H
#define BENCH_AGAINST_SCIPY_EMBED_H

#include "harness/board.h"

/* Calls a function of peer.py with arguments in the notation of Py_BuildValue. By its answer,
 * checks the `out_bytes` that each contender so far writes, and enters SciPy. */
void enter_scipy(race *heat, const settings *with, size_t out_bytes, const char *function,
                 const char *format, ...);

#endif
