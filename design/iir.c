/* Butterworth, Chebyshev and elliptic filters. The bilinear transform takes the prototype to a
 * lowpass with its edge at pi / 2, and an all-pass transformation moves that edge; together they
 * are the bilinear transform with prewarping. */
#include "design/iir.h"

#include "design/mask.h"
#include "design/response.h"

/* Past this, partial fractions cancel too many digits. */
enum { MAX_INVARIANT_ORDER = 24 };

/* Substitutes (z - 1) / (z + 1) / cutoff for s. */
static void bilinear(factored *filter, double cutoff) {
    for (size_t i = 0; i < filter->count; i++) {
        const double complex zero = filter->zeros[i], pole = filter->poles[i];
        const double unit = 1 / cutoff;
        filter->gain *= (is_infinite(zero) ? 1 : unit - zero) / (unit - pole);
        filter->zeros[i] = is_infinite(zero) ? -1 : (unit + zero) / (unit - zero);
        filter->poles[i] = (unit + pole) / (unit - pole);
    }
}

static double passband_middle(fftc_shape shape, const double cutoff[2]) {
    if (shape == FFTC_BANDPASS) return (cutoff[0] + cutoff[1]) / 2;
    return shape == FFTC_HIGHPASS ? (cutoff[0] + M_PI) / 2 : cutoff[0] / 2;
}

/* The spec's cutoff is where the prototype has 1 / `stretch` of its own. */
static fftc_status build(fftc_design **design, const fftc_iir_design_spec *spec, double stretch) {
    const size_t limit = spec->impulse_invariant ? MAX_INVARIANT_ORDER
                                                 : FFTC_MAX_DESIGN_POLES / edge_count(spec->shape);
    if (spec->order > limit)
        return report(FFTC_ERROR_LIMIT, "order %zu is past the limit of %zu", spec->order, limit);
    const double cutoff[2] = {to_omega(spec->cutoff[0], spec->rate),
                              to_omega(spec->cutoff[1], spec->rate)};
    factored filter;
    analogue_prototype(&filter, spec);
    if (spec->impulse_invariant) {
        RETURN_IF_FAILED(sample_impulse_response(&filter, spec->shape, cutoff));
    } else {
        bilinear(&filter, stretch);
        retune(&filter, M_PI / 2, spec->shape, cutoff);
    }
    RETURN_IF_FAILED(to_sections(design, &filter));
    if ((*design)->warning)
        return deliver(
            design, *design,
            report(FFTC_ERROR_ARGUMENT,
                   "round-off puts a pole on the unit circle; lower the order or the rate"));
    (*design)->delay = group_delay(*design, passband_middle(spec->shape, cutoff));
    return FFTC_OK;
}

fftc_status fftc_design_iir(fftc_design **design, const fftc_iir_design_spec *spec) {
    RETURN_IF_FAILED(begin_design(design, spec));
    RETURN_IF_FAILED(check_reserved(spec->reserved, sizeof spec->reserved, "fftc_iir_design_spec"));
    RETURN_IF_FAILED(check_cutoffs(spec->shape, spec->cutoff, spec->rate));
    if (spec->method < FFTC_DESIGN_BUTTERWORTH || spec->method > FFTC_DESIGN_ELLIPTIC)
        return report(FFTC_ERROR_ARGUMENT,
                      "a recursive filter's method is Butterworth, Chebyshev I or II, or elliptic");
    if (spec->order == 0)
        return report(FFTC_ERROR_ARGUMENT, "a recursive filter needs an order of at least 1");
    const bool pass_ripples =
        spec->method == FFTC_DESIGN_CHEBYSHEV1 || spec->method == FFTC_DESIGN_ELLIPTIC;
    const bool stop_ripples =
        spec->method == FFTC_DESIGN_CHEBYSHEV2 || spec->method == FFTC_DESIGN_ELLIPTIC;
    if (pass_ripples) RETURN_IF_FAILED(check_ripple(spec->ripple_db));
    if (stop_ripples)
        RETURN_IF_FAILED(
            check_attenuation(spec->attenuation_db, pass_ripples ? spec->ripple_db : 0));
    if (spec->impulse_invariant && (stop_ripples || passes_nyquist(spec->shape)))
        return report(FFTC_ERROR_ARGUMENT,
                      "impulse invariance aliases a response that does not die away; it suits "
                      "Butterworth and Chebyshev I lowpass and bandpass filters");
    return build(design, spec, 1);
}

/* How far above its passband's edge the prototype's stopband must start. A bandstop does best
 * centred on its stopband, so one of its passband edges in `spec` is moved inward. */
static double fit_edges(fftc_iir_design_spec *spec, const fftc_mask *mask) {
    double pass[2], stop[2];
    for (int i = 0; i < 2; i++) {
        pass[i] = tan(to_omega(mask->pass[i], mask->rate) / 2);
        stop[i] = tan(to_omega(mask->stop[i], mask->rate) / 2);
    }
    if (mask->shape == FFTC_LOWPASS) return stop[0] / pass[0];
    if (mask->shape == FFTC_HIGHPASS) return pass[0] / stop[0];
    const double centre_squared = pass[0] * pass[1];
    if (mask->shape == FFTC_BANDPASS)
        return fmin(centre_squared / stop[0] - stop[0], stop[1] - centre_squared / stop[1]) /
               (pass[1] - pass[0]);
    const int moved = centre_squared > stop[0] * stop[1];
    pass[moved] = stop[0] * stop[1] / pass[!moved];
    spec->cutoff[moved] = atan(pass[moved]) / M_PI * rate_or_one(mask->rate);
    return (pass[1] - pass[0]) / (stop[1] - stop[0]);
}

fftc_status iir_to_mask(fftc_design **design, const fftc_mask *mask) {
    /* A very narrow filter misses by the rounding of its coefficients, and is then aimed inside. */
    static const double margins[] = {0, 1e-4, 1e-2, 0.1, 0.5};
    fftc_iir_design_spec spec = {.shape = mask->shape,
                                 .method = mask->method,
                                 .rate = mask->rate,
                                 .cutoff = {mask->pass[0], mask->pass[1]}};
    const double selectivity = fit_edges(&spec, mask);
    const size_t limit = FFTC_MAX_DESIGN_POLES / edge_count(mask->shape);
    for (size_t i = 0; i < sizeof margins / sizeof *margins; i++) {
        fftc_design_free(*design);
        *design = NULL;
        spec.ripple_db = mask->ripple_db * (1 - margins[i]);
        spec.attenuation_db = mask->attenuation_db + margins[i];
        const double needed = fmax(1, ceil(prototype_order(&spec, selectivity) - 1e-9));
        if (needed > (double)limit)
            return report(
                FFTC_ERROR_LIMIT,
                "this needs order %.6g, past the limit of %zu; widen the transition%s", needed,
                limit, mask->method == FFTC_DESIGN_ELLIPTIC ? "" : ", or use an elliptic filter");
        if (mask->order && (double)mask->order < needed)
            return report(FFTC_ERROR_ARGUMENT, "order %zu cannot meet this; it needs order %.0f",
                          mask->order, needed);
        spec.order = mask->order ? mask->order : (size_t)needed;
        RETURN_IF_FAILED(build(design, &spec, prototype_cutoff(&spec)));
        RETURN_IF_FAILED(deliver(design, *design, measure_design(*design, mask)));
        if (meets_mask(*design, mask)) break;
    }
    return FFTC_OK;
}
