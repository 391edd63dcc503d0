/* The sweeps of a transform, in the order of kernels/transform/family.c. Each runs down columns, or
 * by a codelet that takes any strides, or along rows, which are first gathered if they must be. */
#include <stdlib.h>
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/dft.h"
#include "kernels/transform/prebuilt/prebuilt.h"
#include "kernels/transform/real_to_real.h"
#include "runtime/memory.h"

enum {
    BLOCK_DATA_BYTES =
        16 << 10,              /* of rows that are scaled or copied while in a first-level cache */
    GATHERED_BYTES = 256 << 10 /* and of rows gathered together, so that each line is read once */
};

/* One of the transform's arrays. */
typedef struct {
    Place re, im;
    bool real, split;
} Data;

typedef struct {
    Data space[SPACE_COUNT];
} Arrays;

/* `count` rows of `n` elements in one array. */
typedef struct {
    Data data;
    int64_t n, stride, distance;
} Side;

typedef struct {
    Builder *b;
    const Transform *transform;
    const Plan *plan; /* under its vectors node */
    Sweep sweep;
    double scale;
} Job;

static Data packed_data(Place place, bool real) {
    return (Data){place, shifted(place, 1), real, false};
}

static Data moved_data(Builder *b, const Blocks *blocks, Data data, int64_t stride) {
    data.re = moving(b, blocks, data.re, stride);
    data.im = data.split ? moving(b, blocks, data.im, stride) : shifted(data.re, 1);
    return data;
}

static Arrays moved_arrays(Builder *b, const Blocks *blocks, Arrays arrays, const Axis *axis) {
    for (Space s = SPACE_IN; s < SPACE_COUNT; s++)
        arrays.space[s] = moved_data(b, blocks, arrays.space[s], axis->stride[s]);
    return arrays;
}

static int64_t scalars_of(const Side *side) { return side->data.real ? 1 : 2; }

static bool is_row(const Side *side) {
    return !side->data.split && (side->stride == scalars_of(side) || side->n == 1);
}

/* Of the two loops, the inner one goes where the memory that is not scratch is closest together. */
static void copy_side(Builder *b, const Side *from, const Side *to, int64_t count, double weight) {
    Loops loops = {from->n,
                   count,
                   {0, from->stride, from->distance},
                   {0, to->stride, to->distance},
                   .weight = weight};
    const Side *far = is_row(from) ? to : from;
    if (count > 1 && (from->n == 1 || llabs(far->distance) < llabs(far->stride)))
        loops = (Loops){count,
                        from->n,
                        {0, from->distance, from->stride},
                        {0, to->distance, to->stride},
                        .weight = weight};
    const bool whole = !from->data.split && !to->data.split;
    if (whole && loops.in.lane == scalars_of(from) && loops.out.lane == scalars_of(from)) {
        loops.count *= scalars_of(from);
        call(b, helper(b, SCALE), from->data.re, to->data.re, NO_TABLE, loops);
    } else if (whole && !from->data.real && weight == 1) {
        call(b, helper(b, COPY_COMPLEX), from->data.re, to->data.re, NO_TABLE, loops);
    } else {
        call(b, helper(b, COPY_REALS), from->data.re, to->data.re, NO_TABLE, loops);
        if (!from->data.real)
            call(b, helper(b, COPY_REALS), from->data.im, to->data.im, NO_TABLE, loops);
    }
}

static Axis innermost(const Axes *loops) {
    return loops->count ? loops->axes[loops->count - 1] : (Axis){.n = 1};
}

bool runs_in_columns(const Transform *t, const Sweep *sweep) {
    const Axis loop = innermost(&sweep->loops);
    const bool split_in =
        t->problem.split_in && sweep->from == SPACE_IN && sweep->to != SPACE_SPARE;
    const bool split_out = t->problem.split_out && sweep->to == SPACE_OUT;
    const Space from = sweep->to == SPACE_SPARE ? SPACE_SPARE : sweep->from;
    return sweep->axis.kind == FFTC_FFT && sweep->axis.n > 1 && !split_in && !split_out &&
           loop.stride[from] == 2 && loop.stride[sweep->to] == 2;
}

