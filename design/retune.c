/* Constantinides' frequency transformations: each delay 1 / z becomes an all-pass filter of first
 * or second order, which maps the unit circle onto itself and so only moves frequencies. */
#include "design/iir.h"

/* sign * (the denominator reversed) / denominator, in powers of 1 / z. */
typedef struct {
    size_t order;
    double sign, denominator[3];
} allpass;

static allpass allpass_for(double edge, fftc_shape shape, const double cutoff[2]) {
    const double sum = (edge + cutoff[0]) / 2, difference = (edge - cutoff[0]) / 2;
    if (shape == FFTC_LOWPASS) return (allpass){1, 1, {sin(sum), -sin(difference)}};
    if (shape == FFTC_HIGHPASS) return (allpass){1, -1, {cos(difference), -cos(sum)}};
    const double half_width = (cutoff[1] - cutoff[0]) / 2;
    const double centre = cos((cutoff[0] + cutoff[1]) / 2) / cos(half_width);
    const double k =
        shape == FFTC_BANDPASS ? tan(half_width) / tan(edge / 2) : tan(half_width) * tan(edge / 2);
    return (allpass){2, shape == FFTC_BANDPASS ? -1 : 1, {1 + k, -2 * centre, 1 - k}};
}

/* Writes the roots that `root`'s factor turns into, and returns the constant left over. */
static double complex substitute(const allpass *map, double complex root, double complex *roots) {
    double complex c[3] = {0};
    for (size_t i = 0; i <= map->order; i++) {
        const double numerator = map->sign * map->denominator[map->order - i];
        c[i] = is_infinite(root) ? numerator : map->denominator[i] - root * numerator;
    }
    size_t lead = 0;
    while (lead < map->order && c[lead] == 0) roots[lead++] = INFINITY;
    if (map->order - lead == 1) roots[lead] = -c[lead + 1] / c[lead];
    if (map->order - lead == 2) {
        const double complex radical = csqrt(c[1] * c[1] - 4 * c[0] * c[2]);
        const double complex larger =
            -(c[1] + (creal(conj(c[1]) * radical) < 0 ? -radical : radical)) / 2;
        roots[0] = larger / c[0];
        roots[1] = larger == 0 ? 0 : c[2] / larger;
    }
    return c[lead];
}

void retune(factored *filter, double edge, fftc_shape shape, const double cutoff[2]) {
    const allpass map = allpass_for(edge, shape, cutoff);
    for (size_t i = filter->count; i-- > 0;) {
        filter->gain *= substitute(&map, filter->zeros[i], filter->zeros + map.order * i);
        filter->gain /= substitute(&map, filter->poles[i], filter->poles + map.order * i);
    }
    filter->count *= map.order;
}

static void factor_sections(factored *filter, const fftc_design *design) {
    *filter = (factored){.gain = 1};
    for (size_t s = 0; s < design->section_count; s++) {
        const double *c = design->sections + SECTION_SIZE * s;
        const size_t order = c[2] == 0 && c[5] == 0 ? 1 : 2;
        filter->gain *=
            find_roots((long double[]){c[0], c[1], c[2]}, order, filter->zeros + filter->count);
        filter->gain /=
            find_roots((long double[]){c[3], c[4], c[5]}, order, filter->poles + filter->count);
        filter->count += order;
    }
}

fftc_status fftc_design_retune(fftc_design **design, const fftc_design *lowpass,
                               const fftc_retune_spec *spec) {
    RETURN_IF_FAILED(begin_design(design, spec));
    RETURN_IF_FAILED(check_reserved(spec->reserved, sizeof spec->reserved, "fftc_retune_spec"));
    if (!lowpass || !lowpass->sections)
        return report(FFTC_ERROR_ARGUMENT, "retuning needs a recursive filter, given as sections");
    RETURN_IF_FAILED(check_edges(&spec->edge, 1, spec->rate, ""));
    RETURN_IF_FAILED(check_cutoffs(spec->shape, spec->cutoff, spec->rate));
    factored filter;
    factor_sections(&filter, lowpass);
    if (filter.count * edge_count(spec->shape) > FFTC_MAX_DESIGN_POLES)
        return report(FFTC_ERROR_LIMIT, "a band filter doubles the %zu poles, past the limit of %d",
                      filter.count, FFTC_MAX_DESIGN_POLES);
    const double cutoff[2] = {to_omega(spec->cutoff[0], spec->rate),
                              to_omega(spec->cutoff[1], spec->rate)};
    retune(&filter, to_omega(spec->edge, spec->rate), spec->shape, cutoff);
    return to_sections(design, &filter);
}
