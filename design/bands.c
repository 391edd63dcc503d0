/* Responses given as bands. */
#include "design/fir.h"

bool fights_nyquist(const fftc_band_spec *spec) {
    const fftc_band *last = &spec->bands[spec->band_count - 1];
    return zero_at_nyquist(spec) && last->high == rate_or_one(spec->rate) / 2 &&
           last->gain + last->rise != 0;
}

static fftc_status check_band(const fftc_band_spec *spec, size_t index) {
    const fftc_band *band = &spec->bands[index];
    const double nyquist = rate_or_one(spec->rate) / 2;
    const size_t number = index + 1;
    if (!isfinite(band->low) || !isfinite(band->high) || !isfinite(band->gain) ||
        !isfinite(band->rise) || !isfinite(band->weight))
        return report(FFTC_ERROR_ARGUMENT,
                      "band %zu has an edge, gain or weight that is not finite", number);
    if (band->weight < 0)
        return report(FFTC_ERROR_ARGUMENT, "band %zu has a negative weight", number);
    if (band->low >= band->high)
        return report(FFTC_ERROR_ARGUMENT,
                      "band %zu, from %.10g to %.10g, is %s; its edges must rise", number,
                      band->low, band->high, band->low == band->high ? "empty" : "reversed");
    if (band->low < 0 || band->high > nyquist)
        return report(FFTC_ERROR_ARGUMENT,
                      "band %zu, from %.10g to %.10g, must lie between 0 and the Nyquist "
                      "frequency, %.10g (half the rate)",
                      number, band->low, band->high, nyquist);
    if (index > 0 && band->low < band[-1].high)
        return report(FFTC_ERROR_ARGUMENT,
                      "band %zu starts at %.10g, before band %zu ends at %.10g; bands must be in "
                      "rising order and not overlap",
                      number, band->low, index, band[-1].high);
    return FFTC_OK;
}

fftc_status fftc_check_bands(const fftc_band_spec *spec) {
    if (!spec || !spec->bands || spec->band_count == 0)
        return report(FFTC_ERROR_ARGUMENT, "a design from bands needs at least one band");
    RETURN_IF_FAILED(check_reserved(spec->reserved, sizeof spec->reserved, "fftc_band_spec"));
    RETURN_IF_FAILED(check_design_rate(spec->rate));
    if (spec->band_count > FFTC_MAX_DESIGN_BANDS)
        return report(FFTC_ERROR_LIMIT, "%zu bands are past the limit of %d", spec->band_count,
                      FFTC_MAX_DESIGN_BANDS);
    if ((unsigned)spec->symmetry > FFTC_DIFFERENTIATOR || (unsigned)spec->parity > FFTC_EVEN_LENGTH)
        return report(FFTC_ERROR_ARGUMENT, "the symmetry or the parity is not one of its enum");
    for (size_t band = 0; band < spec->band_count; band++) RETURN_IF_FAILED(check_band(spec, band));

    if (zero_at_zero(spec) && spec->bands[0].low == 0 && band_gain(spec, 0, 0) != 0)
        return report(FFTC_ERROR_ARGUMENT,
                      "an antisymmetric filter is zero at 0 Hz; start the first band above it");
    if (zero_at_zero(spec) && spec->length == 1)
        return report(FFTC_ERROR_ARGUMENT, "an antisymmetric filter needs at least 2 taps");
    if (spec->length > 0 && fights_nyquist(spec))
        return report(FFTC_ERROR_ARGUMENT,
                      "an %s filter is zero at Nyquist, where the last band wants gain; use %zu "
                      "taps, or end the band lower",
                      zero_at_zero(spec) ? "odd antisymmetric" : "even symmetric",
                      spec->length + 1);
    return FFTC_OK;
}
