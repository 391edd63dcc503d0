/* Helpers for choosing lengths and reading spectra. */
#include "fftc/transform.h"

#include <math.h>

#include "runtime/error.h"

/* The least product from `length` up of `odd`, powers of the primes from `prime` on, and twos. */
static size_t least_product(size_t length, size_t odd, size_t prime) {
    size_t best = 0;
    if (prime > 7) {
        while (odd && odd < length) odd = odd > SIZE_MAX / 2 ? 0 : 2 * odd;
        return odd;
    }
    for (;; odd *= prime) {
        const size_t found = least_product(length, odd, prime + 2);
        if (found && (!best || found < best)) best = found;
        if (odd >= length || odd > SIZE_MAX / prime) return best;
    }
}

size_t fftc_next_fast_length(size_t length) { return least_product(length, 1, 3); }

fftc_status fftc_bin_frequencies(fftc_kind kind, size_t length, double rate, double *out) {
    if (kind != FFTC_FFT && kind != FFTC_RFFT)
        return report(FFTC_ERROR_ARGUMENT,
                      "bin frequencies are defined for FFTC_FFT and FFTC_RFFT");
    if (!length || !out || !(rate > 0) || !isfinite(rate))
        return report(
            FFTC_ERROR_ARGUMENT,
            "bin frequencies need a length from 1 up, a positive finite rate and an output");
    for (size_t k = 0; k < (kind == FFTC_RFFT ? length / 2 + 1 : length); k++) {
        const bool negative = kind == FFTC_FFT && k >= length - length / 2;
        out[k] = (negative ? -(double)(length - k) : (double)k) * rate / (double)length;
    }
    return FFTC_OK;
}

static void swap_blocks(unsigned char *restrict a, unsigned char *restrict b, size_t bytes) {
    for (size_t i = 0; i < bytes; i++) {
        const unsigned char kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

fftc_status fftc_shift(void *data, size_t length, size_t element_bytes, bool inverse) {
    if (!element_bytes || length > SIZE_MAX / element_bytes || (length && !data))
        return report(FFTC_ERROR_ARGUMENT,
                      "fftc_shift needs an array whose size in bytes fits a size_t");
    /* Exchange head and tail by swapping the shorter into its final place, again and again. */
    unsigned char *start = data;
    size_t head = (inverse ? length / 2 : length - length / 2) * element_bytes,
           tail = length * element_bytes - head;
    while (head && tail) {
        const size_t shorter = head < tail ? head : tail;
        swap_blocks(start + head - shorter, start + head, shorter);
        if (head <= tail)
            start += shorter, tail -= shorter;
        else
            head -= shorter;
    }
    return FFTC_OK;
}
