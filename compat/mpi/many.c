/* The advanced planners, and the calls that only pass on to the serial library. */
#include "problem.h"

void FFTW(mpi_init)(void) {}

void FFTW(mpi_cleanup)(void) { FFTW(cleanup)(); }

plan_handle FFTW(mpi_plan_many_dft)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany, ptrdiff_t block,
                                    ptrdiff_t tblock, complex_number *in, complex_number *out,
                                    MPI_Comm comm, int sign, unsigned flags) {
    const transform whole = {COMPLEX_TO_COMPLEX, rnk, n, howmany,
                             .sign = sign == FFTW_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD};
    return plan_together(&(mpi_problem){whole, block, tblock, in, out, flags}, comm);
}

plan_handle FFTW(mpi_plan_many_dft_r2c)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                        ptrdiff_t iblock, ptrdiff_t oblock, real *in,
                                        complex_number *out, MPI_Comm comm, unsigned flags) {
    const transform whole = {REAL_TO_COMPLEX, rnk, n, howmany, .sign = FFTW_FORWARD};
    return plan_together(&(mpi_problem){whole, iblock, oblock, in, out, flags}, comm);
}

plan_handle FFTW(mpi_plan_many_dft_c2r)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                        ptrdiff_t iblock, ptrdiff_t oblock, complex_number *in,
                                        real *out, MPI_Comm comm, unsigned flags) {
    const transform whole = {COMPLEX_TO_REAL, rnk, n, howmany, .sign = FFTW_BACKWARD};
    return plan_together(&(mpi_problem){whole, iblock, oblock, in, out, flags}, comm);
}

plan_handle FFTW(mpi_plan_many_r2r)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                    ptrdiff_t iblock, ptrdiff_t oblock, real *in, real *out,
                                    MPI_Comm comm, const fftw_r2r_kind *kind, unsigned flags) {
    const transform whole = {REAL_TO_REAL, rnk, n, howmany, .kinds = kind};
    return plan_together(&(mpi_problem){whole, iblock, oblock, in, out, flags}, comm);
}

plan_handle FFTW(mpi_plan_many_transpose)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t howmany,
                                          ptrdiff_t block0, ptrdiff_t block1, real *in, real *out,
                                          MPI_Comm comm, unsigned flags) {
    const transform whole = {TRANSPOSE_ONLY, 2, (ptrdiff_t[]){n0, n1}, .howmany = howmany};
    return plan_together(&(mpi_problem){whole, block0, block1, in, out, flags}, comm);
}

void FFTW(mpi_execute_dft)(plan_handle p, complex_number *in, complex_number *out) {
    FFTW(execute_dft)(p, in, out);
}

void FFTW(mpi_execute_dft_r2c)(plan_handle p, real *in, complex_number *out) {
    FFTW(execute_dft_r2c)(p, in, out);
}

void FFTW(mpi_execute_dft_c2r)(plan_handle p, complex_number *in, real *out) {
    FFTW(execute_dft_c2r)(p, in, out);
}

void FFTW(mpi_execute_r2r)(plan_handle p, real *in, real *out) { FFTW(execute_r2r)(p, in, out); }
