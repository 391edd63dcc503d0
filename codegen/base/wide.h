/* Complex numbers with at least 11 bits more than a double, in arithmetic that the hardware does.
 * Tables are computed in these. x87's long double is one. Elsewhere a long double is software, or
 * only a double, so each part is the unrounded sum of two doubles (Dekker's double-double). */
#ifndef FFTC_CODEGEN_BASE_WIDE_H
#define FFTC_CODEGEN_BASE_WIDE_H

#include <float.h>
#include <math.h>

#if LDBL_MANT_DIG == 64

typedef long double WideReal;

static inline WideReal widened(long double x) { return x; }
static inline WideReal of_double(double x) { return x; }
static inline long double as_long_double(WideReal x) { return x; }
static inline double as_double(WideReal x) { return (double)x; }
static inline float as_float(WideReal x) { return (float)x; }
static inline WideReal real_negation(WideReal x) { return -x; }
static inline WideReal real_sum(WideReal a, WideReal b) { return a + b; }
static inline WideReal real_product(WideReal a, WideReal b) { return a * b; }
static inline WideReal real_quotient(WideReal a, double b) { return a / b; }

#else

/* `rest` is not kept under half an ulp of `lead`. Its own rounding stays negligible all the same
 * beside the numbers that were added, which is the accuracy that a DFT has anyway. */
typedef struct {
    double lead, rest;
} WideReal;

static inline WideReal widened(long double x) {
    return (WideReal){(double)x, (double)(x - (double)x)};
}
static inline WideReal of_double(double x) { return (WideReal){x, 0}; }
static inline long double as_long_double(WideReal x) { return (long double)x.lead + x.rest; }
static inline double as_double(WideReal x) { return x.lead + x.rest; }
static inline float as_float(WideReal x) { return (float)as_double(x); }
static inline WideReal real_negation(WideReal x) { return (WideReal){-x.lead, -x.rest}; }

static inline WideReal real_sum(WideReal a, WideReal b) {
    const double lead = a.lead + b.lead, of_b = lead - a.lead;
    return (WideReal){lead, (a.lead - (lead - of_b)) + (b.lead - of_b) + (a.rest + b.rest)};
}

static inline WideReal real_product(WideReal a, WideReal b) {
    const double lead = a.lead * b.lead;
    return (WideReal){lead, fma(a.lead, b.rest, fma(a.rest, b.lead, fma(a.lead, b.lead, -lead)))};
}

static inline WideReal real_quotient(WideReal a, double b) {
    const double lead = a.lead / b;
    return (WideReal){lead, (fma(-lead, b, a.lead) + a.rest) / b};
}

#endif

typedef struct {
    WideReal re, im;
} Wide;

static inline WideReal real_difference(WideReal a, WideReal b) {
    return real_sum(a, real_negation(b));
}

static inline Wide wide_sum(Wide a, Wide b) {
    return (Wide){real_sum(a.re, b.re), real_sum(a.im, b.im)};
}

static inline Wide wide_difference(Wide a, Wide b) {
    return (Wide){real_difference(a.re, b.re), real_difference(a.im, b.im)};
}

static inline Wide wide_product(Wide a, Wide b) {
    return (Wide){real_difference(real_product(a.re, b.re), real_product(a.im, b.im)),
                  real_sum(real_product(a.re, b.im), real_product(a.im, b.re))};
}

static inline Wide wide_scaled(Wide a, WideReal by) {
    return (Wide){real_product(a.re, by), real_product(a.im, by)};
}

static inline Wide wide_quotient(Wide a, double by) {
    return (Wide){real_quotient(a.re, by), real_quotient(a.im, by)};
}

static inline Wide wide_conjugate(Wide a) { return (Wide){a.re, real_negation(a.im)}; }

/* -i times the number. */
static inline Wide wide_turned(Wide a) { return (Wide){a.im, real_negation(a.re)}; }

#endif
