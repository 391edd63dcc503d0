/* By the alternation theorem, a filter is the best one exactly when its weighted error peaks, with
 * alternating signs, once more often than it has free coefficients. */
#include "support.h"

static double weighted_error(const fftc_design *design, const fftc_band_spec *spec,
                             const fftc_band *band, double f) {
    const double complex centred =
        response_at(design, f) * cexp(I * M_PI * f * (double)(design->length - 1));
    const double gain = band->gain + band->rise * (f - band->low) / (band->high - band->low);
    const double weight = band->weight == 0 ? 1 : band->weight;
    if (spec->symmetry == FFTC_SYMMETRIC) return weight * (gain - creal(centred));
    return weight *
           (gain - cimag(centred) / (spec->symmetry == FFTC_DIFFERENTIATOR && gain != 0 ? f : 1));
}

/* Looks at `density` points a lobe, crowded toward the edges, and counts peaks within `slack`. */
static void expect_optimal(const fftc_band_spec *spec, double density, double slack) {
    fftc_design *design;
    assert_ok(fftc_design_remez(&design, spec));
    size_t alternations = 0;
    double sign = 0, peak = 0;
    for (const fftc_band *band = spec->bands; band < spec->bands + spec->band_count; band++) {
        const double low = fmax(band->low, 1e-7), width = band->high - low;
        const int points = (int)(density * (8 + width * (double)design->length * M_PI / 2));
        for (int i = 0; i <= points; i++) {
            const double error =
                weighted_error(design, spec, band, low + width * (1 - cos(M_PI * i / points)) / 2);
            peak = fmax(peak, fabs(error));
            if (fabs(error) < design->deviation * (1 - slack) || error * sign > 0) continue;
            alternations++;
            sign = error;
        }
    }
    const size_t free_coefficients = (design->length + (spec->symmetry == FFTC_SYMMETRIC)) / 2;
    cr_expect_leq(peak, design->deviation * 1.001, "%zu taps: peak %g, not %g", design->length,
                  peak, design->deviation);
    cr_expect_gt(alternations, free_coefficients, "%zu taps: %zu alternations", design->length,
                 alternations);
    fftc_design_free(design);
}

Test(remez, random_bands_of_all_four_types_alternate) {
    for (int trial = 0; trial < 120; trial++) {
        fftc_band bands[6];
        const fftc_band_spec spec = {.length = (size_t)uniform(8, 160),
                                     .bands = bands,
                                     .band_count = 2 + (size_t)trial % 5,
                                     .symmetry = (fftc_symmetry)(trial % 3)};
        const double share = 0.5 / (double)spec.band_count,
                     gap = fmin(share / 4, 1.5 / (double)spec.length);
        for (size_t i = 0; i < spec.band_count; i++) {
            bands[i] = (fftc_band){.low = share * (double)i + gap * uniform(0.3, 1),
                                   .gain = (double)(i % 2)};
            bands[i].high = share * (double)(i + 1) - gap * uniform(0.3, 1);
            bands[i].rise = i % 2 ? uniform(0, 0.5) : 0;
            bands[i].weight = uniform(1, 30);
        }
        expect_optimal(&spec, 32, 0.005);
    }
}

Test(remez, hilbert_transformers_and_differentiators_alternate) {
    for (size_t length = 30; length < 34; length++) {
        expect_optimal(&(fftc_band_spec){.length = length,
                                         .symmetry = FFTC_ANTISYMMETRIC,
                                         BANDS({.low = 0.05, .high = 0.45, .gain = -1})},
                       32, 0.005);
        expect_optimal(&(fftc_band_spec){.length = length,
                                         .symmetry = FFTC_DIFFERENTIATOR,
                                         BANDS({.high = length % 2 ? 0.45 : 0.5, .gain = 1})},
                       32, 0.005);
    }
}

Test(remez, converges_at_4001_taps) {
    expect_optimal(&(fftc_band_spec){.length = 4001,
                                     BANDS({.high = 0.1, .gain = 1},
                                           {.low = 0.1012, .high = 0.5, .weight = 10})},
                   8, 0.03);
}

