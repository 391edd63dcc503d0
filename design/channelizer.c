/* The channelizer's prototype. The designed analysis filter has a gain of a half where channels
 * meet, so the channels add up to the signal. The designed synthesis filter is as wide as the
 * decimation allows, so that when the bank is oversampled it passes all of a channel. */
#include <string.h>

#include "design/design.h"
#include "fftc/banks.h"

enum { DEFAULT_TAPS_PER_CHANNEL = 12 };
static const double KAISER_BETA = 8.5; /* side lobes about 85 dB down */

static fftc_status check_sizes(const fftc_channelizer_spec *spec, size_t length) {
    const size_t decimation = spec->decimation ? spec->decimation : spec->channels;
    if (!spec->channels)
        return report(FFTC_ERROR_ARGUMENT, "a channelizer needs at least 1 channel");
    if (spec->channels > FFTC_MAX_CHANNELIZER_CHANNELS)
        return report(FFTC_ERROR_LIMIT, "%zu channels are past the limit of %zu", spec->channels,
                      FFTC_MAX_CHANNELIZER_CHANNELS);
    if (decimation > spec->channels)
        return report(
            FFTC_ERROR_ARGUMENT,
            "a decimation of %zu would alias %zu channels; it must be at most their count",
            decimation, spec->channels);
    if (spec->taps && !spec->tap_count)
        return report(FFTC_ERROR_ARGUMENT, "the prototype has no taps; give at least one");
    const size_t stride = spec->synthesis ? decimation : spec->channels;
    if (length > FFTC_MAX_CHANNELIZER_TAPS || length > FFTC_MAX_BRANCH_TAPS * stride)
        return report(FFTC_ERROR_LIMIT,
                      "a prototype of %zu taps is too long: it may have %d times the %s, and at "
                      "most 2^24",
                      length, FFTC_MAX_BRANCH_TAPS, spec->synthesis ? "decimation" : "channels");
    return FFTC_OK;
}

fftc_status fftc_channelizer_taps(const fftc_channelizer_spec *spec, double *taps, size_t *count) {
    if (!spec || !count)
        return report(FFTC_ERROR_ARGUMENT, "a prototype needs a spec and a place for its length");
    RETURN_IF_FAILED(
        check_reserved(spec->reserved, sizeof spec->reserved, "fftc_channelizer_spec"));
    const size_t length =
        spec->tap_count ? spec->tap_count : DEFAULT_TAPS_PER_CHANNEL * spec->channels;
    RETURN_IF_FAILED(check_sizes(spec, length));
    *count = length;
    if (!taps) return FFTC_OK;
    if (spec->taps)
        return check_coefficients(memmove(taps, spec->taps, length * sizeof *taps), length, "taps");

    const fftc_window window = {.kind = FFTC_WINDOW_KAISER, .beta = KAISER_BETA};
    RETURN_IF_FAILED(fftc_window_values(&window, length, taps));
    const size_t stride = spec->synthesis && spec->decimation ? spec->decimation : spec->channels;
    const double spacing = (double)stride;
    double sum = 0;
    for (size_t n = 0; n < length; n++) {
        const double angle = M_PI * ((double)n - (double)(length - 1) / 2) / spacing;
        sum += taps[n] *= angle == 0 ? 1 : sin(angle) / angle;
    }
    for (size_t n = 0; n < length; n++) taps[n] /= sum;
    return FFTC_OK;
}
