#include "tests/kernels/transform/real_trial.h"

#include <fftw3.h>

enum { MOST_AXES = 32 };

typedef struct {
    int rank, lengths[MOST_AXES], points, count;
    fftw_r2r_kind kinds[MOST_AXES];
} Shape;

static Shape shape_of(const fftc_transform_spec *spec, size_t all_points) {
    static const fftw_r2r_kind FORWARD_AND_INVERSE[][2] = {
        [FFTC_DCT1] = {FFTW_REDFT00, FFTW_REDFT00},
        [FFTC_DCT2] = {FFTW_REDFT10, FFTW_REDFT01},
        [FFTC_DCT3] = {FFTW_REDFT01, FFTW_REDFT10},
        [FFTC_DCT4] = {FFTW_REDFT11, FFTW_REDFT11},
        [FFTC_DST1] = {FFTW_RODFT00, FFTW_RODFT00},
        [FFTC_DST2] = {FFTW_RODFT10, FFTW_RODFT01},
        [FFTC_DST3] = {FFTW_RODFT01, FFTW_RODFT10},
        [FFTC_DST4] = {FFTW_RODFT11, FFTW_RODFT11},
        [FFTC_HARTLEY] = {FFTW_DHT, FFTW_DHT},
        [FFTC_HALFCOMPLEX] = {FFTW_R2HC, FFTW_HC2R},
        [FFTC_FROM_HALFCOMPLEX] = {FFTW_HC2R, FFTW_R2HC}};
    Shape shape = {.rank = spec->axes ? (int)spec->rank : 1, .points = 1};
    for (int i = 0; i < shape.rank; i++) {
        shape.points *= shape.lengths[i] = (int)(spec->axes ? spec->axes[i].length : spec->length);
        shape.kinds[i] =
            FORWARD_AND_INVERSE[spec->kinds ? spec->kinds[i] : spec->kind][spec->inverse];
    }
    shape.count = (int)all_points / shape.points;
    return shape;
}

#define TRANSFORM_WITH(prefix, shape, array)                                                       \
    do {                                                                                           \
        prefix##_plan plan = prefix##_plan_many_r2r(                                               \
            (shape)->rank, (shape)->lengths, (shape)->count, array, NULL, 1, (shape)->points,      \
            array, NULL, 1, (shape)->points, (shape)->kinds, FFTW_ESTIMATE);                       \
        round_registers_to(sizeof(prefix##_complex) / 2);                                          \
        prefix##_execute(plan);                                                                    \
        round_registers_to(sizeof(long double));                                                   \
        prefix##_destroy_plan(plan);                                                               \
    } while (0)

/* What makes each axis orthogonal: the root of 2 on some ends, up before and down after. */
static long double end_weight(const Shape *shape, size_t point, bool input) {
    long double weight = 1;
    for (int axis = shape->rank; axis--; point /= (size_t)shape->lengths[axis]) {
        const size_t n = (size_t)shape->lengths[axis], i = point % n;
        const fftw_r2r_kind kind = shape->kinds[axis];
        if ((i == 0 && (kind == FFTW_REDFT00 || kind == (input ? FFTW_REDFT01 : FFTW_REDFT10))) ||
            (i == n - 1 && (kind == FFTW_REDFT00 || kind == (input ? FFTW_RODFT01 : FFTW_RODFT10))))
            weight *= sqrtl(input ? 2 : 0.5L);
    }
    return weight;
}

static long double scale_of(const fftc_transform_spec *spec, const Shape *shape) {
    long double period = 1;
    for (int i = 0; i < shape->rank; i++) {
        const fftw_r2r_kind kind = shape->kinds[i];
        period *= (kind >= FFTW_REDFT00 ? 2 : 1) *
                  (shape->lengths[i] - (kind == FFTW_REDFT00) + (kind == FFTW_RODFT00));
    }
    if (spec->scaling == FFTC_SCALE_ORTHO) return 1 / sqrtl(period);
    return spec->scaling == (spec->inverse ? FFTC_SCALE_BACKWARD : FFTC_SCALE_FORWARD) ? 1 / period
                                                                                       : 1;
}

Trial real_trial_prepare(const fftc_transform_spec *spec, uint64_t seed) {
    /* Reals lie as the real parts of split arrays do. */
    fftc_transform_spec split = *spec;
    split.kind = FFTC_FFT;
    split.split = true;
    Trial trial = trial_prepare(&split, seed);
    trial.spec = *spec;
    trial.in.real = trial.out.real = true;

    const size_t points = trial.rounds * trial.points;
    const Shape shape = shape_of(spec, points);
    const bool orthogonal = spec->scaling == FFTC_SCALE_ORTHO;
    long double *exact = fftwl_alloc_real(points);
    void *peer = fftw_alloc_real(points);
    for (size_t i = 0; i < points; i++) {
        exact[i] = trial.input[2 * i] * (orthogonal ? end_weight(&shape, i, true) : 1);
        set_scalar(peer, (ptrdiff_t)i, spec->type, exact[i]);
    }
    TRANSFORM_WITH(fftwl, &shape, exact);
    if (spec->type == FFTC_F32)
        TRANSFORM_WITH(fftwf, &shape, peer);
    else
        TRANSFORM_WITH(fftw, &shape, peer);
    const long double scale = scale_of(spec, &shape);
    Deviation deviation = {0};
    for (size_t i = 0; i < points; i++) {
        deviation_add(&deviation, scalar_at(peer, (ptrdiff_t)i, spec->type), exact[i]);
        trial.expected[2 * i] = exact[i] * scale * (orthogonal ? end_weight(&shape, i, false) : 1);
    }
    trial.peer_error = deviation_epsilons(deviation, spec->type);
    fftwl_free(exact);
    fftw_free(peer);
    return trial;
}
