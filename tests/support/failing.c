#include "tests/support/failing.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "fftc/wisdom.h"
#include "tests/support/system.h"

atomic_long live_allocations;
int refused_protection;

static atomic_long made;
static long first_failure = LONG_MAX, last_failure;

static bool fails(void) {
    const long number = made++;
    if (number < first_failure || number > last_failure) return false;
    errno = ENOMEM;
    return true;
}

static void *counted(void *memory) {
    live_allocations += memory != NULL;
    return memory;
}

#define WRAPPED(name) __typeof__(name) __real_##name, __wrap_##name
WRAPPED(malloc);
WRAPPED(calloc);
WRAPPED(realloc);
WRAPPED(posix_memalign);
WRAPPED(strdup);
WRAPPED(free);
WRAPPED(mmap64);
WRAPPED(munmap);
WRAPPED(mprotect);

void *__wrap_malloc(size_t bytes) { return fails() ? NULL : counted(__real_malloc(bytes)); }

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *memory, size_t bytes) {
    if (!memory) return __wrap_malloc(bytes);
    return fails() ? NULL : __real_realloc(memory, bytes);
}

int __wrap_posix_memalign(void **memory, size_t alignment, size_t bytes) {
    const int error = fails() ? ENOMEM : __real_posix_memalign(memory, alignment, bytes);
    live_allocations += !error;
    return error;
}

char *__wrap_strdup(const char *text) { return fails() ? NULL : counted(__real_strdup(text)); }

void __wrap_free(void *memory) {
    live_allocations -= memory != NULL;
    __real_free(memory);
}

void *__wrap_mmap64(void *at, size_t bytes, int protection, int flags, int file, off64_t offset) {
    void *pages = fails() ? MAP_FAILED : __real_mmap64(at, bytes, protection, flags, file, offset);
    live_allocations += pages != MAP_FAILED;
    return pages;
}

int __wrap_munmap(void *pages, size_t bytes) {
    live_allocations--;
    return __real_munmap(pages, bytes);
}

int __wrap_mprotect(void *pages, size_t bytes, int protection) {
    if (!refused_protection || (protection & refused_protection) != refused_protection)
        return __real_mprotect(pages, bytes, protection);
    errno = EACCES;
    return -1;
}

void start_failing(long spared, bool lasting) {
    made = 0;
    first_failure = spared, last_failure = lasting ? LONG_MAX : spared;
}

long stop_failing(void) {
    first_failure = LONG_MAX;
    return made;
}

long fail_each_allocation(fftc_status (*scenario)(const void *context), const void *context,
                          long step, bool lasting) {
    long refusals = 0;
    for (long spared = 0;; spared += step) {
        fftc_wisdom_forget();
        const long held = live_allocations;
        start_failing(spared, lasting);
        const fftc_status status = scenario(context);
        const long count = stop_failing();
        cr_assert(!status || (status == FFTC_ERROR_MEMORY && count > spared),
                  "allocation %ld gives status %d: %s", spared, status, fftc_error_message());
        if (status) assert_mentions(fftc_error_message(), "memory");
        refusals += status != FFTC_OK;
        fftc_wisdom_forget();
        cr_assert_eq(live_allocations, held, "allocation %ld leaks", spared);
        if (count > spared) continue;
        cr_assert_gt(refusals, 0);
        return count;
    }
}
