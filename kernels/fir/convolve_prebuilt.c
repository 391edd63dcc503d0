/* Convolution with no compiled filter: sums for a few taps, and otherwise overlap-add on the
 * prebuilt route's transforms. */
#include <stdlib.h>
#include <string.h>

#include "fftc/transform.h"
#include "kernels/fir/convolve.h"
#include "runtime/error.h"
#include "runtime/memory.h"

enum {
    /* Up to here a compiled filter sums too, which keeps whole numbers whole and a NaN near its
       place. */
    SUMMED_TAPS = 64,
    RUN = 8,             /* reals in a loop that compilers make vector code of */
    SUMMED_FRAMES = 512, /* at a time, which stay in a first-level cache */
    SPAN_FOR_EACH_TAP =
        8,           /* loses an eighth to the overlap; a longer span costs more for each point */
    LEAST_SPAN = 512 /* a shorter one is mostly calls */
};

/* to[i] += from[i] * factors[i * step], for `count` reals or complex numbers. */
#define ADD_PRODUCTS(T)                                                                            \
    static void add_products_##T(T to[restrict], const T *restrict from,                           \
                                 const T *restrict factors, size_t step, size_t count,             \
                                 bool is_complex) {                                                \
        size_t i = 0;                                                                              \
        for (; !is_complex && !step && i + RUN <= count; i += RUN)                                 \
            for (size_t j = 0; j < RUN; j++) to[i + j] += from[i + j] * *factors;                  \
        for (; !is_complex && i < count; i++) to[i] += from[i] * factors[i * step];                \
        for (; is_complex && i < 2 * count; i += 2) {                                              \
            to[i] += from[i] * factors[i * step] - from[i + 1] * factors[i * step + 1];            \
            to[i + 1] += from[i] * factors[i * step + 1] + from[i + 1] * factors[i * step];        \
        }                                                                                          \
    }
ADD_PRODUCTS(float)
ADD_PRODUCTS(double)

static void add_products(fftc_type type, void *to, const void *from, const void *factors,
                         size_t step, size_t count, bool is_complex) {
    if (type == FFTC_F32)
        add_products_float(to, from, factors, step, count, is_complex);
    else
        add_products_double(to, from, factors, step, count, is_complex);
}

static size_t at_most(size_t count, size_t most) { return count < most ? count : most; }

static void convolve_by_sums(const fftc_convolution_spec *spec, Operand samples, Operand taps,
                             char *out) {
    const size_t size = element_size(spec->type, spec->complex_samples);
    for (size_t first = 0; first < samples.length; first += SUMMED_FRAMES)
        for (size_t k = 0; k < taps.length; k++)
            add_products(spec->type, out + (first + k) * size,
                         (const char *)samples.data + first * size,
                         (const char *)taps.data + k * size, 0,
                         at_most(samples.length - first, SUMMED_FRAMES), spec->complex_samples);
}

typedef struct {
    fftc_plan *forward, *inverse;
    size_t n, size; /* the span, and the bytes of a sample */
    char *span;
} Transforms;

/* The spectrum of `count` samples and then zeros. */
static fftc_status spectrum_of(const Transforms *t, const void *samples, size_t count, void *bins) {
    memcpy(t->span, samples, count * t->size);
    memset(t->span + count * t->size, 0, (t->n - count) * t->size);
    return fftc_execute(t->forward, t->span, bins);
}

static fftc_status overlap_add(const fftc_convolution_spec *spec, Transforms *t, Operand samples,
                               Operand taps, char *out) {
    const size_t count = spec->complex_samples ? t->n : t->n / 2 + 1, hop = t->n - taps.length + 1;
    const size_t bytes = round_up(count * element_size(spec->type, true), CACHE_LINE);
    t->span = fftc_alloc(4 * bytes);
    if (!t->span) return report(FFTC_ERROR_MEMORY, "out of memory for spectra of %zu bins", count);
    char *response = t->span + bytes, *bins = response + bytes, *product = bins + bytes;
    const float short_scale = 1 / (float)t->n;
    const double scale = 1 / (double)t->n;
    fftc_status status = spectrum_of(t, taps.data, taps.length, response);
    for (size_t first = 0; !status && first < samples.length; first += hop) {
        const size_t taken = at_most(samples.length - first, hop);
        status = spectrum_of(t, (const char *)samples.data + first * t->size, taken, bins);
        add_products(spec->type, memset(product, 0, bytes), bins, response, 1, count, true);
        if (!status) status = fftc_execute(t->inverse, product, t->span);
        add_products(spec->type, out + first * t->size, t->span,
                     spec->type == FFTC_F32 ? (const void *)&short_scale : &scale, 0,
                     (taken + taps.length - 1) * (spec->complex_samples ? 2 : 1), false);
    }
    free(t->span);
    return status;
}

fftc_status convolve_prebuilt(const fftc_convolution_spec *spec, Operand samples, Operand taps,
                              char *out, fftc_options options) {
    if (taps.length <= SUMMED_TAPS) {
        convolve_by_sums(spec, samples, taps, out);
        return FFTC_OK;
    }
    Transforms t = {.n = 2, .size = element_size(spec->type, spec->complex_samples)};
    while (t.n < samples.length + taps.length - 1 &&
           (t.n < LEAST_SPAN || t.n < SPAN_FOR_EACH_TAP * taps.length))
        t.n *= 2;
    fftc_transform_spec transform = {.kind = spec->complex_samples ? FFTC_FFT : FFTC_RFFT,
                                     .type = spec->type,
                                     .length = t.n,
                                     .scaling = FFTC_SCALE_NONE};
    options.route = FFTC_ROUTE_PREBUILT;
    fftc_status status = fftc_plan_transform(&t.forward, &transform, &options);
    transform.inverse = true;
    if (!status) status = fftc_plan_transform(&t.inverse, &transform, &options);
    if (!status) status = overlap_add(spec, &t, samples, taps, out);
    fftc_plan_free(t.forward);
    fftc_plan_free(t.inverse);
    return status;
}
