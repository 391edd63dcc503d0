/* Equiripple filters: of a given length, the shortest within a tolerance, and half-band. */
#include "design/exchange.h"
#include "design/response.h"

/* Kaiser's estimate of the length at which the weighted error falls to `tolerance`. */
static double estimate_length(const fftc_band_spec *spec, double tolerance) {
    double longest = 3;
    for (size_t gap = 0; gap <= spec->band_count; gap++) {
        const size_t left = gap > 0 ? gap - 1 : 0, right = gap < spec->band_count ? gap : gap - 1;
        const double low = to_omega(spec->bands[left].high, spec->rate);
        const double high = to_omega(spec->bands[right].low, spec->rate);
        double width = high - low, step = band_gain(spec, left, low) - band_gain(spec, right, high);
        /* Past a zero that symmetry forces, a band faces its own negated image. */
        if (gap == 0)
            width = 2 * high, step = 2 * zero_at_zero(spec) * band_gain(spec, right, high);
        if (gap == spec->band_count)
            width = 2 * (M_PI - low), step = 2 * zero_at_nyquist(spec) * band_gain(spec, left, low);
        if (width <= 0 || step == 0) continue;
        const double weight =
            sqrt(band_weight(spec, left, low) * band_weight(spec, right, fmax(high, low)));
        longest =
            fmax(longest, 1 + (to_db(fabs(step) * weight / tolerance) - 13) / (2.324 * width));
    }
    return longest;
}

static fftc_status explain_round_off(const fftc_band_spec *spec) {
    double heaviest = 0;
    for (size_t band = 0; band < spec->band_count; band++)
        heaviest = fmax(heaviest, band_weight(spec, band, M_PI));
    const double enough = estimate_length(spec, heaviest * from_db(-200));
    if (enough < (double)spec->length)
        return report(
            FFTC_ERROR_ARGUMENT,
            "with %zu taps the ripple is below round-off; fewer taps do: about %.0f reach 200 dB",
            spec->length, enough);
    return report(FFTC_ERROR_ARGUMENT, "round-off swamps this design, as the gain grows huge "
                                       "outside the bands or the ripple tiny inside; "
                                       "use fewer taps, or narrow the widest gap between bands");
}

/* Lowers `*best` to the shortest filter within the tolerance that has the parity of `spec.length`,
 * starting there. The error falls by a nearly constant number of dB a tap, which guides each
 * guess; `fails` and `suffices` bracket the answer. */
static fftc_status search_length(fftc_design **best, fftc_band_spec spec) {
    const long parity = (long)(spec.length % 2);
    long fails = parity && zero_at_zero(&spec) ? 1 : -parity;
    long suffices = *best ? (long)(*best)->length + 1 : FFTC_MAX_REMEZ_TAPS + 2 - parity;
    double db_per_tap = 20 / fmax(1, estimate_length(&spec, spec.tolerance / 10) -
                                         estimate_length(&spec, spec.tolerance));
    double guess = (double)spec.length, last_length = NAN, last_excess = NAN;
    while (suffices - fails > 2) {
        guess = fmin(fmax(guess, (double)fails + 2), (double)suffices - 2);
        const long length = fails + 2 * (long)ceil((guess - (double)fails) / 2);
        spec.length = (size_t)length;
        fftc_design *trial;
        const fftc_status status = exchange(&trial, &spec);
        if (status == FFTC_ERROR_LIMIT) { /* too long for the arithmetic */
            suffices = length;
            guess = (double)(fails + suffices) / 2;
            continue;
        }
        RETURN_IF_FAILED(status);
        const double excess = to_db(trial->deviation / spec.tolerance);
        if (excess <= 0) {
            fftc_design_free(*best);
            *best = trial;
            suffices = length;
        } else {
            fftc_design_free(trial);
            fails = length;
        }
        const double slope = (last_excess - excess) / ((double)length - last_length);
        if (!isnan(slope)) db_per_tap = fmin(fmax(slope, db_per_tap / 2), db_per_tap * 2);
        guess = fmin(fmax((double)length + excess / db_per_tap, (double)length / 2),
                     2.0 * (double)length);
        last_length = (double)length, last_excess = excess;
    }
    return FFTC_OK;
}

