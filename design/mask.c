/* Masks: checking one, measuring a filter against it, and choosing the method that meets it. */
#include "design/mask.h"

#include "design/fir.h"
#include "design/response.h"

enum { MAX_MASK_BANDS = 3 };

/* The mask's bands, with gains of 1 and 0. Returns their number. */
static size_t mask_bands(const fftc_mask *mask, fftc_band bands[MAX_MASK_BANDS]) {
    const size_t count = edge_count(mask->shape) + 1;
    for (size_t i = 0; i < count; i++) {
        const bool passes = passes_zero(mask->shape) == (i % 2 == 0);
        const double *edges = passes ? mask->pass : mask->stop;
        bands[i] = (fftc_band){.low = i > 0 ? edges[i - 1] : 0,
                               .high = i + 1 < count ? edges[i] : rate_or_one(mask->rate) / 2,
                               .gain = passes};
    }
    return count;
}

static fftc_status check_mask_edges(const fftc_mask *mask) {
    static const char *const orders[] = {
        [FFTC_LOWPASS] = "pass < stop for a lowpass",
        [FFTC_HIGHPASS] = "stop < pass for a highpass",
        [FFTC_BANDPASS] = "stop < pass < pass < stop for a bandpass",
        [FFTC_BANDSTOP] = "pass < stop < stop < pass for a bandstop",
    };
    RETURN_IF_FAILED(check_reserved(mask->reserved, sizeof mask->reserved, "fftc_mask"));
    if ((unsigned)mask->shape > FFTC_BANDSTOP)
        return report(FFTC_ERROR_ARGUMENT, "%d is no fftc_shape", (int)mask->shape);
    const double *outer = passes_zero(mask->shape) ? mask->pass : mask->stop;
    const double *inner = passes_zero(mask->shape) ? mask->stop : mask->pass;
    const double edges[] = {outer[0], inner[0], inner[1], outer[1]};
    return check_edges(edges, 2 * edge_count(mask->shape), mask->rate, orders[mask->shape]);
}

/* Past these, round-off in the coefficients rivals the ripple. */
static const double max_attenuation_db = 220, min_ripple_db = 1e-9, max_ripple_db = 40;

fftc_status check_ripple(double ripple_db) {
    if (ripple_db >= min_ripple_db && ripple_db <= max_ripple_db) return FFTC_OK;
    return report(FFTC_ERROR_ARGUMENT, "the ripple must lie from %g to %g dB; got %g",
                  min_ripple_db, max_ripple_db, ripple_db);
}

fftc_status check_attenuation(double attenuation_db, double ripple_db) {
    if (attenuation_db > ripple_db && attenuation_db <= max_attenuation_db) return FFTC_OK;
    return report(
        FFTC_ERROR_ARGUMENT,
        "the attenuation must be above %g dB and at most %g dB, where round-off begins; got %g",
        ripple_db, max_attenuation_db, attenuation_db);
}

static fftc_status check_mask(const fftc_mask *mask) {
    RETURN_IF_FAILED(check_mask_edges(mask));
    if ((unsigned)mask->method > FFTC_DESIGN_ELLIPTIC || (unsigned)mask->parity > FFTC_EVEN_LENGTH)
        return report(FFTC_ERROR_ARGUMENT, "the method or the parity is not one of its enum");
    RETURN_IF_FAILED(check_ripple(mask->ripple_db));
    RETURN_IF_FAILED(check_attenuation(mask->attenuation_db, mask->ripple_db));
    if (mask->method > FFTC_DESIGN_KAISER) return FFTC_OK;
    if (mask->order == 0)
        return check_nyquist_length(mask->shape, mask->parity != FFTC_EVEN_LENGTH);
    RETURN_IF_FAILED(check_design_length(mask->order, FFTC_MAX_DESIGN_TAPS - 1));
    return check_nyquist_length(mask->shape, mask->order + 1);
}

fftc_status fftc_design_measure(const fftc_design *design, const fftc_mask *mask, double *ripple_db,
                                double *attenuation_db) {
    if (!design || !mask || !ripple_db || !attenuation_db)
        return report(FFTC_ERROR_ARGUMENT, "fftc_design_measure got a null pointer");
    RETURN_IF_FAILED(check_mask_edges(mask));
    gain_grid grid;
    RETURN_IF_FAILED(open_gain_grid(&grid, design));
    fftc_band bands[MAX_MASK_BANDS];
    gain_range pass = {1, 1}, stop = {0, 0};
    for (size_t i = mask_bands(mask, bands); i-- > 0;) {
        const gain_range range = gain_over(&grid, to_omega(bands[i].low, mask->rate),
                                           to_omega(bands[i].high, mask->rate));
        gain_range *total = bands[i].gain == 1 ? &pass : &stop;
        *total = (gain_range){fmin(total->least, range.least), fmax(total->most, range.most)};
    }
    close_gain_grid(&grid);
    *ripple_db = to_db(pass.most / pass.least);
    *attenuation_db = -to_db(stop.most);
    return FFTC_OK;
}

