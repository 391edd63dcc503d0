/* A short odd DFT as a product with its matrix, with the bins across the lanes. Samples j and
 * n - j are added and subtracted first, and bins k and n - k share their sums, which leaves a
 * quarter of the work. It needs no shuffles, so it beats Rader for small primes. */
#include "codegen/base/number.h"
#include "kernels/dft/dft.h"

enum { MAX_MATRIX = 255, CHAINS = 8 /* independent sums that keep the adders busy */ };

static Exact sine_value(void *roots, int64_t j, int64_t k) {
    return (Exact){as_long_double(root_at(roots, j * k).im), 0};
}

typedef struct {
    Complex cosines, sines;
} Sums;

static Sums total(Ir *ir, const Sums *parts, int count) {
    if (count == 1) return *parts;
    const Sums a = total(ir, parts, count / 2), b = total(ir, parts + count / 2, count - count / 2);
    const Complex cosines = cadd(ir, a.cosines, b.cosines);
    return (Sums){cosines, cadd(ir, a.sines, b.sines)};
}

static void lower_matrix(Lowering *low, const Plan *plan, const Dft *dft) {
    if (dft->n % 2 == 0 || dft->n < 3 || dft->n > MAX_MATRIX || !low->unrolled ||
        !lanes_are_free(low))
        plan_refuse(low->arena, plan,
                    "needs an odd size from 3 to 255, right under vectors with unroll=yes");
    const int n = (int)dft->n, half = n / 2, lanes = lane_capacity(low);
    const int first = half % lanes == 0; /* bin 0 takes a spare lane if there is one */
    const int bins = half + 1 - first, groups = (int)ceiling_ratio(bins, lanes);
    const int parts =
        (int)lesser(ceiling_ratio(CHAINS, (int64_t)groups * (low->vectors.packed ? 2 : 4)), half);
    const Factor cosines = twiddle_factor(low, n),
                 sines = {sine_value, .context = roots_of(low, n)};

    Ir *ir = pass_begin(low, "matrix");
    const Complex *x = load_elements(low, dft->in, NULL, n);
    Sums *sums = NEW_ARRAY(low->arena, Sums, groups * parts);
    Complex first_bin = x[0];
    for (int g = 0; g < groups; g++) sums[(ptrdiff_t)g * parts].cosines = x[0];
    for (int j = 1; j <= half; j++) {
        const Complex even = cadd(ir, x[j], x[n - j]), odd = csub(ir, x[j], x[n - j]);
        const Index row = index_constant(j);
        first_bin = cadd(ir, first_bin, even);
        for (Loop k = lanes_over(low, bins, 1); loop_next(low, &k);) {
            const Index bin = index_plus(k.index, first);
            Sums *sum = &sums[k.group.constant * parts + (j - 1) % parts];
            sum->cosines = add_weighted(low, sum->cosines, even, cosines, &row, &bin);
            sum->sines = add_weighted(low, sum->sines, odd, sines, &row, &bin);
        }
    }
    if (first) store_element(low, dft->out, index_constant(0), first_bin);
    const View *mirror = limited(low, sliced(low, dft->out, index_constant(n), -1), 1, n);
    for (Loop k = lanes_over(low, bins, 1); loop_next(low, &k);) {
        const Sums sum = total(ir, &sums[k.group.constant * parts], parts);
        const Complex turned = ctimes(cturn(sum.sines), dft->inverse ? -1 : 1);
        store_element(low, dft->out, index_plus(k.index, first), cadd(ir, sum.cosines, turned));
        store_element(low, mirror, index_plus(k.index, first), csub(ir, sum.cosines, turned));
    }
    pass_end(low);
}

const DftRule MATRIX_RULE = {"matrix", .for_complex = {lower_matrix, 0, ""}};
