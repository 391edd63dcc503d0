/* What this CPU can do. */
#ifndef FFTC_RUNTIME_OS_CPU_H
#define FFTC_RUNTIME_OS_CPU_H

#include "fftc/core.h"

bool cpu_has_avx2(void);   /* with FMA */
bool cpu_has_avx512(void); /* F, VL and DQ */
bool cpu_has_neon(void);

/* Bytes of data cache that one core has at level 1 or 2; a usual size where that is unknown. */
size_t cache_bytes(int level);

/* Seconds on a monotonic clock. */
double clock_seconds(void);

#endif
