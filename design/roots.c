/* Roots of real polynomials, by Laguerre's method. Each real root or conjugate pair is divided out
 * as it is found, so that the factors multiply back to the polynomial even where a repeated root
 * cannot be located well. */
#include <float.h>

#include "design/iir.h"
#include "design/response.h"

enum { MAX_STEPS = 400, CHECK_POINTS = 512 };

typedef struct {
    long double complex value, slope, half_bend;
    bool is_root; /* the value is within its own round-off */
} evaluation;

static evaluation evaluate(const long double *c, size_t degree, long double complex x) {
    evaluation at = {0};
    const long double radius = cabsl(x);
    long double bound = 0;
    for (size_t i = 0; i <= degree; i++) {
        at.half_bend = at.half_bend * x + at.slope;
        at.slope = at.slope * x + at.value;
        at.value = at.value * x + c[i];
        bound = bound * radius + fabsl(creall(at.value)) + fabsl(cimagl(at.value));
    }
    at.is_root = cabsl(at.value) <= 4 * LDBL_EPSILON * bound;
    return at;
}

/* Starts inside all the roots, as dividing by a small one is stable. */
static long double complex small_root(const long double *c, size_t degree) {
    const long double n = degree;
    long double radius = INFINITY;
    for (size_t k = 1; k <= degree; k++)
        if (c[degree - k] != 0)
            radius = fminl(radius, powl(fabsl(c[degree] / c[degree - k]), 1.0L / k));
    /* The direction turns from one root to the next, which keeps those left spread out. */
    long double complex x = radius / 2 * unit_phasor(2.4 * (double)degree);
    evaluation at = evaluate(c, degree, x);
    for (int step = 0; step < MAX_STEPS && !at.is_root; step++) {
        const long double complex g = at.slope / at.value, h = g * g - 2 * at.half_bend / at.value;
        const long double complex radical = csqrtl((n - 1) * (n * h - g * g));
        long double complex move =
            n / (cabsl(g + radical) > cabsl(g - radical) ? g + radical : g - radical);
        if (!(cabsl(move) < cabsl(x) + radius)) move = (cabsl(x) + radius) * cexpl(I * cargl(move));
        evaluation next = evaluate(c, degree, x - move);
        for (int cut = 0; cut < 60 && !(cabsl(next.value) < cabsl(at.value)); cut++) {
            move *= 0.4 + 0.3 * I;
            next = evaluate(c, degree, x - move);
        }
        x -= move;
        at = next;
    }
    return x;
}

long double find_roots(long double *c, size_t degree, double complex *roots) {
    for (; degree > 0 && c[0] == 0; c++, degree--) *roots++ = INFINITY;
    while (degree > 0) {
        const long double complex x =
            degree == 1 || c[degree] == 0 ? -c[degree] / c[0] : small_root(c, degree);
        const long double re = creall(x), im = cimagl(x);
        if (fabsl(im) <= 100 * LDBL_EPSILON * fabsl(re) || degree == 1 ||
            evaluate(c, degree, re).is_root) {
            for (size_t i = 1; i < degree; i++) c[i] += re * c[i - 1];
            roots[--degree] = (double)re;
        } else {
            for (size_t i = 1; i < degree; i++)
                c[i] += 2 * re * c[i - 1] - (i > 1 ? (re * re + im * im) * c[i - 2] : 0);
            roots[--degree] = (double complex)x;
            roots[--degree] = conj((double complex)x);
        }
    }
    return c[0];
}

static long double factor(const double *coefficients, size_t count, size_t degree,
                          double complex *roots) {
    long double c[FFTC_MAX_DESIGN_POLES + 1] = {0};
    for (size_t i = 0; i < count; i++) c[i] = coefficients[i];
    return find_roots(c, degree, roots);
}

/* Compares b with response * a, which stays finite at poles on the unit circle. */
static bool factors_agree(const fftc_design *design, const double *b, size_t b_count,
                          const double *a, size_t a_count) {
    double worst = 0, scale = 0, a_size = 0;
    for (size_t i = 0; i < a_count; i++) a_size += fabs(a[i]);
    for (int i = 0; i < CHECK_POINTS; i++) {
        const double omega = M_PI * (i + 0.5) / CHECK_POINTS;
        const double complex response = design_response(design, omega);
        worst = fmax(worst, cabs(response * taps_response(a, a_count, omega) -
                                 taps_response(b, b_count, omega)));
        scale = fmax(scale, cabs(response) * a_size);
    }
    return worst <= 1e-8 * scale;
}

fftc_status fftc_design_from_polynomials(fftc_design **design, const double *b, size_t b_count,
                                         const double *a, size_t a_count) {
    RETURN_IF_FAILED(begin_design(design, a ? b : NULL));
    RETURN_IF_FAILED(check_design_length(b_count, FFTC_MAX_DESIGN_POLES + 1));
    RETURN_IF_FAILED(check_design_length(a_count, FFTC_MAX_DESIGN_POLES + 1));
    RETURN_IF_FAILED(check_coefficients(b, b_count, "the numerator's coefficients"));
    RETURN_IF_FAILED(check_coefficients(a, a_count, "the denominator's coefficients"));
    if (a[0] == 0) return report(FFTC_ERROR_ARGUMENT, "the denominator must not start with zero");
    const size_t longer = b_count > a_count ? b_count : a_count;
    factored filter = {.count = longer > 1 ? longer - 1 : 1};
    filter.gain = factor(b, b_count, filter.count, filter.zeros) /
                  factor(a, a_count, filter.count, filter.poles);
    RETURN_IF_FAILED(to_sections(design, &filter));
    if (factors_agree(*design, b, b_count, a, a_count)) return FFTC_OK;
    return deliver(design, *design,
                   report(FFTC_ERROR_ARGUMENT,
                          "round-off prevents factoring polynomials of order %zu; lower the order",
                          filter.count));
}
