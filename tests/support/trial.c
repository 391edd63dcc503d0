#include "tests/support/trial.h"

#include <stdlib.h>

#include "tests/support/system.h"

enum { MOST_AXES = 32, STEADY_POINTS = 256, LARGE_POINTS = 1 << 15 };

/* The batch axes and then the transformed ones. */
typedef struct {
    fftc_axis axes[MOST_AXES];
    size_t lengths[MOST_AXES], count, rank, points, transform_points;
} Shape;

static Shape shape_of(const fftc_transform_spec *spec) {
    Shape shape = {.rank = spec->axes ? spec->rank : 1, .points = 1, .transform_points = 1};
    shape.count = spec->batch_rank + shape.rank;
    cr_assert_leq(shape.count, MOST_AXES);
    for (size_t i = 0; i < shape.count; i++) {
        shape.axes[i] = i < spec->batch_rank ? spec->batch[i]
                        : spec->axes         ? spec->axes[i - spec->batch_rank]
                                             : (fftc_axis){.length = spec->length};
        shape.points *= shape.lengths[i] = shape.axes[i].length;
        if (i >= spec->batch_rank) shape.transform_points *= shape.lengths[i];
    }
    return shape;
}

static Side side_of(const fftc_transform_spec *spec, const Shape *shape, bool input) {
    const bool real = spec->kind == FFTC_RFFT && input != spec->inverse;
    const bool halved = spec->kind == FFTC_RFFT && !real;
    const ptrdiff_t scalars = real || spec->split ? 1 : 2;
    Side side = {.count = 1,
                 .offsets = calloc(shape->points, sizeof(ptrdiff_t)),
                 .points = calloc(shape->points, sizeof(size_t)),
                 .end = scalars,
                 .real = real};
    for (size_t axis = shape->count, points = 1; axis--; points *= shape->lengths[axis]) {
        const fftc_axis *given = &shape->axes[axis];
        const size_t n = halved && axis + 1 == shape->count ? given->length / 2 + 1 : given->length;
        const ptrdiff_t stride = scalars * (!spec->strided ? (ptrdiff_t)side.count
                                            : input        ? given->in_stride
                                                           : given->out_stride);
        for (size_t i = side.count; i < n * side.count; i++) {
            side.offsets[i] = side.offsets[i - side.count] + stride;
            side.points[i] = side.points[i - side.count] + points;
        }
        side.count *= n;
        *(stride < 0 ? &side.lowest : &side.end) += stride * (ptrdiff_t)(n - 1);
    }
    return side;
}

static size_t mirror_of(size_t point, const Shape *shape) {
    size_t mirror = point - point % shape->transform_points, step = 1;
    for (size_t axis = shape->count; axis-- > shape->count - shape->rank;) {
        const size_t n = shape->lengths[axis];
        mirror += (n - point / step % n) % n * step;
        step *= n;
    }
    return mirror;
}

/* Makes each transform's input the spectrum of a real signal. */
static void make_symmetric(long double *data, size_t points, const Shape *shape) {
    for (size_t point = 0; point < points; point++) {
        const size_t mirror = mirror_of(point, shape);
        data[2 * mirror] = data[2 * point];
        data[2 * mirror + 1] = mirror == point ? 0 : -data[2 * point + 1];
    }
}

/* The imaginary part of a bin that is its own mirror image must be ignored, whatever it is. */
static void spoil_ignored_parts(long double *data, size_t points, const Shape *shape,
                                Random *random) {
    for (size_t point = 0; point < points; point++)
        if (mirror_of(point, shape) == point) data[2 * point + 1] = one_in(random, 2) ? NAN : 1e18;
}

static long double scale_of(const fftc_transform_spec *spec, size_t points) {
    if (spec->scaling == FFTC_SCALE_ORTHO) return 1 / sqrtl(points);
    const fftc_scaling dividing = spec->inverse ? FFTC_SCALE_BACKWARD : FFTC_SCALE_FORWARD;
    return spec->scaling == dividing ? 1.0L / points : 1;
}

