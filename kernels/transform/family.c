/* Describes a Transform to the planner, and lowers its plan:
 *
 *     (axes RANK SWEEP...)    or the one SWEEP
 *     (fold A (axes RANK+1 SWEEP...))
 *     SWEEP = (vectors BITS layout=split|packed across=yes wide=N unroll=yes prefetch=yes DFT)
 *
 * With `across`, each lane takes one transform of the sweep's innermost loop.
 */
#include <math.h>
#include <string.h>

#include "kernels/transform/prebuilt/prebuilt.h"
#include "kernels/transform/real_to_real.h"
#include "kernels/transform/transform.h"

static Plan *describe_axis(Arena *arena, Plan *parent, const char *name, const Axis *axis,
                           Space from, Space to) {
    Plan *node = plan_new(arena, parent, name, axis->n);
    plan_set_number(arena, node, "in", axis->stride[from]);
    plan_set_number(arena, node, "out", axis->stride[to]);
    return node;
}

static Plan *describe(Arena *arena, const Problem *problem) {
    static const char *const SCALINGS[] = {"backward", "ortho", "forward", "none"};
    const Transform *t = (const Transform *)problem;
    Plan *root = plan_new(arena, NULL, "transform", t->rank);
    plan_set(arena, root, "type", problem->type == FFTC_F32 ? "f32" : "f64");
    plan_set(arena, root, "direction", t->inverse ? "inverse" : "forward");
    plan_set(arena, root, "scaling", SCALINGS[t->scaling]);
    plan_set(arena, root, "place",
             problem->prefers_in_place  ? "in"
             : problem->allows_in_place ? "either"
                                        : "out");
    if (t->gain) plan_set_number(arena, root, "gain", t->gain);
    if (problem->split_in || problem->split_out) plan_set(arena, root, "split", "yes");
    for (int i = 0; i < t->rank; i++) {
        const Sweep sweep = sweep_of(t, i);
        Plan *node = describe_axis(arena, root, kind_name(sweep.axis.kind), &sweep.axis, sweep.from,
                                   sweep.to);
        for (int j = 0; j < sweep.enclosing.count; j++)
            describe_axis(arena, node, "within", &sweep.enclosing.axes[j], SPACE_IN, SPACE_OUT);
        for (int j = 0; j < sweep.loops.count; j++)
            describe_axis(arena, node, "each", &sweep.loops.axes[j], sweep.from, sweep.to);
    }
    for (int i = 0; t->staged && i < t->batch_rank + t->rank; i++)
        describe_axis(arena, root, "staged", &t->batch[i], SPACE_IN, SPACE_STAGED);
    return root;
}

typedef struct {
    Array space[SPACE_COUNT];
    Index outer; /* the iteration of the innermost loop around a group of sweeps */
} Arrays;

static Arrays *advanced(Lowering *low, const Arrays *arrays, const Axis *axis, const Index *index) {
    Arrays *moved = arena_copy(low->arena, arrays, 1, sizeof *arrays);
    for (int s = 0; s < SPACE_COUNT; s++)
        moved->space[s].offset = index_add(&arrays->space[s].offset, axis->stride[s], index);
    return moved;
}

static const View *view_along(Lowering *low, const Arrays *arrays, Space space, const Axis *axis) {
    Array array = arrays->space[space];
    array.stride = axis->stride[space];
    return array_view(low, array);
}

long double scale_of(const Transform *t) {
    long double points = 1;
    for (int i = 0; i < t->rank; i++)
        points *= (long double)logical_length(t->axes[i].kind, t->axes[i].n);
    if (t->scaling == FFTC_SCALE_ORTHO) return 1 / sqrtl(points);
    return exp2l(t->gain / 2.0L) / (divides(t) ? points : 1);
}

typedef struct {
    Lowering *low;
    const Transform *transform;
    const Plan *plan; /* a vectors node */
    Sweep sweep;
    long double scale;
    int64_t twiddle_order; /* for the first step of a factored axis; otherwise 0 */
    int64_t spare_start;   /* the offset of SPACE_SPARE in its buffer */
} SweepJob;

static bool is_first_to_reals(const Sweep *sweep) {
    return sweep->to == SPACE_SPARE && sweep->from != SPACE_SPARE;
}

/* Whether an offset in SPACE_SPARE has, on every axis after the first, a bin that is its own mirror
 * image. */
static int64_t is_own_mirror(const void *context, int64_t offset) {
    const Transform *t = context;
    for (const Axis *axis = t->axes + 1; axis < t->axes + t->rank; axis++)
        if (2 * (offset / axis->stride[SPACE_SPARE] % axis_length(axis, false)) % axis->n) return 0;
    return 1;
}

/* The first sweep of an inverse RFFT would mix the imaginary parts that are to be ignored with the
 * real ones. */
static const View *with_real_corners(const SweepJob *job, const Arrays *arrays, const View *bins) {
    Lowering *low = job->low;
    Index column = arrays->space[SPACE_SPARE].offset;
    column.constant -= job->spare_start;
    const Index where =
        index_mapped(low->arena, is_own_mirror, job->transform, (Range){0, 1}, &column);
    return real_at_ends(low, bins, job->sweep.axis.n,
                        arena_copy(low->arena, &where, 1, sizeof where));
}

