/* The subroutines of the _threads and _omp libraries. */
#include "legacy.h"

SUBROUTINE(init_threads, int *success) { *success = FFTW(init_threads)(); }

SUBROUTINE(plan_with_nthreads, const int *count) { FFTW(plan_with_nthreads)(*count); }

SUBROUTINE(planner_nthreads, int *count) { *count = FFTW(planner_nthreads)(); }

SUBROUTINE(cleanup_threads, void) { FFTW(cleanup_threads)(); }
