/* What one core of this machine can do at most, measured in the same process as the races. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include "harness/board.h"

/* The instruction set that `isa` stands for here. */
fftc_isa machine_isa(fftc_isa isa);

/* Floating-point operations a second, with a fused multiply-add counted as two. */
double machine_fma_peak(fftc_isa isa, fftc_type type);

/* Sets the race's limit: the FMA peak or, for data beyond L2, a copy of it if that is slower. */
void machine_limit(race *heat, fftc_isa isa);

#endif
