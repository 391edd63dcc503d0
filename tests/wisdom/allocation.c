/* Wisdom's calls survive the failure of any allocation. The linker sends the heap through here. */
#include <unistd.h>

#include "tests/wisdom/support.h"

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp,
 * readability-identifier-naming) */
void *__real_malloc(size_t bytes), *__real_calloc(size_t count, size_t bytes);
void *__wrap_malloc(size_t bytes), *__wrap_calloc(size_t count, size_t bytes);
void __real_free(void *block), __wrap_free(void *block);

static _Thread_local long until_failure, live_blocks;

static void *counted(void *block) {
    live_blocks += block != NULL;
    return block;
}

void *__wrap_malloc(size_t bytes) { return --until_failure ? counted(__real_malloc(bytes)) : NULL; }

void *__wrap_calloc(size_t count, size_t bytes) {
    return --until_failure ? counted(__real_calloc(count, bytes)) : NULL;
}

void __wrap_free(void *block) {
    live_blocks -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp,
 * readability-identifier-naming) */

Test(allocation, a_failed_load_or_save_changes_nothing_and_leaks_nothing, .init = folder_enter,
     .fini = folder_leave) {
    int failures = 0;
    for (fftc_status status = FFTC_ERROR_MEMORY; status; failures++) {
        const long before = live_blocks;
        until_failure = failures + 1;
        const fftc_status loaded = fftc_wisdom_load(FIXTURE);
        status = loaded ? loaded : fftc_wisdom_save("wisdom");
        const long held = live_blocks - before;
        until_failure = 0;
        fftc_wisdom_forget();
        const long leaked = live_blocks - before;
        cr_assert(!status || status == FFTC_ERROR_MEMORY, "%s", fftc_error_message());
        cr_assert_eq(held, loaded ? 0 : 3);
        cr_assert_eq(leaked, 0);
        cr_assert_eq(!access("wisdom", F_OK), !status);
    }
    cr_assert_gt(failures, 6);
}
