/* What this CPU can do. */
#ifndef FFTC_RUNTIME_CPU_H
#define FFTC_RUNTIME_CPU_H

#include "fftc/core.h"

/* The best instruction set that runs here, or the one that $FFTC_ISA names if that runs too. */
fftc_isa native_isa(void);

/* Bytes of data cache that one core has at level 1 or 2; a usual size where that is unknown. */
size_t cache_bytes(int level);

/* Seconds on a monotonic clock. */
double clock_seconds(void);

#endif
