/* DFTs down columns, by Stockham's form of Cooley-Tukey. A block of columns goes from one buffer to
 * the other at each step, and comes out in order. After steps whose radices multiply to l, a step
 * of radix r with m = n / (l r) does, for each p under m and s under l,
 *
 *     row (r p + k) l + s  =  w(r m)^(p k) * bin k of the DFT over q of rows (p + m q) l + s
 *
 * In a buffer, the l rows of one p lie side by side, and fill the lanes with no shuffle. */
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/dft.h"
#include "kernels/transform/prebuilt/tables.h"
#include "runtime/memory.h"
#include "runtime/os/os.h"

enum {
    MOST_STEPS = 32,
    BLOCK_BUFFER_BYTES = 8 << 10,  /* two of them and the twiddles stay in a first-level cache */
    FAR_ROW_BYTES = 2 * CACHE_LINE /* what the hardware fetches at once from beyond the caches */
};

bool is_rule(const Builder *b, const Plan *plan, const char *rule, int children) {
    if (strcmp(plan->rule, rule) != 0) return false;
    if (plan->options) refuse_shape(b, plan);
    plan_expect(b->arena, plan, plan->size, children, "");
    if (children < 2) return true;
    const int64_t first = plan->children->size;
    if (first < 2 || plan->size % first || plan->size / first != plan->children->next->size ||
        first == plan->size)
        plan_refuse(b->arena, plan,
                    "needs two sub-plans whose sizes, from 2 up, multiply to its own");
    return true;
}

/* Lists the plan's leaves. There is room, since each at least halves the size. */
static int list_leaves(const Builder *b, const Plan *plan, const Plan **leaves) {
    if (!is_rule(b, plan, "cooley-tukey", 2)) {
        *leaves = plan;
        return 1;
    }
    const int count = list_leaves(b, plan->children, leaves);
    return count + list_leaves(b, plan->children->next, leaves + count);
}

void multiply_rows(Builder *b, CodeletKind kind, Columns c, int64_t rows, Place table) {
    call(b, find_codelet(b->sets, kind, 1, c.count), c.in, c.out, table,
         (Loops){c.count, rows, {0, 2, c.in_stride}, {0, 2, c.out_stride}, .table_repeat = 2});
}

/* In place, no vector may overlap another: so whole vectors first, then narrower ones. */
static void add_only_step(Builder *b, const Plan *leaf, Columns c, bool inverse) {
    codelet_for(b, leaf, DFT_COLUMNS, INT64_MAX);
    for (int64_t done = 0, count; done < c.count; done += count) {
        const Codelet *codelet = find_codelet(b->sets, DFT_COLUMNS, leaf->size, c.count - done);
        if (!codelet) codelet = codelet_for(b, leaf, DFT_SINGLE, 1);
        count = c.count - done;
        if (!c.disjoint) count -= count % codelet->lanes;
        const Loops loops = {count, 1, {c.in_stride, 2, 0}, .out = {c.out_stride, 2, 0}};
        call(b, codelet, shifted(c.in, 2 * done), shifted(c.out, 2 * done), NO_TABLE,
             turned(loops, leaf->size, inverse));
    }
}

/* From a buffer of l rows for each of the leaf's elements, to the output. */
static void add_last_step(Builder *b, const Plan *leaf, Columns c, int64_t l, bool inverse) {
    const bool side_by_side = c.out_stride == 2 * c.count;
    const int64_t count = side_by_side ? l * c.count : c.count, repeats = side_by_side ? 1 : l;
    if (!strcmp(leaf->rule, "codelet")) {
        const Loops loops = {count,
                             repeats,
                             {l * c.in_stride, 2, c.in_stride},
                             .out = {l * c.out_stride, 2, c.out_stride}};
        call(b, codelet_for(b, leaf, DFT_COLUMNS, count), c.in, c.out, NO_TABLE,
             turned(loops, leaf->size, inverse));
        return;
    }
    for (Blocks s = each_of(repeats); next_block(b, &s);)
        add_chirp_z_columns(b, leaf,
                            (Columns){moving(b, &s, c.in, c.in_stride),
                                      moving(b, &s, c.out, c.out_stride), count, l * c.in_stride,
                                      l * c.out_stride, true},
                            inverse);
}

/* A step of the leaf's radix r, with l and m as above, into a buffer. */
static void add_twiddled_step(Builder *b, const Plan *leaf, Columns c, int64_t l, int64_t m,
                              bool inverse) {
    const int64_t r = leaf->size, row = c.out_stride;
    const bool fused = find_codelet(b->sets, DFT_TWIDDLED, r, INT64_MAX);
    const Place twiddles =
        twiddle_table(b, (Twiddles){r * m, fused, r - fused, 1, 1, m - 1, inverse});
    const Loops loops = {l * c.count,
                         m,
                         {m * l * c.in_stride, 2, l * c.in_stride},
                         {l * row, 2, r * l * row},
                         .table_repeat = 2 * (r - 1)};
    call(b, codelet_for(b, leaf, fused ? DFT_TWIDDLED : DFT_COLUMNS, loops.count), c.in, c.out,
         twiddles, turned(loops, r, inverse));
    if (!fused)
        multiply_rows(b, MULTIPLY_ROWS,
                      (Columns){c.out, c.out, loops.count, l * row, l * row, false}, r * m,
                      twiddles);
}

static void add_block(Builder *b, const Plan *const *leaves, int steps, int64_t n, Columns c,
                      bool inverse) {
    const int64_t row = 2 * c.count;
    const Place first = take_scratch(b, n * row);
    const Place buffers[] = {first, steps > 2 ? take_scratch(b, n * row) : first};
    int64_t l = 1;
    for (int i = 0; i + 1 < steps; l *= leaves[i++]->size) {
        add_twiddled_step(b, leaves[i],
                          (Columns){c.in, buffers[i % 2], c.count, c.in_stride, row, true}, l,
                          n / l / leaves[i]->size, inverse);
        c.in = buffers[i % 2];
        c.in_stride = row;
    }
    add_last_step(b, leaves[steps - 1], c, l, inverse);
}

void add_columns(Builder *b, const Plan *plan, Columns c, bool inverse) {
    const Plan *leaves[MOST_STEPS];
    const int steps = list_leaves(b, plan, leaves);
    const int64_t n = plan->size, lanes = helper(b, MULTIPLY)->lanes;
    const bool convolves = strcmp(leaves[steps - 1]->rule, "codelet") != 0;
    if (steps == 1 && convolves) {
        add_chirp_z_columns(b, plan, c, inverse);
        return;
    }
    const bool far = n * c.count > complex_in(b, (int64_t)cache_bytes(2));
    const int64_t least = complex_in(b, far ? FAR_ROW_BYTES : CACHE_LINE);
    int64_t width = greater(least, complex_in(b, BLOCK_BUFFER_BYTES) / n / least * least);
    if (steps == 1 && !(b->threaded && !b->depth)) width = c.count;
    for (Blocks k = blocks_of(c.count, width, greater(lanes, 2)); next_block(b, &k);) {
        const Columns block = {moving(b, &k, c.in, 2),
                               moving(b, &k, c.out, 2),
                               k.size,
                               c.in_stride,
                               c.out_stride,
                               c.disjoint};
        if (steps == 1)
            add_only_step(b, plan, block, inverse);
        else
            add_block(b, leaves, steps, n, block, inverse);
    }
}
