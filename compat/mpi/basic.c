/* The basic planners: one transform, with the default blocks. */
#include "problem.h"

plan_handle FFTW(mpi_plan_dft)(int rnk, const ptrdiff_t *n, complex_number *in, complex_number *out,
                               MPI_Comm comm, int sign, unsigned flags) {
    return FFTW(mpi_plan_many_dft)(rnk, n, 1, FFTW_MPI_DEFAULT_BLOCK, FFTW_MPI_DEFAULT_BLOCK, in,
                                   out, comm, sign, flags);
}

plan_handle FFTW(mpi_plan_dft_1d)(ptrdiff_t n0, complex_number *in, complex_number *out,
                                  MPI_Comm comm, int sign, unsigned flags) {
    return FFTW(mpi_plan_dft)(1, (ptrdiff_t[]){n0}, in, out, comm, sign, flags);
}

plan_handle FFTW(mpi_plan_dft_2d)(ptrdiff_t n0, ptrdiff_t n1, complex_number *in,
                                  complex_number *out, MPI_Comm comm, int sign, unsigned flags) {
    return FFTW(mpi_plan_dft)(2, (ptrdiff_t[]){n0, n1}, in, out, comm, sign, flags);
}

plan_handle FFTW(mpi_plan_dft_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, complex_number *in,
                                  complex_number *out, MPI_Comm comm, int sign, unsigned flags) {
    return FFTW(mpi_plan_dft)(3, (ptrdiff_t[]){n0, n1, n2}, in, out, comm, sign, flags);
}

plan_handle FFTW(mpi_plan_dft_r2c)(int rnk, const ptrdiff_t *n, real *in, complex_number *out,
                                   MPI_Comm comm, unsigned flags) {
    return FFTW(mpi_plan_many_dft_r2c)(rnk, n, 1, FFTW_MPI_DEFAULT_BLOCK, FFTW_MPI_DEFAULT_BLOCK,
                                       in, out, comm, flags);
}

plan_handle FFTW(mpi_plan_dft_r2c_2d)(ptrdiff_t n0, ptrdiff_t n1, real *in, complex_number *out,
                                      MPI_Comm comm, unsigned flags) {
    return FFTW(mpi_plan_dft_r2c)(2, (ptrdiff_t[]){n0, n1}, in, out, comm, flags);
}

plan_handle FFTW(mpi_plan_dft_r2c_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, real *in,
                                      complex_number *out, MPI_Comm comm, unsigned flags) {
    return FFTW(mpi_plan_dft_r2c)(3, (ptrdiff_t[]){n0, n1, n2}, in, out, comm, flags);
}

plan_handle FFTW(mpi_plan_dft_c2r)(int rnk, const ptrdiff_t *n, complex_number *in, real *out,
                                   MPI_Comm comm, unsigned flags) {
    return FFTW(mpi_plan_many_dft_c2r)(rnk, n, 1, FFTW_MPI_DEFAULT_BLOCK, FFTW_MPI_DEFAULT_BLOCK,
                                       in, out, comm, flags);
}

plan_handle FFTW(mpi_plan_dft_c2r_2d)(ptrdiff_t n0, ptrdiff_t n1, complex_number *in, real *out,
                                      MPI_Comm comm, unsigned flags) {
    return FFTW(mpi_plan_dft_c2r)(2, (ptrdiff_t[]){n0, n1}, in, out, comm, flags);
}

plan_handle FFTW(mpi_plan_dft_c2r_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, complex_number *in,
                                      real *out, MPI_Comm comm, unsigned flags) {
    return FFTW(mpi_plan_dft_c2r)(3, (ptrdiff_t[]){n0, n1, n2}, in, out, comm, flags);
}

plan_handle FFTW(mpi_plan_r2r)(int rnk, const ptrdiff_t *n, real *in, real *out, MPI_Comm comm,
                               const fftw_r2r_kind *kind, unsigned flags) {
    return FFTW(mpi_plan_many_r2r)(rnk, n, 1, FFTW_MPI_DEFAULT_BLOCK, FFTW_MPI_DEFAULT_BLOCK, in,
                                   out, comm, kind, flags);
}

plan_handle FFTW(mpi_plan_r2r_2d)(ptrdiff_t n0, ptrdiff_t n1, real *in, real *out, MPI_Comm comm,
                                  fftw_r2r_kind kind0, fftw_r2r_kind kind1, unsigned flags) {
    return FFTW(mpi_plan_r2r)(2, (ptrdiff_t[]){n0, n1}, in, out, comm,
                              (fftw_r2r_kind[]){kind0, kind1}, flags);
}

plan_handle FFTW(mpi_plan_r2r_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, real *in, real *out,
                                  MPI_Comm comm, fftw_r2r_kind kind0, fftw_r2r_kind kind1,
                                  fftw_r2r_kind kind2, unsigned flags) {
    return FFTW(mpi_plan_r2r)(3, (ptrdiff_t[]){n0, n1, n2}, in, out, comm,
                              (fftw_r2r_kind[]){kind0, kind1, kind2}, flags);
}

plan_handle FFTW(mpi_plan_transpose)(ptrdiff_t n0, ptrdiff_t n1, real *in, real *out, MPI_Comm comm,
                                     unsigned flags) {
    return FFTW(mpi_plan_many_transpose)(n0, n1, 1, FFTW_MPI_DEFAULT_BLOCK, FFTW_MPI_DEFAULT_BLOCK,
                                         in, out, comm, flags);
}
