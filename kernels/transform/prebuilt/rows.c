/* DFTs along rows. Cooley-Tukey writes a row of a * b points as a rows of b columns. DFTs down
 * those columns, twiddled and transposed, give a grid of b rows; DFTs down its columns give the
 * bins. */
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/dft.h"
#include "kernels/transform/prebuilt/tables.h"
#include "runtime/memory.h"

enum {
    GRIDS_BYTES = 8 << 10,    /* of short rows that share a pair of calls, in a first-level cache */
    CROWDED_BYTES = 16 << 10, /* a larger grid gets padded rows, to spread over the cache's sets */
    STRIP_BYTES = 2 * CACHE_LINE /* of a long first step: what the hardware fetches at once */
};

static void add_codelet_rows(Builder *b, const Plan *plan, Rows rows, bool inverse) {
    const Codelet *single = codelet_for(b, plan, DFT_SINGLE, 1);
    const Codelet *wide =
        find_codelet(b->sets, inverse ? DFT_INVERSE_ROWS : DFT_ROWS, plan->size, rows.count);
    const int64_t whole = wide ? rows.count - rows.count % wide->lanes : 0;
    Loops loops = {whole, 1, {2, rows.in_distance, 0}, .out = {2, rows.out_distance, 0}};
    if (wide) call(b, wide, rows.in, rows.out, NO_TABLE, loops);
    loops.count = rows.count - whole;
    call(b, single, shifted(rows.in, whole * rows.in_distance),
         shifted(rows.out, whole * rows.out_distance), NO_TABLE,
         turned(loops, plan->size, inverse));
}

/* The first step as one codelet, for `rows.count` grids. */
static void add_short_columns(Builder *b, const Plan *plan, Rows rows, int64_t pitch,
                              bool inverse) {
    const int64_t a = plan->children->size, columns = plan->size / a;
    const Codelet *codelet = codelet_for(b, plan->children, DFT_TRANSPOSING, columns);
    const int64_t lanes = codelet->lanes;
    const Loops loops = {columns,
                         rows.count,
                         {2 * columns, 2, rows.in_distance},
                         .out = {2, pitch, rows.out_distance}};
    call(b, codelet, rows.in, rows.out,
         twiddle_table(b, (Twiddles){plan->size, 1, a - 1, lanes, lanes, columns - lanes, inverse}),
         turned(loops, a, inverse));
}

/* One strip of columns of a long first step. Its twiddles are a product from two small tables: one
 * for the strip's first column, and one for each column's distance from that. */
static void add_strip(Builder *b, const Plan *plan, Columns strip, Place starts, bool inverse) {
    const int64_t a = plan->children->size, row = 2 * strip.count, pitch = strip.out_stride;
    const Place bins = take_scratch(b, a * row);
    add_columns(b, plan->children,
                (Columns){strip.in, bins, strip.count, strip.in_stride, row, true}, inverse);
    const Place within = twiddle_table(b, (Twiddles){plan->size, 0, a, strip.count, 1, 0, inverse});
    const Codelet *tiles = find_codelet(b->sets, TWIDDLE_TILES, 1, lesser(a, strip.count));
    const int64_t lanes = tiles->lanes;
    for (int64_t k = 0, squares = a / lanes; k < a; k += squares * lanes, squares = 1) {
        k = lesser(k, a - lanes);
        const Loops loops = {strip.count,
                             squares,
                             {row, 2, lanes * row},
                             {2, pitch, 2 * lanes},
                             .table_repeat = 2 * lanes};
        call(b, tiles, shifted(bins, k * row), shifted(strip.out, 2 * k), shifted(starts, 2 * k),
             loops)
            ->call.second_table = shifted(within, k * row);
    }
}

