/* The numbers that go into constants and short tables, in extended precision. */
#ifndef FFTC_CODEGEN_BASE_EXACT_H
#define FFTC_CODEGEN_BASE_EXACT_H

#include "codegen/base/arena.h"
#include "codegen/base/wide.h"

typedef struct {
    long double re, im;
} Exact;

static inline Exact exact_product(Exact a, Exact b) {
    return (Exact){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline Exact exact_conjugate(Exact a) { return (Exact){a.re, -a.im}; }

static inline Wide wide_of(Exact a) { return (Wide){widened(a.re), widened(a.im)}; }
static inline Exact exact_of(Wide a) { return (Exact){as_long_double(a.re), as_long_double(a.im)}; }

/* exp(-2 pi i k/n) for any k. The angle is reduced to an octant in integers. */
Exact unit_root(int64_t k, int64_t n);

/* The same values many times faster, as products from two tables of sqrt(n) entries. */
typedef struct Roots Roots;
Roots *roots_new(Arena *arena, int64_t n);
Wide root_at(Roots *roots, int64_t k);
int64_t roots_order(const Roots *roots);

#endif