static fftc_status shortest(fftc_design **design, fftc_band_spec spec) {
    if (!(spec.tolerance > 0 && isfinite(spec.tolerance)))
        return report(FFTC_ERROR_ARGUMENT,
                      "remez needs a length, or a positive tolerance to find one");
    fftc_design *best = NULL;
    double least_estimate = INFINITY;
    for (fftc_parity parity = FFTC_ODD_LENGTH; parity <= FFTC_EVEN_LENGTH; parity++) {
        spec.length = parity == FFTC_ODD_LENGTH ? 3 : 2;
        if (spec.parity == parity) RETURN_IF_FAILED(fftc_check_bands(&spec));
        if ((spec.parity != FFTC_ANY_LENGTH && spec.parity != parity) || fights_nyquist(&spec))
            continue;
        const double estimate = estimate_length(&spec, spec.tolerance);
        least_estimate = fmin(least_estimate, estimate);
        if (estimate > FFTC_MAX_REMEZ_TAPS) continue;
        spec.length = best ? best->length - 1 : (size_t)estimate / 2 * 2 + spec.length % 2;
        const fftc_status status = search_length(&best, spec);
        if (status != FFTC_OK) return deliver(design, best, status);
    }
    if (best) return deliver(design, best, FFTC_OK);
    if (least_estimate > 0.9 * FFTC_MAX_REMEZ_TAPS)
        return report(FFTC_ERROR_LIMIT,
                      "this needs about %.3g taps, and remez is limited to %d; widen the "
                      "transition, or use the Kaiser or a recursive method",
                      least_estimate, FFTC_MAX_REMEZ_TAPS);
    return report(FFTC_ERROR_ARGUMENT, "no equiripple filter meets this before round-off swamps "
                                       "it; ask for less, or narrow the widest gap between bands");
}

/* Nothing holds the gain down outside the bands. */
static fftc_status warn_of_overshoot(fftc_design *design, const fftc_band_spec *spec) {
    gain_grid grid;
    RETURN_IF_FAILED(open_gain_grid(&grid, design));
    double inside = 0, outside = 0;
    interval worst = {0, 0};
    for (size_t gap = 0; gap <= spec->band_count; gap++) {
        const interval range = {gap > 0 ? spec->bands[gap - 1].high : 0,
                                gap < spec->band_count ? spec->bands[gap].low
                                                       : rate_or_one(spec->rate) / 2};
        const double low = to_omega(range.low, spec->rate), high = to_omega(range.high, spec->rate);
        if (gap < spec->band_count)
            inside = fmax(inside,
                          gain_over(&grid, high, to_omega(spec->bands[gap].high, spec->rate)).most);
        const double peak = low < high ? gain_over(&grid, low, high).most : 0;
        if (peak > outside) outside = peak, worst = range;
    }
    close_gain_grid(&grid);
    /* A differentiator rightly rises a little past its band. */
    if (outside > inside * (spec->symmetry == FFTC_DIFFERENTIATOR ? 2 : 1.01))
        set_warning(
            design,
            "the gain between bands peaks at %.4g (%+.1f dB), from %.10g to %.10g; narrow that "
            "gap or use fewer taps",
            outside, to_db(outside), worst.low, worst.high);
    return FFTC_OK;
}

static fftc_status check_exchangeable(const fftc_band_spec *spec) {
    for (size_t i = 0; i < spec->band_count; i++) {
        const fftc_band *band = &spec->bands[i];
        if (cos(to_omega(band->low, spec->rate)) - cos(to_omega(band->high, spec->rate)) < 1e-14)
            return report(
                FFTC_ERROR_ARGUMENT,
                "the band from %.10g to %.10g is too narrow for double precision; widen it",
                band->low, band->high);
        if (i == 0 || band->low > band[-1].high) continue;
        if (fabs(band[-1].gain + band[-1].rise - band->gain) > 1e-12 * fabs(band[-1].rise))
            return report(FFTC_ERROR_ARGUMENT,
                          "bands %zu and %zu meet at %.10g with different gains; leave a "
                          "transition between them",
                          i, i + 1, band->low);
    }
    return FFTC_OK;
}

