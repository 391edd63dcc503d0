#include "codegen/base/exact.h"

#include <math.h>

#include "codegen/base/number.h"

static const long double QUARTER_PI = 0.785398163397448309615660845819875721L;

/* An angle of `eighths` / n octants, at most one, and the symmetries that lead back from it. */
typedef struct {
    int64_t eighths;
    bool swap, negate_cosine, negate_sine;
} Reduced;

static inline Reduced reduce(int64_t k, int64_t n) {
    Reduced angle = {.eighths = 8 * modulo(k, n)};
    if ((angle.negate_sine = angle.eighths > 4 * n)) angle.eighths = 8 * n - angle.eighths;
    if ((angle.negate_cosine = angle.eighths > 2 * n)) angle.eighths = 4 * n - angle.eighths;
    if ((angle.swap = angle.eighths > n)) angle.eighths = 2 * n - angle.eighths;
    return angle;
}

static inline Wide restore(Reduced angle, Wide w) {
    const WideReal cosine = angle.swap ? w.im : w.re, sine = angle.swap ? w.re : w.im;
    return (Wide){angle.negate_cosine ? real_negation(cosine) : cosine,
                  angle.negate_sine ? sine : real_negation(sine)};
}

static Wide in_octant(int64_t eighths, int64_t n) {
    const long double angle = QUARTER_PI * (long double)eighths / (long double)n;
    return wide_of((Exact){cosl(angle), sinl(angle)});
}

Exact unit_root(int64_t k, int64_t n) {
    const Reduced angle = reduce(k, n);
    return exact_of(restore(angle, in_octant(angle.eighths, n)));
}

struct Roots {
    int64_t n;
    int shift;
    Wide *coarse, *fine; /* filled on first use: no cosine in the octant is zero */
};

Roots *roots_new(Arena *arena, int64_t n) {
    int shift = 0;
    while (n >> (2 * shift)) shift++;
    return NEW(arena, Roots, n, shift, NEW_ARRAY(arena, Wide, (n >> shift) + 1),
               NEW_ARRAY(arena, Wide, (int64_t)1 << shift));
}

int64_t roots_order(const Roots *roots) { return roots->n; }

Wide root_at(Roots *roots, int64_t k) {
    const Reduced angle = reduce(k, roots->n);
    const int64_t high = angle.eighths >> roots->shift,
                  low = angle.eighths - (high << roots->shift);
    Wide *coarse = &roots->coarse[high], *fine = &roots->fine[low];
    if (as_double(coarse->re) == 0) *coarse = in_octant(angle.eighths - low, roots->n);
    if (as_double(fine->re) == 0) *fine = in_octant(low, roots->n);
    return restore(angle, wide_product(*coarse, *fine));
}
