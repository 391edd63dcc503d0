#include "batch.h"

#include <math.h>
#include <stdlib.h>

/* A plan that is late still gets a limit, since with 0 it would leave only an estimate's wisdom. */
static const double LEAST_SECONDS = 1e-9;

ptrdiff_t element_values(const transform *shape) {
    return shape->operation == REAL_TO_REAL || shape->operation == TRANSPOSE_ONLY ? 1 : 2;
}

ptrdiff_t stored_length(const transform *shape, int axis) {
    const bool halves = shape->operation == REAL_TO_COMPLEX || shape->operation == COMPLEX_TO_REAL;
    return halves && axis == shape->rank - 1 ? shape->lengths[axis] / 2 + 1 : shape->lengths[axis];
}

ptrdiff_t stored_values(const transform *shape) {
    ptrdiff_t values = element_values(shape) * shape->howmany;
    for (int axis = 0; axis < shape->rank; axis++) values *= stored_length(shape, axis);
    return values;
}

/* An axis outside the last. A real side counts its stride in reals, so it is twice as long. */
static fftw_iodim64 outer_axis(operation what, ptrdiff_t length, ptrdiff_t stride) {
    return (fftw_iodim64){length, what == REAL_TO_COMPLEX ? 2 * stride : stride,
                          what == COMPLEX_TO_REAL ? 2 * stride : stride};
}

static plan_handle plan_serial(const transform *shape, ptrdiff_t count, bool in_place,
                               unsigned flags) {
    const int rank = shape->rank;
    fftw_iodim64 axes[MOST_DIMENSIONS];
    ptrdiff_t stride = shape->howmany;
    for (int axis = rank - 1; axis >= 0; axis--) {
        const ptrdiff_t length = shape->lengths[axis];
        axes[axis] = axis == rank - 1 ? (fftw_iodim64){length, stride, stride}
                                      : outer_axis(shape->operation, length, stride);
        stride *= stored_length(shape, axis);
    }
    const fftw_iodim64 loops[] = {outer_axis(shape->operation, count, stride),
                                  {shape->howmany, 1, 1}};

    /* The serial planner only compares the arrays' addresses. */
    static complex_number stand_ins[2];
    void *const in = &stand_ins[0], *const out = &stand_ins[!in_place];
    switch (shape->operation) {
    case COMPLEX_TO_COMPLEX:
        return FFTW(plan_guru64_dft)(rank, axes, 2, loops, in, out, shape->sign, flags);
    case REAL_TO_COMPLEX: return FFTW(plan_guru64_dft_r2c)(rank, axes, 2, loops, in, out, flags);
    case COMPLEX_TO_REAL: return FFTW(plan_guru64_dft_c2r)(rank, axes, 2, loops, in, out, flags);
    default: return FFTW(plan_guru64_r2r)(rank, axes, 2, loops, in, out, shape->kinds, flags);
    }
}

/* Makes a plan that will run `calls` times in each execution, and enters it in the totals. It may
 * take one of `shares` equal parts of the time that is left. */
static plan_handle add_serial(plan_builder *builder, const transform *shape, ptrdiff_t count,
                              bool in_place, ptrdiff_t calls, int shares) {
    if (builder->failed || !calls) return NULL;
    const double seconds = fmax((builder->deadline - MPI_Wtime()) / shares, LEAST_SECONDS);
    if (isfinite(seconds)) FFTW(fftc_set_thread_time_limit)(seconds);
    plan_handle plan = plan_serial(shape, count, in_place, builder->flags);
    FFTW(fftc_set_thread_time_limit)(0);
    char *text = plan ? FFTW(sprint_plan)(plan) : NULL;
    if (!text) {
        FFTW(destroy_plan)(plan);
        builder->failed = true;
        return NULL;
    }
    builder->serial[builder->serial_count++] = plan;
    fprintf(builder->text, "\n    (%td times %s)", calls, text);
    free(text);

    operation_counts each;
    FFTW(flops)(plan, &each.additions, &each.multiplications, &each.fused);
    builder->counts.additions += (double)calls * each.additions;
    builder->counts.multiplications += (double)calls * each.multiplications;
    builder->counts.fused += (double)calls * each.fused;
    builder->seconds += (double)calls * FFTW(cost)(plan);
    return plan;
}

serial_batch plan_rows(plan_builder *builder, const transform *row, distribution chunks,
                       bool in_place) {
    serial_batch batch = {row->operation, chunks, .row_values = stored_values(row)};
    const ptrdiff_t calls = chunks.length / chunks.block, left = chunks.length % chunks.block;
    const int shares = builder->batches_left--;
    batch.whole = add_serial(builder, row, chunks.block, in_place, calls, shares + (left > 0));
    batch.last = add_serial(builder, row, left, in_place, left > 0, shares);
    return batch;
}

serial_batch plan_columns(plan_builder *builder, const transform *column, distribution chunks) {
    serial_batch batch = {column->operation, .chunks = chunks};
    const ptrdiff_t calls = chunks.length / chunks.block, left = chunks.length % chunks.block;
    const int shares = builder->batches_left--;
    transform matrix = *column;
    matrix.howmany = chunks.block;
    batch.whole = add_serial(builder, &matrix, 1, true, calls, shares + (left > 0));
    matrix.howmany = left;
    batch.last = add_serial(builder, &matrix, 1, true, left > 0, shares);
    return batch;
}

void run_chunk(const serial_batch *batch, ptrdiff_t count, real *in, real *out) {
    if (!count) return;
    plan_handle plan = count == batch->chunks.block ? batch->whole : batch->last;
    complex_number *const complex_in = (complex_number *)in, *const complex_out =
                                                                 (complex_number *)out;
    switch (batch->operation) {
    case COMPLEX_TO_COMPLEX: FFTW(execute_dft)(plan, complex_in, complex_out); break;
    case REAL_TO_COMPLEX: FFTW(execute_dft_r2c)(plan, in, complex_out); break;
    case COMPLEX_TO_REAL: FFTW(execute_dft_c2r)(plan, complex_in, out); break;
    default: FFTW(execute_r2r)(plan, in, out);
    }
}

void run_rows(const serial_batch *batch, real *in, real *out) {
    for (ptrdiff_t chunk = 0; chunk < holders(batch->chunks); chunk++) {
        const span rows = share_of(batch->chunks, chunk);
        const ptrdiff_t offset = rows.start * batch->row_values;
        run_chunk(batch, rows.count, in + offset, out + offset);
    }
}
