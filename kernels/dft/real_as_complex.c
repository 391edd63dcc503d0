/* A real DFT of any length as a complex one that loads no imaginary part and stores half its bins.
 */
#include "kernels/dft/dft.h"

static void lower_real_as_complex(Lowering *low, const Plan *plan, const Dft *dft) {
    Dft whole = *dft;
    if (dft->inverse)
        whole.in = hermitian(low, real_at_ends(low, dft->in, dft->n, NULL), dft->n);
    else
        whole.out = limited(low, dft->out, 0, dft->n / 2 + 1);
    lower_dft(low, plan_child(plan, 0), whole);
}

const DftRule REAL_AS_COMPLEX_RULE = {"real-as-complex",
                                      .for_real = {lower_real_as_complex, 1, ""}};
