#include "tests/support/specs.h"

static bool is_smooth(size_t n) {
    for (size_t prime = 2; prime <= 7; prime++)
        while (n % prime == 0) n /= prime;
    return n == 1;
}

Test(next_fast_length, is_the_least_smooth_one) {
    for (size_t n = 0, smooth = 1; n <= 20000; n++) {
        while (smooth < n || !is_smooth(smooth)) smooth++;
        cr_assert_eq(fftc_next_fast_length(n), smooth);
    }
    cr_assert_eq(fftc_next_fast_length(SIZE_MAX / 2 + 1), SIZE_MAX / 2 + 1);
    cr_assert_eq(fftc_next_fast_length(SIZE_MAX), 0);
}

Test(bin_frequencies, are_numpys) {
    double got[5];
    assert_ok(fftc_bin_frequencies(FFTC_FFT, 4, 8, got));
    cr_assert_arr_eq(got, ((double[]){0, 2, -4, -2}), sizeof(double[4]));
    assert_ok(fftc_bin_frequencies(FFTC_FFT, 5, 10, got));
    cr_assert_arr_eq(got, ((double[]){0, 2, 4, -4, -2}), sizeof(double[5]));
    assert_ok(fftc_bin_frequencies(FFTC_RFFT, 4, 8, got));
    cr_assert_arr_eq(got, ((double[]){0, 2, 4, -4}), sizeof(double[4])); /* three are written */
    assert_refused(fftc_bin_frequencies(FFTC_DCT2, 4, 8, got), FFTC_ERROR_ARGUMENT, "FFTC_RFFT");
    assert_refused(fftc_bin_frequencies(FFTC_FFT, 0, 8, got), FFTC_ERROR_ARGUMENT, "length");
    assert_refused(fftc_bin_frequencies(FFTC_FFT, 4, NAN, got), FFTC_ERROR_ARGUMENT, "rate");
}

Test(shift, puts_bin_0_in_the_middle_and_back) {
    for (size_t n = 0; n <= 33; n++) {
        size_t data[33];
        for (size_t i = 0; i < n; i++) data[i] = i;
        assert_ok(fftc_shift(data, n, sizeof *data, false));
        for (size_t i = 0; i < n; i++) cr_assert_eq(data[(i + n / 2) % n], i);
        assert_ok(fftc_shift(data, n, sizeof *data, true));
        for (size_t i = 0; i < n; i++) cr_assert_eq(data[i], i);
    }
    assert_refused(fftc_shift((char[2]){0}, SIZE_MAX, 2, false), FFTC_ERROR_ARGUMENT, "size_t");
}

Test(alloc, is_aligned_to_64) {
    for (size_t bytes = 0; bytes < 200; bytes += 7) {
        void *memory = fftc_alloc(bytes);
        cr_assert(memory && (uintptr_t)memory % 64 == 0);
        fftc_free(memory);
    }
}
