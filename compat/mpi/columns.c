#include "columns.h"

#include "copy.h"

#include <limits.h>

/* Pieces are multiples of this wide, so that they fill cache lines and vectors. */
enum { WIDTH_UNIT_BYTES = 64 };

static ptrdiff_t piece_width(const plan_builder *builder, const transform *column) {
    const ptrdiff_t element = element_values(column);
    const ptrdiff_t unit = WIDTH_UNIT_BYTES / (ptrdiff_t)sizeof(real) / element;
    const ptrdiff_t units = round_values(builder) / (column->lengths[0] * element * unit);
    /* With an odd number of lines in a row, a column spreads over all of the cache's sets. */
    return lesser((units | 1) * unit, divide_up(column->howmany, builder->ranks));
}

static span piece_of(const columns_step *step, ptrdiff_t round, int ranks, int rank) {
    return share_of(step->pieces, round * ranks + rank);
}

columns_step plan_columns_step(plan_builder *builder, const columns_request *asked) {
    const int rank = builder->rank, ranks = builder->ranks;
    const ptrdiff_t width = piece_width(builder, &asked->column);
    columns_step step = {
        .from = asked->from,
        .to = asked->to,
        .pieces = {asked->column.howmany, width},
        .element = element_values(&asked->column),
        .twiddles = asked->twiddles,
        .twiddles_first = asked->twiddles_first,
        .bins = asked->bins,
    };
    const ptrdiff_t most_rows =
        greater(share_of(step.from, rank).count, share_of(step.to, rank).count);
    const ptrdiff_t strip = most_rows * lesser(width * ranks, step.pieces.length) * step.element;
    const ptrdiff_t collected = step.from.length * width * step.element;
    if (greater(strip, collected) > INT_MAX) builder->failed = true; /* MPI counts in int */
    ptrdiff_t used = 0;
    step.strip = reserve_work(builder, &used, strip);
    step.collected = reserve_work(builder, &used, collected);

    const ptrdiff_t rounds = divide_up(holders(step.pieces), ranks);
    const ptrdiff_t own = (rounds - 1) * width + piece_of(&step, rounds - 1, ranks, rank).count;
    fprintf(builder->text, "\n  (columns in %td rounds%s", rounds,
            step.twiddles ? " with twiddles" : "");
    step.batch = plan_columns(builder, &asked->column, (distribution){own, width});
    fputc(')', builder->text);
    if (step.twiddles) { /* two complex products and a sum for each element below the first row */
        const double elements = (double)own * (double)(step.from.length - 1);
        builder->counts.multiplications += 8 * elements;
        builder->counts.additions += 6 * elements;
    }
    return step;
}

/* The strip holds this rank's rows of each rank's piece; the collected matrix holds each rank's
 * rows of this rank's piece. */
static void list_messages(const columns_step *step, const execution *run, ptrdiff_t round,
                          distribution rows, message_list strip, message_list collected) {
    const ptrdiff_t own_rows = share_of(rows, run->rank).count;
    const ptrdiff_t own_width = piece_of(step, round, run->ranks, run->rank).count * step->element;
    ptrdiff_t offset = 0;
    for (int peer = 0; peer < run->ranks; peer++) {
        const ptrdiff_t width = piece_of(step, round, run->ranks, peer).count * step->element;
        const span theirs = share_of(rows, peer);
        set_message(strip, peer, offset, own_rows * width);
        set_message(collected, peer, theirs.start * own_width, theirs.count * own_width);
        offset += own_rows * width;
    }
}

/* Where this rank's rows of a peer's piece lie. Those of its own piece need no message. */
static real *parcel_of(const columns_step *step, const execution *run, int peer, message_list strip,
                       message_list collected) {
    return run->work + (peer == run->rank ? step->collected + collected.offsets[peer]
                                          : step->strip + strip.offsets[peer]);
}

static void collect(const columns_step *step, const execution *run, ptrdiff_t round,
                    const real *in) {
    list_messages(step, run, round, step->from, run->sent, run->received);
    const ptrdiff_t rows = share_of(step->from, run->rank).count;
    for (int peer = 0; rows && peer < run->ranks; peer++) {
        const span piece = piece_of(step, round, run->ranks, peer);
        const ptrdiff_t width = piece.count * step->element;
        copy_runs(parcel_of(step, run, peer, run->sent, run->received), width,
                  in + piece.start * step->element, step->pieces.length * step->element,
                  (matrix_size){rows, width});
    }
    exchange(run, run->work + step->strip, run->work + step->collected);
}

static void give_back(const columns_step *step, const execution *run, ptrdiff_t round, real *out) {
    list_messages(step, run, round, step->to, run->received, run->sent);
    exchange(run, run->work + step->collected, run->work + step->strip);
    const ptrdiff_t rows = share_of(step->to, run->rank).count;
    for (int peer = 0; rows && peer < run->ranks; peer++) {
        const span piece = piece_of(step, round, run->ranks, peer);
        const ptrdiff_t width = piece.count * step->element;
        copy_runs(out + piece.start * step->element, step->pieces.length * step->element,
                  parcel_of(step, run, peer, run->received, run->sent), width,
                  (matrix_size){rows, width});
    }
}

void run_columns_step(const columns_step *step, const execution *run, const real *in, real *out) {
    real *const collected = run->work + step->collected;
    for (ptrdiff_t round = 0; round * run->ranks < holders(step->pieces); round++) {
        const span own = piece_of(step, round, run->ranks, run->rank);
        collect(step, run, round, in);
        clear_imaginary_parts(&step->bins, collected, (span){0, step->from.length}, own);
        if (step->twiddles && step->twiddles_first)
            apply_twiddles(step->twiddles, collected, step->from.length, own);
        run_chunk(&step->batch, own.count, collected, collected);
        if (step->twiddles && !step->twiddles_first)
            apply_twiddles(step->twiddles, collected, step->from.length, own);
        give_back(step, run, round, out);
    }
}
