/* Designs to a mask meet it, report truly, and are the smallest that do. */
#include "support.h"

static void expect_within_mask(const fftc_design *design, const fftc_mask *mask, int points) {
    const size_t last = mask->shape >= FFTC_BANDPASS ? 2 : 1;
    bool passes = mask->shape == FFTC_LOWPASS || mask->shape == FFTC_BANDSTOP;
    double least = 1, most = 1, leak = 0;
    for (size_t band = 0; band <= last; band++, passes = !passes) {
        const double *edges = passes ? mask->pass : mask->stop;
        const double low = band > 0 ? edges[band - 1] : 0, high = band < last ? edges[band] : 0.5;
        for (int i = 0; i <= points; i++) {
            const double gain =
                cabs(response_at(design, low + (high - low) * (1 - cos(M_PI * i / points)) / 2));
            if (passes)
                least = fmin(least, gain), most = fmax(most, gain);
            else
                leak = fmax(leak, gain);
        }
    }
    const double ripple = 20 * log10(most / least), attenuation = -20 * log10(leak);
    cr_expect_leq(ripple, mask->ripple_db * 1.00001);
    cr_expect_geq(attenuation, mask->attenuation_db - 1e-5);
    cr_expect_float_eq(design->ripple_db / ripple, 1, 0.01);
    cr_expect_float_eq(design->attenuation_db, attenuation, 0.1);
}

Test(mask, every_method_meets_random_masks) {
    for (int trial = 0; trial < 120; trial++) {
        const fftc_mask mask =
            random_mask((fftc_shape)(trial % 4), (fftc_design_method)(trial / 4 % 6));
        fftc_design *design;
        const fftc_status status = fftc_design_to_mask(&design, &mask);
        if (status == FFTC_ERROR_LIMIT && mask.method == FFTC_DESIGN_BUTTERWORTH) continue;
        assert_ok(status);
        expect_within_mask(design, &mask, 2000);
        for (int i = 0; i <= 500; i++) /* no peak in a transition */
            cr_assert_leq(20 * log10(cabs(response_at(design, i / 1000.0))), mask.ripple_db + 0.1);
        fftc_design_free(design);
    }
}

Test(mask, no_lower_order_meets_the_mask) {
    static const fftc_design_method methods[] = {FFTC_DESIGN_REMEZ, FFTC_DESIGN_CHEBYSHEV1,
                                                 FFTC_DESIGN_ELLIPTIC};
    for (int trial = 0; trial < 30; trial++) {
        fftc_mask mask = random_mask((fftc_shape)(trial % 2), methods[trial % 3]);
        fftc_design *design, *smaller;
        assert_ok(fftc_design_to_mask(&design, &mask));
        for (size_t less = 1; less <= 2 && less < design->order; less++) {
            mask.order = design->order - less;
            cr_expect_eq(fftc_design_to_mask(&smaller, &mask), FFTC_ERROR_ARGUMENT);
        }
        fftc_design_free(design);
    }
}

Test(mask, the_cd_interpolator_needs_at_most_205_taps) {
    const fftc_mask mask = {.pass = {20000 / 176400.0},
                            .stop = {24100 / 176400.0},
                            .ripple_db = 20 * log10(1.0005 / 0.9995),
                            .attenuation_db = 96};
    fftc_design *design;
    assert_ok(fftc_design_to_mask(&design, &mask));
    cr_expect_leq(design->length, 205);
    expect_within_mask(design, &mask, 4000);
    fftc_design_free(design);
}

Test(mask, long_kaiser_filters_reach_their_attenuation) {
    for (int db = 96; db <= 176; db += 40) {
        const fftc_mask mask = {.method = FFTC_DESIGN_KAISER,
                                .pass = {0.0455},
                                .stop = {0.05},
                                .ripple_db = 0.01,
                                .attenuation_db = db,
                                .parity = FFTC_ODD_LENGTH};
        fftc_design *design;
        assert_ok(fftc_design_to_mask(&design, &mask));
        cr_expect_eq(design->length % 2, 1);
        cr_expect_lt(design->length, (db - 7.95) / (14.36 * 0.0045),
                     "no shorter than Kaiser's formula");
        expect_within_mask(design, &mask, 6000);
        fftc_design_free(design);
    }
}

Test(mask, very_narrow_recursive_filters_meet_the_mask) {
    for (fftc_design_method method = FFTC_DESIGN_BUTTERWORTH; method <= FFTC_DESIGN_ELLIPTIC;
         method++) {
        const fftc_mask mask = {.method = method,
                                .pass = {1e-5},
                                .stop = {1.3e-5},
                                .ripple_db = 0.01,
                                .attenuation_db = 120};
        fftc_design *design;
        assert_ok(fftc_design_to_mask(&design, &mask));
        expect_within_mask(design, &mask, 20000);
        fftc_design_free(design);
    }
}

Test(mask, measuring_finds_a_lone_peak_between_grid_points) {
    enum { LENGTH = 1000 };
    double taps[LENGTH];
    assert_ok(fftc_window_values(&(fftc_window){0}, LENGTH, taps));
    for (size_t n = 0; n < LENGTH; n++) taps[n] *= cos(2 * M_PI * 0.31234 * (double)n);
    fftc_design *design;
    double ripple, attenuation;
    assert_ok(fftc_design_from_taps(&design, taps, LENGTH));
    assert_ok(fftc_design_measure(design, &(fftc_mask){.pass = {0.1}, .stop = {0.2}}, &ripple,
                                  &attenuation));
    cr_expect_float_eq(attenuation, -20 * log10((LENGTH - 1) / 4.0), 1e-4);
    fftc_design_free(design);
}

Test(mask, refuses_what_cannot_be_met) {
    static const struct {
        fftc_mask mask;
        const char *words;
    } cases[] = {
        {{.pass = {0.2}, .stop = {0.1}, .ripple_db = 1, .attenuation_db = 60}, "pass < stop"},
        {{.pass = {0.2}, .stop = {0.6}, .ripple_db = 1, .attenuation_db = 60}, "Nyquist"},
        {{.pass = {NAN}, .stop = {0.3}, .ripple_db = 1, .attenuation_db = 60}, "finite"},
        {{.pass = {0.2}, .stop = {0.3}, .ripple_db = 0, .attenuation_db = 60}, "ripple"},
        {{.pass = {0.2}, .stop = {0.3}, .ripple_db = 1, .attenuation_db = 400}, "round-off"},
        {{.pass = {0.2}, .stop = {0.3}, .ripple_db = 1, .attenuation_db = 60, .rate = -1}, "rate"},
        {{.pass = {0.2}, .stop = {0.3}, .ripple_db = 1, .attenuation_db = 60, .order = 8},
         "not 1 and 60"},
        {{.pass = {0.2}, .stop = {0.3}, .ripple_db = 1, .attenuation_db = 60, .reserved = {1}},
         "reserved"},
    };
    fftc_design *design;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        REFUSED(fftc_design_to_mask(&design, &cases[i].mask), cases[i].words);
    for (fftc_design_method method = 0; method < FFTC_DESIGN_ELLIPTIC; method++)
        REFUSED(fftc_design_to_mask(&design, &(fftc_mask){.method = method,
                                                          .pass = {0.2},
                                                          .stop = {0.2000001},
                                                          .ripple_db = 1,
                                                          .attenuation_db = 60}),
                "widen the transition");
}
