/* The first reference of the Remez exchange.
 *
 * Evenly spaced points give a levelled error far below round-off once a filter is long or deep,
 * and the exchange never recovers. But the extrema of a best approximation spread as electric
 * charge would on the bands (their equilibrium measure), which is cheap to compute. In
 * x = cos(omega) its density is |product of (x - root)| / sqrt|product of (x - edge)|, with one
 * root in each gap, so placed that the signed density integrates to zero over that gap. */
#include "design/exchange.h"

enum { GAP_POINTS = 64, ROOT_SWEEPS = 8, SPAN_POINTS = 1024 };

/* A span is a run of bands that touch. */
typedef struct {
    size_t count;
    interval spans[FFTC_MAX_DESIGN_BANDS];
    double low_x[FFTC_MAX_DESIGN_BANDS], high_x[FFTC_MAX_DESIGN_BANDS];
    double roots[FFTC_MAX_DESIGN_BANDS]; /* roots[i] lies between spans i and i + 1 */
} conductor;

interval band_interval(const fftc_band_spec *spec, size_t band) {
    interval range = {to_omega(spec->bands[band].low, spec->rate),
                      to_omega(spec->bands[band].high, spec->rate)};
    const double margin = fmin(0.005 / (double)spec->length, (range.high - range.low) / 100);
    if (zero_at_zero(spec)) range.low = fmax(range.low, margin);
    if (zero_at_nyquist(spec)) range.high = fmin(range.high, M_PI - margin);
    return range;
}

/* The density without the root of gap `skip`, and without the two edges of the interval being
 * integrated over, which the change of variable absorbs. */
static double density(const conductor *c, double x, size_t skip, double edge_a, double edge_b) {
    double squared = 1;
    for (size_t i = 0; i < c->count; i++) {
        if (i + 1 < c->count && i != skip) squared *= (x - c->roots[i]) * (x - c->roots[i]);
        if (c->low_x[i] != edge_a && c->low_x[i] != edge_b) squared /= x - c->low_x[i];
        if (c->high_x[i] != edge_a && c->high_x[i] != edge_b) squared /= x - c->high_x[i];
    }
    return sqrt(fabs(squared));
}

/* Goes from a to b as t goes from 0 to 1, at the pace that cancels both edges' singularities. */
static double between(double a, double b, double t) {
    return a + (b - a) * (1 - cos(M_PI * t)) / 2;
}

static void place_roots(conductor *c) {
    for (size_t gap = 0; gap + 1 < c->count; gap++)
        c->roots[gap] = (c->high_x[gap] + c->low_x[gap + 1]) / 2;
    for (int sweep = 0; sweep < ROOT_SWEEPS; sweep++)
        for (size_t gap = 0; gap + 1 < c->count; gap++) {
            const double a = c->high_x[gap], b = c->low_x[gap + 1];
            double mass = 0, moment = 0;
            for (int i = 0; i < GAP_POINTS; i++) {
                const double x = between(a, b, (i + 0.5) / GAP_POINTS);
                const double weight = density(c, x, gap, a, b);
                mass += weight;
                moment += weight * x;
            }
            c->roots[gap] = moment / mass;
        }
}

/* charge[i] is the charge in the first i steps of the span; returns all of it. */
static double accumulate(const conductor *c, size_t span, double charge[SPAN_POINTS + 1]) {
    const double a = c->low_x[span], b = c->high_x[span];
    charge[0] = 0;
    for (int i = 0; i < SPAN_POINTS; i++)
        charge[i + 1] =
            charge[i] + density(c, between(a, b, (i + 0.5) / SPAN_POINTS), c->count, a, b);
    return charge[SPAN_POINTS];
}

/* Hands out the points one at a time, each to the span that is furthest below its share. */
static void share_points(const conductor *c, size_t count, size_t *shares) {
    double charge[SPAN_POINTS + 1], owed[FFTC_MAX_DESIGN_BANDS] = {0}, total = 0;
    for (size_t span = 0; span < c->count; span++)
        total += owed[span] = accumulate(c, span, charge);
    /* A span with k steps between its points holds k + 1 of them. */
    const double steps = fmax(0, (double)count - (double)c->count);
    for (size_t span = 0; span < c->count; span++) owed[span] = 1 + steps * owed[span] / total;
    for (size_t point = 0; point < count; point++) {
        size_t next = point;
        if (point >= c->count) {
            next = 0;
            for (size_t span = 1; span < c->count; span++)
                if (owed[span] > owed[next]) next = span;
        }
        shares[next]++;
        owed[next]--;
    }
}

static void spread(const fftc_band_spec *spec, const conductor *c, size_t span, extremum *points,
                   size_t count) {
    double charge[SPAN_POINTS + 1];
    const double total = accumulate(c, span, charge);
    /* Next to a zero that symmetry forces, the first extremum is half a step away. */
    const double near = 1 / (double)spec->length;
    const double before = zero_at_zero(spec) && c->spans[span].low < near ? 0.5 : 0;
    const double after = zero_at_nyquist(spec) && c->spans[span].high > M_PI - near ? 0.5 : 0;
    size_t step = 0;
    for (size_t i = 0; i < count; i++) {
        const double share =
            count == 1 ? 0.5 : ((double)i + before) / ((double)count - 1 + before + after);
        while (step + 1 < SPAN_POINTS && charge[step + 1] < share * total) step++;
        const double within = (share * total - charge[step]) / (charge[step + 1] - charge[step]);
        const double x =
            between(c->low_x[span], c->high_x[span], ((double)step + within) / SPAN_POINTS);
        points[i].omega =
            fmin(fmax(acos(fmax(-1, fmin(x, 1))), c->spans[span].low), c->spans[span].high);
    }
}

void first_reference(const fftc_band_spec *spec, extremum *reference, size_t count) {
    conductor c = {0};
    for (size_t band = 0; band < spec->band_count; band++) {
        const interval range = band_interval(spec, band);
        if (band == 0 || spec->bands[band].low > spec->bands[band - 1].high)
            c.spans[c.count++] = range;
        c.spans[c.count - 1].high = range.high;
        c.low_x[c.count - 1] = cos(c.spans[c.count - 1].low);
        c.high_x[c.count - 1] = cos(range.high);
    }
    place_roots(&c);
    size_t shares[FFTC_MAX_DESIGN_BANDS] = {0};
    share_points(&c, count, shares);
    for (size_t span = 0, placed = 0; span < c.count; placed += shares[span++])
        spread(spec, &c, span, reference + placed, shares[span]);
    for (size_t i = 0, band = 0; i < count; i++) {
        while (band + 1 < spec->band_count && reference[i].omega > band_interval(spec, band).high)
            band++;
        reference[i].band = band;
    }
}
