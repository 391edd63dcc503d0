/* A whole transform as straight-line code. */
#include "kernels/dft/butterfly.h"
#include "kernels/dft/dft.h"
#include "kernels/dft/winograd_modules.h"

static int checked_size(const Lowering *low, const Plan *plan) {
    const int width = lanes_are_free(low) ? narrowest(low->target) : low->vectors.width;
    if (plan->size > MAX_CODELET || plan->size * width > MAX_CODELET_SCALARS)
        plan_refuse(low->arena, plan,
                    "is too large: a codelet has at most 1024 points and 4096 over all lanes");
    return (int)plan->size;
}

static Complex *build(Ir *ir, const Plan *plan, const Complex *x, bool inverse) {
    const int n = (int)plan->size,
              by = plan_choice(ir->arena, plan, "by", "default winograd winograd-nested");
    if (!by) return butterfly(ir, x, n, inverse);
    if (WINOGRAD_LENGTHS % n)
        plan_refuse(ir->arena, plan, "needs a size that divides 5040 for Winograd's modules");
    return winograd_butterfly(ir, x, n, inverse, by == 2);
}

static void lower_codelet(Lowering *low, const Plan *plan, const Dft *dft) {
    const int n = checked_size(low, plan);
    Ir *ir =
        pass_begin(low, formatted(low->arena, "%s of %d", dft->filter ? "convolution" : "DFT", n));
    Complex *x = build(ir, plan, load_elements(low, dft->in, NULL, n), dft->inverse);
    if (dft->filter) {
        apply_operators(low, dft->filter, n, x);
        x = build(ir, plan, x, !dft->inverse);
    }
    store_elements(low, dft->out, NULL, n, x);
    pass_end(low);
}

static void lower_real_codelet(Lowering *low, const Plan *plan, const Dft *dft) {
    const int n = checked_size(low, plan), bins = n / 2 + 1;
    Ir *ir = pass_begin(low, formatted(low->arena, "real DFT of %d", n));
    Complex *x = NULL;
    if (!dft->inverse) {
        x = butterfly(ir, load_elements(low, dft->in, NULL, n), n, false);
    } else if (ir->packed) {
        const View *all = hermitian(low, real_at_ends(low, dft->in, n, NULL), n);
        x = butterfly(ir, load_elements(low, all, NULL, n), n, true);
    } else {
        const Value *reals = real_inverse_butterfly(ir, load_elements(low, dft->in, NULL, bins), n);
        x = NEW_ARRAY(low->arena, Complex, n);
        for (int j = 0; j < n; j++) x[j].re = reals[j];
    }
    store_elements(low, dft->out, NULL, dft->inverse ? n : bins, x);
    pass_end(low);
}

const DftRule CODELET_RULE = {"codelet", .for_complex = {lower_codelet, 0, "by"},
                              .for_real = {lower_real_codelet, 0, ""}, .convolves = true};
