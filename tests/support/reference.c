#include "tests/support/reference.h"

#include <criterion/criterion.h>
#include <fftw3.h>
#include <math.h>
#include <pthread.h>
#ifdef __i386__
#include <fpu_control.h>
#endif

enum { MOST_AXES = 32 };

/* FFTW's planner is not thread-safe. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

typedef struct {
    int rank, lengths[MOST_AXES], points;
} Shape;

static Shape shape_of(size_t rank, const size_t *lengths) {
    cr_assert_leq(rank, MOST_AXES);
    Shape shape = {.rank = (int)rank, .points = 1};
    for (size_t i = 0; i < rank; i++) shape.points *= shape.lengths[i] = (int)lengths[i];
    return shape;
}

void round_registers_to(size_t bytes) {
#ifdef __i386__
    fpu_control_t control;
    _FPU_GETCW(control);
    control &= ~_FPU_EXTENDED;
    control |= bytes == 4 ? _FPU_SINGLE : bytes == 8 ? _FPU_DOUBLE : _FPU_EXTENDED;
    _FPU_SETCW(control);
#else
    (void)bytes;
#endif
}

/* FFTW has one set of names for each precision. */
#define TRANSFORM_WITH(prefix, array)                                                              \
    do {                                                                                           \
        pthread_mutex_lock(&planner);                                                              \
        prefix##_plan plan = prefix##_plan_many_dft(                                               \
            shape.rank, shape.lengths, (int)count, (void *)(array), NULL, 1, shape.points,         \
            (void *)(array), NULL, 1, shape.points, inverse ? 1 : -1, FFTW_ESTIMATE);              \
        round_registers_to(sizeof(prefix##_complex) / 2);                                          \
        prefix##_execute(plan);                                                                    \
        round_registers_to(sizeof(long double));                                                   \
        prefix##_destroy_plan(plan);                                                               \
        pthread_mutex_unlock(&planner);                                                            \
    } while (0)

void reference_dft(long double *data, size_t rank, const size_t *lengths, size_t count,
                   bool inverse) {
    const Shape shape = shape_of(rank, lengths);
    TRANSFORM_WITH(fftwl, data);
}

void peer_dft(long double *data, size_t rank, const size_t *lengths, size_t count, bool inverse,
              fftc_type type) {
    const Shape shape = shape_of(rank, lengths);
    const ptrdiff_t scalars = 2 * (ptrdiff_t)count * shape.points;
    void *rounded = fftw_malloc((size_t)scalars * type_bytes(type));
    cr_assert_not_null(rounded);
    for (ptrdiff_t i = 0; i < scalars; i++) set_scalar(rounded, i, type, data[i]);
    if (type == FFTC_F32)
        TRANSFORM_WITH(fftwf, rounded);
    else
        TRANSFORM_WITH(fftw, rounded);
    for (ptrdiff_t i = 0; i < scalars; i++) data[i] = scalar_at(rounded, i, type);
    fftw_free(rounded);
}

double deviation_epsilons(Deviation deviation, fftc_type type) {
    if (isnan(deviation.error)) return INFINITY;
    if (deviation.error == 0) return 0;
    return (double)sqrtl(deviation.error / deviation.norm) / type_epsilon(type);
}
