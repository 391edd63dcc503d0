/* Wisdom's calls survive the failure of any allocation. */
#include <unistd.h>

#include "tests/planner/wisdom/support.h"
#include "tests/support/failing.h"

Test(allocation, a_failed_load_or_save_changes_nothing_and_leaks_nothing, .init = folder_enter,
     .fini = folder_leave) {
    int failures = 0;
    for (fftc_status status = FFTC_ERROR_MEMORY; status; failures++) {
        const long before = live_allocations;
        start_failing(failures, false);
        const fftc_status loaded = fftc_wisdom_load(FIXTURE);
        status = loaded ? loaded : fftc_wisdom_save("wisdom");
        const long held = live_allocations - before;
        stop_failing();
        fftc_wisdom_forget();
        const long leaked = live_allocations - before;
        cr_assert(!status || status == FFTC_ERROR_MEMORY, "%s", fftc_error_message());
        cr_assert_eq(held, loaded ? 0 : 3);
        cr_assert_eq(leaked, 0);
        cr_assert_eq(!access("wisdom", F_OK), !status);
    }
    cr_assert_gt(failures, 6);
}
