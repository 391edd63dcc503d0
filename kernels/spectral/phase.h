/* Angles as 128-bit fractions of a turn. Their products with integers are exact and wrap by
 * themselves, so the millionth point of a chirp is as accurate as the first. */
#ifndef FFTC_KERNELS_SPECTRAL_PHASE_H
#define FFTC_KERNELS_SPECTRAL_PHASE_H

#include "codegen/lower/lowering.h"

typedef struct {
    uint64_t high, low;
} Phase;

/* frequency / rate / divisor turns. */
Phase phase_of(double frequency, double rate, int64_t divisor);

Phase phase_sum(Phase a, Phase b);
Phase phase_times(Phase a, int64_t factor);

/* What `rotation` needs. */
Roots *phase_roots(Lowering *low);

/* exp(-2 pi i phase) */
Exact rotation(Roots *roots, Phase phase);

#endif
