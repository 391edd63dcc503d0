/* A real DFT of even length: pairs of samples are the complex input of a DFT of half the length,
 * whose bins are then untangled. */
#include "kernels/dft/dft.h"

/* (1 - i w^k) / 2 */
static Wide untangling_factor(void *roots, int64_t k, int64_t unused) {
    (void)unused;
    const Wide turned = wide_turned(root_at(roots, k));
    return wide_scaled((Wide){real_sum(of_double(1), turned.re), turned.im}, of_double(0.5));
}

/* With a = z[k] and b = conj z[m - k], the bins are b + d and conj(a - d), d = (a - b) f(k). The
 * inverse is the same with conj f, and doubled. */
static void untangle(Lowering *low, const View *from, const View *to, int64_t m, bool inverse) {
    const Factor factor = {.wide = untangling_factor, .context = roots_of(low, 2 * m)};
    const Index zero = {0}, last = index_constant(m);
    for (Loop step = sweep_over(low, m / 2); loop_next(low, &step);) {
        const Index k = index_plus(step.index, 1), mirror = index_add(&last, -1, &k);
        Ir *ir = pass_begin(low, "untangling");
        const Complex a = load_element(low, from, k),
                      b = cconjugate(ir, load_element(low, from, mirror));
        const Complex d = times_factor(low, csub(ir, a, b), factor, &k, &zero, inverse);
        store_element(low, to, k, cadd(ir, b, d));
        store_element(low, to, mirror, cconjugate(ir, csub(ir, a, d)));
        pass_end(low);
    }
    Ir *ir = pass_begin(low, "first and last bins");
    const Complex first = load_element(low, from, zero), even = creal_part(ir, first);
    const Complex odd =
        creal_part(ir, inverse ? load_element(low, from, last) : ctimes(cturn(first), -1));
    const Complex sum = cadd(ir, even, odd), difference = csub(ir, even, odd);
    store_element(low, to, zero, inverse ? ctimes(cadd(ir, sum, cturn(difference)), 0.5L) : sum);
    if (!inverse) store_element(low, to, last, difference);
    pass_end(low);
}

static void lower_real_half(Lowering *low, const Plan *plan, const Dft *dft) {
    if (dft->n % 2) plan_refuse(low->arena, plan, "needs an even size");
    const int64_t m = dft->n / 2;
    const View *pairs = paired(low, dft->inverse ? dft->out : dft->in);
    const View *halves = dft->inverse ? pairs : dft->out;
    /* Untangling works in place, so the output can hold the pairs even if it is the input too. */
    const Array *array = plain_array(halves) ? packed_array(halves) : NULL,
                *bins = packed_array(dft->in);
    const bool in_step = !dft->inverse || !views_overlap(dft->in, dft->out) ||
                         (array && bins && index_follows(&array->offset, &bins->offset, 0));
    if (!array || !in_step || low->unrolled || !lanes_are_free(low))
        halves = scratch_view(low, m, false);
    if (dft->inverse) {
        untangle(low, scaled(low, dft->in, 2), halves, m, true);
        lower_dft(low, plan_child(plan, 0), (Dft){m, halves, pairs, true, NULL});
    } else {
        lower_dft(low, plan_child(plan, 0), (Dft){m, pairs, halves, false, NULL});
        untangle(low, halves, dft->out, m, false);
    }
}

const DftRule REAL_HALF_RULE = {"real-half", .for_real = {lower_real_half, 1, ""}};
