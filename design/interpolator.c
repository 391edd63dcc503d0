#include "design/interpolator.h"

#include "design/design.h"

/* Multiplies a polynomial of this degree by (t - root) * scale. */
static void times_root(long double *polynomial, int degree, long double root, long double scale) {
    for (int p = degree + 1; p >= 0; p--)
        polynomial[p] = ((p ? polynomial[p - 1] : 0) - root * polynomial[p]) * scale;
}

/* The polynomial that is 1 at one of the nodes and 0 at the others. */
static void cardinal(long double *polynomial, const long double *nodes, int count, int one) {
    for (int p = 0; p < count; p++) polynomial[p] = !p;
    for (int i = 0, degree = 0; i < count; i++)
        if (i != one) times_root(polynomial, degree++, nodes[i], 1 / (nodes[one] - nodes[i]));
}

void lagrange_interpolator(interpolator *made, int points) {
    long double nodes[MAX_INTERPOLATOR_DEGREE + 1], polynomial[MAX_INTERPOLATOR_DEGREE + 1];
    const int earlier = points / 2 - 1;
    *made = (interpolator){.points = points, .degree = points - 1};
    for (int i = 0; i < points; i++) nodes[i] = i - earlier;
    for (int i = 0; i < points; i++) {
        cardinal(polynomial, nodes, points, i);
        for (int p = 0; p < points; p++) made->coefficients[p * points + i] = (double)polynomial[p];
    }
}

fftc_status lagrange_stage(fftc_design **design, int points, size_t up) {
    interpolator made;
    lagrange_interpolator(&made, points);
    *design = new_fir((size_t)points * up - 1);
    if (!*design) return FFTC_ERROR_MEMORY;
    for (size_t k = 1; k <= (*design)->length; k++) {
        const int sample = points - 1 - (int)(k / up);
        double weight = 0;
        for (int p = made.degree; p >= 0; p--)
            weight =
                weight * (double)(k % up) / (double)up + made.coefficients[p * points + sample];
        coefficients_of(*design)[k - 1] = weight / (double)up;
    }
    return FFTC_OK;
}

static double windowed_sinc(double t, double half_width, double beta) {
    const double shape = sqrt(fmax(0, 1 - t * t / (half_width * half_width)));
    return (t == 0 ? 1 : sin(M_PI * t) / (M_PI * t)) * bessel_i0(beta * shape) / bessel_i0(beta);
}

/* Kaiser's formulas fall short past 100 dB, and a tone has an image on each side. */
static double window_db(double attenuation_db) { return 1.06 * attenuation_db + 3; }

bool size_sinc_interpolator(interpolator *made, double band, double attenuation_db) {
    if (band >= 0.5) return false;
    const double length = kaiser_length(1 - 2 * band, window_db(attenuation_db));
    if (length > MAX_INTERPOLATOR_POINTS) return false;
    /* The error of interpolating a tone at Chebyshev's extreme points. */
    int degree = 1;
    double error = 2 * pow(M_PI * band / 2, 2);
    while (error > from_db(-attenuation_db - 6)) {
        if (++degree > MAX_INTERPOLATOR_DEGREE) return false;
        error *= M_PI * band / 2 / (degree + 1);
    }
    made->points = 2 * (int)ceil(length / 2);
    made->degree = degree;
    return true;
}

void sinc_interpolator(interpolator *made, double attenuation_db) {
    const int points = made->points, half = points / 2, degree = made->degree;
    const double beta = kaiser_beta(window_db(attenuation_db));
    long double nodes[MAX_INTERPOLATOR_DEGREE + 1], polynomial[MAX_INTERPOLATOR_DEGREE + 1];
    long double sums[(MAX_INTERPOLATOR_DEGREE + 1) * MAX_INTERPOLATOR_POINTS] = {0};
    for (int k = 0; k <= degree; k++) nodes[k] = (1 - cos(M_PI * k / degree)) / 2;
    for (int k = 0; k <= degree; k++) {
        cardinal(polynomial, nodes, degree + 1, k);
        for (int i = 0; i < points; i++) {
            const double weight = windowed_sinc(half - 1 + (double)nodes[k] - i, half, beta);
            for (int p = 0; p <= degree; p++) sums[p * points + i] += weight * polynomial[p];
        }
    }
    for (int i = 0; i < (degree + 1) * points; i++) made->coefficients[i] = (double)sums[i];
}
