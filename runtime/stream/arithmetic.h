/* Counting frames without overflow. */
#ifndef FFTC_RUNTIME_STREAM_ARITHMETIC_H
#define FFTC_RUNTIME_STREAM_ARITHMETIC_H

#include <stdint.h>

static inline int64_t engine_lesser(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t engine_positive(int64_t a) { return a > 0 ? a : 0; }

/* For a >= 0. Some processors take longer over a 64-bit division than over a short hop. */
static inline int64_t engine_divide(int64_t a, int64_t b) {
    return b == 1 ? a : (a | b) >> 32 ? a / b : (int64_t)((uint32_t)a / (uint32_t)b);
}

/* (a * b + c) / d for a, b >= 0, kept within 0 and 2^62 although the product may overflow. */
static inline int64_t engine_scale(int64_t a, int64_t b, int64_t c, int64_t d) {
    const int64_t most = (int64_t)1 << 62;
    const double size = (double)a * (double)b;
    if (size < 4e18) return engine_divide(engine_positive(a * b + c), d);
    if (size / (double)d > 4e18) return most;
    int64_t quotient = 0, rest = 0;
    for (int bit = 62; bit >= 0; bit--) {
        rest = 2 * rest + (a >> bit & 1) * b;
        quotient = 2 * quotient + rest / d;
        rest %= d;
    }
    rest += c;
    return engine_positive(quotient + (rest < 0 ? rest - d + 1 : rest) / d);
}

#endif
