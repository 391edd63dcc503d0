/* Any plan on seeded input, with all that its code touches against guard pages. */
#ifndef TESTS_FAULTS_WATCHED_H
#define TESTS_FAULTS_WATCHED_H

#include "tests/support/guard.h"
#include "tests/support/streams.h"

/* All the output, as frames of one scalar. Plans of one spec get the same input from the same
 * `random`, and streams the same blocks, taps and ratios. A block kernel's arrays must be packed.
 */
Signal watched_output(const fftc_plan *plan, Random random, GuardSide side);

#endif
