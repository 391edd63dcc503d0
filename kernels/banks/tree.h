/* Trees of two-channel filter banks. */
#ifndef FFTC_KERNELS_BANKS_TREE_H
#define FFTC_KERNELS_BANKS_TREE_H

#include "codegen/stream/stream.h"

typedef struct {
    Problem problem;
    Channels channels;
    int levels;
    bool full, synthesis, aligned, is_complex;
    const double *filters[2]; /* low and high, of this direction */
    int length;               /* of both; even */
    int64_t delay;            /* of one level's round trip */
} Tree;

extern const Family TREE_FAMILY;

#endif
