/* Allocations and system calls that fail on demand. Link with internals_dep and failing_dep, whose
 * linker options send the library's calls here. */
#ifndef TESTS_SUPPORT_FAILING_H
#define TESTS_SUPPORT_FAILING_H

#include <stdatomic.h>

#include "fftc/core.h"

/* Heap blocks and mappings that are held now. */
extern atomic_long live_allocations;

/* mprotect refuses a protection that has all of these bits; 0 refuses nothing. */
extern int refused_protection;

/* After `spared` more allocations the next one fails, or with `lasting` all of them do. */
void start_failing(long spared, bool lasting);

/* Returns how many allocations were tried since start_failing. */
long stop_failing(void);

/* Runs `scenario` with each `step`-th of its allocations failing in turn: that one alone, or with
 * `lasting` all from it on. Each run must give FFTC_ERROR_MEMORY or recover, and hold nothing
 * afterwards. The scenario frees what it makes. Returns how many allocations it has. */
long fail_each_allocation(fftc_status (*scenario)(const void *context), const void *context,
                          long step, bool lasting);

#endif
