/* Weighted least-squares FIR filters. Gauss-Legendre quadrature makes the integral an exact sum,
 * and QR minimises that. The usual normal equations would square the condition number, and stop
 * near 150 dB. */
#include "design/fir.h"
#include "design/fit/solve.h"

/* A panel's nodes integrate up to PANEL_PHASE radians of a cosine to round-off. */
enum { NODES = 32, PANEL_PHASE = 56 };

/* On [0, 1], by Newton's method on the Legendre polynomial. */
static void gauss_legendre(double nodes[NODES], double weights[NODES]) {
    for (int i = 0; i < NODES; i++) {
        double x = cos(M_PI * (i + 0.75) / (NODES + 0.5)), slope = 1;
        for (int step = 0; step < 6; step++) {
            double previous = 1, value = x;
            for (int n = 2; n <= NODES; n++) {
                const double next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
                previous = value;
                value = next;
            }
            slope = NODES * (x * value - previous) / (x * x - 1);
            x -= value / slope;
        }
        nodes[i] = (1 - x) / 2;
        weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}

static double band_width(const fftc_band_spec *spec, size_t band) {
    return to_omega(spec->bands[band].high - spec->bands[band].low, spec->rate);
}

static size_t panel_count(const fftc_band_spec *spec, size_t band) {
    return 1 + (size_t)(band_width(spec, band) * (double)spec->length / PANEL_PHASE);
}

/* Unknown n is tap n, which acts together with its mirror image. */
static void fill_row(const linear_system *system, size_t row, const fftc_band_spec *spec,
                     size_t band, double omega, double width) {
    /* The band's own weight applies to the squared error, a differentiator's to the error. */
    const double own = spec->bands[band].weight == 0 ? 1 : spec->bands[band].weight;
    const double scale = sqrt(width / own) * band_weight(spec, band, omega);
    for (size_t n = 0; n < system->columns; n++) {
        const double distance = (double)(spec->length - 1 - 2 * n) / 2;
        const double wave = zero_at_zero(spec) ? sin(omega * distance) : cos(omega * distance);
        system->matrix[n * system->rows + row] = scale * wave * (distance == 0 ? 1 : 2);
    }
    system->target[row] = scale * band_gain(spec, band, omega);
}

fftc_status fftc_fit_bands(fftc_design **design, const fftc_band_spec *spec) {
    if (!design) return fit_error(FFTC_ERROR_ARGUMENT, "fftc_fit_bands got a null pointer");
    *design = NULL;
    RETURN_IF_FAILED(fftc_check_bands(spec));
    const size_t length = spec->length, columns = (length + !zero_at_zero(spec)) / 2;
    if (length == 0 || length > FFTC_MAX_FIT_TAPS)
        return fit_error(length ? FFTC_ERROR_LIMIT : FFTC_ERROR_ARGUMENT,
                         "least squares takes 1 to %d taps, not %zu", FFTC_MAX_FIT_TAPS, length);

    size_t rows = 0;
    for (size_t band = 0; band < spec->band_count; band++) rows += NODES * panel_count(spec, band);
    linear_system system;
    RETURN_IF_FAILED(open_system(&system, rows > columns ? rows : columns, columns));
    double nodes[NODES], weights[NODES];
    gauss_legendre(nodes, weights);
    for (size_t band = 0, row = 0; band < spec->band_count; band++) {
        const size_t panels = panel_count(spec, band);
        const double low = to_omega(spec->bands[band].low, spec->rate),
                     width = band_width(spec, band) / (double)panels;
        for (size_t panel = 0; panel < panels; panel++)
            for (int i = 0; i < NODES; i++)
                fill_row(&system, row++, spec, band, low + width * ((double)panel + nodes[i]),
                         width * weights[i]);
    }
    double taps[FFTC_MAX_FIT_TAPS] = {0};
    RETURN_IF_FAILED(solve_and_close(&system, taps));
    for (size_t n = 0; n < length / 2; n++)
        taps[length - 1 - n] = zero_at_zero(spec) ? -taps[n] : taps[n];
    return fftc_design_from_taps(design, taps, length);
}
