/* Chirp-z for an odd number of reals: with half the bins, the convolution is a quarter shorter. */
#include "kernels/dft/dft.h"

static void lower_real_chirp_z(Lowering *low, const Plan *plan, const Dft *dft) {
    const int64_t n = dft->n, bins = n / 2 + 1;
    if (n % 2 == 0) plan_refuse(low->arena, plan, "needs an odd size");
    Dft half = *dft;
    if (dft->inverse) half.in = real_at(low, dft->in, 0, NULL);
    convolve_with_chirp(low, plan, &half, dft->inverse ? bins : n, dft->inverse ? n : bins);
}

const DftRule REAL_CHIRP_Z_RULE = {"real-chirp-z", .for_real = {lower_real_chirp_z, 1, ""}};
