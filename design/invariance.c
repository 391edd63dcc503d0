/* Impulse invariance: each term r / (s - p) of the analogue filter becomes r z / (z - exp(p)). */
#include "design/iir.h"

/* Scales the prototype to its cutoff, or spreads it around a band; the latter adds as many zeros
 * at 0 as the prototype has poles. Returns the number of those. */
static size_t shift_prototype(factored *filter, fftc_shape shape, const double cutoff[2]) {
    const size_t order = filter->count;
    const double width = shape == FFTC_LOWPASS ? cutoff[0] : cutoff[1] - cutoff[0];
    filter->gain *= powl(width, order);
    for (size_t i = 0; i < order; i++) filter->poles[i] *= width;
    if (shape == FFTC_LOWPASS) return 0;
    for (size_t i = 0; i < order; i++) {
        const double complex half = filter->poles[i] / 2;
        double complex radical = csqrt(half * half - cutoff[0] * cutoff[1]);
        if (radical == 0) radical = 1e-6 * half; /* partial fractions need distinct poles */
        filter->poles[i] = half + radical;
        filter->poles[order + i] = half - radical;
    }
    filter->count = 2 * order;
    return order;
}

static long double complex residue(const factored *filter, size_t zeros_at_origin, size_t i) {
    const long double complex pole = filter->poles[i];
    long double complex product = filter->gain;
    for (size_t j = 0; j < zeros_at_origin; j++) product *= pole;
    for (size_t j = 0; j < filter->count; j++)
        if (j != i) product /= pole - filter->poles[j];
    return product;
}

/* Compares the factors with the sum of the terms, where errors are largest: beside each pole. */
static bool factors_match(const factored *filter, const long double complex *residues) {
    for (size_t probe = 0; probe < filter->count; probe++) {
        const long double complex delay = unit_phasor(-carg(filter->poles[probe]));
        long double complex sum = 0, product = filter->gain;
        for (size_t i = 0; i < filter->count; i++) {
            const long double complex below = 1 - filter->poles[i] * delay;
            sum += residues[i] / below;
            product *=
                (is_infinite(filter->zeros[i]) ? delay : 1 - filter->zeros[i] * delay) / below;
        }
        if (!(cabsl(sum - product) < 1e-9)) return false;
    }
    return true;
}

/* The terms are summed in powers of z less the poles' mean. In powers of z, a narrow filter's
 * numerator would be smaller than its own round-off. */
fftc_status sample_impulse_response(factored *filter, fftc_shape shape, const double cutoff[2]) {
    const size_t zeros_at_origin = shift_prototype(filter, shape, cutoff), count = filter->count;
    long double complex residues[FFTC_MAX_DESIGN_POLES];
    for (size_t i = 0; i < count; i++) residues[i] = residue(filter, zeros_at_origin, i);
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        filter->poles[i] = cexp(filter->poles[i]);
        mean += creal(filter->poles[i]) / (double)count;
    }
    long double numerator[FFTC_MAX_DESIGN_POLES] = {0};
    for (size_t i = 0; i < count; i++) {
        long double complex term[FFTC_MAX_DESIGN_POLES] = {residues[i]};
        for (size_t j = 0, degree = 0; j < count; j++) {
            if (j == i) continue;
            const long double complex offset = filter->poles[j] - (long double)mean;
            for (size_t k = ++degree; k > 0; k--) term[k] -= offset * term[k - 1];
        }
        for (size_t k = 0; k < count; k++) numerator[k] += creall(term[k]);
    }
    if (count - zeros_at_origin > 1) numerator[0] = 0; /* the response starts from 0 */
    filter->gain = find_roots(numerator, count - 1, filter->zeros);
    for (size_t i = 0; i < count; i++)
        filter->zeros[i] = i + 1 < count ? filter->zeros[i] + mean : 0;
    if (factors_match(filter, residues)) return FFTC_OK;
    return report(FFTC_ERROR_ARGUMENT, "round-off spoils impulse invariance at this order; lower "
                                       "it, or use the bilinear transform");
}
