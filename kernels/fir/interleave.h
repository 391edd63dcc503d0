/* Between a run of vectors and its phases, in registers. */
#ifndef FFTC_KERNELS_FIR_INTERLEAVE_H
#define FFTC_KERNELS_FIR_INTERLEAVE_H

#include "codegen/ir/value.h"

/* Vector p gets elements p, p + count, ... of the run. */
void deinterleave(Ir *ir, Complex *vectors, int count);
void interleave(Ir *ir, Complex *vectors, int count);

#endif
