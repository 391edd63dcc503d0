/* Linear prediction by the autocorrelation method. */
#include "design/design.h"

static fftc_status check_request(const double *input, size_t order, const double *a) {
    if (!input || !a) return report(FFTC_ERROR_ARGUMENT, "linear prediction got a null pointer");
    if (order <= FFTC_MAX_DESIGN_POLES) return FFTC_OK;
    return report(FFTC_ERROR_LIMIT, "order %zu is past the limit of %d", order,
                  FFTC_MAX_DESIGN_POLES);
}

fftc_status fftc_levinson(const double *autocorrelation, size_t order, double *a, double *error) {
    RETURN_IF_FAILED(check_request(autocorrelation, order, a));
    RETURN_IF_FAILED(check_coefficients(autocorrelation, order + 1, "the autocorrelation"));
    double power = autocorrelation[0];
    if (power <= 0)
        return report(FFTC_ERROR_ARGUMENT,
                      "the signal has no power, so there is nothing to predict");
    a[0] = 1;
    for (size_t m = 1; m <= order; m++) {
        double missed = 0;
        for (size_t i = 0; i < m; i++) missed += a[i] * autocorrelation[m - i];
        const double reflection = -missed / power;
        if (!(fabs(reflection) < 1))
            return report(
                FFTC_ERROR_ARGUMENT,
                "the autocorrelation is not positive definite at lag %zu; use an order below that",
                m);
        a[m] = 0;
        for (size_t i = 0; 2 * i <= m; i++) {
            const double low = a[i], high = a[m - i];
            a[i] = low + reflection * high;
            a[m - i] = high + reflection * low;
        }
        power *= (1 - reflection) * (1 + reflection);
    }
    if (error) *error = power;
    return FFTC_OK;
}

fftc_status fftc_linear_prediction(const double *samples, size_t count, size_t order, double *a,
                                   double *error) {
    RETURN_IF_FAILED(check_request(samples, order, a));
    if (count <= order)
        return report(FFTC_ERROR_ARGUMENT, "order %zu needs more than %zu samples", order, count);
    RETURN_IF_FAILED(check_coefficients(samples, count, "samples"));
    double autocorrelation[FFTC_MAX_DESIGN_POLES + 1] = {0};
    for (size_t n = 0; n < count; n++)
        for (size_t lag = 0; lag <= order && lag <= n; lag++)
            autocorrelation[lag] += samples[n] * samples[n - lag];
    for (size_t lag = 0; lag <= order; lag++) autocorrelation[lag] /= (double)count;
    return fftc_levinson(autocorrelation, order, a, error);
}
