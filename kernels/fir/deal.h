/* Between a run of vectors and its phases, in registers. */
#ifndef FFTC_KERNELS_FIR_DEAL_H
#define FFTC_KERNELS_FIR_DEAL_H

#include "codegen/ir/value.h"

/* Deals the elements of `count` vectors out as cards, so that vector p gets elements p, p + count,
 * ...; or, with `back`, collects them again. */
void deal(Ir *ir, Complex *vectors, int count, bool back);

#endif
