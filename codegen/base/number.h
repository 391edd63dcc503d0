/* Integer arithmetic for index maps. */
#ifndef FFTC_CODEGEN_BASE_NUMBER_H
#define FFTC_CODEGEN_BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

static inline int64_t lesser(int64_t a, int64_t b) { return a < b ? a : b; }
static inline int64_t greater(int64_t a, int64_t b) { return a > b ? a : b; }
static inline int64_t ceiling_ratio(int64_t a, int64_t b) { return (a + b - 1) / b; }
static inline bool is_power_of_two(int64_t n) { return n > 0 && !(n & (n - 1)); }

/* a mod n, in [0, n). */
static inline int64_t modulo(int64_t a, int64_t n) {
    /* Dividing doubles is several times quicker, and nearly always leaves the remainder. */
    if ((a <= -n || a >= n) && a < INT64_MAX / 2 && a > INT64_MIN / 2)
        a -= (int64_t)((double)a / (double)n) * n;
    if (a <= -n || a >= n) a %= n;
    return a < 0 ? a + n : a;
}

int64_t gcd(int64_t a, int64_t b);
int64_t smallest_factor(int64_t n);
int64_t largest_factor(int64_t n);
bool is_prime(int64_t n);

/* These take a modulus under 2^31.5. */
int64_t power_modulo(int64_t base, int64_t exponent, int64_t n);
int64_t inverse_modulo(int64_t a, int64_t n);
int64_t primitive_root(int64_t prime);

#endif
