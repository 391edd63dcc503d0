/* Trials of the real-to-real kinds. */
#ifndef TESTS_KERNELS_TRANSFORM_REAL_TRIAL_H
#define TESTS_KERNELS_TRANSFORM_REAL_TRIAL_H

#include "tests/support/trial.h"

/* As trial_prepare. The reference is FFTW's long-double build under SciPy's scalings. */
Trial real_trial_prepare(const fftc_transform_spec *spec, uint64_t seed);

#endif
