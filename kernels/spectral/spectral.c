#include "kernels/spectral/spectral.h"

#include <math.h>

void check_type(Arena *arena, fftc_type type) {
    if ((unsigned)type > FFTC_F32)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_type", (int)type);
}

Spectral checked_kernel(Arena *arena, const Family *family, fftc_type type, bool complex_samples) {
    check_type(arena, type);
    const bool streams = family->write_interface == write_stream_interface;
    return (Spectral){{.family = family, .type = type, .streams = streams}, !complex_samples};
}

int64_t checked_count(Arena *arena, const char *what, size_t given, int64_t usual) {
    const size_t count = given ? given : (size_t)usual;
    if (!count) fail(arena, FFTC_ERROR_ARGUMENT, "the %s must be at least 1", what);
    if (count > FFTC_MAX_SPECTRAL_LENGTH)
        fail(arena, FFTC_ERROR_LIMIT, "the %s, %zu, is past the limit of 2^27", what, count);
    return (int64_t)count;
}

double checked_positive(Arena *arena, const char *what, double given, double usual) {
    if (!(given >= 0) || isinf(given))
        fail(arena, FFTC_ERROR_ARGUMENT, "the %s must be positive and finite, not %g", what, given);
    return given > 0 ? given : usual;
}

Plan *describe_spectral(Arena *arena, const Spectral *kernel, const char *family, int64_t size) {
    Plan *root = plan_new(arena, NULL, family, size);
    plan_set(arena, root, "type", kernel->problem.type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "samples", kernel->real ? "real" : "complex");
    return root;
}

void expect_rule(Lowering *low, const Plan *plan, const char *rule, int64_t size, int children,
                 const char *options) {
    plan_expect_rule(low->arena, plan, rule);
    plan_expect(low->arena, plan, size, children, options);
}

const Plan *dft_under(Lowering *low, const Plan *vectors) {
    expect_rule(low, vectors, "vectors", vectors->size, 1, "layout unroll");
    return vectors->children;
}

Vectors vectors_begin(Lowering *low, const Plan *vectors) {
    const Vectors before = low->vectors;
    dft_under(low, vectors);
    use_vectors(low, vectors);
    if (plan_flag(low->arena, vectors, "unroll")) unroll_begin(low, "the whole transform");
    return before;
}

void vectors_end(Lowering *low, Vectors before) {
    if (low->unrolled) unroll_end(low);
    low->vectors = before;
}

void lower_whole_dft(Lowering *low, const Plan *vectors, bool real, Dft dft) {
    const Vectors before = vectors_begin(low, vectors);
    (real ? lower_real_dft : lower_dft)(low, vectors->children, dft);
    vectors_end(low, before);
}

const View *caller_view(Lowering *low, const Spectral *kernel, Direction direction, bool real) {
    return array_view(low, caller_array(&kernel->problem, direction, real));
}
