/* Real DFTs along rows, as in kernels/dft/real_half.c and real_as_complex.c. The inverse never
 * reads the imaginary parts of bins 0 and n/2. */
#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/dft.h"
#include "kernels/transform/prebuilt/tables.h"

enum { SHORT_COLUMN = 16 /* points: a DFT of these costs no more than a pass or two */ };

static Loops over_rows(int64_t count, Rows rows) {
    return (Loops){
        count, rows.count, {.repeat = rows.in_distance}, .out = {.repeat = rows.out_distance}};
}

/* Between m complex numbers and the m + 1 bins. */
static void add_untangling(Builder *b, int64_t m, Rows rows, bool inverse) {
    const Codelet *codelet = find_codelet(b->sets, inverse ? TANGLE : UNTANGLE, 1, m / 2);
    Loops loops = over_rows(m / 2, rows);
    loops.in.element = loops.out.element = 2 * (m - 2); /* from bin 1 to its mirror image */
    call(b, codelet, shifted(rows.in, 2), shifted(rows.out, 2), untangling_table(b, 2 * m), loops);
    call(
        b, helper(b, inverse ? TANGLE_ENDS : UNTANGLE_ENDS), rows.in, rows.out, NO_TABLE,
        (Loops){rows.count, 1, {2 * m, rows.in_distance, 0}, .out = {2 * m, rows.out_distance, 0}});
}

static void add_by_halves(Builder *b, const Plan *half, Rows rows, bool inverse) {
    const int64_t m = half->size;
    const Place pairs = take_scratch(b, rows.count * 2 * m);
    const Rows first = {rows.in, pairs, rows.count, rows.in_distance, 2 * m};
    const Rows second = {pairs, rows.out, rows.count, 2 * m, rows.out_distance};
    if (inverse) add_untangling(b, m, first, true);
    add_complex_rows(b, half, inverse ? second : first, inverse);
    if (!inverse) add_untangling(b, m, second, false);
}

static void copy_scalars(Builder *b, int64_t count, Rows rows) {
    Loops loops = over_rows(count, rows);
    loops.weight = 1;
    call(b, helper(b, SCALE), rows.in, rows.out, NO_TABLE, loops);
}

/* Column a - k of the bins is column k backwards and conjugated, so only half are computed. Leaves
 * bins 0 to n/2 in `x`. */
static void add_half_of_columns(Builder *b, const Plan *whole, Place x) {
    Columns grid = add_first_step(b, whole, x, false);
    const int64_t a = grid.count, rows = whole->size / a;
    grid.out = x;
    grid.count = a / 2 + 1;
    add_columns(b, whole->children->next, grid, false);
    call(b, helper(b, MIRROR), shifted(x, 2 * (a * (rows - 1) + 1)), shifted(x, 2 * (a - 1)),
         NO_TABLE, (Loops){a / 2, rows / 2, {.repeat = -2 * a}, .out = {.repeat = 2 * a}});
}

/* Every column of the samples is real, so two share a DFT as its real and imaginary parts. */
static void add_paired_columns(Builder *b, const Plan *whole, Place x, Place out) {
    Columns grid = add_first_step(b, whole, x, true);
    const int64_t a = grid.count, rows = whole->size / a, pitch = grid.in_stride;
    grid.out = x;
    grid.count = a / 2 + 1;
    call(b, helper(b, PAIR), grid.in, grid.in, NO_TABLE,
         (Loops){a / 2, rows, {2 * grid.count, 2, pitch}, .out = {.repeat = pitch}});
    add_columns(b, whole->children->next, grid, true);
    for (int part = 0; part < 2; part++)
        call(b, helper(b, NARROW), shifted(x, part), shifted(out, part * grid.count), NO_TABLE,
             (Loops){grid.count - part, rows, {.repeat = 2 * a}, .out = {.repeat = a}});
}

/* Whether a row is long enough for the symmetry to save more than its passes cost. */
static bool uses_symmetry(const Builder *b, const Plan *whole) {
    return is_rule(b, whole, "cooley-tukey", 2) && whole->children->next->size > SHORT_COLUMN;
}

static void add_as_complex(Builder *b, const Plan *whole, Rows rows, bool inverse) {
    const int64_t n = whole->size;
    const bool symmetric = uses_symmetry(b, whole);
    const Place x = take_scratch(b, rows.count * 2 * n);
    const Rows first = {rows.in, x, rows.count, rows.in_distance, 2 * n};
    const Rows second = {x, rows.out, rows.count, 2 * n, rows.out_distance};
    call(b, helper(b, WIDEN), rows.in, x, NO_TABLE, over_rows(inverse ? 1 : n, first));
    if (inverse) {
        copy_scalars(
            b, n - 1,
            (Rows){shifted(rows.in, 2), shifted(x, 2), rows.count, rows.in_distance, 2 * n});
        call(b, helper(b, MIRROR), shifted(rows.in, 2), shifted(x, 2 * (n - 1)), NO_TABLE,
             over_rows(n / 2, first));
    }
    if (!symmetric) add_complex_rows(b, whole, (Rows){x, x, rows.count, 2 * n, 2 * n}, inverse);
    for (Blocks k = each_of(symmetric ? rows.count : 0); next_block(b, &k);) {
        const Place row = moving(b, &k, x, 2 * n);
        if (inverse)
            add_paired_columns(b, whole, row, moving(b, &k, rows.out, rows.out_distance));
        else
            add_half_of_columns(b, whole, row);
    }
    if (inverse) {
        if (!symmetric) call(b, helper(b, NARROW), x, rows.out, NO_TABLE, over_rows(n, second));
        return;
    }
    copy_scalars(b, n + 1, second);
    call(b, helper(b, CLEAR), x, shifted(rows.out, 1), NO_TABLE, over_rows(1, second));
}

void add_real_rows(Builder *b, const Plan *plan, Rows rows, bool inverse) {
    const int64_t n = plan->size;
    const bool halves = is_rule(b, plan, "real-half", 1);
    if (!halves && !is_rule(b, plan, "real-as-complex", 1)) {
        call(
            b, codelet_for(b, plan, inverse ? DFT_INVERSE_REAL : DFT_REAL, 1), rows.in, rows.out,
            NO_TABLE,
            (Loops){rows.count, 1, {.lane = rows.in_distance}, .out = {.lane = rows.out_distance}});
        return;
    }
    if (plan->children->size * (halves ? 2 : 1) != n || (halves ? n < 8 : n % 2 == 0))
        refuse_shape(b, plan);
    for (Blocks k = blocks_of(rows.count, greater(1, complex_in(b, GROUP_BYTES) / n), 1);
         next_block(b, &k);) {
        const Rows group = {moving(b, &k, rows.in, rows.in_distance),
                            moving(b, &k, rows.out, rows.out_distance), k.size, rows.in_distance,
                            rows.out_distance};
        (halves ? add_by_halves : add_as_complex)(b, plan->children, group, inverse);
    }
}
