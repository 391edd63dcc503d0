/* The family of transforms: any rank, batch and strides, as one sweep for each axis. */
#ifndef FFTC_KERNELS_TRANSFORM_TRANSFORM_H
#define FFTC_KERNELS_TRANSFORM_TRANSFORM_H

#include "codegen/problem.h"
#include "fftc/transform.h"

/* The arrays of a transform. SPACE_SPARE holds the bins of a multi-dimensional inverse RFFT,
 * whose input must survive; SPACE_STAGED, a copy of an input that the output would overrun. */
typedef enum { SPACE_IN, SPACE_OUT, SPACE_SPARE, SPACE_STAGED, SPACE_COUNT } Space;

typedef struct {
    int64_t n;
    int64_t stride[SPACE_COUNT]; /* in scalars */
    fftc_kind kind; /* only the last axis of an RFFT is RFFT; a real-to-real inverse has the kind
                       that it runs */
} Axis;

typedef struct {
    Axis axes[MAX_VARIABLES];
    int count;
} Axes;

typedef struct {
    Problem problem;
    const Axis *axes, *batch; /* outermost first */
    int rank, batch_rank;
    bool inverse, real_in, real_out, staged;
    fftc_scaling scaling;
    int gain; /* from dropped cosine and sine axes of length 1, as a power of the root of 2 */
    int64_t spare_scalars, staged_scalars;
} Transform;

extern const Family TRANSFORM_FAMILY;

/* Checks the spec, and drops the axes that do nothing. */
const Problem *transform_problem(Arena *arena, const void *given);

/* Whether this direction divides by the whole logical length. */
static inline bool divides(const Transform *t) {
    return t->scaling == (t->inverse ? FFTC_SCALE_BACKWARD : FFTC_SCALE_FORWARD);
}

/* The factor on every output. */
long double scale_of(const Transform *t);

/* Elements of the axis on a real or a complex side. */
static inline int64_t axis_length(const Axis *axis, bool real) {
    return axis->kind == FFTC_RFFT && !real ? axis->n / 2 + 1 : axis->n;
}

/* One-dimensional transforms along an axis, for every index of `loops`. */
typedef struct {
    Axis axis;
    Space from, to;
    Axes loops;     /* merged where contiguous; the last has the least stride */
    Axes enclosing; /* loops around this sweep and those of the later axes */
} Sweep;

Sweep sweep_of(const Transform *transform, int axis);

/* The rule `fold`: one step of Cooley-Tukey on the first axis, n = a * b, as a transform with the
 * axes b and a in its place; the sweep along a must apply the twiddles. That sweep then runs on
 * rows that are still in the cache, and the one along b reads few enough rows at a time to stream.
 */
const Transform *with_factored_axis(Arena *arena, const Transform *transform, const Plan *fold);

/* All the axes of the input, as the loops of its copy. */
Axes staging_loops(const Transform *transform);

#endif
