#include "schedule.h"

typedef struct {
    schedule *steps;
    plan_builder *builder;
    bool in_place; /* for the next step */
    real_bins bins;
} scheduler;

static void add(scheduler *own, plan_step step) {
    own->steps->steps[own->steps->count++] = step;
    own->in_place = true;
}

static void add_rows(scheduler *own, const transform *row, distribution rows) {
    const distribution chunks = {share_of(rows, own->builder->rank).count,
                                 greater(round_values(own->builder) / stored_values(row), 1)};
    fputs("\n  (rows", own->builder->text);
    add(own, (plan_step){ROWS_STEP, .rows = plan_rows(own->builder, row, chunks, own->in_place)});
    fputc(')', own->builder->text);
}

static void add_columns(scheduler *own, columns_request asked) {
    add(own, (plan_step){COLUMNS_STEP, .columns = plan_columns_step(own->builder, &asked)});
}

static void add_transpose(scheduler *own, transpose_request asked) {
    asked.in_place = own->in_place;
    add(own, (plan_step){TRANSPOSE_STEP, .transpose = plan_transpose_step(own->builder, &asked)});
}

/* On a single rank, the whole array is one row. */
static void schedule_serial(scheduler *own, const transform *whole) {
    own->builder->batches_left = 1;
    add_rows(own, whole, (distribution){1, 1});
}

/* The transform of each row. */
static transform without_first_axis(const transform *whole) {
    transform row = *whole;
    row.rank--;
    row.lengths++;
    if (row.kinds) row.kinds++;
    return row;
}

/* The transform along an axis that is not halved, with `howmany` elements inside it. */
static transform along_axis(const transform *whole, int axis, ptrdiff_t howmany) {
    const bool is_real = whole->operation == REAL_TO_REAL;
    return (transform){
        is_real ? REAL_TO_REAL : COMPLEX_TO_COMPLEX, 1, whole->lengths + axis, howmany, whole->sign,
        is_real ? whole->kinds + axis : NULL};
}

/* Both sides have the same order of axes. The real axis of a c2r transform must come last. */
static void schedule_alike(scheduler *own, const transform *whole, distribution from,
                           distribution to) {
    const transform row = without_first_axis(whole);
    const ptrdiff_t width = stored_values(&row) / element_values(&row);
    const columns_request columns = {along_axis(whole, 0, width), .from = from, .to = to,
                                     .bins = own->bins};
    if (whole->operation != COMPLEX_TO_REAL) add_rows(own, &row, from);
    add_columns(own, columns);
    if (whole->operation == COMPLEX_TO_REAL) add_rows(own, &row, to);
}

/* The sides differ in order. `in` and `out` are the transform with its axes as each side has them.
 */
static void schedule_transposed(scheduler *own, const transform *in, const transform *out,
                                distribution from, distribution to) {
    const ptrdiff_t tuple =
        stored_values(in->operation == COMPLEX_TO_REAL ? out : in) / from.length / to.length;
    const ptrdiff_t elements = tuple / element_values(in);
    const bool real_last = in->operation == COMPLEX_TO_REAL;
    const transform before = real_last ? along_axis(in, 1, elements) : without_first_axis(in);
    const transform after = real_last ? without_first_axis(out) : along_axis(out, 1, elements);
    add_transpose(
        own, (transpose_request){from, to, tuple, &before, .after = &after, .bins = own->bins});
}

/* Cooley-Tukey on an r by c matrix: columns, twiddles, rows. That leaves bin i + r j in row i and
 * column j, which is the scrambled order, and a transposition makes it natural. A scrambled input
 * takes the same steps in reverse. */
static void schedule_folded(scheduler *own, const transform *whole, unsigned flags) {
    const int ranks = own->builder->ranks;
    const bool scrambled_in = flags & FFTW_MPI_SCRAMBLED_IN,
               scrambled_out = flags & FFTW_MPI_SCRAMBLED_OUT;
    const matrix_size size =
        matrix_of_length(whole->lengths[0], ranks, (whole->sign == FFTW_FORWARD) != scrambled_in);
    const distribution rows = distribute(size.rows, 0, ranks);
    const transform row = {COMPLEX_TO_COMPLEX, 1, &size.columns, whole->howmany, whole->sign, NULL};
    const transform column = {COMPLEX_TO_COMPLEX, 1,   &size.rows, size.columns * whole->howmany,
                              whole->sign,        NULL};
    own->steps->twiddles = make_twiddles(whole);
    if (!own->steps->twiddles) own->builder->failed = true;

    if (scrambled_in) add_rows(own, &row, rows);
    add_columns(own, (columns_request){column, rows, rows, own->steps->twiddles,
                                       .twiddles_first = scrambled_in});
    if (scrambled_in == scrambled_out)
        add_transpose(own, (transpose_request){rows, distribute(size.columns, 0, ranks),
                                               2 * whole->howmany,
                                               .before = scrambled_in ? NULL : &row});
    else if (scrambled_out)
        add_rows(own, &row, rows);
}

/* Folding shares even a single transform among the ranks, but has a layout of its own. With any
 * other, the interleaved transforms are the columns of a matrix, and nothing is scrambled. */
