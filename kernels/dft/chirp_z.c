/* Chirp-z (Bluestein): jk = (j^2 + k^2 - (k - j)^2) / 2 makes a DFT of any length a convolution
 * with a chirp, between two products with it. The zero padding is never loaded or computed with,
 * and neither are the outputs past n. */
#include <inttypes.h>

#include "codegen/base/number.h"
#include "kernels/dft/dft.h"

typedef struct {
    int64_t inputs, outputs, padded;
    Roots *roots; /* of order 2n */
    bool inverse;
} Chirp;

static Wide chirp_at(const Chirp *chirp, int64_t j) {
    return root_at(chirp->roots, chirp->inverse ? -j * j : j * j);
}

static Wide chirp_value(void *chirp, int64_t j, int64_t unused) {
    (void)unused;
    return chirp_at(chirp, j);
}

/* Each bin but the first also stands for its mirror image, which adds as much to the real part. */
static Wide doubled_chirp_value(void *chirp, int64_t k, int64_t unused) {
    return wide_scaled(chirp_value(chirp, k, unused), of_double(k ? 2 : 1));
}

static Wide kernel(const void *context, int64_t j) {
    const Chirp *chirp = context;
    if (j >= chirp->outputs) j -= chirp->padded;
    return -j < chirp->inputs ? wide_conjugate(chirp_at(chirp, j)) : (Wide){0};
}

void convolve_with_chirp(Lowering *low, const Plan *plan, const Dft *dft, int64_t inputs,
                         int64_t outputs) {
    const int64_t padded = plan_child(plan, 0)->size;
    /* The chirp is even, so two ends that are equally far may share one point. */
    const int64_t least = greater(inputs + outputs - 1 - (inputs == outputs), 1),
                  most = 8 * dft->n + 1024;
    if (padded < least || padded > most || padded >> 31)
        plan_refuse(low->arena, plan,
                    formatted(low->arena, "needs a sub-plan of %" PRId64 " to %" PRId64 " points",
                              least, most));
    Chirp *chirp =
        NEW(low->arena, Chirp, inputs, outputs, padded, roots_of(low, 2 * dft->n), dft->inverse);
    const Factor before = {.wide = inputs < outputs ? doubled_chirp_value : chirp_value,
                           .context = chirp},
                 after = {.wide = chirp_value, .context = chirp};
    const Index zero = {0};
    lower_dft(low, plan_child(plan, 0),
              (Dft){padded, limited(low, multiplied(low, dft->in, before, zero, false), 0, inputs),
                    limited(low, multiplied(low, dft->out, after, zero, false), 0, outputs), false,
                    convolution_filter(low, padded, kernel, chirp)});
}

static void lower_chirp_z(Lowering *low, const Plan *plan, const Dft *dft) {
    convolve_with_chirp(low, plan, dft, dft->n, dft->n);
}

const DftRule CHIRP_Z_RULE = {"chirp-z", .for_complex = {lower_chirp_z, 1, ""}};
