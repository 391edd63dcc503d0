#include "runtime/memory.h"

#include <stdlib.h>
#include <sys/mman.h>

#include "fftc/core.h"

enum { HUGE_PAGE = 2 << 20 };

static void *alloc_aligned(size_t bytes, size_t alignment) {
    void *memory = NULL;
    return posix_memalign(&memory, alignment, bytes ? bytes : 1) ? NULL : memory;
}

void *fftc_alloc(size_t bytes) { return alloc_aligned(bytes, CACHE_LINE); }

void fftc_free(void *memory) { free(memory); }

void prefer_huge_pages(void *memory, size_t bytes) {
    const size_t skipped = -(uintptr_t)memory % HUGE_PAGE;
    if (bytes < skipped + HUGE_PAGE) return;
#ifdef MADV_HUGEPAGE
    (void)madvise((char *)memory + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE,
                  MADV_HUGEPAGE); /* advice only */
#endif
}

void *alloc_huge(size_t bytes) {
    void *memory = alloc_aligned(bytes, bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE);
    if (memory) prefer_huge_pages(memory, bytes);
    return memory;
}
