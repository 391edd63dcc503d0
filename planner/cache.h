/* The plans compiled last in this process, so that a repeated one shares their code and tables. */
#ifndef FFTC_PLANNER_CACHE_H
#define FFTC_PLANNER_CACHE_H

#include "runtime/plan.h"

enum { CACHE_MOST_BYTES = 64 << 20 };

/* A new reference, or null. */
Compiled *cache_find(const char *key);

/* Takes a reference of its own. `bytes` counts all but the code. Does nothing if the plan is too
 * large or memory is short. */
void cache_add(const char *key, Compiled *compiled, size_t bytes);

void cache_clear(void);

#endif
