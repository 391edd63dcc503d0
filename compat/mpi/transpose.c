#include "transpose.h"

#include <limits.h>
#include <string.h>

/* A round writes a run to every row of the output. Shorter runs leave the memory idle. */
enum { LEAST_RUN_BYTES = 256 };

static ptrdiff_t rows_in_a_round(const plan_builder *builder, const transpose_request *asked) {
    const ptrdiff_t row = asked->columns.length * asked->tuple;
    const ptrdiff_t run = LEAST_RUN_BYTES / (ptrdiff_t)sizeof(real);
    const ptrdiff_t wanted = greater(round_values(builder) / row, divide_up(run, asked->tuple));
    return lesser(wanted, asked->rows.block);
}

transpose_step plan_transpose_step(plan_builder *builder, const transpose_request *asked) {
    const ptrdiff_t tuple = asked->tuple;
    const ptrdiff_t own_rows = share_of(asked->rows, builder->rank).count;
    const ptrdiff_t own_columns = share_of(asked->columns, builder->rank).count;
    const ptrdiff_t in_row = asked->columns.length * tuple, out_row = asked->rows.length * tuple;
    /* MPI counts in int, so a round has no more rows than one can count the values of. */
    const ptrdiff_t countable =
        INT_MAX / greater(in_row, holders(asked->rows) * asked->columns.block * tuple);
    if (!countable) builder->failed = true;
    const ptrdiff_t round_rows = greater(lesser(rows_in_a_round(builder, asked), countable), 1);
    transpose_step step = {
        .rows = asked->rows,
        .columns = asked->columns,
        .tuple = tuple,
        .round_rows = round_rows,
        .bins = asked->bins,
        .in = asked->in_by_columns ? (matrix_strides){tuple, own_rows * tuple}
                                   : (matrix_strides){in_row, tuple},
        .out = asked->out_by_columns ? (matrix_strides){own_columns * tuple, tuple}
                                     : (matrix_strides){tuple, out_row},
    };

    const ptrdiff_t outgoing = lesser(round_rows, own_rows) * in_row;
    ptrdiff_t used = 0;
    step.staged = reserve_work(builder, &used, asked->before ? outgoing : 0);
    step.sent = reserve_work(builder, &used, outgoing);
    step.received =
        reserve_work(builder, &used, holders(step.rows) * round_rows * own_columns * tuple);
    /* Only an execution in place touches this, but any plan may be given one array. */
    step.result = reserve_work(builder, &used, own_columns * out_row);

    fprintf(builder->text, "\n  (transpose in %td rounds", divide_up(step.rows.block, round_rows));
    if (asked->before)
        step.before =
            plan_rows(builder, asked->before, (distribution){own_rows, round_rows}, false);
    if (asked->after) {
        const distribution chunks = {own_columns, greater(round_values(builder) / out_row, 1)};
        step.after = plan_rows(builder, asked->after, chunks, !asked->in_place);
    }
    fputc(')', builder->text);
    return step;
}

/* A rank's rows in a round, counted from its first. */
static span rows_of(const transpose_step *step, ptrdiff_t round, int rank) {
    return share_of((distribution){share_of(step->rows, rank).count, step->round_rows}, round);
}

/* Puts a rank's rows of this rank's columns in the result. */
static void place(const transpose_step *step, const execution *run, ptrdiff_t round, int rank,
                  const real *from, matrix_strides strides, real *result) {
    const span rows = rows_of(step, round, rank);
    const matrix_size size = {rows.count, share_of(step->columns, run->rank).count};
    const ptrdiff_t first = share_of(step->rows, rank).start + rows.start;
    if (size.rows && size.columns)
        copy_matrix(result + first * step->out.row, step->out, from, strides, size, step->tuple);
}

static void pack(const transpose_step *step, const execution *run, ptrdiff_t round, real *in,
                 real *result) {
    const span rows = rows_of(step, round, run->rank);
    real *source = rows.count ? in + rows.start * step->in.row : run->work;
    const span in_whole = {share_of(step->rows, run->rank).start + rows.start, rows.count};
    if (has_real_bins(&step->bins, in_whole)) {
        /* The input must be kept, and the send buffer is free until `before` has run. */
        real *const copy = run->work + step->sent;
        memcpy(copy, source, (size_t)(rows.count * step->in.row) * sizeof *copy);
        clear_imaginary_parts(&step->bins, copy, in_whole, (span){0, step->in.row / 2});
        source = copy;
    }
    if (step->before.chunks.length) {
        run_chunk(&step->before, rows.count, source, run->work + step->staged);
        source = run->work + step->staged;
    }
    for (int peer = 0; peer < run->ranks; peer++) {
        const span columns = share_of(step->columns, peer);
        const ptrdiff_t offset = rows.count * columns.start * step->tuple;
        const ptrdiff_t width = columns.count * step->tuple;
        set_message(run->sent, peer, offset, rows.count * width);
        if (!rows.count) continue;
        const real *const part = source + columns.start * step->in.column;
        if (peer == run->rank)
            place(step, run, round, peer, part, step->in, result);
        else
            copy_matrix(run->work + step->sent + offset, (matrix_strides){width, step->tuple}, part,
                        step->in, (matrix_size){rows.count, columns.count}, step->tuple);
    }
}

static void deliver(const transpose_step *step, const execution *run, ptrdiff_t round,
                    real *result) {
    real *const received = run->work + step->received;
    const ptrdiff_t width = share_of(step->columns, run->rank).count * step->tuple;
    ptrdiff_t offset = 0;
    for (int peer = 0; peer < run->ranks; peer++) {
        const ptrdiff_t count = rows_of(step, round, peer).count * width;
        set_message(run->received, peer, offset, count);
        offset += count;
    }
    exchange(run, run->work + step->sent, received);
    for (int peer = 0; peer < run->ranks; peer++)
        if (peer != run->rank)
            place(step, run, round, peer, received + run->received.offsets[peer],
                  (matrix_strides){width, step->tuple}, result);
}

void run_transpose_step(const transpose_step *step, const execution *run, real *in, real *out) {
    /* In place, early rounds would overwrite the rows of later ones. */
    real *const result = in == out ? run->work + step->result : out;
    for (ptrdiff_t round = 0; round * step->round_rows < step->rows.block; round++) {
        pack(step, run, round, in, result);
        deliver(step, run, round, result);
    }
    const ptrdiff_t values =
        share_of(step->columns, run->rank).count * step->rows.length * step->tuple;
    if (step->after.chunks.length)
        run_rows(&step->after, result, out);
    else if (values && result != out)
        memcpy(out, result, (size_t)values * sizeof *out);
}
