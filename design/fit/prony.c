/* Recursive filters fitted to an impulse response h. As h * a = b, and b ends after its last zero,
 * the rest of h * a should vanish: a linear problem for a alone. */
#include "design/design.h"
#include "design/fit/solve.h"

static fftc_status check_request(const double *response, size_t count, size_t zeros, size_t poles) {
    if (zeros > FFTC_MAX_DESIGN_POLES || poles > FFTC_MAX_DESIGN_POLES)
        return fit_error(FFTC_ERROR_LIMIT, "a fit has at most %d poles and as many zeros",
                         FFTC_MAX_DESIGN_POLES);
    const size_t unknowns = zeros + poles + 1;
    if (count < unknowns)
        return fit_error(FFTC_ERROR_ARGUMENT,
                         "%zu zeros and %zu poles need at least %zu samples; got %zu", zeros, poles,
                         unknowns, count);
    if (count > FFTC_MAX_FIT_ENTRIES / unknowns)
        return fit_error(FFTC_ERROR_LIMIT,
                         "a fit of this order takes at most %zu samples; cut the response short",
                         FFTC_MAX_FIT_ENTRIES / unknowns);
    for (size_t n = 0; n < count; n++)
        if (!isfinite(response[n]))
            return fit_error(FFTC_ERROR_ARGUMENT, "sample %zu of the response is not finite",
                             n + 1);
    return FFTC_OK;
}

fftc_status fftc_fit_prony(const double *response, size_t count, size_t zeros, size_t poles,
                           double *b, double *a) {
    if (!response || !b || !a) return fit_error(FFTC_ERROR_ARGUMENT, "a fit got a null pointer");
    RETURN_IF_FAILED(check_request(response, count, zeros, poles));
    a[0] = 1;
    if (poles > 0) {
        linear_system system;
        RETURN_IF_FAILED(open_system(&system, count - zeros - 1, poles));
        for (size_t row = 0, n = zeros + 1; n < count; row++, n++) {
            system.target[row] = -response[n];
            for (size_t k = 1; k <= poles && k <= n; k++)
                system.matrix[(k - 1) * system.rows + row] = response[n - k];
        }
        RETURN_IF_FAILED(solve_and_close(&system, a + 1));
    }
    for (size_t n = 0; n <= zeros; n++) {
        b[n] = 0;
        for (size_t k = 0; k <= poles && k <= n; k++) b[n] += a[k] * response[n - k];
    }
    return FFTC_OK;
}

/* Column k is the impulse response of 1 / a, delayed by k. */
fftc_status fftc_fit_shanks(const double *response, size_t count, size_t zeros, size_t poles,
                            double *b, double *a) {
    RETURN_IF_FAILED(fftc_fit_prony(response, count, zeros, poles, b, a));
    linear_system system;
    RETURN_IF_FAILED(open_system(&system, count, zeros + 1));
    double *all_pole = system.matrix;
    for (size_t n = 0; n < count; n++) {
        all_pole[n] = n == 0;
        for (size_t k = 1; k <= poles && k <= n; k++) all_pole[n] -= a[k] * all_pole[n - k];
        for (size_t k = 1; k <= zeros && k <= n; k++)
            system.matrix[k * count + n] = all_pole[n - k];
        system.target[n] = response[n];
    }
    return solve_and_close(&system, b);
}