Test(remez, converges_at_200_db) {
    expect_optimal(&(fftc_band_spec){.length = 300,
                                     BANDS({.high = 0.155, .gain = 1}, {.low = 0.2, .high = 0.5})},
                   32, 0.005);
}

Test(remez, bands_may_touch_to_change_the_weight) {
    expect_optimal(&(fftc_band_spec){.length = 61,
                                     BANDS({.high = 0.1, .gain = 1}, {.low = 0.15, .high = 0.3},
                                           {.low = 0.3, .high = 0.5, .weight = 10})},
                   32, 0.005);
}

Test(remez, a_flat_gain_gives_a_pure_delay) {
    fftc_design *design;
    assert_ok(fftc_design_remez(&design,
                                &(fftc_band_spec){.length = 31, BANDS({.high = 0.5, .gain = 1})}));
    for (size_t n = 0; n < 31; n++) cr_expect_float_eq(design->taps[n], n == 15, 1e-14);
    fftc_design_free(design);
}

Test(remez, warns_of_a_peak_between_bands) {
    fftc_design *design;
    assert_ok(fftc_design_remez(
        &design, &(fftc_band_spec){.length = 200,
                                   BANDS({.high = 0.29}, {.low = 0.301, .high = 0.36, .gain = 1},
                                         {.low = 0.402, .high = 0.5})}));
    cr_assert_not_null(design->warning);
    cr_expect(strstr(design->warning, "peaks at 140"), "%s", design->warning);
    fftc_design_free(design);
}

Test(remez, explains_a_ripple_below_round_off) {
    fftc_design *design;
    REFUSED(fftc_design_remez(&design, &(fftc_band_spec){.length = 542,
                                                         .rate = 2,
                                                         BANDS({.high = 0.31, .gain = 1},
                                                               {.low = 0.4, .high = 1})}),
            "below round-off; fewer taps do");
    cr_expect_null(design);
}

Test(remez, half_band_has_exact_zeros_and_is_the_shortest) {
    fftc_half_band_spec spec = {.rate = 96000, .pass = 20000, .attenuation_db = 170};
    fftc_design *design, *shorter;
    assert_ok(fftc_design_half_band(&design, &spec));
    for (size_t n = 1; n < design->length; n += 2)
        cr_expect_eq(design->taps[n], n == design->length / 2 ? 0.5 : 0);
    for (int hertz = 28000; hertz <= 48000; hertz += 10)
        cr_assert_lt(cabs(response_at(design, hertz / spec.rate)), pow(10, -8.5));
    spec.length = design->length - 4;
    REFUSED(fftc_design_half_band(&shorter, &spec), "not 170");
    fftc_design_free(design);
}

Test(remez, refuses_bad_bands) {
    static const struct {
        fftc_band second;
        const char *words;
    } cases[] = {
        {{.low = 0.3, .high = 0.3}, "empty"},
        {{.low = 0.4, .high = 0.3}, "reversed"},
        {{.low = 0.1, .high = 0.3}, "overlap"},
        {{.low = 0.2, .high = 0.3}, "leave a transition"},
        {{.low = 0.3, .high = 0.6}, "Nyquist"},
        {{.low = 0.5 - 1e-10, .high = 0.5}, "too narrow"},
        {{.low = NAN, .high = 0.5}, "not finite"},
        {{.low = 0.3, .high = 0.5, .gain = INFINITY}, "not finite"},
        {{.low = 0.3, .high = 0.5, .weight = -1}, "negative"},
        {{.low = 0.3, .high = 0.5, .gain = 2}, "even symmetric filter is zero at Nyquist"},
    };
    fftc_design *design;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        REFUSED(fftc_design_remez(
                    &design, &(fftc_band_spec){.length = 20,
                                               BANDS({.high = 0.2, .gain = 1}, cases[i].second)}),
                cases[i].words);
    REFUSED(fftc_design_remez(&design, &(fftc_band_spec){.length = 20}), "at least one band");
    REFUSED(fftc_design_remez(&design, &(fftc_band_spec){.length = SIZE_MAX, BANDS({.high = 0.2})}),
            "limit");
}
