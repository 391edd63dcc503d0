/* The drop-in and the real FFTW-MPI in one process. The benchmark uses this too. */
#ifndef TESTS_COMPAT_MPI_LIBRARIES_H
#define TESTS_COMPAT_MPI_LIBRARIES_H

#include "../precision.h"

#include <fftw3-mpi.h>

/* clang-format off */
#define LIBRARY_FUNCTIONS(each) \
    each(destroy_plan) each(execute) \
    each(plan_many_dft) each(plan_many_dft_c2r) each(plan_many_dft_r2c) each(plan_many_r2r) \
    each(mpi_init) \
    each(mpi_execute_dft) each(mpi_execute_dft_c2r) each(mpi_execute_dft_r2c) \
    each(mpi_execute_r2r) \
    each(mpi_local_size) each(mpi_local_size_transposed) \
    each(mpi_local_size_1d) each(mpi_local_size_many_1d) \
    each(mpi_local_size_2d) each(mpi_local_size_2d_transposed) \
    each(mpi_local_size_3d) each(mpi_local_size_3d_transposed) \
    each(mpi_local_size_many) each(mpi_local_size_many_transposed) \
    each(mpi_plan_dft) each(mpi_plan_dft_1d) each(mpi_plan_dft_2d) each(mpi_plan_dft_3d) \
    each(mpi_plan_dft_c2r) each(mpi_plan_dft_c2r_2d) each(mpi_plan_dft_c2r_3d) \
    each(mpi_plan_dft_r2c) each(mpi_plan_dft_r2c_2d) each(mpi_plan_dft_r2c_3d) \
    each(mpi_plan_r2r) each(mpi_plan_r2r_2d) each(mpi_plan_r2r_3d) \
    each(mpi_plan_many_dft) each(mpi_plan_many_dft_c2r) each(mpi_plan_many_dft_r2c) \
    each(mpi_plan_many_r2r) each(mpi_plan_many_transpose) each(mpi_plan_transpose)
/* clang-format on */

typedef struct {
    const char *version;
#define MEMBER(name) __typeof__(&FFTW(name)) name; /* NOLINT(bugprone-macro-parentheses) */
    LIBRARY_FUNCTIONS(MEMBER)
#undef MEMBER
} library;

/* Call it after MPI_Init. It ends the job on failure. */
void load_libraries(library *dropin, library *fftw);

#endif