/* A last strip that would be narrow overlaps the one before. */
static void add_long_columns(Builder *b, const Plan *plan, Place in, Place grid, int64_t pitch,
                             bool inverse) {
    const int64_t a = plan->children->size, columns = plan->size / a;
    const int64_t width = lesser(columns, complex_in(b, STRIP_BYTES)), last = columns - width;
    const Place starts = twiddle_table(b, (Twiddles){plan->size, 0, a, 1, width, last, inverse});
    for (Blocks j = each_of(columns / width); next_block(b, &j);)
        add_strip(b, plan,
                  (Columns){moving(b, &j, in, 2 * width), moving(b, &j, grid, width * pitch), width,
                            2 * columns, pitch, true},
                  moving(b, &j, starts, 2 * a), inverse);
    for (Blocks rest = each_of(columns % width > 0); next_block(b, &rest);)
        add_strip(b, plan,
                  (Columns){shifted(in, 2 * last), shifted(grid, last * pitch), width, 2 * columns,
                            pitch, true},
                  shifted(starts, columns / width * 2 * a), inverse);
}

static bool is_codelet(const Plan *plan) { return !strcmp(plan->rule, "codelet"); }

static bool transposes(const Builder *b, const Plan *plan) {
    return is_codelet(plan) && find_codelet(b->sets, DFT_TRANSPOSING, plan->size, INT64_MAX);
}

/* Two codelets, whose outer loops take several rows. */
static void add_two_step_rows(Builder *b, const Plan *plan, Rows rows, bool inverse) {
    const int64_t n = plan->size, a = plan->children->size;
    const Codelet *second = codelet_for(b, plan->children->next, DFT_COLUMNS, a);
    for (Blocks k = blocks_of(rows.count, greater(1, complex_in(b, GRIDS_BYTES) / n), 1);
         next_block(b, &k);) {
        const Place grids = take_scratch(b, k.size * 2 * n);
        add_short_columns(b, plan,
                          (Rows){moving(b, &k, rows.in, rows.in_distance), grids, k.size,
                                 rows.in_distance, 2 * n},
                          2 * a, inverse);
        const Loops loops = {a, k.size, {2 * a, 2, 2 * n}, .out = {2 * a, 2, rows.out_distance}};
        call(b, second, grids, moving(b, &k, rows.out, rows.out_distance), NO_TABLE,
             turned(loops, n / a, inverse));
    }
}

Columns add_first_step(Builder *b, const Plan *plan, Place in, bool inverse) {
    const int64_t a = plan->children->size;
    const bool crowded = plan->size > complex_in(b, CROWDED_BYTES) && a % 8 == 0;
    const int64_t pitch = 2 * (a + (crowded ? complex_in(b, CACHE_LINE) : 0));
    const Place grid = take_scratch(b, plan->size / a * pitch);
    if (transposes(b, plan->children))
        add_short_columns(b, plan, (Rows){in, grid, 1, 0, 0}, pitch, inverse);
    else
        add_long_columns(b, plan, in, grid, pitch, inverse);
    return (Columns){grid, .count = a, pitch, 2 * a, true};
}

static void add_grid_row(Builder *b, const Plan *plan, Place in, Place out, bool inverse) {
    Columns grid = add_first_step(b, plan, in, inverse);
    grid.out = out;
    add_columns(b, plan->children->next, grid, inverse);
}

void add_complex_rows(Builder *b, const Plan *plan, Rows rows, bool inverse) {
    const bool factored = is_rule(b, plan, "cooley-tukey", 2);
    if (is_codelet(plan) && plan->size == 1) {
        call(b, helper(b, COPY_COMPLEX), rows.in, rows.out, NO_TABLE,
             (Loops){rows.count, 1, {0, rows.in_distance, 0}, .out = {0, rows.out_distance, 0}});
    } else if (is_codelet(plan)) {
        add_codelet_rows(b, plan, rows, inverse);
    } else if (factored && transposes(b, plan->children) && is_codelet(plan->children->next)) {
        add_two_step_rows(b, plan, rows, inverse);
    } else {
        for (Blocks k = each_of(rows.count); next_block(b, &k);) {
            const Place in = moving(b, &k, rows.in, rows.in_distance);
            (factored ? add_grid_row : add_chirp_z_row)(
                b, plan, in, moving(b, &k, rows.out, rows.out_distance), inverse);
        }
    }
}
