/* From a caller's fftc_transform_spec to a Transform. */
#include <stdlib.h>

#include "codegen/base/number.h"
#include "kernels/transform/real_to_real.h"
#include "kernels/transform/transform.h"
#include "planner/planning.h"

enum { MAX_GIVEN_AXES = 1024 };
enum { SPAN_BITS = sizeof(size_t) > 4 ? 44 : 27 }; /* a span in bytes must fit a ptrdiff_t */
static const int64_t MAX_SCALARS = (int64_t)1 << SPAN_BITS;

static bool is_real_to_real(fftc_kind kind) { return kind > FFTC_RFFT; }

static int64_t bounded_product(Arena *arena, int64_t a, int64_t b) {
    int64_t product;
    if (__builtin_mul_overflow(a, b, &product) || product > MAX_SCALARS || product < -MAX_SCALARS)
        fail(arena, FFTC_ERROR_LIMIT, "the arrays are too large: they may span at most 2^%d values",
             SPAN_BITS);
    return product;
}

static void check_spec(Arena *arena, const fftc_transform_spec *spec) {
    CHECK_RESERVED(arena, spec, "fftc_transform_spec");
    const char *objection = (unsigned)spec->kind > FFTC_FROM_HALFCOMPLEX ? "an unknown kind"
                            : (unsigned)spec->type > FFTC_F32            ? "an unknown type"
                            : (unsigned)spec->scaling > FFTC_SCALE_NONE  ? "an unknown scaling"
                            : (unsigned)spec->placement > FFTC_IN_PLACE  ? "an unknown placement"
                            : spec->length && (spec->axes || spec->rank)
                                ? "both a length and axes; give one"
                            : (spec->rank && !spec->axes) || (spec->batch_rank && !spec->batch)
                                ? "a rank but no axes for it"
                            : spec->strided && !spec->axes ? "strides but no axes to hold them"
                            : spec->split && (spec->kinds || is_real_to_real(spec->kind))
                                ? "split arrays but no imaginary parts"
                                : NULL;
    if (objection) fail(arena, FFTC_ERROR_ARGUMENT, "the transform has %s", objection);
    if (spec->rank > MAX_GIVEN_AXES || spec->batch_rank > MAX_GIVEN_AXES)
        fail(arena, FFTC_ERROR_LIMIT, "a transform may have at most %d axes", FFTC_MAX_RANK);
    for (size_t i = 0; spec->kinds && i < (spec->axes ? spec->rank : 1); i++)
        if (!is_real_to_real(spec->kinds[i]) || (unsigned)spec->kinds[i] > FFTC_FROM_HALFCOMPLEX)
            fail(arena, FFTC_ERROR_ARGUMENT, "the kind of axis %zu is not a real-to-real one", i);
}

static Axis read_axis(Arena *arena, const fftc_axis *given, fftc_kind kind, size_t limit) {
    if (!given->length)
        fail(arena, FFTC_ERROR_ARGUMENT, "a length of 0 is no transform; it must be at least 1");
    if (given->length > limit)
        fail(arena, FFTC_ERROR_LIMIT, "the length %zu is too large; the most is %zu", given->length,
             limit);
    if (kind == FFTC_DCT1 && given->length == 1)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "dct1 mirrors about both ends, so it needs a length of at least 2");
    return (Axis){(int64_t)given->length, {given->in_stride, given->out_stride}, kind};
}

/* Lays out the axes row-major in one space, and returns the scalars they take. */
static int64_t pack(Arena *arena, Axis *axes, int count, Space space, int64_t scalars, bool real) {
    for (int i = count; i--;) {
        axes[i].stride[space] = scalars;
        scalars = bounded_product(arena, scalars, axis_length(&axes[i], real));
    }
    return scalars;
}

