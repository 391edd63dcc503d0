/* The family of power STFTs and Welch estimates. */
#ifndef BENCH_SPECTRA_H
#define BENCH_SPECTRA_H

#include "harness/board.h"

extern const family spectra_family;

/* The loops that a user writes around a library's real FFT, as fast as the compiler makes them. */
typedef struct {
    void (*window)(void *out, const void *samples, const void *window, size_t n, bool centre);
    void (*power)(void *out, const void *bins, size_t count);
    void (*add_power)(void *sums, const void *bins, size_t count);
} plain_loops;

extern const plain_loops plain_loops_float, plain_loops_double;

#endif
