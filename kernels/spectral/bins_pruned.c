/* Few bins, by an FFT that is pruned of its outputs. P divides N:
 *
 *     (pruned COUNT (vectors ... DFT-of-P))
 *
 * With x as P rows, bin k is the sum over columns q of W^(kq) times bin k mod P of column q. Each
 * lane sums columns of its own, and the lanes are added last.
 */
#include "kernels/spectral/bins.h"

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
    return exact_of(root_at(pruning->roots, bin_number(pruning->bins, i) * column));
}

static void lower(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                  const View *out) {
    const int64_t p = short_length(low, bins, plan), count = bins->frequencies.count;
    const int64_t step = bins->fft_length / p, columns = lesser(step, bins->length);
    const int lanes = lane_capacity(low), used = (int)lesser(lanes, columns);
    Pruning *pruning = NEW(low->arena, Pruning, bins, roots_of(low, bins->fft_length), p);
    const Factor twiddles = {bin_twiddle, .context = pruning};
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

const BinsRule BINS_PRUNED_RULE = {
    .name = "pruned", .options = "", .has_dft = true, .lower = lower};
