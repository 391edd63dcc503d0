/* The operators that turn a DFT into a real-to-real transform. */
#ifndef FFTC_KERNELS_TRANSFORM_OPERATORS_H
#define FFTC_KERNELS_TRANSFORM_OPERATORS_H

#include "codegen/lower/operators.h"

/* Element k is multiplied by scale * exp(-2 pi i (first + k step)/order), and element 0 by
 * `first_weight` as well. */
typedef struct {
    int64_t first, step, order;
    long double scale, first_weight;
    bool factored; /* in two products, from tables that are a small fraction of the data */
} Rotation;

const View *rotated(Lowering *low, const View *parent, Rotation rotation);

/* The even ones of n real samples, then the odd ones backwards and times `odd_sign`. */
const View *even_then_odd(Lowering *low, const View *samples, int64_t n, int odd_sign);

/* The same order by a pass: from the samples to `sorted` for LOAD, and back for STORE. */
void sort_even_then_odd(Lowering *low, const View *samples, const View *sorted, int64_t n,
                        int odd_sign, Direction direction);

#endif
