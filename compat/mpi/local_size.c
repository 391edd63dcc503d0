/* A rank's share of an array. No plan uses more of an array than its input or output fills. */
#include "distribution.h"
#include "problem.h"

typedef struct {
    int rank, ranks;
} position;

static position position_in(MPI_Comm communicator) {
    position own;
    MPI_Comm_rank(communicator, &own.rank);
    MPI_Comm_size(communicator, &own.ranks);
    return own;
}

/* Reports the rank's rows of a matrix, and returns the elements in them. */
static ptrdiff_t report_rows(matrix_size matrix, ptrdiff_t block, position own, ptrdiff_t *count,
                             ptrdiff_t *start) {
    const span rows = share_of(distribute(matrix.rows, block, own.ranks), own.rank);
    *count = rows.count;
    *start = rows.start;
    return rows.count * matrix.columns;
}

static matrix_size transposed(matrix_size matrix) {
    return (matrix_size){matrix.columns, matrix.rows};
}

/* Never 0, so that an idle rank's malloc gives a pointer too. */
static ptrdiff_t allocation(ptrdiff_t in, ptrdiff_t out, ptrdiff_t tuple) {
    return greater(greater(in, out) * tuple, 1);
}

ptrdiff_t FFTW(mpi_local_size_many_1d)(ptrdiff_t n0, ptrdiff_t howmany, MPI_Comm comm, int sign,
                                       unsigned flags, ptrdiff_t *local_ni,
                                       ptrdiff_t *local_i_start, ptrdiff_t *local_no,
                                       ptrdiff_t *local_o_start) {
    *local_ni = *local_i_start = *local_no = *local_o_start = 0;
    if (!is_countable(1, &n0, howmany)) return 0;
    const position own = position_in(comm);
    const matrix_size plain = fold_length(n0, own.ranks, sign == FFTW_FORWARD);
    const matrix_size in = flags & FFTW_MPI_SCRAMBLED_IN ? transposed(plain) : plain;
    const matrix_size out = flags & FFTW_MPI_SCRAMBLED_OUT ? plain : transposed(plain);
    ptrdiff_t rows, first;
    *local_ni = report_rows(in, 0, own, &rows, &first);
    *local_i_start = first * in.columns;
    *local_no = report_rows(out, 0, own, &rows, &first);
    *local_o_start = first * out.columns;
    return allocation(*local_ni, *local_no, howmany);
}

ptrdiff_t FFTW(mpi_local_size_many_transposed)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                               ptrdiff_t block0, ptrdiff_t block1, MPI_Comm comm,
                                               ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                               ptrdiff_t *local_n1, ptrdiff_t *local_1_start) {
    *local_n0 = *local_0_start = *local_n1 = *local_1_start = 0;
    if (!is_countable(rnk, n, howmany) || block0 < 0 || block1 < 0) return 0;
    if (rnk == 1)
        return FFTW(mpi_local_size_many_1d)(n[0], howmany, comm, FFTW_FORWARD, 0, local_n0,
                                            local_0_start, local_n1, local_1_start);
    ptrdiff_t tuple = howmany;
    for (int i = 2; i < rnk; i++) tuple *= n[i];
    const position own = position_in(comm);
    const matrix_size plain = {n[0], n[1]};
    return allocation(report_rows(plain, block0, own, local_n0, local_0_start),
                      report_rows(transposed(plain), block1, own, local_n1, local_1_start), tuple);
}

/* Programs allocate by this for transposed plans too, so it has room for both orders. */
ptrdiff_t FFTW(mpi_local_size_many)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                    ptrdiff_t block0, MPI_Comm comm, ptrdiff_t *local_n0,
                                    ptrdiff_t *local_0_start) {
    ptrdiff_t count, start;
    return FFTW(mpi_local_size_many_transposed)(rnk, n, howmany, block0, FFTW_MPI_DEFAULT_BLOCK,
                                                comm, local_n0, local_0_start, &count, &start);
}

ptrdiff_t FFTW(mpi_local_size_1d)(ptrdiff_t n0, MPI_Comm comm, int sign, unsigned flags,
                                  ptrdiff_t *local_ni, ptrdiff_t *local_i_start,
                                  ptrdiff_t *local_no, ptrdiff_t *local_o_start) {
    return FFTW(mpi_local_size_many_1d)(n0, 1, comm, sign, flags, local_ni, local_i_start, local_no,
                                        local_o_start);
}

ptrdiff_t FFTW(mpi_local_size)(int rnk, const ptrdiff_t *n, MPI_Comm comm, ptrdiff_t *local_n0,
                               ptrdiff_t *local_0_start) {
    return FFTW(mpi_local_size_many)(rnk, n, 1, FFTW_MPI_DEFAULT_BLOCK, comm, local_n0,
                                     local_0_start);
}

ptrdiff_t FFTW(mpi_local_size_transposed)(int rnk, const ptrdiff_t *n, MPI_Comm comm,
                                          ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                          ptrdiff_t *local_n1, ptrdiff_t *local_1_start) {
    return FFTW(mpi_local_size_many_transposed)(rnk, n, 1, FFTW_MPI_DEFAULT_BLOCK,
                                                FFTW_MPI_DEFAULT_BLOCK, comm, local_n0,
                                                local_0_start, local_n1, local_1_start);
}

ptrdiff_t FFTW(mpi_local_size_2d)(ptrdiff_t n0, ptrdiff_t n1, MPI_Comm comm, ptrdiff_t *local_n0,
                                  ptrdiff_t *local_0_start) {
    return FFTW(mpi_local_size)(2, (ptrdiff_t[]){n0, n1}, comm, local_n0, local_0_start);
}

ptrdiff_t FFTW(mpi_local_size_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, MPI_Comm comm,
                                  ptrdiff_t *local_n0, ptrdiff_t *local_0_start) {
    return FFTW(mpi_local_size)(3, (ptrdiff_t[]){n0, n1, n2}, comm, local_n0, local_0_start);
}

ptrdiff_t FFTW(mpi_local_size_2d_transposed)(ptrdiff_t n0, ptrdiff_t n1, MPI_Comm comm,
                                             ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                             ptrdiff_t *local_n1, ptrdiff_t *local_1_start) {
    return FFTW(mpi_local_size_transposed)(2, (ptrdiff_t[]){n0, n1}, comm, local_n0, local_0_start,
                                           local_n1, local_1_start);
}

ptrdiff_t FFTW(mpi_local_size_3d_transposed)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2,
                                             MPI_Comm comm, ptrdiff_t *local_n0,
                                             ptrdiff_t *local_0_start, ptrdiff_t *local_n1,
                                             ptrdiff_t *local_1_start) {
    return FFTW(mpi_local_size_transposed)(3, (ptrdiff_t[]){n0, n1, n2}, comm, local_n0,
                                           local_0_start, local_n1, local_1_start);
}
