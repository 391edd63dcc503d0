/* The prebuilt route for transforms.
 *
 *     choose.c     a problem to a plan, with no search worth the name
 *     sweeps.c     a plan to calls: the axes, their loops and layouts
 *     dft.h        the calls of one-dimensional transforms
 *     builder.h    calls to a program, with tables.h
 *     program.h    runs it
 *     codelets.h   what it calls, which the build writes
 */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_PREBUILT_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_PREBUILT_H

#include "kernels/transform/transform.h"

/* The two functions of a Prebuilt. */
const Plan *choose_prebuilt(Arena *arena, const Problem *problem, const Isa *isa, unsigned threads,
                            int rank, double *seconds);
Assembled assemble_prebuilt(Arena *arena, const Problem *problem, const Plan *plan, const Isa *isa,
                            unsigned threads, bool draft, Kernel *kernel);

/* Whether a sweep's complex transforms lie side by side, so that each can have a lane. */
bool runs_in_columns(const Transform *transform, const Sweep *sweep);

#endif
