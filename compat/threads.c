/* All of the _threads and _omp libraries. The threads themselves are fftc's, in the main library.
 */
#include "plan.h"

int FFTW(init_threads)(void) { return 1; }

void FFTW(cleanup_threads)(void) { FFTW(cleanup)(); }

void FFTW(plan_with_nthreads)(int count) {
    FFTW(fftc_thread_settings)()->count = count > 1 ? count : 1;
}

int FFTW(planner_nthreads)(void) { return FFTW(fftc_thread_settings)()->count; }

/* fftc's planner always is. */
void FFTW(make_planner_thread_safe)(void) {}

void FFTW(threads_set_callback)(parallel_loop *loop, void *context) {
    thread_settings *threads = FFTW(fftc_thread_settings)();
    threads->context = context;
    threads->loop = loop;
}
