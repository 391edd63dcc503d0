#ifndef TESTS_COMPAT_MPI_CHECK_H
#define TESTS_COMPAT_MPI_CHECK_H

#include "trial.h"

/* Runs the problem on `with`. Each rank's output must be its part of what the serial planner of
 * `fftw` gives for the whole array, and nothing past the allocation may change. */
void check_trial(const library *with, const library *fftw, const trial *problem);

#endif
