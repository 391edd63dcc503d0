/* Seeded random numbers, the same on every machine. `Random random = {seed};` is ready. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <math.h>

#include "fftc/core.h"

typedef struct {
    uint64_t state;
} Random;

/* SplitMix64. */
static inline uint64_t random_bits(Random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

static inline size_t random_below(Random *random, size_t limit) {
    return random_bits(random) % limit;
}

static inline bool one_in(Random *random, size_t count) { return !random_below(random, count); }

/* In [-0.5, 0.5], and exact in `type`. */
static inline double random_value(Random *random, fftc_type type) {
    const double value = (double)(int64_t)random_bits(random) * 0x1p-64;
    return type == FFTC_F32 ? (float)value : value;
}

/* From `least` to `most`, with each octave as likely as any other. */
static inline size_t random_length(Random *random, size_t least, size_t most) {
    const double octaves = log2((double)most / (double)least);
    return (size_t)((double)least * exp2(octaves * (random_value(random, FFTC_F64) + 0.5)) + 0.5);
}

#endif