static Extent extent_of(Arena *arena, const Axis *axes, int count, Space space, int scalars,
                        bool real) {
    Extent extent = {0, scalars};
    int64_t elements = 1;
    for (int i = 0; i < count; i++) {
        const int64_t span =
            bounded_product(arena, axes[i].stride[space], axis_length(&axes[i], real) - 1);
        extent.lowest += lesser(span, 0);
        extent.count = bounded_product(arena, extent.count + llabs(span), 1);
        elements = bounded_product(arena, elements, axes[i].n);
        if (space == SPACE_OUT && !span && axis_length(&axes[i], real) > 1)
            fail(arena, FFTC_ERROR_ARGUMENT,
                 "an output stride is 0, so results would overwrite each other");
    }
    return extent;
}

/* Whether each one-dimensional transform, in place, overwrites only its own input. */
static bool lie_alike(const Axis *axes, int count, const Transform *t) {
    if (count == 1) return true;
    for (int i = 0; i < count; i++) {
        const int64_t in = axes[i].stride[SPACE_IN], out = axes[i].stride[SPACE_OUT];
        const bool padded_row =
            axes[i].kind == FFTC_RFFT && (t->real_in ? in : out) == 1 && in + out == 3;
        if (axes[i].n > 1 && !padded_row && (in != out || axes[i].kind == FFTC_RFFT)) return false;
        for (int j = 0; padded_row && j < count; j++)
            if (j != i && axes[j].n > 1 && llabs(axes[j].stride[SPACE_OUT]) < axes[i].n / 2 * 2 + 2)
                return false;
    }
    return true;
}

/* Reads the batch axes and then the transformed ones into one list. */
static Axis *read_axes(Arena *arena, const fftc_transform_spec *spec, Transform *t) {
    const fftc_axis only = {.length = spec->length}, none = {.length = 1};
    const bool copies = spec->axes && !spec->rank;
    t->batch_rank = (int)spec->batch_rank;
    t->rank = (int)greater((int64_t)spec->rank, 1);
    Axis *axes = NEW_ARRAY(arena, Axis, t->batch_rank + t->rank);
    for (int i = 0; i < t->batch_rank; i++)
        axes[i] = read_axis(arena, &spec->batch[i], FFTC_FFT, (size_t)MAX_SCALARS);
    for (int i = 0; i < t->rank; i++) {
        fftc_kind kind = copies && t->real_in && t->real_out ? FFTC_HARTLEY
                         : spec->kinds                       ? spec->kinds[i]
                                                             : spec->kind;
        if (kind == FFTC_RFFT && i + 1 < t->rank) kind = FFTC_FFT;
        if (t->inverse) kind = inverse_kind(kind);
        axes[t->batch_rank + i] = read_axis(arena,
                                            copies       ? &none
                                            : spec->axes ? &spec->axes[i]
                                                         : &only,
                                            kind, FFTC_MAX_LENGTH);
    }
    return axes;
}

/* A real-to-real transform of one point multiplies it by this power of the root of 2. */
static int gain_of_one_point(const Transform *t, fftc_kind kind) {
    static const int GAINS[FFTC_FROM_HALFCOMPLEX + 1] = {
        [FFTC_DCT2] = 2, [FFTC_DCT4] = 1, [FFTC_DST1] = 2, [FFTC_DST2] = 2, [FFTC_DST4] = 1};
    if (t->scaling == FFTC_SCALE_ORTHO) return 0;
    return GAINS[kind] - (divides(t) ? 2 * __builtin_ctzll((uint64_t)logical_length(kind, 1)) : 0);
}