static void lower_one_transform(const SweepJob *job, const Arrays *arrays) {
    Lowering *low = job->low;
    const Axis *axis = &job->sweep.axis;
    const bool unroll = plan_flag(low->arena, job->plan, "unroll");
    Dft dft = {axis->n, view_along(low, arrays, job->sweep.from, axis),
               view_along(low, arrays, job->sweep.to, axis), job->transform->inverse, NULL};
    if (is_first_to_reals(&job->sweep)) dft.in = with_real_corners(job, arrays, dft.in);
    if (job->twiddle_order)
        dft.out = multiplied(low, dft.out, twiddle_factor(low, job->twiddle_order), arrays->outer,
                             dft.inverse);
    if (unroll) unroll_begin(low, "the whole transform");
    if (axis->kind > FFTC_RFFT) {
        lower_real_to_real(low, job->plan->children,
                           (RealToReal){axis->kind, axis->n, dft.in, dft.out, job->scale,
                                        job->transform->scaling == FFTC_SCALE_ORTHO});
    } else {
        /* Scale on a complex side, so that pairs of reals stay a plain array. */
        const View **side = arrays->space[job->sweep.to].real ? &dft.in : &dft.out;
        *side = scaled(low, *side, job->scale);
        (axis->kind == FFTC_RFFT ? lower_real_dft : lower_dft)(low, job->plan->children, dft);
    }
    if (unroll) unroll_end(low);
}

static void lower_loops(const SweepJob *job, const Arrays *arrays, int depth) {
    Lowering *low = job->low;
    if (depth == job->sweep.loops.count) {
        lower_one_transform(job, arrays);
        return;
    }
    const Axis *axis = &job->sweep.loops.axes[depth];
    const bool innermost = depth + 1 == job->sweep.loops.count;
    const int wide = (int)plan_number(low->arena, job->plan, "wide", 1, MAX_WIDE);
    Loop loop = innermost && plan_flag(low->arena, job->plan, "across")
                    ? lanes_over(low, axis->n, wide)
                    : loop_over(axis->n);
    if (innermost) loop.prefetch = prefetch_option(low->arena, job->plan);
    while (loop_next(low, &loop))
        lower_loops(job, advanced(low, arrays, axis, &loop.index), depth + 1);
}

static void lower_axes(SweepJob *jobs, int count, const Arrays *arrays, int depth) {
    if (!count) return;
    Lowering *low = jobs->low;
    if (depth < jobs->sweep.enclosing.count) {
        const Axis *axis = &jobs->sweep.enclosing.axes[depth];
        for (Loop loop = loop_over(axis->n); loop_next(low, &loop);) {
            Arrays *inner = advanced(low, arrays, axis, &loop.index);
            inner->outer = loop.index;
            lower_axes(jobs, count, inner, depth + 1);
        }
        return;
    }
    const bool to_reals = jobs->sweep.to == SPACE_SPARE;
    Arrays *own = arena_copy(low->arena, arrays, 1, sizeof *arrays);
    if (is_first_to_reals(&jobs->sweep)) {
        own->space[SPACE_SPARE] =
            *plain_array(scratch_view(low, jobs->transform->spare_scalars / 2, false));
        jobs->spare_start = own->space[SPACE_SPARE].offset.constant;
    }
    if (!to_reals) lower_axes(jobs + 1, count - 1, own, 0);
    use_vectors(low, jobs->plan);
    lower_loops(jobs, own, 0);
    if (to_reals) lower_axes(jobs + 1, count - 1, own, 0);
}

static void lower_staging(Lowering *low, const Axes *loops, const Arrays *arrays, int depth) {
    const Axis *axis = &loops->axes[depth];
    if (depth + 1 >= loops->count) {
        copy_elements(low, view_along(low, arrays, SPACE_IN, axis),
                      view_along(low, arrays, SPACE_STAGED, axis), loops->count ? axis->n : 1,
                      "copy of the input");
        return;
    }
    for (Loop loop = loop_over(axis->n); loop_next(low, &loop);)
        lower_staging(low, loops, advanced(low, arrays, axis, &loop.index), depth + 1);
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Transform *t = (const Transform *)problem;
    const int64_t factored_length = strcmp(plan->rule, "fold") ? 0 : t->axes->n;
    if (factored_length) {
        t = with_factored_axis(low->arena, t, plan);
        plan = plan->children;
    }
    if (t->rank > 1) {
        plan_expect_rule(low->arena, plan, "axes");
        plan_expect(low->arena, plan, t->rank, t->rank, "");
    }
    SweepJob *jobs = NEW_ARRAY(low->arena, SweepJob, t->rank);
    for (int i = 0; i < t->rank; i++) {
        const Plan *child = t->rank > 1 ? plan_child(plan, i) : plan;
        plan_expect_rule(low->arena, child, "vectors");
        plan_expect(low->arena, child, child->size, 1, "layout across wide unroll prefetch");
        jobs[i] = (SweepJob){
            low, t, child, sweep_of(t, i), i ? 1 : scale_of(t), i == 1 ? factored_length : 0, 0};
    }
    Arrays *arrays = NEW_ARRAY(low->arena, Arrays, 1);
    arrays->space[SPACE_IN] = caller_array(problem, LOAD, t->real_in);
    arrays->space[SPACE_OUT] = caller_array(problem, STORE, t->real_out);
    if (t->staged) {
        const Axes loops = staging_loops(t);
        arrays->space[SPACE_STAGED] =
            *plain_array(scratch_view(low, t->staged_scalars / (t->real_in ? 1 : 2), t->real_in));
        lower_staging(low, &loops, arrays, 0);
    }
    lower_axes(jobs, t->rank, arrays, 0);
}

const Family TRANSFORM_FAMILY = {.module = "kernels.transform.family",
                                 .facts = DFT_FACTS,
                                 .describe = describe,
                                 .lower = lower,
                                 .write_interface = write_block_interface,
                                 .prebuilt = &(const Prebuilt){choose_prebuilt, assemble_prebuilt}};
