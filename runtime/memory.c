#include "runtime/memory.h"

#include <stdlib.h>

#include "runtime/os/os.h"

void *fftc_alloc(size_t bytes) { return alloc_aligned(bytes, CACHE_LINE); }

void fftc_free(void *memory) { free(memory); }

void *alloc_huge(size_t bytes) {
    void *memory = alloc_aligned(bytes, bytes < HUGE_PAGE_BYTES ? CACHE_LINE : HUGE_PAGE_BYTES);
    if (memory) prefer_huge_pages(memory, bytes);
    return memory;
}
