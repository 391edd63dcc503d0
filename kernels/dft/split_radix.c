/* Split radix: a DFT of n points from one of n/2, over the even samples, and two of n/4.
 *
 * The recursion ends at the two sub-plans, of some size m and m/2. Its tree is irregular, so each
 * level is one pass over a list of blocks, and the code does not grow with the tree.
 */
#include "codegen/base/number.h"
#include "kernels/dft/dft.h"

/* Numbers the blocks of one level: level 0 is the whole, and each halves the size. */
typedef struct {
    int level;
    int64_t n;
} Level;

static int64_t block_count(int level) {
    return level < 0 ? 0 : (((int64_t)2 << level) + (level % 2 ? -1 : 1)) / 3;
}

typedef struct {
    int64_t sample, position; /* its first input, and where its bins lie */
} Block;

static Block find_block(const Level *level, int64_t number) {
    Block block = {0, 0};
    for (int64_t left = level->level, size = level->n; left > 0;) {
        const int64_t halves = block_count((int)left - 1), quarters = block_count((int)left - 2);
        if (number < halves || !quarters) {
            left -= 1, size /= 2;
            continue;
        }
        const int64_t second = number - halves >= quarters;
        number -= halves + second * quarters;
        block.sample += level->n / size * (1 + 2 * second);
        block.position += size / 4 * (2 + second);
        left -= 2, size /= 4;
    }
    return block;
}

static int64_t block_position(const void *level, int64_t number) {
    return find_block(level, number).position;
}
static int64_t block_sample(const void *level, int64_t number) {
    return find_block(level, number).sample;
}

static Index block_index(Lowering *low, IndexMap *map, const Level *level, const Loop *block) {
    return index_mapped(low->arena, map, level, (Range){0, level->n - 1}, &block->index);
}

/* Transforms every block of `depth`, or both odd quarters of every block two levels above it. */
static void lower_leaves(Lowering *low, const Plan *leaf, const Dft *dft, const View *bins,
                         int depth, bool quarters) {
    const Level *level = NEW(low->arena, Level, quarters ? depth - 2 : depth, dft->n);
    const int64_t size = dft->n >> depth, stride = (int64_t)1 << depth;
    for (Loop block = loop_over(block_count(level->level)); loop_next(low, &block);)
        for (Loop quarter = loop_over(quarters ? 2 : 1); loop_next(low, &quarter);) {
            Index sample = block_index(low, block_sample, level, &block);
            Index position = block_index(low, block_position, level, &block);
            if (quarters) {
                sample = index_plus(index_add(&sample, stride / 2, &quarter.index), stride / 4);
                position = index_plus(index_add(&position, size, &quarter.index), 2 * size);
            }
            lower_dft(low, leaf,
                      (Dft){size, sliced(low, dft->in, sample, stride),
                            sliced(low, bins, position, 1), dft->inverse, NULL});
        }
}

static void lower_butterflies(Lowering *low, const View *from, const View *to, int64_t size,
                              bool inverse) {
    const Factor twiddles = twiddle_factor(low, size);
    const Index one = index_constant(1), three = index_constant(3);
    for (Loop k = sweep_over(low, size / 4); loop_next(low, &k);) {
        Ir *ir = pass_begin(low, "split-radix butterflies");
        const Complex *x = load_elements(low, sliced(low, from, k.index, size / 4), NULL, 4);
        const Complex a = times_factor(low, x[2], twiddles, &k.index, &one, inverse);
        const Complex b = times_factor(low, x[3], twiddles, &k.index, &three, inverse);
        const Complex sum = cadd(ir, a, b),
                      turned = ctimes(cturn(csub(ir, a, b)), inverse ? 1 : -1);
        Complex y[4];
        y[0] = cadd(ir, x[0], sum);
        y[1] = cadd(ir, x[1], turned);
        y[2] = csub(ir, x[0], sum);
        y[3] = csub(ir, x[1], turned);
        store_elements(low, sliced(low, to, k.index, size / 4), NULL, 4, y);
        pass_end(low);
    }
}

static void lower_split_radix(Lowering *low, const Plan *plan, const Dft *dft) {
    const int64_t m = plan_child(plan, 0)->size;
    if (m < 2 || m % 2 || m >= dft->n || dft->n % m || !is_power_of_two(dft->n / m))
        plan_refuse(low->arena, plan,
                    "needs sub-plans of sizes m and m/2, where m times a power of two is its own");
    int depth = 0;
    while (m << depth < dft->n) depth++;
    const View *bins = scratch_view(low, dft->n, false);
    lower_leaves(low, plan_child(plan, 0), dft, bins, depth, false);
    lower_leaves(low, plan_child(plan, 1), dft, bins, depth + 1, true);
    while (depth--) {
        const Level *level = NEW(low->arena, Level, depth, dft->n);
        for (Loop block = loop_over(block_count(depth)); loop_next(low, &block);) {
            const View *part =
                sliced(low, bins, block_index(low, block_position, level, &block), 1);
            lower_butterflies(low, part, depth ? part : dft->out, dft->n >> depth, dft->inverse);
        }
    }
}

const DftRule SPLIT_RADIX_RULE = {"split-radix", .for_complex = {lower_split_radix, 2, ""}};
