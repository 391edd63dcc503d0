/* The library's own threads. They start on first use and sleep when idle. */
#ifndef FFTC_RUNTIME_POOL_H
#define FFTC_RUNTIME_POOL_H

#include "fftc/core.h"

enum { MAX_THREADS = 256 };

/* The caller works too, and does it all if the pool is taken or no thread can be started. */
fftc_parallel_for pool_parallel_for;

#endif