/* The codelet that does a whole transform at any strides, if there is one and it is needed. */
static const Codelet *strided_codelet(const Job *job, const Side *in, const Side *out) {
    const Axis *axis = &job->sweep.axis;
    const bool is_short =
        axis->kind == FFTC_FFT && axis->n > 1 && !strcmp(job->plan->rule, "codelet");
    if (!is_short || in->data.split || out->data.split || (is_row(in) && is_row(out))) return NULL;
    return codelet_for(job->b, job->plan, DFT_SINGLE, 1);
}

static Side rows_in_scratch(Builder *b, const Side *like, int64_t count) {
    const int64_t scalars = scalars_of(like), line = 2 * complex_in(b, CACHE_LINE);
    const int64_t length = like->n * scalars + like->n * scalars % 2;
    const int64_t distance = length + (length % (8 * line) ? 0 : line); /* spreads over the sets */
    return (Side){packed_data(take_scratch(b, count * distance), like->data.real), like->n, scalars,
                  distance};
}

static void add_rows(const Job *job, const Side *in, const Side *out, int64_t count) {
    Builder *b = job->b;
    const Axis *axis = &job->sweep.axis;
    const Side from = is_row(in) ? *in : rows_in_scratch(b, in, count);
    const Side to = is_row(out) ? *out : rows_in_scratch(b, out, count);
    const Rows rows = {from.data.re, to.data.re, count, from.distance, to.distance};
    if (!is_row(in)) copy_side(b, in, &from, count, 1);
    if (axis->kind > FFTC_RFFT)
        add_real_to_real_rows(b, job->plan->children, rows,
                              (RealKind){axis->kind, axis->n, job->scale,
                                         job->transform->scaling == FFTC_SCALE_ORTHO});
    else
        (axis->kind == FFTC_FFT ? add_complex_rows : add_real_rows)(b, job->plan, rows,
                                                                    job->transform->inverse);
    const double scale = axis->kind > FFTC_RFFT ? 1 : job->scale;
    if (!is_row(out) || scale != 1) copy_side(b, &to, out, count, scale);
}

static int64_t rows_in_a_block(const Job *job, const Side *in, const Side *out, int64_t count,
                               bool gathers) {
    const Builder *b = job->b;
    if (!gathers && job->scale == 1 && !(b->threaded && !b->depth)) return count;
    const int64_t line = 2 * complex_in(b, CACHE_LINE), n = greater(in->n, out->n);
    const int64_t rows = complex_in(b, BLOCK_DATA_BYTES) / n / line * line;
    const int64_t fewer = complex_in(b, gathers ? GATHERED_BYTES : BLOCK_DATA_BYTES) / n;
    return rows ? rows : greater(1, lesser(line, fewer));
}

static void add_transforms(const Job *job, const Arrays *arrays) {
    Builder *b = job->b;
    const Sweep *sweep = &job->sweep;
    const Axis loop = innermost(&sweep->loops);
    Side sides[2];
    for (int i = 0; i < 2; i++) {
        const Space space = i ? sweep->to : sweep->from;
        const Data data = arrays->space[space];
        sides[i] = (Side){data, axis_length(&sweep->axis, data.real), sweep->axis.stride[space],
                          loop.stride[space]};
    }
    if (runs_in_columns(job->transform, sweep)) {
        add_columns(b, job->plan,
                    (Columns){sides[0].data.re, sides[1].data.re, loop.n, sides[0].stride,
                              sides[1].stride, false},
                    job->transform->inverse);
        if (job->scale != 1) copy_side(b, &sides[1], &sides[1], loop.n, job->scale);
        return;
    }
    const Codelet *codelet = strided_codelet(job, &sides[0], &sides[1]);
    const bool gathers = !codelet && !(is_row(&sides[0]) && is_row(&sides[1]));
    for (Blocks k =
             blocks_of(loop.n, rows_in_a_block(job, &sides[0], &sides[1], loop.n, gathers), 1);
         next_block(b, &k);) {
        Side in = sides[0], out = sides[1];
        in.data = moved_data(b, &k, in.data, in.distance);
        out.data = moved_data(b, &k, out.data, out.distance);
        if (!codelet) {
            add_rows(job, &in, &out, k.size);
            continue;
        }
        const Loops loops = {
            k.size, 1, {in.stride, in.distance, 0}, .out = {out.stride, out.distance, 0}};
        call(b, codelet, in.data.re, out.data.re, NO_TABLE,
             turned(loops, in.n, job->transform->inverse));
        if (job->scale != 1) copy_side(b, &out, &out, k.size, job->scale);
    }
}

