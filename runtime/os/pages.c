#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "runtime/os/os.h"

void *alloc_aligned(size_t bytes, size_t alignment) {
    void *memory = NULL;
    return posix_memalign(&memory, alignment, bytes ? bytes : 1) ? NULL : memory;
}

void prefer_huge_pages(void *memory, size_t bytes) {
    const size_t skipped = -(uintptr_t)memory % HUGE_PAGE_BYTES;
    if (bytes < skipped + HUGE_PAGE_BYTES) return;
#ifdef MADV_HUGEPAGE
    (void)madvise((char *)memory + skipped, (bytes - skipped) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES,
                  MADV_HUGEPAGE); /* advice only */
#endif
}

size_t page_bytes(void) { return (size_t)sysconf(_SC_PAGESIZE); }

void *map_pages(size_t bytes, bool populate) {
    void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | (populate ? MAP_POPULATE : 0), -1, 0);
    return pages == MAP_FAILED ? NULL : pages;
}

void unmap_pages(void *pages, size_t bytes) { munmap(pages, bytes); }

bool make_executable(void *pages, size_t bytes) {
    __builtin___clear_cache(pages, (char *)pages + bytes);
    return !mprotect(pages, bytes, PROT_READ | PROT_EXEC);
}

bool refuses_code(bool writable) {
    void *page = map_pages(1, false);
    if (!page) return false; /* memory is short, which loading will report */
    const bool refused = mprotect(page, 1, PROT_READ | PROT_EXEC | (writable ? PROT_WRITE : 0));
    unmap_pages(page, 1);
    return refused;
}
