/* One-dimensional transforms of all kinds of length, against the reference. */
#include "tests/support/specs.h"

Test(reference, agrees_with_the_definition) {
    Random random = {1};
    for (size_t n = 1; n <= 40; n++) {
        long double x[80], bins[80];
        for (size_t i = 0; i < 2 * n; i++) bins[i] = x[i] = random_value(&random, FFTC_F64);
        reference_dft(bins, 1, &n, 1, false);
        Deviation deviation = {0};
        for (size_t k = 0; k < n; k++) {
            long double re = 0, im = 0;
            for (size_t j = 0; j < n; j++) {
                const long double angle = -2 * acosl(-1) * (j * k % n) / n;
                re += x[2 * j] * cosl(angle) - x[2 * j + 1] * sinl(angle);
                im += x[2 * j] * sinl(angle) + x[2 * j + 1] * cosl(angle);
            }
            deviation_add(&deviation, bins[2 * k], re);
            deviation_add(&deviation, bins[2 * k + 1], im);
        }
        cr_assert_lt(deviation_epsilons(deviation, FFTC_F64), 0.01);
    }
}

/* Each length in both types on this CPU's best code, and once on another instruction set. */
Test(sweeps, every_one_to_512) {
    Random random = {2};
    for (size_t n = 1; n <= 512; n++)
        for (fftc_type type = FFTC_F64; type <= FFTC_F32; type++) {
            const fftc_transform_spec spec = {
                .length = n, .type = type, .inverse = one_in(&random, 2)};
            Trial trial = trial_prepare(&spec, n);
            for (int other = 0; other <= (n / 2 % 2 == type); other++) {
                fftc_plan *plan = must_plan(&spec, other ? NTH_TARGET(n / 4 % 2) : NATIVE);
                assert_accurate(&trial, plan);
                fftc_plan_free(plan);
            }
            trial_discard(&trial);
        }
}

Test(sweeps, every_real_one_to_256) {
    Random random = {3};
    for (size_t n = 1; n <= 256; n++)
        for (int inverse = 0; inverse < 2; inverse++)
            check_transform(SPEC(.length = n, .kind = FFTC_RFFT, .inverse = inverse,
                                 .type = one_in(&random, 2) ? FFTC_F32 : FFTC_F64),
                            one_in(&random, 2) ? NATIVE : NTH_TARGET(n));
}

static void check_at_random(Random *random, size_t n) {
    fftc_transform_spec spec = {.length = n};
    spec.kind = one_in(random, 3) ? FFTC_RFFT : FFTC_FFT;
    spec.type = one_in(random, 2) ? FFTC_F32 : FFTC_F64;
    spec.inverse = one_in(random, 2);
    spec.placement = (fftc_placement)random_below(random, 3);
    check_transform(&spec, one_in(random, 3) ? NTH_TARGET(n / 7) : NATIVE);
}

Test(lengths, seeded_ones_to_2_to_the_15) {
    Random random = {4};
    for (int i = 0; i < 60; i++) {
        const size_t n = random_length(&random, 513, 1 << 15);
        check_at_random(&random, i % 2 ? n : fftc_next_fast_length(n));
    }
}

Test(sweeps, seeded_ones_to_2_to_the_20) {
    Random random = {5};
    for (int octave = 15; octave < 20; octave++) {
        const size_t n = random_length(&random, (size_t)1 << octave, (size_t)2 << octave);
        check_at_random(&random, fftc_next_fast_length(n));
        if (octave % 2) check_at_random(&random, n);
    }
}

Test(sweeps, powers_of_two_to_2_to_the_20) {
    for (int power = 10; power <= 20; power++)
        check_transform(SPEC(.length = (size_t)1 << power, .type = (fftc_type)(power % 2)), NATIVE);
}

/* Before 2879 comes a chain of six primes, each (p - 1) / 2 of the next. */
Test(lengths, large_primes_and_their_multiples) {
    const size_t lengths[] = {1009, 2879, 97 * 97, 10007, 13709, 65537, 68545, 131071};
    for (size_t i = 0; i < COUNT(lengths); i++)
        check_transform(SPEC(.length = lengths[i], .type = (fftc_type)(i % 2), .inverse = i % 3),
                        NATIVE);
}

Test(scaling, is_numpys_in_both_directions) {
    const size_t lengths[] = {1, 8, 17, 60, 1009, 2048};
    for (size_t i = 0; i < COUNT(lengths); i++)
        for (fftc_scaling scaling = FFTC_SCALE_BACKWARD; scaling <= FFTC_SCALE_NONE; scaling++)
            for (int variant = 0; variant < 4; variant++)
                check_transform(SPEC(.length = lengths[i], .scaling = scaling,
                                     .type = (fftc_type)(i % 2), .inverse = variant % 2,
                                     .kind = variant / 2 ? FFTC_RFFT : FFTC_FFT),
                                NATIVE);
}

Test(real, bin_0_of_63_samples_of_two_tones) {
    double samples[63], bins[64];
    for (int n = 0; n < 63; n++)
        samples[n] = 0.7 * sin(2 * M_PI * 50 * n / 1000) + sin(2 * M_PI * 120 * n / 1000);
    fftc_plan *plan = must_plan(SPEC(.length = 63, .kind = FFTC_RFFT), NULL);
    assert_ok(fftc_execute(plan, samples, bins));
    cr_assert_float_eq(bins[0], 3.248853363223799, 2e-14);
    cr_assert_eq(bins[1], 0);
    fftc_plan_free(plan);
}

Test(real, the_inverse_ignores_the_imaginary_parts_of_real_bins) {
    const size_t lengths[] = {2, 9, 16, 47, 100, 202, 243, 1024};
    for (size_t i = 0; i < 3 * COUNT(lengths); i++) {
        const size_t n = lengths[i / 3];
        double bins[1026] = {(double)n, 5}, samples[1024];
        if (n % 2 == 0) bins[n + 1] = 7;
        fftc_plan *plan =
            must_plan(SPEC(.length = n, .kind = FFTC_RFFT, .inverse = true), NTH_TARGET(i));
        assert_ok(fftc_execute(plan, bins, samples));
        for (size_t j = 0; j < n; j++)
            cr_assert_float_eq(samples[j], 1, 8 * DBL_EPSILON, "%s",
                               fftc_plan_describe(plan)->text);
        fftc_plan_free(plan);
    }
}