/* Keeps the axes that are longer than 1 or change values, and at least one to transform. */
static int drop_idle_axes(Arena *arena, Axis *axes, Transform *t) {
    const int given = t->batch_rank + t->rank, given_batch = t->batch_rank;
    int count = 0;
    t->batch_rank = 0;
    for (int i = 0; i < given; i++) {
        if (axes[i].n == 1 && is_real_to_real(axes[i].kind)) {
            t->gain += gain_of_one_point(t, axes[i].kind);
            axes[i].kind = FFTC_HARTLEY; /* a copy */
        }
        const bool needed = axes[i].kind == FFTC_RFFT || (i + 1 == given && count == t->batch_rank);
        if (axes[i].n == 1 && !needed) continue;
        if (axes[i].n == 1) axes[i].stride[SPACE_IN] = axes[i].stride[SPACE_OUT] = 0;
        axes[count++] = axes[i];
        t->batch_rank += i < given_batch;
    }
    if (count > FFTC_MAX_RANK + (axes[count - 1].n == 1))
        fail(arena, FFTC_ERROR_LIMIT, "a transform may have at most %d axes", FFTC_MAX_RANK);
    t->rank = count - t->batch_rank;
    return count;
}

/* Gives strides to the axes of one transform, which are those that no batch loop encloses. */
static void lay_out_spare(Arena *arena, Axis *axes, Transform *t) {
    const Axes outer = sweep_of(t, 0).enclosing;
    int64_t least_outer = INT64_MAX, scalars = 2;
    for (int i = 0; i < outer.count; i++)
        least_outer = lesser(least_outer, llabs(outer.axes[i].stride[SPACE_OUT]));
    for (int i = t->batch_rank; i--;)
        if (llabs(axes[i].stride[SPACE_OUT]) < least_outer)
            scalars = pack(arena, axes + i, 1, SPACE_SPARE, scalars, false);
    t->spare_scalars = pack(arena, axes + t->batch_rank, t->rank, SPACE_SPARE, scalars, false);
}

const Problem *transform_problem(Arena *arena, const void *given) {
    const fftc_transform_spec *spec = given;
    check_spec(arena, spec);
    const bool all_real = spec->kinds || is_real_to_real(spec->kind),
               half_real = spec->kind == FFTC_RFFT;
    Transform *t =
        NEW(arena, Transform, .problem = {.family = &TRANSFORM_FAMILY, .type = spec->type},
            .inverse = spec->inverse, .scaling = spec->scaling,
            .real_in = all_real || (half_real && !spec->inverse),
            .real_out = all_real || (half_real && spec->inverse));
    Axis *axes = read_axes(arena, spec, t);
    const int scalars[] = {t->real_in || spec->split ? 1 : 2, t->real_out || spec->split ? 1 : 2};
    for (Space space = SPACE_IN; space <= SPACE_OUT; space++) {
        if (!spec->strided)
            pack(arena, axes, t->batch_rank + t->rank, space, 1, space ? t->real_out : t->real_in);
        for (int i = 0; i < t->batch_rank + t->rank; i++)
            axes[i].stride[space] = bounded_product(arena, axes[i].stride[space], scalars[space]);
    }
    const int count = drop_idle_axes(arena, axes, t);
    t->batch = axes;
    t->axes = axes + t->batch_rank;

    Problem *problem = &t->problem;
    problem->in = extent_of(arena, axes, count, SPACE_IN, scalars[SPACE_IN], t->real_in);
    problem->out = extent_of(arena, axes, count, SPACE_OUT, scalars[SPACE_OUT], t->real_out);
    problem->split_in = spec->split && !t->real_in;
    problem->split_out = spec->split && !t->real_out;
    const bool alike = lie_alike(axes, count, t);
    problem->prefers_in_place = spec->placement == FFTC_IN_PLACE;
    problem->allows_in_place =
        problem->prefers_in_place || (spec->placement == FFTC_EITHER_PLACE && alike);
    t->staged = problem->prefers_in_place && !alike;
    if (t->staged)
        t->staged_scalars = pack(arena, axes, count, SPACE_STAGED, t->real_in ? 1 : 2, t->real_in);
    if (t->real_out && !t->real_in && t->rank > 1) lay_out_spare(arena, axes, t);
    return problem;
}

fftc_status fftc_plan_transform(fftc_plan **plan, const fftc_transform_spec *spec,
                                const fftc_options *options) {
    return plan_problem(plan, transform_problem, spec, options);
}
