/* The frequencies that a kernel evaluates. */
#ifndef FFTC_KERNELS_SPECTRAL_FREQUENCIES_H
#define FFTC_KERNELS_SPECTRAL_FREQUENCIES_H

#include "kernels/spectral/phase.h"
#include "kernels/spectral/spectral.h"

/* Over a rate; without a list, 0, 1, 2 and so on. */
typedef struct {
    int64_t count;
    const double *list;
    double rate;
} Frequencies;

void check_frequency(Arena *arena, double frequency, double rate);

/* Reads a spec's fields, whose defaults are the bins of a DFT of n points. */
Frequencies checked_frequencies(Arena *arena, const Spectral *kernel, int64_t n, const double *list,
                                size_t count, double rate);

void describe_frequencies(Arena *arena, Plan *description, const Frequencies *frequencies);

/* The phase that each frequency gains in a sample. */
const Phase *phases_of(Arena *arena, const Frequencies *frequencies);

#endif
