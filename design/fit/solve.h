/* Overdetermined linear systems. */
#ifndef FFTC_DESIGN_FIT_SOLVE_H
#define FFTC_DESIGN_FIT_SOLVE_H

#include "fftc/fit.h"

typedef struct {
    size_t rows, columns; /* rows >= columns */
    double *matrix;       /* column after column */
    double *target;
} linear_system;

/* Allocates a system of zeros. */
fftc_status open_system(linear_system *system, size_t rows, size_t columns);

/* Writes the least-squares solution of least norm, and frees the system. */
fftc_status solve_and_close(linear_system *system, double *solution);

/* report(), through libfftc's public interface. */
fftc_status fit_error(fftc_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