static void add_loops(const Job *job, const Arrays *arrays, int depth) {
    if (depth + 1 >= job->sweep.loops.count) {
        add_transforms(job, arrays);
        return;
    }
    const Axis *axis = &job->sweep.loops.axes[depth];
    for (Blocks i = each_of(axis->n); next_block(job->b, &i);) {
        const Arrays inner = moved_arrays(job->b, &i, *arrays, axis);
        add_loops(job, &inner, depth + 1);
    }
}

/* Copies between two spaces, over the loops. */
static void add_copy(Builder *b, const Arrays *arrays, const Axis *loops, int count, Space from,
                     Space to) {
    if (count > 2) {
        for (Blocks i = each_of(loops->n); next_block(b, &i);) {
            const Arrays inner = moved_arrays(b, &i, *arrays, loops);
            add_copy(b, &inner, loops + 1, count - 1, from, to);
        }
        return;
    }
    const Axis none = {.n = 1}, *rows = count > 1 ? loops : &none,
               *row = count ? &loops[count - 1] : &none;
    copy_side(b, &(Side){arrays->space[from], row->n, row->stride[from], rows->stride[from]},
              &(Side){arrays->space[to], row->n, row->stride[to], rows->stride[to]}, rows->n, 1);
}

/* Clears the imaginary parts of the bins that are their own mirror image on every axis. */
static void clear_corners(Builder *b, const Transform *t, Place im, int axis) {
    if (axis == t->batch_rank + t->rank) {
        call(b, helper(b, CLEAR), im, im, NO_TABLE, (Loops){.count = 1});
        return;
    }
    const Axis *along = &t->batch[axis];
    const int64_t stride = along->stride[SPACE_SPARE];
    const bool batch = axis < t->batch_rank;
    for (Blocks i = each_of(!batch ? 2 - along->n % 2 : stride ? along->n : 1); next_block(b, &i);)
        clear_corners(b, t, moving(b, &i, im, batch ? stride : along->n / 2 * stride), axis + 1);
}

/* An inverse RFFT of several axes works on a copy of its bins, so its first sweep is in place. */
static void copy_to_spare(Job *job, Arrays *arrays) {
    Builder *b = job->b;
    Axes loops = {.axes = {job->sweep.axis}, .count = 1};
    for (int i = 0; i < job->sweep.loops.count; i++)
        loops.axes[loops.count++] = job->sweep.loops.axes[i];
    arrays->space[SPACE_SPARE] = packed_data(take_scratch(b, job->transform->spare_scalars), false);
    add_copy(b, arrays, loops.axes, loops.count, job->sweep.from, SPACE_SPARE);
    const bool threaded = b->threaded;
    b->threaded = false;
    clear_corners(b, job->transform, arrays->space[SPACE_SPARE].im, 0);
    b->threaded = threaded;
    job->sweep.from = SPACE_SPARE;
}