Trial trial_prepare(const fftc_transform_spec *spec, uint64_t seed) {
    const Shape shape = shape_of(spec);
    Trial trial = {.spec = *spec,
                   .in = side_of(spec, &shape, true),
                   .out = side_of(spec, &shape, false),
                   .points = shape.points,
                   .rounds = (STEADY_POINTS + shape.points - 1) / shape.points};
    const size_t points = trial.rounds * trial.points, bytes = 2 * points * sizeof(long double);
    Random random = {seed};
    trial.input = malloc(bytes);
    for (size_t i = 0; i < 2 * points; i++)
        trial.input[i] = trial.in.real && i % 2 ? 0 : random_value(&random, spec->type);
    if (trial.out.real) make_symmetric(trial.input, points, &shape);

    trial.expected = memcpy(malloc(bytes), trial.input, bytes);
    long double *peer = memcpy(malloc(bytes), trial.input, bytes);
    const size_t *lengths = shape.lengths + spec->batch_rank;
    const size_t count = points / shape.transform_points;
    reference_dft(trial.expected, shape.rank, lengths, count, spec->inverse);
    peer_dft(peer, shape.rank, lengths, count, spec->inverse, spec->type);
    const long double scale = scale_of(spec, shape.transform_points);
    Deviation deviation = {0};
    for (size_t i = 0; i < 2 * points; i++) {
        deviation_add(&deviation, peer[i], trial.expected[i]);
        trial.expected[i] *= scale;
    }
    trial.peer_error = deviation_epsilons(deviation, spec->type);
    if (trial.out.real) spoil_ignored_parts(trial.input, points, &shape, &random);
    free(peer);
    return trial;
}

void trial_discard(Trial *trial) {
    free(trial->in.offsets), free(trial->in.points), free(trial->input);
    free(trial->out.offsets), free(trial->out.points), free(trial->expected);
}

/* The real and imaginary arrays of one side, or of both when they are the same. */
typedef struct {
    Guarded buffers[2];
    char *pointers[2];
} Arrays;

static Arrays arrays_new(const Trial *trial, ptrdiff_t lowest, ptrdiff_t end, bool real,
                         GuardSide side, bool misaligned) {
    const size_t bytes = type_bytes(trial->spec.type);
    Arrays arrays = {0};
    for (int part = 0; part < (trial->spec.split && !real ? 2 : 1); part++) {
        arrays.buffers[part] =
            guarded_new((size_t)(end - lowest) * bytes, side, misaligned ? bytes : 0);
        arrays.pointers[part] = (char *)arrays.buffers[part].data - lowest * (ptrdiff_t)bytes;
    }
    return arrays;
}

/* The real (0) or imaginary (1) part of one element. */
static void *part_at(const Trial *trial, const Arrays *arrays, ptrdiff_t offset, int part) {
    const bool split = trial->spec.split;
    return arrays->pointers[split ? part : 0] +
           (offset + (split ? 0 : part)) * (ptrdiff_t)type_bytes(trial->spec.type);
}

static void write_input(const Trial *trial, const Arrays *arrays, const long double *values) {
    const Side *in = &trial->in;
    for (size_t i = 0; i < in->count; i++)
        for (int part = 0; part < 2 - in->real; part++)
            set_scalar(part_at(trial, arrays, in->offsets[i], part), 0, trial->spec.type,
                       values[2 * in->points[i] + part]);
}

static void erase(const Trial *trial, const Arrays *arrays, const Side *side) {
    for (size_t i = 0; i < side->count; i++)
        for (int part = 0; part < 2 - side->real; part++)
            memset(part_at(trial, arrays, side->offsets[i], part), UNTOUCHED,
                   type_bytes(trial->spec.type));
}

static void read_output(const Trial *trial, const Arrays *arrays, const long double *expected,
                        Deviation *deviation) {
    const Side *out = &trial->out;
    for (size_t i = 0; i < out->count; i++)
        for (int part = 0; part < 2 - out->real; part++)
            deviation_add(
                deviation,
                scalar_at(part_at(trial, arrays, out->offsets[i], part), 0, trial->spec.type),
                expected[2 * out->points[i] + part]);
    erase(trial, arrays, out);
}

