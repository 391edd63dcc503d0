/* Chirp-z (Bluestein): jk = (j^2 + k^2 - (k - j)^2) / 2 makes a DFT of any length a convolution
 * with a chirp, between two products with it. The zero padding is never loaded or computed with,
 * and neither are the outputs past n. */
#include "codegen/base/number.h"
#include "codegen/rules/rules.h"

typedef struct {
    int64_t n, padded;
    Roots *roots; /* of order 2n */
    bool inverse;
} Chirp;

static Exact chirp_at(const Chirp *chirp, int64_t j) {
    return root_at(chirp->roots, chirp->inverse ? -j * j : j * j);
}

static Exact chirp_value(void *chirp, int64_t j, int64_t unused) {
    (void)unused;
    return chirp_at(chirp, j);
}

static Exact kernel(const void *context, int64_t j) {
    const Chirp *chirp = context;
    j = lesser(j, chirp->padded - j);
    return j < chirp->n ? exact_conjugate(chirp_at(chirp, j)) : (Exact){0, 0};
}

void lower_chirp_z(Lowering *low, const Plan *plan, const Dft *dft) {
    const int64_t n = dft->n, padded = plan_child(plan, 0)->size;
    /* The chirp is even, so its two ends may share one point. */
    if (padded < greater(2 * n - 2, 1) || padded > 8 * n + 1024 || padded >> 31)
        plan_refuse(low->arena, plan, "needs a sub-plan of 2n - 2 to 8n + 1024 points");
    Chirp *chirp = NEW(low->arena, Chirp, n, padded, roots_of(low, 2 * n), dft->inverse);
    const Factor factor = {chirp_value, chirp};
    const Index zero = {0};
    lower_dft(low, plan_child(plan, 0),
              (Dft){padded, limited(low, multiplied(low, dft->in, factor, zero, false), 0, n),
                    limited(low, multiplied(low, dft->out, factor, zero, false), 0, n), false,
                    convolution_filter(low, padded, kernel, chirp)});
}
