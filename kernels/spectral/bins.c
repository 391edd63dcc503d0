/* Chosen bins of a DFT of N points, whose input may end early. P divides N in these plans:
 *
 *     (goertzel COUNT across=bins|samples)
 *     (pruned COUNT (vectors ... DFT-of-P))    for few bins
 *     (padded COUNT (vectors ... DFT-of-P))    for at most P samples
 *     (full COUNT (vectors ... DFT-of-N))
 */
#include <math.h>
#include <string.h>

#include "kernels/spectral/parts.h"

/* The bin of frequency i, or -1 if it lies between two. */
static int64_t bin_number(const void *context, int64_t i) {
    const Bins *bins = context;
    const Frequencies *f = &bins->frequencies;
    const double n = (double)bins->fft_length;
    i = modulo(i, f->count);
    const double frequency = fmod(f->list ? f->list[i] : (double)i, f->rate);
    const double bin = round(frequency / f->rate * n), product = frequency * n;
    const bool exact =
        product == bin * f->rate && fma(frequency, n, -product) == fma(bin, f->rate, -product);
    return exact ? modulo((int64_t)bin, bins->fft_length) : -1;
}

typedef struct {
    bool on_grid, consecutive;
    int64_t first, highest;
} Spread;

static Spread spread_of(const Bins *bins) {
    if (!bins->frequencies.list) return (Spread){true, true, 0, bins->frequencies.count - 1};
    Spread spread = {true, true, bin_number(bins, 0), 0};
    for (int64_t i = 0; i < bins->frequencies.count; i++) {
        const int64_t bin = bin_number(bins, i);
        spread.on_grid = spread.on_grid && bin >= 0;
        spread.consecutive = spread.consecutive && bin == spread.first + i;
        spread.highest = greater(spread.highest, bin);
    }
    return spread;
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Bins *bins = (const Bins *)problem;
    const Spread spread = spread_of(bins);
    Plan *root = describe_spectral(arena, &bins->kernel, "bins", bins->fft_length);
    plan_set_number(arena, root, "length", bins->length);
    plan_set(arena, root, "lie",
             !spread.on_grid      ? "between"
             : spread.consecutive ? "together"
                                  : "apart");
    describe_frequencies(arena, root, &bins->frequencies);
    return root;
}

/* Applies the vectors of a rule that has one short DFT in each lane, and gives that size. */
static int64_t short_length(Lowering *low, const Bins *bins, const Plan *plan) {
    const int64_t p = dft_under(low, plan->children)->size;
    if (p < 1 || bins->fft_length % p)
        plan_refuse(low->arena, plan, "needs a DFT whose size divides the FFT length");
    use_vectors(low, plan->children);
    if (low->vectors.packed) plan_refuse(low->arena, plan, "needs layout=split");
    return p;
}

typedef struct {
    const Bins *bins;
    Roots *roots;
    int64_t p;
} Pruning;

static int64_t residue_of(const void *context, int64_t i) {
    const Pruning *pruning = context;
    return bin_number(pruning->bins, i) % pruning->p;
}

static Exact bin_twiddle(void *context, int64_t i, int64_t column) {
    const Pruning *pruning = context;
    return root_at(pruning->roots, bin_number(pruning->bins, i) * column);
}

/* With x as P rows, bin k is the sum over columns q of W^(kq) times bin k mod P of column q. Each
 * lane sums columns of its own, and the lanes are added last. */