/* With every element erased, all bytes must be as they began: the gaps between elements too. */
static void arrays_free(Arrays *arrays) {
    for (int part = 0; part < 2; part++) {
        arrays->buffers[part].bytes = 0;
        guarded_free(&arrays->buffers[part]);
    }
}

static double placed_error(const Trial *trial, Executor *run, const void *context, bool in_place,
                           GuardSide side, bool misaligned, size_t rounds) {
    const Side *in = &trial->in, *out = &trial->out;
    const ptrdiff_t lowest = in_place && in->lowest < out->lowest ? in->lowest : out->lowest;
    const ptrdiff_t end = in_place && in->end > out->end ? in->end : out->end;
    Arrays to = arrays_new(trial, lowest, end, out->real && !in_place, side, misaligned);
    Arrays from =
        in_place ? to : arrays_new(trial, in->lowest, in->end, in->real, side, misaligned);
    const Arguments arguments = {from.pointers[0], in->real ? NULL : from.pointers[1],
                                 to.pointers[0], out->real ? NULL : to.pointers[1], side};
    Deviation deviation = {0};
    for (size_t round = 0; round < rounds; round++) {
        write_input(trial, &from, trial->input + 2 * round * trial->points);
        for (int part = 0; part < 2 && !in_place && round + 1 == rounds; part++)
            guarded_protect(&from.buffers[part]);
        run(context, &arguments);
        read_output(trial, &to, trial->expected + 2 * round * trial->points, &deviation);
    }
    if (in_place) erase(trial, &to, in);
    for (int part = 0; part < 2 && !in_place; part++) guarded_free(&from.buffers[part]);
    arrays_free(&to);
    return deviation_epsilons(deviation, trial->spec.type);
}

double trial_error(const Trial *trial, Executor *run, const void *context, bool in_place) {
    double error = placed_error(trial, run, context, in_place, GUARD_END, false, trial->rounds);
    if (trial->points > LARGE_POINTS) return error;
    for (int misaligned = 0; misaligned < 2; misaligned++)
        error = fmax(error, placed_error(trial, run, context, in_place, GUARD_START, misaligned,
                                         trial->rounds));
    return error;
}

void run_public(const void *plan, const Arguments *at) {
    assert_ok(at->in_imag || at->out_imag
                  ? fftc_execute_split(plan, at->in, at->in_imag, at->out, at->out_imag, NULL)
                  : fftc_execute(plan, at->in, at->out));
}

void run_watched(const void *plan, const Arguments *at) {
    execute_watched(plan, at->in, at->in_imag, at->out, at->out_imag, at->side);
}

void assert_accurate(const Trial *trial, const fftc_plan *plan) {
    const fftc_transform_spec *spec = &trial->spec;
    const bool alike = spec->kind == FFTC_FFT ? !spec->strided : spec->length && !spec->batch_rank;
    const bool both =
        spec->placement == FFTC_IN_PLACE || (spec->placement == FFTC_EITHER_PLACE && alike);
    const fftc_plan_info *info = fftc_plan_describe(plan);
    for (int in_place = 0; in_place <= both; in_place++) {
        const double error = trial_error(trial, run_public, plan, in_place);
        cr_expect_leq(error, trial_limit(trial), "%.3g epsilons%s, FFTW %.3g; %s, %s route\n%s\n%s",
                      error, in_place ? " in place" : "", trial->peer_error,
                      fftc_isa_name(info->isa), fftc_route_name(info->route), info->problem,
                      info->text);
    }
}

fftc_plan *must_plan(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = NULL;
    cr_assert_eq(fftc_plan_transform(&plan, spec, options), FFTC_OK, "length %zu, plan %s: %s",
                 spec->length, options && options->plan_text ? options->plan_text : "searched",
                 fftc_error_message());
    return plan;
}

void check_transform(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = must_plan(spec, options);
    Trial trial = trial_prepare(spec, spec->length);
    assert_accurate(&trial, plan);
    trial_discard(&trial);
    fftc_plan_free(plan);
}
