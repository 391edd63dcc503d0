#include "design/fit/solve.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef FFTC_HAVE_LAPACKE
#include <lapacke.h>
#endif

fftc_status fit_error(fftc_status status, const char *format, ...) {
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return fftc_set_error(status, message);
}

static fftc_status out_of_memory(void) {
    return fit_error(FFTC_ERROR_MEMORY, "out of memory while fitting a filter");
}

fftc_status open_system(linear_system *system, size_t rows, size_t columns) {
    double *numbers = calloc(rows * (columns + 1), sizeof *numbers);
    if (!numbers) return out_of_memory();
    *system = (linear_system){rows, columns, numbers, numbers + rows * columns};
    return FFTC_OK;
}

#ifdef FFTC_HAVE_LAPACKE
/* Pivoted QR, which copes with dependent columns. The work area is ours, because LAPACKE prints
 * when it cannot allocate one. */
static fftc_status solve(const linear_system *system) {
    enum { BLOCK = 64 };
    const lapack_int rows = (lapack_int)system->rows, columns = (lapack_int)system->columns;
    const lapack_int work_size = (BLOCK + 4) * (columns + 1);
    lapack_int rank, *pivots = calloc(system->columns, sizeof *pivots);
    double *work = calloc((size_t)work_size, sizeof *work);
    fftc_status status = pivots && work ? FFTC_OK : out_of_memory();
    if (status == FFTC_OK && LAPACKE_dgelsy_work(LAPACK_COL_MAJOR, rows, columns, 1, system->matrix,
                                                 rows, system->target, rows, pivots,
                                                 100 * DBL_EPSILON, &rank, work, work_size) != 0)
        status = fit_error(FFTC_ERROR_SYSTEM, "LAPACK refused a system of %d by %d", (int)rows,
                           (int)columns);
    free(pivots);
    free(work);
    return status;
}
#else
static fftc_status solve(const linear_system *system) {
    (void)system;
    return fit_error(FFTC_ERROR_UNSUPPORTED,
                     "least squares needs LAPACKE; install it and build fftc again");
}
#endif

static fftc_status check_range(const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return fit_error(FFTC_ERROR_ARGUMENT,
                             "the fit overflows; scale the input down, or lower the order");
    return FFTC_OK;
}

fftc_status solve_and_close(linear_system *system, double *solution) {
    fftc_status status = check_range(system->matrix, system->rows * (system->columns + 1));
    if (status == FFTC_OK) status = solve(system);
    if (status == FFTC_OK) status = check_range(system->target, system->columns);
    for (size_t i = 0; status == FFTC_OK && i < system->columns; i++)
        solution[i] = system->target[i];
    free(system->matrix);
    return status;
}