static void schedule_one_dimension(scheduler *own, const mpi_problem *asked, line_layout layout) {
    const transform *const whole = &asked->whole;
    const line_layout folded = folded_layout(whole->lengths[0], own->builder->ranks,
                                             whole->sign == FFTW_FORWARD, asked->flags);
    if (own->builder->ranks == 1) {
        schedule_serial(own, whole);
    } else if (whole->operation == COMPLEX_TO_COMPLEX && same_layout(layout, folded)) {
        schedule_folded(own, whole, asked->flags);
    } else if (asked->flags & SCRAMBLED_FLAGS) {
        own->builder->failed = true;
    } else {
        own->builder->batches_left = 1;
        add_columns(own, (columns_request){*whole, .from = layout.in, .to = layout.out});
    }
}

static void schedule_dimensions(scheduler *own, const mpi_problem *asked, distribution from,
                                distribution to) {
    const transform *const plain = &asked->whole;
    ptrdiff_t lengths[MOST_DIMENSIONS];
    fftw_r2r_kind kinds[MOST_DIMENSIONS];
    for (int axis = 0; axis < plain->rank; axis++) {
        const int source = axis < 2 ? 1 - axis : axis;
        lengths[axis] = plain->lengths[source];
        if (plain->kinds) kinds[axis] = plain->kinds[source];
    }
    transform swapped = *plain;
    swapped.lengths = lengths;
    if (plain->kinds) swapped.kinds = kinds;

    const transform *const in = asked->flags & FFTW_MPI_TRANSPOSED_IN ? &swapped : plain;
    const transform *const out = asked->flags & FFTW_MPI_TRANSPOSED_OUT ? &swapped : plain;
    if (in != out)
        schedule_transposed(own, in, out, from, to);
    else if (own->builder->ranks == 1)
        schedule_serial(own, in);
    else
        schedule_alike(own, in, from, to);
}

bool is_well_formed(const mpi_problem *asked) {
    const transform *const whole = &asked->whole;
    if (whole->rank > MOST_DIMENSIONS ||
        !is_countable(whole->rank, whole->lengths, whole->howmany) || asked->in_block < 0 ||
        asked->out_block < 0)
        return false;
    if (whole->operation == REAL_TO_REAL && !whole->kinds) return false;
    if (whole->operation != COMPLEX_TO_COMPLEX && asked->flags & SCRAMBLED_FLAGS) return false;
    if (whole->rank == 1)
        return (whole->operation == COMPLEX_TO_COMPLEX || whole->operation == REAL_TO_REAL) &&
               !(asked->flags & TRANSPOSED_FLAGS);
    /* In two dimensions, a transposed real array would have its padded axis distributed. */
    const unsigned real_side = whole->operation == REAL_TO_COMPLEX   ? FFTW_MPI_TRANSPOSED_IN
                               : whole->operation == COMPLEX_TO_REAL ? FFTW_MPI_TRANSPOSED_OUT
                                                                     : 0;
    return !(asked->flags & SCRAMBLED_FLAGS) && !(whole->rank == 2 && asked->flags & real_side);
}

/* A real-to-real transform has no sign, and is distributed as a forward one. */
static line_layout layout_of_line(const mpi_problem *asked, int ranks) {
    const transform *const whole = &asked->whole;
    const ptrdiff_t length = whole->lengths[0];
    if (asked->in_block || asked->out_block)
        return (line_layout){distribute(length, asked->in_block, ranks),
                             distribute(length, asked->out_block, ranks)};
    return default_layout(length, whole->howmany, ranks, whole->sign != FFTW_BACKWARD,
                          asked->flags);
}

distribution input_rows(const mpi_problem *asked, int ranks) {
    if (asked->whole.rank == 1) return layout_of_line(asked, ranks).in;
    const bool swapped =
        asked->whole.operation != TRANSPOSE_ONLY && asked->flags & FFTW_MPI_TRANSPOSED_IN;
    return distribute(stored_length(&asked->whole, swapped), asked->in_block, ranks);
}

distribution output_rows(const mpi_problem *asked, int ranks) {
    if (asked->whole.rank == 1) return layout_of_line(asked, ranks).out;
    const bool swapped =
        asked->whole.operation == TRANSPOSE_ONLY || asked->flags & FFTW_MPI_TRANSPOSED_OUT;
    return distribute(stored_length(&asked->whole, swapped), asked->out_block, ranks);
}

void make_schedule(schedule *steps, plan_builder *builder, const mpi_problem *asked) {
    scheduler own = {steps, builder, asked->in == asked->out, find_real_bins(asked)};
    const transform *const whole = &asked->whole;
    const distribution from = input_rows(asked, builder->ranks),
                       to = output_rows(asked, builder->ranks);
    if (greater(holders(from), holders(to)) > builder->ranks) builder->failed = true;
    if (builder->failed || !whole->howmany) return;

    if (whole->operation == TRANSPOSE_ONLY)
        add_transpose(
            &own, (transpose_request){from, to, whole->howmany,
                                      .in_by_columns = asked->flags & FFTW_MPI_TRANSPOSED_IN,
                                      .out_by_columns = asked->flags & FFTW_MPI_TRANSPOSED_OUT});
    else if (whole->rank > 1)
        schedule_dimensions(&own, asked, from, to);
    else
        schedule_one_dimension(&own, asked, (line_layout){from, to});
}

void run_schedule(const schedule *steps, const execution *run, real *in, real *out) {
    for (int i = 0; i < steps->count; i++, in = out) {
        const plan_step *const step = &steps->steps[i];
        switch (step->kind) {
        case ROWS_STEP: run_rows(&step->rows, in, out); break;
        case COLUMNS_STEP: run_columns_step(&step->columns, run, in, out); break;
        case TRANSPOSE_STEP: run_transpose_step(&step->transpose, run, in, out); break;
        }
    }
}
