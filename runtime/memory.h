/* Memory for tables and work areas. */
#ifndef FFTC_RUNTIME_MEMORY_H
#define FFTC_RUNTIME_MEMORY_H

#include <stddef.h>

enum { CACHE_LINE = 64, PAGE_BYTES = 4096 };

static inline size_t round_up(size_t value, size_t unit) {
    return (value + unit - 1) / unit * unit;
}

/* As fftc_alloc, and on huge pages where the block is large enough to gain from them. */
void *alloc_huge(size_t bytes);

#endif
