#include "kernels/spectral/phase.h"

#include <math.h>

enum { COARSE_BITS = 20 /* leaves an angle for which two terms of each series are exact */ };
static const long double TURN = 6.283185307179586476925286766559005768L;

Phase phase_sum(Phase a, Phase b) {
    const uint64_t low = a.low + b.low;
    return (Phase){a.high + b.high + (low < a.low), low};
}

static Phase negated(Phase a) { return phase_sum((Phase){~a.high, ~a.low}, (Phase){0, 1}); }

static Phase fraction_of(long double turns) {
    if (turns < 0) return negated(fraction_of(-turns));
    const long double scaled = fmodl(turns, 1) * 0x1p64L, whole = floorl(scaled);
    return (Phase){(uint64_t)whole, (uint64_t)((scaled - whole) * 0x1p64L)};
}

/* Divides a number that is held as the sum of two. */
static void divide(long double parts[2], long double divisor) {
    const long double quotient = parts[0] / divisor;
    parts[1] = (fmal(-quotient, divisor, parts[0]) + parts[1]) / divisor;
    parts[0] = quotient;
}

Phase phase_of(double frequency, double rate, int64_t divisor) {
    long double parts[2] = {frequency, 0};
    divide(parts, rate);
    if (divisor > 1) divide(parts, (long double)divisor);
    return phase_sum(fraction_of(parts[0]), fraction_of(parts[1]));
}

static uint64_t high_product(uint64_t a, uint64_t b) {
    const uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    const uint64_t carried = a1 * b0 + (a0 * b0 >> 32);
    return a1 * b1 + (carried >> 32) + ((a0 * b1 + (uint32_t)carried) >> 32);
}

Phase phase_times(Phase a, int64_t factor) {
    if (factor < 0) return negated(phase_times(a, -factor));
    const uint64_t k = (uint64_t)factor;
    return (Phase){a.high * k + high_product(a.low, k), a.low * k};
}

Roots *phase_roots(Lowering *low) { return roots_of(low, (int64_t)1 << COARSE_BITS); }

Exact rotation(Roots *roots, Phase phase) {
    const uint64_t rest = phase.high & UINT64_MAX >> COARSE_BITS;
    const long double angle = TURN * 0x1p-64L * (long double)(int64_t)rest, square = angle * angle;
    return exact_product(exact_of(root_at(roots, (int64_t)(phase.high >> (64 - COARSE_BITS)))),
                         (Exact){1 - square / 2, angle * (square / 6 - 1)});
}