bool meets_mask(const fftc_design *design, const fftc_mask *mask) {
    /* The classic recursive filters touch the mask, so their rounding falls on either side. */
    const double slack = design->taps ? 0 : 1e-5;
    return design->ripple_db <= mask->ripple_db * (1 + slack) &&
           design->attenuation_db >= mask->attenuation_db - slack;
}

static double transition_ratio(const fftc_mask *mask) {
    if (edge_count(mask->shape) == 1) return 1;
    const double ratio = (mask->stop[0] - mask->pass[0]) / (mask->pass[1] - mask->stop[1]);
    return fmax(ratio, 1 / ratio);
}

/* Narrows the wider transition by moving its stopband edge. */
static fftc_mask with_transition_ratio(fftc_mask mask, double ratio) {
    if (ratio >= transition_ratio(&mask)) return mask;
    const double widths[2] = {mask.stop[0] - mask.pass[0], mask.stop[1] - mask.pass[1]};
    const int wide = fabs(widths[1]) > fabs(widths[0]);
    mask.stop[wide] = mask.pass[wide] - widths[!wide] * ratio;
    return mask;
}

static fftc_status remez_in_bands(fftc_design **design, const fftc_mask *mask) {
    fftc_band bands[MAX_MASK_BANDS];
    const fftc_band_spec spec = {.length = mask->order ? mask->order + 1 : 0,
                                 .rate = mask->rate,
                                 .band_count = mask_bands(mask, bands),
                                 .bands = bands,
                                 .parity = mask->parity,
                                 .tolerance = 1 - 1e-4 /* what the dense grid may misjudge */};
    for (size_t i = 0; i < spec.band_count; i++)
        bands[i].weight =
            bands[i].gain == 1 ? 1 / pass_deviation(mask) : from_db(mask->attenuation_db);
    return fftc_design_remez(design, &spec);
}

/* The best filter for unequal transitions often has a huge peak in the wider one. That one is
 * narrowed until the peak is gone. */
static fftc_status remez_to_mask(fftc_design **design, const fftc_mask *mask) {
    static const double ratios[] = {3, 2.2, 1.8, 1.5, 1.3, 1.15, 1};
    const size_t count = sizeof ratios / sizeof *ratios;
    fftc_status status = FFTC_OK;
    for (size_t i = 0; i < count; i++) {
        if (i + 1 < count && ratios[i + 1] >= transition_ratio(mask)) continue;
        fftc_design_free(*design);
        const fftc_mask evener = with_transition_ratio(*mask, ratios[i]);
        status = remez_in_bands(design, &evener);
        if (status == FFTC_OK ? !(*design)->warning : status != FFTC_ERROR_ARGUMENT) break;
    }
    RETURN_IF_FAILED(status);
    (*design)->deviation = NAN; /* the weights were not the caller's */
    return deliver(design, *design, measure_design(*design, mask));
}

fftc_status fftc_design_to_mask(fftc_design **design, const fftc_mask *mask) {
    RETURN_IF_FAILED(begin_design(design, mask));
    RETURN_IF_FAILED(check_mask(mask));
    switch (mask->method) {
    case FFTC_DESIGN_REMEZ: RETURN_IF_FAILED(remez_to_mask(design, mask)); break;
    case FFTC_DESIGN_KAISER: RETURN_IF_FAILED(kaiser_to_mask(design, mask)); break;
    default: RETURN_IF_FAILED(iir_to_mask(design, mask));
    }
    const fftc_design *made = *design;
    if (meets_mask(made, mask)) return FFTC_OK;
    return deliver(
        design, *design,
        report(FFTC_ERROR_ARGUMENT,
               "order %zu gives %.6g dB of ripple and %.6g dB of attenuation, not %g and %g; %s",
               mask->order ? mask->order : made->order, made->ripple_db, made->attenuation_db,
               mask->ripple_db, mask->attenuation_db,
               mask->order ? "leave the order and length open to find the smallest that does"
                           : "round-off spoils it, so ask for less or lower the rate"));
}
