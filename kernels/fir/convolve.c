/* Convolution and correlation of two arrays in one call. */
#include "kernels/fir/convolve.h"

#include <stdlib.h>
#include <string.h>

#include "planner/planning.h"
#include "planner/policy.h"
#include "runtime/error.h"

size_t fftc_convolution_length(fftc_convolution_mode mode, size_t a_length, size_t b_length) {
    if (!a_length || !b_length) return 0;
    if (mode == FFTC_VALID)
        return (a_length > b_length ? a_length - b_length : b_length - a_length) + 1;
    return mode == FFTC_FULL ? a_length + b_length - 1 : a_length;
}

/* to[i] += sign * from[j], on scalars. */
static void add_scalar(fftc_type type, void *to, size_t i, const void *from, size_t j, int sign) {
    if (type == FFTC_F32)
        ((float *)to)[i] += (float)sign * ((const float *)from)[j];
    else
        ((double *)to)[i] += sign * ((const double *)from)[j];
}

fftc_status fftc_correlation_taps(fftc_type type, bool complex_taps, const void *taps, size_t count,
                                  size_t length, void *out) {
    if ((unsigned)type > FFTC_F32 || !taps || !count || !out)
        return report(FFTC_ERROR_ARGUMENT,
                      "a correlation needs a known type, at least one tap, and an output");
    const size_t parts = complex_taps ? 2 : 1, n = length ? length : count;
    const size_t origin = length ? n : n - 1; /* where tap 0 goes, modulo n */
    memset(out, 0, n * element_size(type, complex_taps));
    for (size_t i = 0; i < count * parts; i++)
        add_scalar(type, out, (origin - i / parts % n) % n * parts + i % parts, taps, i,
                   i % parts ? -1 : 1);
    return FFTC_OK;
}

typedef struct {
    const fftc_fir_spec *fir;
    size_t samples;
    const fftc_options *options;
    Policy policy;
} Question;

static void ask_policy(Arena *arena, void *context) {
    Question *question = context;
    const fftc_fir_spec *fir = question->fir;
    insist(arena, check_options(question->options));
    if ((unsigned)fir->type > FFTC_F32)
        fail(arena, FFTC_ERROR_ARGUMENT, "there is no type %d", (int)fir->type);
    const char *name = formatted(arena, "convolve %zu %zu %d %d", question->samples, fir->tap_count,
                                 (int)fir->type, fir->complex_samples);
    question->policy = choose_policy(arena, question->options, name, (int64_t)question->samples);
}

/* The shorter operand serves as taps given at run time. */
static fftc_status convolve_fully(const fftc_convolution_spec *spec, Operand a, Operand b,
                                  char *out, const fftc_options *options) {
    if (a.length < b.length) return convolve_fully(spec, b, a, out, options);
    const size_t size = element_size(spec->type, spec->complex_samples);
    const size_t total = a.length + b.length - 1;
    const fftc_fir_spec fir = {.tap_count = b.length,
                               .type = spec->type,
                               .complex_samples = spec->complex_samples,
                               .complex_taps = spec->complex_samples,
                               .runtime_taps = true,
                               .block = a.length < FFTC_MAX_BLOCK ? a.length : FFTC_MAX_BLOCK,
                               .latency = total};
    Question question = {&fir, a.length, .options = options};
    Arena arena = {0};
    fftc_status status = arena_try(&arena, ask_policy, &question);
    arena_free(&arena);
    if (status) return status;
    if (question.policy.route.route == FFTC_ROUTE_PREBUILT && !options->plan_text &&
        !options->wisdom_only)
        return convolve_prebuilt(spec, a, b, out, *options);
    fftc_plan *plan = NULL;
    fftc_stream *stream = NULL;
    size_t written = 0;
    status = fftc_plan_fir(&plan, &fir, options);
    if (!status) status = fftc_stream_new(&stream, plan);
    if (!status) status = fftc_stream_set_taps(stream, b.data, b.length);
    if (!status) status = fftc_stream_process(stream, a.data, a.length, out, total, &written);
    if (!status) status = fftc_stream_flush(stream, out + written * size, total - written, NULL);
    fftc_stream_free(stream);
    fftc_plan_free(plan);
    return status;
}

static void keep_mode(const fftc_convolution_spec *spec, size_t a, size_t b, const char *full,
                      void *out) {
    const size_t size = element_size(spec->type, spec->complex_samples);
    const size_t parts = spec->complex_samples ? 2 : 1;
    const size_t length = fftc_convolution_length(spec->mode, a, b), total = a + b - 1;
    if (spec->mode != FFTC_CIRCULAR) {
        memcpy(out, full + (total - length) / 2 * size, length * size);
        return;
    }
    const size_t shift = spec->correlate ? a - (b - 1) % a : 0; /* lag 0 comes first */
    memset(out, 0, length * size);
    for (size_t i = 0; i < total * parts; i++)
        add_scalar(spec->type, out, (i + shift * parts) % (a * parts), full, i, 1);
}

fftc_status fftc_convolve(const fftc_convolution_spec *spec, const void *a, size_t a_length,
                          const void *b, size_t b_length, void *out, const fftc_options *options) {
    if (!spec || !a || !b || !out || !a_length || !b_length)
        return report(FFTC_ERROR_ARGUMENT,
                      "a convolution needs a spec, an output, and two arrays that are not empty");
    if (check_reserved(spec->reserved, sizeof spec->reserved, "fftc_convolution_spec"))
        return FFTC_ERROR_ARGUMENT;
    if ((unsigned)spec->mode > FFTC_CIRCULAR)
        return report(FFTC_ERROR_ARGUMENT, "there is no mode %d", (int)spec->mode);
    if ((a_length > FFTC_MAX_TAPS && b_length > FFTC_MAX_TAPS) ||
        (a_length | b_length) >> (sizeof(size_t) > 4 ? 48 : 27))
        return report(FFTC_ERROR_LIMIT, "the shorter array may have at most %zu values",
                      FFTC_MAX_TAPS);
    const size_t size = element_size(spec->type, spec->complex_samples);
    const size_t total = a_length + b_length - 1;
    char *full = calloc(total + (spec->correlate ? b_length : 0), size);
    if (!full) return report(FFTC_ERROR_MEMORY, "out of memory for %zu values", total);
    char *mirrored = full + total * size;
    fftc_status status = FFTC_OK;
    if (spec->correlate)
        status = fftc_correlation_taps(spec->type, spec->complex_samples, b, b_length, 0, mirrored);
    if (!status)
        status = convolve_fully(spec, (Operand){a, a_length},
                                (Operand){spec->correlate ? mirrored : b, b_length}, full,
                                options ? options : &(fftc_options){.effort = FFTC_ADAPTIVE});
    if (!status) keep_mode(spec, a_length, b_length, full, out);
    free(full);
    return status;
}
