/* The least and greatest gain over a band: a dense grid, with every peak refined by a parabola. */
#include <stdlib.h>

#include "design/response.h"

enum {
    DENSITY = 16,   /* grid points a lobe; a parabola then finds a peak to 0.001 dB */
    EDGE_LOBES = 4, /* lobes this close to a band edge are narrower, and are probed directly */
    EDGE_POINTS = 128,
    IIR_POINTS = 8192
};

double parabola_vertex(const double x[3], const double y[3]) {
    const double left = (y[1] - y[0]) / (x[1] - x[0]), right = (y[2] - y[1]) / (x[2] - x[1]);
    return (x[0] + x[1]) / 2 - left * (x[2] - x[0]) / (2 * (right - left));
}

static void include(gain_range *range, double gain) {
    if (isnan(gain)) gain = INFINITY;
    if (gain < range->least) range->least = gain;
    if (gain > range->most) range->most = gain;
}

static bool turns(const double y[3]) { return (y[1] > y[0]) != (y[2] > y[1]); }

static double crowd_ends(double t) { return (1 - cos(M_PI * t)) / 2; }

/* As gain_over, by direct evaluation at points that crowd toward both ends. */
static gain_range probe_gain(const fftc_design *design, double low, double high, size_t points) {
    gain_range range = {INFINITY, 0};
    double x[3] = {0}, y[3] = {0};
    for (size_t i = 0; i <= points; i++) {
        double t = crowd_ends((double)i / (double)points);
        if (!design->taps) t = crowd_ends(t); /* elliptic ripples crowd far more */
        x[0] = x[1], x[1] = x[2], x[2] = low + (high - low) * t;
        y[0] = y[1], y[1] = y[2], y[2] = cabs(design_response(design, x[2]));
        include(&range, y[2]);
        if (i < 2 || !turns(y)) continue;
        const double vertex = parabola_vertex(x, y);
        if (vertex > x[0] && vertex < x[2]) include(&range, cabs(design_response(design, vertex)));
    }
    return range;
}

/* A plain transform with bit-reversed output. The planner designs its filters here, so this
 * folder cannot ask it for one. */
static void transform(double complex *x, size_t size, const double complex *roots, size_t stride) {
    const size_t half = size / 2;
    for (size_t k = 0; k < half; k++) {
        const double complex difference = x[k] - x[k + half];
        x[k] += x[k + half];
        x[k + half] = difference * roots[k * stride];
    }
    if (half < 2) return;
    transform(x, half, roots, 2 * stride);
    transform(x + half, half, roots, 2 * stride);
}

/* The grid is DENSITY interleaved transforms, each of the taps shifted a little further in
 * frequency. Real taps let each serve for its mirror image too. */
static void fill_grid(const gain_grid *grid, size_t size, double complex *work) {
    const fftc_design *design = grid->design;
    double complex *shifted = work + size, *nudge = shifted + size, *roots = nudge + size;
    for (size_t k = 0; k < size / 2; k++)
        roots[k] = unit_phasor(-2 * M_PI * (double)k / (double)size);
    for (size_t n = 0; n < design->length; n++) {
        shifted[n] = design->taps[n];
        nudge[n] = unit_phasor(-M_PI * (double)n / (double)grid->steps);
    }
    for (size_t shift = 0; shift <= DENSITY / 2; shift++) {
        for (size_t n = 0; n < size; n++) {
            work[n] = shifted[n];
            shifted[n] *= nudge[n];
        }
        transform(work, size, roots, 1);
        for (size_t i = 0, bin = 0; i < size; i++) {
            const size_t place = bin * DENSITY + shift;
            grid->gains[place <= grid->steps ? place : 2 * grid->steps - place] =
                sqrt(creal(work[i] * conj(work[i])));
            size_t bit = size / 2; /* count upward in reversed bits */
            for (; bin & bit; bit /= 2) bin ^= bit;
            bin |= bit;
        }
    }
}

fftc_status open_gain_grid(gain_grid *grid, const fftc_design *design) {
    *grid = (gain_grid){.design = design};
    if (!design->taps) return FFTC_OK;
    size_t size = 64;
    while (size < design->length) size *= 2;
    grid->steps = size * DENSITY / 2;
    grid->gains = calloc(grid->steps + 1, sizeof *grid->gains);
    double complex *work = calloc(3 * size + size / 2, sizeof *work);
    const bool allocated = grid->gains && work;
    if (allocated)
        fill_grid(grid, size, work);
    else
        close_gain_grid(grid);
    free(work);
    return allocated ? FFTC_OK : design_out_of_memory();
}

void close_gain_grid(gain_grid *grid) {
    free(grid->gains);
    grid->gains = NULL;
}

gain_range gain_over(const gain_grid *grid, double low, double high) {
    const fftc_design *design = grid->design;
    if (!grid->gains) return probe_gain(design, low, high, IIR_POINTS);
    const double edge = EDGE_LOBES * 2 * M_PI / (double)design->length;
    if (high - low <= 3 * edge) return probe_gain(design, low, high, (size_t)3 * EDGE_POINTS);

    gain_range range = probe_gain(design, low, low + edge, EDGE_POINTS);
    const gain_range upper = probe_gain(design, high - edge, high, EDGE_POINTS);
    include(&range, upper.least);
    include(&range, upper.most);
    const double step = M_PI / (double)grid->steps;
    const size_t last = (size_t)((high - edge) / step) + 1;
    for (size_t i = (size_t)((low + edge) / step); i <= last; i++) {
        const double *y = grid->gains + i - 1;
        const double slope = (y[2] - y[0]) / 2, bend = y[0] - 2 * y[1] + y[2];
        include(&range, turns(y) && bend != 0 ? fmax(0, y[1] - slope * slope / (2 * bend)) : y[1]);
    }
    return range;
}