static void lower_pruned(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                         const View *out) {
    const int64_t p = short_length(low, bins, plan), count = bins->frequencies.count;
    const int64_t step = bins->fft_length / p, columns = lesser(step, bins->length);
    const int lanes = lane_capacity(low), used = (int)lesser(lanes, columns);
    Pruning *pruning = NEW(low->arena, Pruning, bins, roots_of(low, bins->fft_length), p);
    const Factor twiddles = {bin_twiddle, pruning};
    const View *memory = scratch_view(low, 2 * count * lanes, true);
    clear_elements(low, memory, 2 * count * lanes);
    Array sums = *plain_array(memory);
    sums.real = false;
    sums.imag_offset = lanes;
    for (Loop q = lanes_over(low, columns, 1); loop_next(low, &q);) {
        Array own = sums;
        own.stride = 2 * (int64_t)lanes;
        own.offset.step[LANE] = q.index.step[LANE];
        const Vectors before = vectors_begin(low, plan->children);
        const View *column = scratch_view(low, p, false);
        lower_dft(low, plan->children->children,
                  (Dft){p, sliced(low, samples, q.index, step), column, false, NULL});
        const View *terms = multiplied(low, permuted(low, column, residue_of, pruning, p), twiddles,
                                       index_bind(&q.index, LANE, 0), false);
        for (Loop i = loop_over(count); loop_next(low, &i);) {
            pass_begin(low, "a column's share of a bin");
            store_element(low, adding(low, array_view(low, own)), i.index,
                          load_element(low, terms, i.index));
            pass_end(low);
        }
        vectors_end(low, before);
    }
    for (Loop i = lanes_over(low, count, 1); loop_next(low, &i);) {
        Ir *ir = pass_begin(low, "sums of lanes");
        const View *row =
            sliced(low, array_view(low, sums), index_times(i.index, 2 * (int64_t)lanes), 1);
        const Complex *parts = load_elements(low, row, NULL, used);
        Complex total = parts[0];
        for (int lane = 1; lane < used; lane++) {
            const Index column = index_constant(lane);
            total =
                cadd(ir, total, times_factor(low, parts[lane], twiddles, &i.index, &column, false));
        }
        store_element(low, out, i.index, total);
        pass_end(low);
    }
}

/* Bins r, r + N/P, r + 2N/P, ... are the DFT of the P samples times W^(jr). */
static void lower_padded(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                         const View *all) {
    const int64_t p = short_length(low, bins, plan), step = bins->fft_length / p;
    if (p < bins->length) plan_refuse(low->arena, plan, "needs a DFT that holds all the samples");
    const Factor twiddles = twiddle_factor(low, bins->fft_length);
    for (Loop r = lanes_over(low, step, 1); loop_next(low, &r);)
        lower_whole_dft(low, plan->children, false,
                        (Dft){p, multiplied(low, samples, twiddles, r.index, false),
                              sliced(low, all, r.index, step), false, NULL});
}

/* The rules that offer every bin. Consecutive ones go straight to the output. */
static void lower_all_bins(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                           const View *out) {
    const Spread spread = spread_of(bins);
    const int64_t n = bins->fft_length, count = bins->frequencies.count;
    const bool full = !strcmp(plan->rule, "full"), halved = full && bins->kernel.real;
    const int64_t computed = halved ? n / 2 + 1 : n;
    const bool direct = spread.consecutive && spread.highest < computed;
    const View *all = !direct ? scratch_view(low, computed, false)
                      : count == computed
                          ? out
                          : limited(low, sliced(low, out, index_constant(-spread.first), 1),
                                    spread.first, spread.first + count);
    if (full)
        lower_whole_dft(low, plan->children, halved, (Dft){n, samples, all, false, NULL});
    else
        lower_padded(low, bins, plan, samples, all);
    if (direct) return;
    if (halved) all = hermitian(low, all, n);
    all = spread.consecutive ? sliced(low, all, index_constant(spread.first), 1)
                             : permuted(low, all, bin_number, bins, spread.highest + 1);
    copy_elements(low, all, out, count, "chosen bins");
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Bins *bins = (const Bins *)problem;
    const int64_t count = bins->frequencies.count;
    const View *samples = caller_view(low, &bins->kernel, LOAD, bins->kernel.real);
    const View *out = caller_view(low, &bins->kernel, STORE, false);
    const bool goertzel = !strcmp(plan->rule, "goertzel"), pruned = !strcmp(plan->rule, "pruned");
    if (!goertzel && !pruned && strcmp(plan->rule, "padded") != 0 &&
        strcmp(plan->rule, "full") != 0)
        plan_refuse(low->arena, plan, "stands where goertzel, pruned, padded or full is needed");
    plan_expect(low->arena, plan, count, !goertzel, goertzel ? "across" : "");
    if (!goertzel && !spread_of(bins).on_grid)
        plan_refuse(low->arena, plan, "needs frequencies that are whole bins");
    if (bins->length < bins->fft_length) samples = limited(low, samples, 0, bins->length);
    if (goertzel)
        lower_goertzel(low, bins, plan_choice(low->arena, plan, "across", "bins samples"), samples,
                       out);
    else
        (pruned ? lower_pruned : lower_all_bins)(low, bins, plan, samples, out);
}

const Family BINS_FAMILY = {.module = "kernels.spectral.bins",
                            .facts = DFT_FACTS,
                            .describe = describe,
                            .lower = lower,
                            .write_interface = write_block_interface};
