/* A stage from 147 to 160 has some 20,000 taps, which is far too many for the exchange algorithm.
 * But such a filter is a short equiripple one, at a rate of four times its stopband's edge, that
 * has been interpolated. The interpolating filter has a wide transition and so adds few taps. */
#include "design/multirate.h"

#include "design/design.h"

enum { MOST_EXCHANGED_TAPS = 1500 /* a longer design takes seconds */ };

static double kaiser_length(double width, double attenuation_db) {
    return fmax(attenuation_db - 7.95, 13) / (14.36 * width) + 1;
}

static double equiripple_length(const stage_mask *mask) {
    const double deviation = mask->ripple_db / 17.37;
    return ((mask->attenuation_db - to_db(deviation)) / 2 - 13) /
           (14.6 * (mask->stop - mask->pass));
}

/* How far apart the prototype's taps lie. */
static size_t spread_of(const stage_mask *mask) {
    return (size_t)fmax(1, 0.25 / mask->stop + 1e-9);
}

static stage_mask prototype_of(stage_mask mask) {
    const double spread = (double)spread_of(&mask);
    mask.pass *= spread;
    mask.stop *= spread;
    mask.ripple_db *= 0.97;
    mask.attenuation_db += 0.01;
    return mask;
}

static stage_mask smoother_of(const stage_mask *mask) {
    return (stage_mask){STAGE_KAISER, mask->pass, 1 / (double)spread_of(mask) - mask->stop,
                        0.02 * mask->ripple_db, mask->attenuation_db + 0.01};
}

static bool is_interpolated(const stage_mask *mask) {
    return mask->method == STAGE_EQUIRIPPLE && spread_of(mask) > 1 && equiripple_length(mask) > 600;
}

static fftc_status interpolate(fftc_design **design, const fftc_design *prototype, size_t spread,
                               const fftc_design *smoother) {
    *design = new_fir((prototype->length - 1) * spread + smoother->length);
    if (!*design) return FFTC_ERROR_MEMORY;
    double *taps = coefficients_of(*design);
    for (size_t k = 0; k < prototype->length; k++)
        for (size_t i = 0; i < smoother->length; i++)
            taps[k * spread + i] += prototype->taps[k] * smoother->taps[i];
    return FFTC_OK;
}

static fftc_status design_interpolated(fftc_design **design, const stage_mask *mask) {
    const stage_mask short_mask = prototype_of(*mask), smooth_mask = smoother_of(mask);
    fftc_design *prototype = NULL, *smoother = NULL;
    fftc_status status = design_stage(&prototype, &short_mask);
    if (!status) status = design_stage(&smoother, &smooth_mask);
    if (!status) status = interpolate(design, prototype, spread_of(mask), smoother);
    fftc_design_free(prototype);
    fftc_design_free(smoother);
    return status;
}

fftc_status design_stage(fftc_design **design, const stage_mask *mask) {
    *design = NULL;
    if (is_interpolated(mask)) return design_interpolated(design, mask);
    fftc_mask lowpass = {.pass = {mask->pass},
                         .stop = {mask->stop},
                         .ripple_db = mask->ripple_db,
                         .attenuation_db = mask->attenuation_db,
                         .parity = FFTC_ODD_LENGTH};
    fftc_status status = FFTC_ERROR_ARGUMENT;
    if (mask->method == STAGE_HALF_BAND)
        status = fftc_design_half_band(
            design, &(fftc_half_band_spec){.pass = 0.5 - mask->stop,
                                           .attenuation_db = fmax(mask->attenuation_db,
                                                                  -to_db(mask->ripple_db / 17.4))});
    if (mask->method == STAGE_EQUIRIPPLE && equiripple_length(mask) <= MOST_EXCHANGED_TAPS)
        status = fftc_design_to_mask(design, &lowpass);
    if (status == FFTC_OK || status == FFTC_ERROR_MEMORY) return status;
    lowpass.method = FFTC_DESIGN_KAISER; /* also where round-off defeats the exchange */
    return fftc_design_to_mask(design, &lowpass);
}

static double estimated_length(const stage_mask *mask) {
    if (is_interpolated(mask)) {
        const stage_mask smoother = smoother_of(mask);
        return equiripple_length(mask) + estimated_length(&smoother);
    }
    if (mask->method == STAGE_HALF_BAND)
        return kaiser_length(2 * mask->stop - 0.5, mask->attenuation_db - 8);
    if (mask->method == STAGE_EQUIRIPPLE && equiripple_length(mask) <= MOST_EXCHANGED_TAPS)
        return equiripple_length(mask);
    return kaiser_length(mask->stop - mask->pass, mask->attenuation_db);
}

fftc_status sketch_stage(fftc_design **design, const stage_mask *mask) {
    const size_t half = (size_t)fmin(estimated_length(mask), FFTC_MAX_DESIGN_TAPS) / 2;
    *design = new_fir(2 * half + 1);
    if (!*design) return FFTC_ERROR_MEMORY;
    double *taps = coefficients_of(*design);
    for (size_t i = 0; i <= half; i++)
        if (mask->method != STAGE_HALF_BAND || i % 2 || !i)
            taps[half - i] = taps[half + i] = 1 / (double)(i + 2);
    return FFTC_OK;
}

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

bool sinc_interpolator(interpolator *made, double band, double attenuation_db) {
    /* Kaiser's formulas fall short past 100 dB, and a tone has an image on each side. */
    const double aim_db = 1.06 * attenuation_db + 3;
    const double length = band < 0.5 ? kaiser_length(1 - 2 * band, aim_db) : INFINITY;
    if (length > MAX_INTERPOLATOR_POINTS) return false;
    const int half = (int)ceil(length / 2), points = 2 * half;
    /* The error of interpolating a tone at Chebyshev's extreme points. */
    int degree = 1;
    double error = 2 * pow(M_PI * band / 2, 2);
    while (error > from_db(-attenuation_db - 6)) {
        if (++degree > MAX_INTERPOLATOR_DEGREE) return false;
        error *= M_PI * band / 2 / (degree + 1);
    }

    long double nodes[MAX_INTERPOLATOR_DEGREE + 1], polynomial[MAX_INTERPOLATOR_DEGREE + 1];
    long double sums[(MAX_INTERPOLATOR_DEGREE + 1) * MAX_INTERPOLATOR_POINTS] = {0};
    for (int k = 0; k <= degree; k++) nodes[k] = (1 - cos(M_PI * k / degree)) / 2;
    for (int k = 0; k <= degree; k++) {
        cardinal(polynomial, nodes, degree + 1, k);
        for (int i = 0; i < points; i++) {
            const double weight =
                windowed_sinc(half - 1 + (double)nodes[k] - i, half, 0.1102 * (aim_db - 8.7));
            for (int p = 0; p <= degree; p++) sums[p * points + i] += weight * polynomial[p];
        }
    }
    *made = (interpolator){.points = points, .degree = degree};
    for (int i = 0; i < (degree + 1) * points; i++) made->coefficients[i] = (double)sums[i];
    return true;
}
