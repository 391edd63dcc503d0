/* The four classic analogue lowpass filters. Each has |H|^2 = 1 / (1 + (epsilon F)^2), for F a
 * power, a Chebyshev polynomial, its reciprocal or an elliptic rational function. */
#include "design/iir.h"

enum { LANDEN_STEPS = 12 }; /* takes a modulus within 1e-100 of 1 to below round-off */

/* An elliptic modulus with its complement, sqrt(1 - k^2), as either may be too near 1 to give the
 * other. */
typedef struct {
    double k, complement;
} modulus;

static double epsilon_of(double db) { return sqrt(expm1(db * M_LN10 / 10)); }
static modulus modulus_of(double k) { return (modulus){k, sqrt((1 - k) * (1 + k))}; }

static double discrimination(const fftc_iir_design_spec *spec) {
    return epsilon_of(spec->attenuation_db) / epsilon_of(spec->ripple_db);
}

/* Landen's descending moduli: moduli[0] is k, and the last is as good as 0. */
static void descend(modulus m, double moduli[LANDEN_STEPS + 1]) {
    for (int n = 0; n <= LANDEN_STEPS; n++) {
        moduli[n] = m.k;
        m = (modulus){pow(m.k / (1 + m.complement), 2),
                      2 * sqrt(m.complement) / (1 + m.complement)};
    }
}

/* K' / K, the ratio of the quarter periods. */
static double period_ratio(modulus m) {
    double own[LANDEN_STEPS + 1], other[LANDEN_STEPS + 1], ratio = 1;
    descend(m, own);
    descend((modulus){m.complement, m.k}, other);
    for (int n = 1; n <= LANDEN_STEPS; n++) ratio *= (1 + other[n]) / (1 + own[n]);
    return ratio;
}

/* The inverse of period_ratio, by the product in the nome; the smaller nome converges at once. */
static modulus modulus_with_ratio(double ratio) {
    const double exponent = -M_PI * fmax(ratio, 1 / ratio), nome = exp(exponent);
    double k = 4 * exp(exponent / 2);
    for (int n = 1; n <= 8; n++) k *= pow((1 + pow(nome, 2 * n)) / (1 + pow(nome, 2 * n - 1)), 4);
    const modulus small = modulus_of(k);
    return ratio >= 1 ? small : (modulus){small.complement, small.k};
}

/* Jacobi's cd, with its argument scaled so that it is the cosine for a modulus of 0. */
static double complex jacobi_cd(double complex angle, modulus m) {
    double moduli[LANDEN_STEPS + 1];
    descend(m, moduli);
    double complex w = ccos(angle);
    for (int n = LANDEN_STEPS; n > 0; n--) w = (1 + moduli[n]) * w / (1 + moduli[n] * w * w);
    return w;
}

/* The v, scaled likewise, for which sn(i v) = i y. */
static double jacobi_asinh(double y, modulus m) {
    double moduli[LANDEN_STEPS + 1];
    descend(m, moduli);
    for (int n = 1; n <= LANDEN_STEPS; n++)
        y *= 2 / ((1 + moduli[n]) * (1 + hypot(1, y * moduli[n - 1])));
    return asinh(y);
}

/* The pole and zero that belong to one of the angles (2 i + 1) pi / (2 order). */
static void place_pair(const fftc_iir_design_spec *spec, double angle, double complex *pole,
                       double complex *zero) {
    const double order = (double)spec->order;
    *zero = INFINITY;
    if (spec->method == FFTC_DESIGN_BUTTERWORTH) {
        *pole = I * unit_phasor(angle);
    } else if (spec->method == FFTC_DESIGN_CHEBYSHEV1) {
        *pole = I * ccos(angle - I * (asinh(1 / epsilon_of(spec->ripple_db)) / order));
    } else if (spec->method == FFTC_DESIGN_CHEBYSHEV2) {
        *pole = 1 / (I * ccos(angle - I * (asinh(epsilon_of(spec->attenuation_db)) / order)));
        *zero = I / cos(angle);
    } else {
        const modulus levels = modulus_of(1 / discrimination(spec));
        const modulus edges = modulus_with_ratio(period_ratio(levels) / order);
        *pole = I * jacobi_cd(
                        angle - I * (jacobi_asinh(1 / epsilon_of(spec->ripple_db), levels) / order),
                        edges);
        *zero = I / (edges.k * creal(jacobi_cd(angle, edges)));
    }
}

void analogue_prototype(factored *filter, const fftc_iir_design_spec *spec) {
    const size_t order = filter->count = spec->order;
    for (size_t i = 0; 2 * i < order; i++) {
        double complex pole, zero;
        place_pair(spec, M_PI * (double)(2 * i + 1) / (double)(2 * order), &pole, &zero);
        if (2 * i + 1 == order) pole = creal(pole), zero = INFINITY;
        filter->poles[order - 1 - i] = conj(filter->poles[i] = pole);
        filter->zeros[order - 1 - i] = conj(filter->zeros[i] = zero);
    }
    const bool ripples =
        spec->method == FFTC_DESIGN_CHEBYSHEV1 || spec->method == FFTC_DESIGN_ELLIPTIC;
    filter->gain = ripples && order % 2 == 0 ? from_db(-spec->ripple_db) : 1; /* at 0 Hz */
    for (size_t i = 0; i < order; i++)
        filter->gain *=
            is_infinite(filter->zeros[i]) ? -filter->poles[i] : filter->poles[i] / filter->zeros[i];
}

double prototype_order(const fftc_iir_design_spec *spec, double selectivity) {
    if (!(selectivity > 1)) return INFINITY; /* the edges differ by round-off */
    if (spec->method == FFTC_DESIGN_BUTTERWORTH)
        return log(discrimination(spec)) / log(selectivity);
    if (spec->method != FFTC_DESIGN_ELLIPTIC)
        return acosh(discrimination(spec)) / acosh(selectivity);
    return period_ratio(modulus_of(1 / discrimination(spec))) /
           period_ratio(modulus_of(1 / selectivity));
}

double prototype_cutoff(const fftc_iir_design_spec *spec) {
    const double order = (double)spec->order;
    if (spec->method == FFTC_DESIGN_BUTTERWORTH)
        return pow(epsilon_of(spec->ripple_db), -1 / order);
    return spec->method == FFTC_DESIGN_CHEBYSHEV2 ? cosh(acosh(discrimination(spec)) / order) : 1;
}
