/* The Remez exchange on continuous bands, with barycentric interpolation. */
#include "design/exchange.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "design/response.h"

enum {
    LANES = 4,            /* independent sums, so that the compiler vectorises them */
    SAMPLES_PER_LOBE = 4, /* enough to bracket each extremum; parabolas do the rest */
    PARABOLA_STEPS = 3,
    MAX_ITERATIONS = 200,
    MAX_STALLS = 4,
    MAX_REFINEMENTS = 8
};

/* The peak error may exceed the levelled one by these fractions: the aim, and the most accepted
 * once round-off stops the progress. */
static const double converged = 1e-6, acceptable = 0.01;

typedef struct {
    const fftc_band_spec *spec;
    size_t count; /* points in the reference */
    extremum *reference;
    /* At each of them, padded to whole lanes: cos(omega), the barycentric weight, the polynomial's
     * value, and the change in that value which gives a weighted error of 1. */
    double *nodes, *weights, *values, *swings;
    double level;      /* the weighted error at the first point */
    double noise;      /* weighted errors this small are round-off */
    extremum *samples; /* of the error in one band */
    extremum *peaks;   /* alternating, over all bands */
    size_t peak_count;
} solver;

static double fixed_factor(const fftc_band_spec *spec, double omega) {
    if (spec->length % 2 == 1) return zero_at_zero(spec) ? sin(omega) : 1;
    return zero_at_zero(spec) ? sin(omega / 2) : cos(omega / 2);
}

/* weights[i] = 1 / product of (nodes[i] - nodes[j]), up to a common scale. The products leave the
 * range of a double, so their exponents are kept apart, in `values`. */
static void weigh_nodes(solver *s) {
    double least = INFINITY;
    for (size_t i = 0; i < s->count; i++) {
        double product = 1;
        int exponent = 0;
        for (size_t j = 0; j < s->count; j++) {
            if (j != i) product *= s->nodes[i] - s->nodes[j];
            if (fabs(product) > 1e-200 && fabs(product) < 1e200) continue;
            int shift;
            product = frexp(product, &shift);
            exponent += shift;
        }
        int shift;
        s->weights[i] = 1 / frexp(product, &shift);
        s->values[i] = exponent + shift;
        least = fmin(least, s->values[i]);
    }
    for (size_t i = 0; i < s->count; i++)
        s->weights[i] = ldexp(s->weights[i], (int)(least - s->values[i]));
}

/* Moves `values` by the one multiple of `swings` that lowers their polynomial's degree by one,
 * and returns that multiple. */
static double level_values(solver *s) {
    double leading = 0, per_level = 0;
    for (size_t i = 0; i < s->count; i++) {
        leading += s->weights[i] * s->values[i];
        per_level += s->weights[i] * s->swings[i];
    }
    const double level = leading / per_level;
    for (size_t i = 0; i < s->count; i++) s->values[i] -= level * s->swings[i];
    return level;
}

static void fit_reference(solver *s) {
    for (size_t i = 0; i < s->count; i++) s->nodes[i] = cos(s->reference[i].omega);
    weigh_nodes(s);
    for (size_t i = 0; i < s->count; i++) {
        const extremum *point = &s->reference[i];
        const double factor = fixed_factor(s->spec, point->omega);
        s->values[i] = band_gain(s->spec, point->band, point->omega) / factor;
        s->swings[i] =
            (i % 2 ? -1 : 1) / (factor * band_weight(s->spec, point->band, point->omega));
    }
    s->level = level_values(s);
    if (s->level == 0) s->level = DBL_MIN; /* the signs must still alternate */
    for (size_t i = 0; i < s->count; i++) s->reference[i].error = i % 2 ? -s->level : s->level;
}

static double fitted_amplitude(const solver *s, double omega) {
    const double x = cos(omega);
    double above[LANES] = {0}, below[LANES] = {0};
    for (size_t i = 0; i < s->count; i += LANES)
        for (size_t k = 0; k < LANES; k++) {
            const double term = s->weights[i + k] / (x - s->nodes[i + k]);
            above[k] += term * s->values[i + k];
            below[k] += term;
        }
    double value =
        (above[0] + above[1] + above[2] + above[3]) / (below[0] + below[1] + below[2] + below[3]);
    for (size_t i = 0; !isfinite(value) && i < s->count; i++)
        if (x == s->nodes[i]) value = s->values[i];
    return value * fixed_factor(s->spec, omega);
}

static extremum error_at(const solver *s, size_t band, double omega) {
    const double error = band_gain(s->spec, band, omega) - fitted_amplitude(s, omega);
    return (extremum){omega, error * band_weight(s->spec, band, omega), band};
}

