#include "arguments.h"

#include <stdint.h>
#include <stdlib.h>

struct argument_copy {
    struct argument_copy *earlier;
    max_align_t elements[];
};

/* A negative rank gets room for nothing, and is left for the planner to refuse. */
static void *allocate(arguments *copies, int rank, size_t element_bytes) {
    const size_t count = rank > 0 ? (size_t)rank : 0;
    struct argument_copy *copy = NULL;
    if (count <= (SIZE_MAX - sizeof *copy) / element_bytes)
        copy = malloc(sizeof *copy + count * element_bytes);
    if (!copy) {
        copies->failed = true;
        return NULL;
    }
    copy->earlier = copies->latest;
    copies->latest = copy;
    return copy->elements;
}

const int *reversed_lengths(arguments *copies, int rank, const int *lengths) {
    int *copy = lengths ? allocate(copies, rank, sizeof *copy) : NULL;
    for (int i = 0; copy && i < rank; i++) copy[i] = lengths[rank - 1 - i];
    return copy;
}

const fftw_r2r_kind *reversed_kinds(arguments *copies, int rank, const int *kinds) {
    fftw_r2r_kind *copy = allocate(copies, rank, sizeof *copy);
    for (int i = 0; copy && i < rank; i++) copy[i] = (fftw_r2r_kind)kinds[rank - 1 - i];
    return copy;
}

const fftw_iodim *joined_axes(arguments *copies, int rank, const int *lengths,
                              const int *in_strides, const int *out_strides) {
    fftw_iodim *axes = allocate(copies, rank, sizeof *axes);
    for (int i = 0; axes && i < rank; i++)
        axes[i] = (fftw_iodim){lengths[i], in_strides[i], out_strides[i]};
    return axes;
}

void release_arguments(arguments *copies) {
    while (copies->latest) {
        struct argument_copy *copy = copies->latest;
        copies->latest = copy->earlier;
        free(copy);
    }
}
