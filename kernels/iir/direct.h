/* Sections in transposed direct form II, on vectors. */
#ifndef FFTC_KERNELS_IIR_DIRECT_H
#define FFTC_KERNELS_IIR_DIRECT_H

#include "kernels/iir/iir.h"

/* A section with b[0] taken out as a gain, which saves one operation in five. */
typedef struct {
    long double before; /* a gain that has grown too far to wait any longer, or 1 */
    Section section;
} Step;

/* Fills a step for each section, and returns the gain still to be applied after the last. */
long double take_out_gains(const Group *group, Step *steps);

/* Filters x[0], x[stride], ... in place, and advances the `state`, two values for each step. */
void run_steps(Ir *ir, const Step *steps, int count, Complex *state, Complex *x, int frames,
               int stride);

/* One sample through a section, at plan time. */
long double direct_step(const Section *section, long double x, long double *state);

#endif