fftc_status fftc_design_remez(fftc_design **design, const fftc_band_spec *spec) {
    RETURN_IF_FAILED(begin_design(design, spec));
    RETURN_IF_FAILED(fftc_check_bands(spec));
    RETURN_IF_FAILED(check_exchangeable(spec));
    if (spec->length == 0) {
        RETURN_IF_FAILED(shortest(design, *spec));
    } else {
        RETURN_IF_FAILED(check_design_length(spec->length, FFTC_MAX_REMEZ_TAPS));
        const fftc_status status = exchange(design, spec);
        if (status != FFTC_OK) return status == FFTC_ERROR_LIMIT ? explain_round_off(spec) : status;
    }
    return deliver(design, *design, warn_of_overshoot(*design, spec));
}

/* If G, of even length, is near 1 up to twice the passband edge, then (G(z^2) + delay) / 2 is the
 * half-band filter, with half G's error: an exchange of half the size, and exact zeros. */
fftc_status fftc_design_half_band(fftc_design **design, const fftc_half_band_spec *spec) {
    RETURN_IF_FAILED(begin_design(design, spec));
    RETURN_IF_FAILED(check_reserved(spec->reserved, sizeof spec->reserved, "fftc_half_band_spec"));
    const double rate = rate_or_one(spec->rate);
    RETURN_IF_FAILED(
        check_edges((const double[]){spec->pass, rate / 4}, 2, rate, "pass < rate / 4"));
    if (spec->length > 0 && spec->length % 4 != 3)
        return report(FFTC_ERROR_ARGUMENT,
                      "a half-band length is 3 more than a multiple of 4, such as %zu",
                      spec->length | 3);
    if (!(spec->attenuation_db >= 0 && isfinite(spec->attenuation_db)) ||
        (!spec->length && spec->attenuation_db == 0))
        return report(FFTC_ERROR_ARGUMENT,
                      "a half-band filter needs a length or a positive attenuation");

    const fftc_band_spec inner_spec = {.length = spec->length ? spec->length / 2 + 1 : 0,
                                       .rate = rate,
                                       .band_count = 1,
                                       .bands = &(fftc_band){.high = 2 * spec->pass, .gain = 1},
                                       .parity = FFTC_EVEN_LENGTH,
                                       .tolerance = 2 * from_db(-spec->attenuation_db)};
    fftc_design *inner;
    const fftc_status status = fftc_design_remez(&inner, &inner_spec);
    if (status == FFTC_ERROR_ARGUMENT && spec->length)
        return report(status, "with %zu taps the ripple is below round-off; fewer taps do",
                      spec->length);
    RETURN_IF_FAILED(status);
    fftc_design *made = new_fir(2 * inner->length - 1);
    if (made) {
        for (size_t n = 0; n < inner->length; n++)
            coefficients_of(made)[2 * n] = inner->taps[n] / 2;
        coefficients_of(made)[inner->length - 1] = 0.5;
        made->deviation = inner->deviation / 2;
    }
    fftc_design_free(inner);
    if (!made) return FFTC_ERROR_MEMORY;
    const fftc_mask mask = {.rate = rate, .pass = {spec->pass}, .stop = {rate / 2 - spec->pass}};
    fftc_status verdict = fftc_design_measure(made, &mask, &made->ripple_db, &made->attenuation_db);
    if (verdict == FFTC_OK && made->deviation > inner_spec.tolerance / 2)
        verdict =
            report(FFTC_ERROR_ARGUMENT,
                   "%zu taps reach %.2f dB, not %g; leave the length open to find one that does",
                   made->length, made->attenuation_db, spec->attenuation_db);
    return deliver(design, made, verdict);
}