static void add_axes(Job *jobs, int count, const Arrays *arrays, int depth) {
    if (!count) return;
    if (depth < jobs->sweep.enclosing.count) {
        const Axis *axis = &jobs->sweep.enclosing.axes[depth];
        for (Blocks i = each_of(axis->n); next_block(jobs->b, &i);) {
            const Arrays inner = moved_arrays(jobs->b, &i, *arrays, axis);
            add_axes(jobs, count, &inner, depth + 1);
        }
        return;
    }
    const bool to_reals = jobs->sweep.to == SPACE_SPARE;
    Arrays own = *arrays;
    if (to_reals && jobs->sweep.from != SPACE_SPARE) copy_to_spare(jobs, &own);
    if (!to_reals) add_axes(jobs + 1, count - 1, &own, 0);
    add_loops(jobs, &own, 0);
    if (to_reals) add_axes(jobs + 1, count - 1, &own, 0);
}

/* The plan of one axis, under its vectors node, whose width and options mean nothing here. */
static const Plan *sweep_plan(const Builder *b, const Plan *vectors, const Axis *axis) {
    if (strcmp(vectors->rule, "vectors") != 0) refuse_shape(b, vectors);
    check_vector_width(b->arena, vectors);
    plan_expect(b->arena, vectors, vectors->size, 1, "layout across wide unroll prefetch");
    plan_choice(b->arena, vectors, "layout", "split packed");
    plan_flag(b->arena, vectors, "across");
    plan_flag(b->arena, vectors, "unroll");
    plan_number(b->arena, vectors, "wide", 1, MAX_WIDE);
    prefetch_option(b->arena, vectors);
    const Plan *plan = vectors->children, *core = plan;
    if (axis->kind > FFTC_RFFT) {
        plan_expect_rule(b->arena, plan, kind_name(axis->kind));
        plan_expect(b->arena, plan, axis->n, 1, "reorder factored");
        core = plan->children;
    }
    if (core->size != core_of(axis->kind, axis->n).n)
        plan_expect(b->arena, core, core_of(axis->kind, axis->n).n, 0, "");
    return plan;
}

Assembled assemble_prebuilt(Arena *arena, const Problem *problem, const Plan *plan, const Isa *isa,
                            unsigned threads, bool draft, Kernel *kernel) {
    const Transform *t = (const Transform *)problem;
    Builder b = builder_new(arena, (Target){isa, problem->type}, plan_threads(plan, threads) > 1);
    plan = under_threads(arena, plan);
    if (t->rank > 1) {
        if (strcmp(plan->rule, "axes") != 0) refuse_shape(&b, plan);
        plan_expect(arena, plan, t->rank, t->rank, "");
    }
    Job *jobs = NEW_ARRAY(arena, Job, t->rank);
    for (int i = 0; i < t->rank; i++)
        jobs[i] =
            (Job){&b, t, sweep_plan(&b, t->rank > 1 ? plan_child(plan, i) : plan, &t->axes[i]),
                  sweep_of(t, i), i + 1 < t->rank ? 1 : (double)scale_of(t)};
    Arrays arrays = {{packed_data((Place){SLOT_IN, 0}, t->real_in),
                      packed_data((Place){SLOT_OUT, 0}, t->real_out)}};
    if (problem->split_in)
        arrays.space[SPACE_IN] = (Data){{SLOT_IN, 0}, {SLOT_IN_IMAG, 0}, false, true};
    if (problem->split_out)
        arrays.space[SPACE_OUT] = (Data){{SLOT_OUT, 0}, {SLOT_OUT_IMAG, 0}, false, true};
    if (t->staged) {
        const Axes loops = staging_loops(t);
        arrays.space[SPACE_STAGED] = packed_data(take_scratch(&b, t->staged_scalars), t->real_in);
        add_copy(&b, &arrays, loops.axes, loops.count, SPACE_IN, SPACE_STAGED);
    }
    add_axes(jobs, t->rank, &arrays, 0);
    const size_t table_bytes = finish_program(&b, kernel, draft);
    return (Assembled){b.operations, table_bytes};
}