/* Appends samples after the last one, up to and including `end`. One more just inside a band's
 * edge shows the slope there, and so a peak that is nearly at the edge. */
static size_t sample_to(solver *s, size_t count, extremum end) {
    const double start = s->samples[count - 1].omega, width = end.omega - start;
    if (width <= 0) {
        s->samples[count - 1] = end;
        return count;
    }
    const double lobes = width * (double)s->count / M_PI;
    const size_t steps = (size_t)fmax(SAMPLES_PER_LOBE, round(SAMPLES_PER_LOBE * lobes));
    const double step = width / (double)steps, inside = step / 64;
    if (count == 1) s->samples[count++] = error_at(s, end.band, start + inside);
    for (size_t i = 1; i < steps; i++)
        s->samples[count++] = error_at(s, end.band, start + step * (double)i);
    if (end.omega == band_interval(s->spec, end.band).high)
        s->samples[count++] = error_at(s, end.band, end.omega - inside);
    s->samples[count++] = end;
    return count;
}

static bool same_sign(extremum a, extremum b) { return (a.error > 0) == (b.error > 0); }
static bool beats(extremum a, extremum b) {
    return b.error > 0 ? a.error > b.error : a.error < b.error;
}

/* Climbs from `best`, one of three neighbouring samples, to the extremum among them. */
static extremum climb(const solver *s, const extremum around[3], extremum best) {
    double x[3], y[3];
    for (int i = 0; i < 3; i++) x[i] = around[i].omega, y[i] = around[i].error;
    const double close = 2e-4 * (x[2] - x[0]);
    for (int step = 0; step < PARABOLA_STEPS; step++) {
        const double vertex = parabola_vertex(x, y);
        if (!(vertex > around[0].omega && vertex < around[2].omega) ||
            fabs(vertex - best.omega) < close)
            break;
        const extremum tried = error_at(s, best.band, vertex);
        if (beats(tried, best)) best = tried;
        int furthest = 0;
        for (int i = 1; i < 3; i++)
            if (fabs(x[i] - best.omega) > fabs(x[furthest] - best.omega)) furthest = i;
        x[furthest] = vertex, y[furthest] = tried.error;
    }
    return best;
}

static void add_peak(solver *s, extremum peak) {
    if (fabs(peak.error) < fabs(s->level)) return;
    if (s->peak_count == 0 || !same_sign(peak, s->peaks[s->peak_count - 1]))
        s->peaks[s->peak_count++] = peak;
    else if (beats(peak, s->peaks[s->peak_count - 1]))
        s->peaks[s->peak_count - 1] = peak;
}

/* Finds the alternating peaks of the error, and returns the largest. */
static double find_peaks(solver *s) {
    double largest = 0;
    s->peak_count = 0;
    for (size_t band = 0, next = 0; band < s->spec->band_count; band++) {
        const interval range = band_interval(s->spec, band);
        size_t count = 1;
        s->samples[0] = error_at(s, band, range.low);
        for (; next < s->count && s->reference[next].band == band; next++)
            count = sample_to(s, count, s->reference[next]);
        if (s->samples[count - 1].omega < range.high)
            count = sample_to(s, count, error_at(s, band, range.high));

        for (size_t i = 0; i < count; i++) {
            const extremum *here = &s->samples[i];
            if (!isfinite(here->error)) return INFINITY;
            if ((i > 0 && beats(here[-1], *here)) || (i + 1 < count && beats(here[1], *here)))
                continue;
            const size_t first = i == 0 ? 0 : i - 1 - (i + 1 == count);
            const extremum peak = count < 3 ? *here : climb(s, s->samples + first, *here);
            largest = fmax(largest, fabs(peak.error));
            add_peak(s, peak);
        }
    }
    return largest;
}

/* Drops the weakest peaks, singly at the ends and in pairs inside, so that signs still alternate.
 */
static void adopt_peaks(solver *s) {
    extremum *peaks = s->peaks;
    size_t count = s->peak_count;
    while (count > s->count) {
        size_t weakest = fabs(peaks[0].error) < fabs(peaks[count - 1].error) ? 0 : count - 1;
        for (size_t i = 1; count > s->count + 1 && i + 1 < count; i++)
            if (fabs(peaks[i].error) < fabs(peaks[weakest].error)) weakest = i;
        const size_t dropped = weakest == 0 || weakest == count - 1 ? 1 : 2;
        if (dropped == 2 && beats(peaks[weakest + 1], peaks[weakest - 1])) weakest--;
        count -= dropped;
        memmove(peaks + weakest, peaks + weakest + dropped, (count - weakest) * sizeof *peaks);
    }
    memcpy(s->reference, peaks, s->count * sizeof *peaks);
}

