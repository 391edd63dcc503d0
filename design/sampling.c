/* Bandpass sampling: a band is free of aliases when it lies within one Nyquist zone, that is
 * between (n - 1) and n times half the rate. */
#include "design/design.h"

static const double max_zones = 1e6;

fftc_status fftc_bandpass_rates(double low, double high, fftc_rate_range *ranges, size_t capacity,
                                size_t *count) {
    if (!count || (capacity && !ranges))
        return report(FFTC_ERROR_ARGUMENT, "fftc_bandpass_rates got a null pointer");
    if (!(low >= 0 && low < high && isfinite(2 * high)))
        return report(FFTC_ERROR_ARGUMENT,
                      "a band needs finite edges with 0 <= low < high; got %.10g and %.10g", low,
                      high);
    /* A band that exactly fills a zone, such as 0.2 to 0.3, must not lose it to rounding. */
    const double zones = floor(high / (high - low) * (1 + 1e-12));
    if (zones > max_zones)
        return report(
            FFTC_ERROR_LIMIT,
            "this band has %.3g ranges of rates, past the limit of %.0f; widen it by a guard band",
            zones, max_zones);
    *count = (size_t)zones;
    for (size_t n = 1; n <= *count && n <= capacity; n++) {
        const double lowest = 2 * high / (double)n;
        ranges[n - 1] = (fftc_rate_range){
            lowest, n == 1 ? INFINITY : fmax(lowest, 2 * low / (double)(n - 1)), n % 2 == 0};
    }
    return FFTC_OK;
}
