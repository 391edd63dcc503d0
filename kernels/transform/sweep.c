/* The order of a multi-dimensional transform. Each plane is finished before the next is begun, so
 * that it stays in the cache: the sweeps of the later axes run inside a loop over this one. */
#include <stdlib.h>
#include <string.h>

#include "kernels/transform/transform.h"

static int64_t reach(const Axis *axis, Space from, Space to) {
    return llabs(axis->stride[from]) + llabs(axis->stride[to]);
}

static void add_loop(Axes *loops, const Axis *axis, bool real) {
    Axis loop = *axis;
    loop.n = axis_length(axis, real);
    if (loop.n > 1) loops->axes[loops->count++] = loop;
}

/* Sorts by falling stride, and joins neighbours that are contiguous on both sides. */
static Axes merged(Axes loops, Space from, Space to) {
    Axes result = {.count = 0};
    while (loops.count) {
        int widest_loop = 0;
        for (int i = 1; i < loops.count; i++)
            if (reach(&loops.axes[i], from, to) > reach(&loops.axes[widest_loop], from, to))
                widest_loop = i;
        Axis next = loops.axes[widest_loop];
        loops.axes[widest_loop] = loops.axes[--loops.count];
        const Axis *outer = result.count ? &result.axes[result.count - 1] : NULL;
        if (outer && outer->stride[from] == next.n * next.stride[from] &&
            outer->stride[to] == next.n * next.stride[to])
            next.n *= result.axes[--result.count].n;
        result.axes[result.count++] = next;
    }
    return result;
}

/* A batch axis that runs between the elements of a transform goes inside each sweep. */
static bool is_outer(const Transform *t, const Axis *batch) {
    for (int i = 0; i < t->rank; i++)
        if (llabs(batch->stride[SPACE_OUT]) < llabs(t->axes[i].stride[SPACE_OUT])) return false;
    return true;
}

Sweep sweep_of(const Transform *t, int axis) {
    const bool last = axis + 1 == t->rank, to_reals = t->real_out && !t->real_in;
    const Space first = t->staged ? SPACE_STAGED : SPACE_IN;
    Sweep sweep = {.axis = t->axes[axis]};
    sweep.from = to_reals ? (axis ? SPACE_SPARE : first) : last ? first : SPACE_OUT;
    sweep.to = to_reals && !last ? SPACE_SPARE : SPACE_OUT;
    Axes *around = last ? &sweep.loops : &sweep.enclosing;
    if (axis) add_loop(around, &t->axes[axis - 1], false);
    for (int i = 0; i < t->batch_rank; i++) {
        if (!is_outer(t, &t->batch[i]))
            add_loop(&sweep.loops, &t->batch[i], false);
        else if (!axis)
            add_loop(around, &t->batch[i], false);
    }
    for (int i = axis + 1; i < t->rank; i++) add_loop(&sweep.loops, &t->axes[i], false);
    sweep.loops = merged(sweep.loops, sweep.from, sweep.to);
    return sweep;
}

const Transform *with_factored_axis(Arena *arena, const Transform *t, const Plan *fold) {
    const Axis first = *t->axes;
    const int64_t a = fold->size;
    plan_expect(arena, fold, a, 1, "");
    if (t->rank < 2 || first.kind != FFTC_FFT || t->real_out || t->problem.allows_in_place)
        plan_refuse(arena, fold, "needs an FFT or a forward RFFT of rank 2 or more, out of place");
    if (a < 2 || a >= first.n || first.n % a)
        plan_refuse(arena, fold, "needs a proper factor of the first axis");
    Axis *axes = NEW_ARRAY(arena, Axis, t->rank + 1);
    memcpy(axes + 1, t->axes, (size_t)t->rank * sizeof *axes);
    axes[0] = first;
    axes[0].n = first.n / a;
    axes[0].stride[SPACE_OUT] *= a;
    axes[1].n = a;
    axes[1].stride[SPACE_IN] *= first.n / a;
    Transform *result = arena_copy(arena, t, 1, sizeof *t);
    result->axes = axes;
    result->rank++;
    return result;
}

Axes staging_loops(const Transform *t) {
    Axes loops = {.count = 0};
    for (int i = 0; i < t->batch_rank + t->rank; i++) add_loop(&loops, &t->batch[i], t->real_in);
    return merged(loops, SPACE_IN, SPACE_STAGED);
}
