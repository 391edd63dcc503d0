/* What the readers of the specs in fftc/spectral.h share. Each fails on a bad value. */
#ifndef FFTC_KERNELS_SPECTRAL_SPECS_H
#define FFTC_KERNELS_SPECTRAL_SPECS_H

#include "kernels/spectral/spectral.h"
#include "planner/planning.h"

Spectral checked_kernel(Arena *arena, const Family *family, fftc_type type, bool complex_samples);

/* A count from 1 to FFTC_MAX_SPECTRAL_LENGTH, or a positive number. Zero stands for `usual`. */
int64_t checked_count(Arena *arena, const char *what, size_t given, int64_t usual);
double checked_positive(Arena *arena, const char *what, double given, double usual);

Segments checked_welch_segments(Arena *arena, const fftc_segments *given);

#endif
