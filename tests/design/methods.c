/* The defining property of each smaller method. Values are compared with SciPy's in
 * against_scipy.py. */
#include "support.h"

Test(window_method, refuses_an_even_highpass) {
    fftc_design *design;
    REFUSED(
        fftc_design_windowed(
            &design, &(fftc_windowed_spec){.shape = FFTC_HIGHPASS, .length = 128, .cutoff = {0.2}}),
        "an even symmetric filter is zero at Nyquist");
}

Test(frequency_sampling, hits_its_samples_in_all_four_types) {
    for (size_t type = 0; type < 4; type++) {
        const fftc_band_spec spec = {
            .length = 20 + type % 2,
            .symmetry = (fftc_symmetry)(type / 2),
            BANDS({.high = 0.1}, {.low = 0.2, .high = 0.3, .gain = 1}, {.low = 0.4, .high = 0.5})};
        fftc_design *design;
        assert_ok(fftc_design_sampled(&design, &spec));
        for (size_t k = 0; 2 * k <= spec.length; k++) {
            const double f = (double)k / (double)spec.length,
                         gain = fmax(0, fmin(1, 1.5 - 10 * fabs(f - 0.25)));
            const double complex wanted =
                gain * (type / 2 ? I : 1) * cexp(-2 * I * M_PI * f * design->delay);
            cr_expect_lt(cabs(response_at(design, f) - wanted), 1e-14);
        }
        fftc_design_free(design);
    }
}

Test(lagrange, delays_polynomials_exactly) {
    fftc_design *design;
    assert_ok(fftc_design_lagrange(&design, 6, 2.3));
    for (int power = 0; power < 6; power++) {
        double sum = 0;
        for (int n = 0; n < 6; n++) sum += design->taps[n] * pow(n, power);
        cr_expect_float_eq(sum, pow(2.3, power), 1e-12);
    }
    fftc_design_free(design);
    REFUSED(fftc_design_lagrange(&design, 4, 3.5), "0 to 3 samples");
}

Test(response, group_delay_is_the_slope_of_the_phase) {
    fftc_design *design;
    assert_ok(fftc_design_iir(&design, &(fftc_iir_design_spec){.method = FFTC_DESIGN_CHEBYSHEV1,
                                                               .order = 5,
                                                               .cutoff = {0.1},
                                                               .ripple_db = 1}));
    const double f = 0.05, step = 1e-6;
    double gain[2], delay;
    assert_ok(fftc_design_response(design, &f, 1, gain, &delay));
    cr_expect_lt(cabs(gain[0] + I * gain[1] - response_at(design, f)), 1e-14);
    cr_expect_float_eq(delay,
                       carg(response_at(design, f - step) / response_at(design, f + step)) /
                           (4 * M_PI * step),
                       1e-7);
    cr_expect_float_eq(design->delay, delay, 1e-12);
    fftc_design_free(design);
}

/* The gain from any section to the output bounds its round-off. With the sections in order of
 * their poles' radii, it is above 10^7 for this filter. */
Test(sections, keep_signal_and_noise_near_unit_gain) {
    fftc_design *design;
    assert_ok(fftc_design_iir(&design, &(fftc_iir_design_spec){.method = FFTC_DESIGN_BUTTERWORTH,
                                                               .order = 128,
                                                               .cutoff = {0.05}}));
    for (size_t split = 1; split < design->section_count; split++) {
        const fftc_design head = {.section_count = split, .sections = design->sections};
        const fftc_design tail = {.section_count = design->section_count - split,
                                  .sections = design->sections + 6 * split};
        double signal = 0, noise = 0;
        for (int i = 0; i < 400; i++) {
            signal = fmax(signal, cabs(response_at(&head, i / 4000.0)));
            noise = fmax(noise, cabs(response_at(&tail, i / 4000.0)));
        }
        cr_expect(signal > 0.7 && signal < 1.5, "signal %g after %zu", signal, split);
        cr_expect_lt(noise, 1000, "noise %g after %zu", noise, split);
    }
    fftc_design_free(design);
}

