/* Fortran's array arguments in the form that the C planners take. A column-major array is the
 * row-major one with its dimensions in the opposite order. */
#ifndef COMPAT_FORTRAN_ARGUMENTS_H
#define COMPAT_FORTRAN_ARGUMENTS_H

#include <fftw3.h>
#include <stdbool.h>

/* The copies that one call makes. Start it zeroed, and end it with release_arguments(). */
typedef struct {
    struct argument_copy *latest;
    bool failed; /* memory ran out, and some copy is null */
} arguments;

/* Null stays null, as the C planners give it a meaning. */
const int *reversed_lengths(arguments *copies, int rank, const int *lengths);
const fftw_r2r_kind *reversed_kinds(arguments *copies, int rank, const int *kinds);

/* Three arrays as one of axes, in the same order. */
const fftw_iodim *joined_axes(arguments *copies, int rank, const int *lengths,
                              const int *in_strides, const int *out_strides);

void release_arguments(arguments *copies);

#endif
