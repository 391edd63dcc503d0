/* Built with -O3 -ffast-math, for the best vectors that the CPU has. */
#include "spectra/spectra.h"

#ifdef __x86_64__
#define WIDEST __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define WIDEST
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses): T is a type */
#define PLAIN_LOOPS(T)                                                                             \
    WIDEST static void window_##T(void *restrict out, const void *samples, const void *window,     \
                                  size_t n, bool centre) {                                         \
        const T *x = samples, *w = window;                                                         \
        T sum = 0;                                                                                 \
        if (centre)                                                                                \
            for (size_t j = 0; j < n; j++) sum += x[j];                                            \
        const T mean = centre ? sum / (T)n : 0;                                                    \
        for (size_t j = 0; j < n; j++) ((T *)out)[j] = (x[j] - mean) * w[j];                       \
    }                                                                                              \
    WIDEST static void power_##T(void *restrict out, const void *bins, size_t count) {             \
        const T *z = bins;                                                                         \
        for (size_t k = 0; k < count; k++)                                                         \
            ((T *)out)[k] = z[2 * k] * z[2 * k] + z[2 * k + 1] * z[2 * k + 1];                     \
    }                                                                                              \
    WIDEST static void add_power_##T(void *restrict sums, const void *bins, size_t count) {        \
        const T *z = bins;                                                                         \
        for (size_t k = 0; k < count; k++)                                                         \
            ((T *)sums)[k] += z[2 * k] * z[2 * k] + z[2 * k + 1] * z[2 * k + 1];                   \
    }                                                                                              \
    const plain_loops plain_loops_##T = {window_##T, power_##T, add_power_##T};
/* NOLINTEND(bugprone-macro-parentheses) */

PLAIN_LOOPS(float)
PLAIN_LOOPS(double)