static void expect_factored(const double *b, size_t b_count, const double *a, size_t a_count) {
    fftc_design *design;
    assert_ok(fftc_design_from_polynomials(&design, b, b_count, a, a_count));
    for (int i = 0; i < 50; i++) {
        const long double complex z = cexpl(-2 * I * M_PI * (i / 100.0));
        const double complex wanted = polynomial_at(b, b_count, z) / polynomial_at(a, a_count, z);
        cr_assert_lt(cabs(response_at(design, i / 100.0) - wanted), 1e-10 * (1 + cabs(wanted)),
                     "%zu / %zu", b_count, a_count);
    }
    fftc_design_free(design);
}

Test(sections, multiply_back_to_their_polynomials) {
    expect_factored((const double[]){0, 0, 1, 6, 15, 20, 15, 6, 1}, 9, (const double[]){2, -1}, 2);
    expect_factored((const double[]){3}, 1, (const double[]){2}, 1);
    expect_factored((const double[]){1, 0, 2, 0, 1}, 5,
                    (const double[]){1, 0, 0, 0, 0, 0, 0, 0, -0.5}, 9);
    for (size_t count = 2; count <= FFTC_MAX_DESIGN_POLES; count += 1 + count / 4) {
        double b[FFTC_MAX_DESIGN_POLES], a[FFTC_MAX_DESIGN_POLES] = {1};
        for (size_t i = 0; i < count; i++)
            b[i] = uniform(-1, 1), a[i] += uniform(-1, 1) / (double)count;
        expect_factored(b, count, a, count);
    }
}

Test(sections, unstable_poles_draw_a_warning) {
    fftc_design *design;
    assert_ok(fftc_design_from_polynomials(&design, (const double[]){1}, 1,
                                           (const double[]){1, -1.5}, 2));
    cr_expect(design->warning && strstr(design->warning, "unstable"));
    fftc_design_free(design);
}

Test(fit, prony_and_shanks_recover_a_filter) {
    const double b[] = {0.5, -0.2, 0.1}, a[] = {1, -1.2, 0.9, -0.3};
    double h[60] = {b[0], b[1], b[2]}, fitted_b[3], fitted_a[4];
    for (size_t n = 0; n < 60; n++)
        for (size_t k = 1; k <= 3 && k <= n; k++) h[n] -= a[k] * h[n - k];
    for (int shanks = 0; shanks < 2; shanks++) {
        const fftc_status status =
            (shanks ? fftc_fit_shanks : fftc_fit_prony)(h, 60, 2, 3, fitted_b, fitted_a);
        if (status == FFTC_ERROR_UNSUPPORTED) cr_skip_test("built without LAPACKE");
        assert_ok(status);
        for (size_t i = 0; i < 3; i++) cr_expect_float_eq(fitted_b[i], b[i], 1e-13);
        for (size_t i = 0; i < 4; i++) cr_expect_float_eq(fitted_a[i], a[i], 1e-13);
    }
    REFUSED(fftc_fit_prony(h, 5, 2, 3, fitted_b, fitted_a), "at least 6 samples");
}

Test(levinson, refuses_what_is_no_autocorrelation) {
    double a[3];
    REFUSED(fftc_levinson((const double[]){1, 0.9, -0.9}, 2, a, NULL), "not positive definite");
    REFUSED(fftc_linear_prediction((const double[4]){0}, 4, 2, a, NULL), "no power");
}

Test(bandpass_sampling, lists_exactly_the_rates_that_keep_the_band_in_one_zone) {
    fftc_rate_range ranges[8];
    size_t count;
    assert_ok(fftc_bandpass_rates(20, 25, ranges, 8, &count));
    cr_assert_eq(count, 5);
    for (int trial = 0; trial < 2000; trial++) {
        const double rate = uniform(5, 70), zone = floor(40 / rate);
        size_t found = 0;
        while (found < count && !(rate >= ranges[found].lowest && rate <= ranges[found].highest))
            found++;
        cr_assert_eq(found < count, zone == floor(50 / rate));
        if (found < count) cr_assert_eq(ranges[found].inverted, fmod(zone, 2) == 1);
    }
}
