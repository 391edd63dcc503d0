/* Windows. All but Bartlett's and Kaiser's are sums of cosines. */
#include <math.h>
#include <string.h>

#include "design/design.h"
#include "runtime/error.h"

enum { MAX_TERMS = 5 };

/* I0 overflows a little past this. */
static const double max_beta = 700;

static const struct {
    const char *name, *scipy_name;
    double terms[MAX_TERMS];
} windows[] = {
    [FFTC_WINDOW_HANN] = {"hann", "hann", {0.5, 0.5}},
    [FFTC_WINDOW_RECTANGULAR] = {"rectangular", "boxcar", {1}},
    [FFTC_WINDOW_BARTLETT] = {"bartlett", "bartlett", {0}},
    [FFTC_WINDOW_HAMMING] = {"hamming", "hamming", {0.54, 0.46}},
    [FFTC_WINDOW_BLACKMAN] = {"blackman", "blackman", {0.42, 0.5, 0.08}},
    [FFTC_WINDOW_BLACKMAN_HARRIS] = {"blackman-harris",
                                     "blackmanharris",
                                     {0.35875, 0.48829, 0.14128, 0.01168}},
    [FFTC_WINDOW_FLAT_TOP] = {"flat-top",
                              "flattop",
                              {0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368}},
    [FFTC_WINDOW_KAISER] = {"kaiser", "kaiser", {0}},
};
enum { WINDOW_COUNT = sizeof windows / sizeof *windows };

double window_cosine(fftc_window_kind kind, int k) {
    return k < MAX_TERMS ? windows[kind].terms[k] : 0;
}

/* The power series: its terms are all positive, so it is accurate for every argument. */
double bessel_i0(double x) {
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

/* `t` runs from -1 to 1 across the window. Kaiser's is left unscaled. */
static double value_at(const fftc_window *window, double t) {
    if (window->kind == FFTC_WINDOW_BARTLETT) return 1 - fabs(t);
    if (window->kind == FFTC_WINDOW_KAISER)
        return bessel_i0(window->beta * sqrt((1 - t) * (1 + t)));
    const double *terms = windows[window->kind].terms;
    double sum = 0;
    for (int k = 0; k < MAX_TERMS && terms[k] != 0; k++) sum += terms[k] * cos(M_PI * k * t);
    return sum;
}

fftc_status fftc_window_values(const fftc_window *window, size_t length, double *values) {
    if (!window || (length && !values))
        return report(FFTC_ERROR_ARGUMENT, "fftc_window_values needs a window and an array");
    const fftc_status status =
        check_reserved(window->reserved, sizeof window->reserved, "fftc_window");
    if (status != FFTC_OK) return status;
    if (!fftc_window_name(window->kind))
        return report(FFTC_ERROR_ARGUMENT, "%d is no fftc_window_kind", (int)window->kind);
    const bool kaiser = window->kind == FFTC_WINDOW_KAISER;
    if (kaiser && !(window->beta >= 0 && window->beta <= max_beta))
        return report(FFTC_ERROR_ARGUMENT, "a Kaiser window's beta lies from 0 to %g; got %g",
                      max_beta, window->beta);
    if (length == 1) values[0] = 1;
    if (length <= 1) return FFTC_OK;

    const size_t span = window->periodic ? length : length - 1;
    const double peak = kaiser ? bessel_i0(window->beta) : 1;
    for (size_t n = 0; 2 * n <= span; n++) {
        values[n] = value_at(window, (double)(span - 2 * n) / (double)span) / peak;
        if (span - n < length) values[span - n] = values[n];
    }
    return FFTC_OK;
}

const char *fftc_window_name(fftc_window_kind kind) {
    return (unsigned)kind < WINDOW_COUNT ? windows[kind].name : NULL;
}

fftc_status fftc_window_from_name(const char *name, fftc_window_kind *kind) {
    if (!name || !kind)
        return report(FFTC_ERROR_ARGUMENT, "fftc_window_from_name got a null pointer");
    for (int i = 0; i < WINDOW_COUNT; i++)
        if (strcmp(name, windows[i].name) == 0 || strcmp(name, windows[i].scipy_name) == 0) {
            *kind = (fftc_window_kind)i;
            return FFTC_OK;
        }
    return report(FFTC_ERROR_ARGUMENT,
                  "no window is called '%.60s'; choose rectangular, bartlett, hann, hamming, "
                  "blackman, blackman-harris, flat-top or kaiser",
                  name);
}
