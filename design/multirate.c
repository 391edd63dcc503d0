/* A stage from 147 to 160 has some 20,000 taps, which is far too many for the exchange algorithm.
 * But such a filter is a short equiripple one, at a rate of four times its stopband's edge, that
 * has been interpolated. The interpolating filter has a wide transition and so adds few taps. */
#include "design/multirate.h"

#include "design/design.h"

enum {
    MOST_EXCHANGED_TAPS = 1500,   /* a longer design takes seconds */
    LEAST_INTERPOLATED_TAPS = 600 /* a shorter one is quick enough without the smoother's taps */
};
static const double HALF_BAND_SAVING_DB = 8; /* of equal ripples, over Kaiser's window */

/* Kaiser's formula for equal ripples. A deviation d ripples by 17.37 d dB from peak to peak. */
static double equiripple_length(const stage_mask *mask) {
    const double deviation = mask->ripple_db / 17.37;
    return ((mask->attenuation_db - to_db(deviation)) / 2 - 13) /
           (14.6 * (mask->stop - mask->pass));
}

/* How far apart the prototype's taps lie. */
static size_t spread_of(const stage_mask *mask) {
    return (size_t)fmax(1, 0.25 / mask->stop + 1e-9);
}

static stage_mask prototype_of(stage_mask mask) {
    const double spread = (double)spread_of(&mask);
    mask.pass *= spread;
    mask.stop *= spread;
    mask.ripple_db *= 0.97;
    mask.attenuation_db += 0.01;
    return mask;
}

static stage_mask smoother_of(const stage_mask *mask) {
    return (stage_mask){STAGE_KAISER, mask->pass, 1 / (double)spread_of(mask) - mask->stop,
                        0.02 * mask->ripple_db, mask->attenuation_db + 0.01};
}

static bool is_interpolated(const stage_mask *mask) {
    return mask->method == STAGE_EQUIRIPPLE && spread_of(mask) > 1 &&
           equiripple_length(mask) > LEAST_INTERPOLATED_TAPS;
}

static fftc_status interpolate(fftc_design **design, const fftc_design *prototype, size_t spread,
                               const fftc_design *smoother) {
    *design = new_fir((prototype->length - 1) * spread + smoother->length);
    if (!*design) return FFTC_ERROR_MEMORY;
    double *taps = coefficients_of(*design);
    for (size_t k = 0; k < prototype->length; k++)
        for (size_t i = 0; i < smoother->length; i++)
            taps[k * spread + i] += prototype->taps[k] * smoother->taps[i];
    return FFTC_OK;
}

static fftc_status design_interpolated(fftc_design **design, const stage_mask *mask) {
    const stage_mask short_mask = prototype_of(*mask), smooth_mask = smoother_of(mask);
    fftc_design *prototype = NULL, *smoother = NULL;
    fftc_status status = design_stage(&prototype, &short_mask);
    if (!status) status = design_stage(&smoother, &smooth_mask);
    if (!status) status = interpolate(design, prototype, spread_of(mask), smoother);
    fftc_design_free(prototype);
    fftc_design_free(smoother);
    return status;
}

fftc_status design_stage(fftc_design **design, const stage_mask *mask) {
    *design = NULL;
    if (is_interpolated(mask)) return design_interpolated(design, mask);
    fftc_mask lowpass = {.pass = {mask->pass},
                         .stop = {mask->stop},
                         .ripple_db = mask->ripple_db,
                         .attenuation_db = mask->attenuation_db,
                         .parity = FFTC_ODD_LENGTH};
    fftc_status status = FFTC_ERROR_ARGUMENT;
    if (mask->method == STAGE_HALF_BAND)
        status = fftc_design_half_band(
            design, &(fftc_half_band_spec){.pass = 0.5 - mask->stop,
                                           .attenuation_db = fmax(mask->attenuation_db,
                                                                  -to_db(mask->ripple_db / 17.4))});
    if (mask->method == STAGE_EQUIRIPPLE && equiripple_length(mask) <= MOST_EXCHANGED_TAPS)
        status = fftc_design_to_mask(design, &lowpass);
    if (status == FFTC_OK || status == FFTC_ERROR_MEMORY) return status;
    lowpass.method = FFTC_DESIGN_KAISER; /* also where round-off defeats the exchange */
    return fftc_design_to_mask(design, &lowpass);
}

double estimated_stage_length(const stage_mask *mask) {
    if (is_interpolated(mask)) {
        const stage_mask smoother = smoother_of(mask);
        return equiripple_length(mask) + estimated_stage_length(&smoother);
    }
    if (mask->method == STAGE_HALF_BAND)
        return kaiser_length(2 * mask->stop - 0.5, mask->attenuation_db - HALF_BAND_SAVING_DB);
    if (mask->method == STAGE_EQUIRIPPLE && equiripple_length(mask) <= MOST_EXCHANGED_TAPS)
        return equiripple_length(mask);
    return kaiser_length(mask->stop - mask->pass, mask->attenuation_db);
}

fftc_status sketch_stage(fftc_design **design, const stage_mask *mask) {
    const size_t half = (size_t)fmin(estimated_stage_length(mask), FFTC_MAX_DESIGN_TAPS) / 2;
    *design = new_fir(2 * half + 1);
    if (!*design) return FFTC_ERROR_MEMORY;
    double *taps = coefficients_of(*design);
    for (size_t i = 0; i <= half; i++)
        if (mask->method != STAGE_HALF_BAND || i % 2 || !i)
            taps[half - i] = taps[half + i] = 1 / (double)(i + 2);
    return FFTC_OK;
}