/* Returns the peak error of the last fit. */
static double iterate(solver *s) {
    first_reference(s->spec, s->reference, s->count);
    double highest_level = 0;
    for (int iteration = 0, stalls = 0;; iteration++) {
        fit_reference(s);
        const double peak = find_peaks(s), level = fabs(s->level);
        stalls += level <= highest_level; /* in exact arithmetic it always rises */
        highest_level = fmax(highest_level, level);
        if (peak <= level * (1 + converged) + s->noise || !isfinite(peak) ||
            s->peak_count < s->count || stalls == MAX_STALLS || iteration == MAX_ITERATIONS)
            return peak;
        adopt_peaks(s);
    }
}

/* Samples the fit evenly and transforms it. Samples in the gaps carry round-off magnified by about
 * 1 / ripple, which alone would end designs near 150 dB; so what the taps miss at the reference is
 * fitted and added in turn. Leaves the last weighted miss in `*miss`. */
static fftc_status find_taps(solver *s, double *taps, double *miss) {
    const fftc_band_spec *spec = s->spec;
    double *samples = calloc(spec->length / 2 + 1, sizeof *samples);
    if (!samples) return design_out_of_memory();
    fftc_status status = FFTC_OK;
    for (int pass = 0; pass < MAX_REFINEMENTS && status == FFTC_OK; pass++) {
        for (size_t k = 0; 2 * k <= spec->length; k++)
            samples[k] = fitted_amplitude(s, to_omega((double)k, (double)spec->length));
        status = add_sampled(taps, spec->length, zero_at_zero(spec), samples);
        *miss = 0;
        for (size_t i = 0; i < s->count; i++) {
            const extremum *point = &s->reference[i];
            const double weight = band_weight(spec, point->band, point->omega);
            const double lack = band_gain(spec, point->band, point->omega) - point->error / weight -
                                amplitude(taps, spec->length, zero_at_zero(spec), point->omega);
            s->values[i] = lack / fixed_factor(spec, point->omega);
            *miss = isnan(lack) ? INFINITY : fmax(*miss, fabs(lack) * weight);
        }
        if (*miss <= converged * fabs(s->level) + s->noise) break;
        level_values(s);
    }
    free(samples);
    return status;
}

static double round_off(const fftc_band_spec *spec) {
    double gain = 0, weight = 0;
    for (size_t band = 0; band < spec->band_count; band++) {
        const interval range = band_interval(spec, band);
        gain = fmax(gain, fmax(fabs(band_gain(spec, band, range.low)),
                               fabs(band_gain(spec, band, range.high))));
        weight = fmax(weight, band_weight(spec, band, range.high));
    }
    return 8 * DBL_EPSILON * gain * weight;
}

static fftc_status solve(solver *s, fftc_design *design) {
    const double peak = iterate(s);
    /* An exact fit, such as a pure delay, has only round-off for an error. */
    const double allowed = fmax(fabs(s->level) * (1 + acceptable), 100 * s->noise);
    if (!(peak <= allowed)) return FFTC_ERROR_LIMIT;
    double miss = 0;
    RETURN_IF_FAILED(find_taps(s, coefficients_of(design), &miss));
    design->deviation = peak + miss;
    return design->deviation <= allowed ? FFTC_OK : FFTC_ERROR_LIMIT;
}

fftc_status exchange(fftc_design **design, const fftc_band_spec *spec) {
    const size_t count = (spec->length + !zero_at_zero(spec)) / 2 + 1, padded = count + LANES;
    const size_t capacity = 2 * (count + spec->band_count) * (SAMPLES_PER_LOBE + 1);
    double *numbers = calloc(4 * padded, sizeof *numbers);
    extremum *points = calloc(count + 2 * capacity, sizeof *points);
    fftc_design *made = new_fir(spec->length);
    fftc_status status;
    if (numbers && points && made) {
        solver s = {.spec = spec,
                    .count = count,
                    .noise = round_off(spec),
                    .nodes = numbers,
                    .weights = numbers + padded,
                    .values = numbers + 2 * padded,
                    .swings = numbers + 3 * padded,
                    .reference = points,
                    .samples = points + count,
                    .peaks = points + count + capacity};
        for (size_t i = count; i < padded; i++) s.nodes[i] = 2; /* no cosine meets the padding */
        status = solve(&s, made);
    } else {
        status = design_out_of_memory();
    }
    free(numbers);
    free(points);
    return deliver(design, made, status);
}
