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
    const line_layout layout = default_layout(n0, howmany, own.ranks, sign == FFTW_FORWARD, flags);
    const matrix_size line = {n0, 1};
    report_rows(line, layout.in.block, own, local_ni, local_i_start);
    report_rows(line, layout.out.block, own, local_no, local_o_start);
    return allocation(*local_ni, *local_no, howmany);
}

/* Whether a 1-D plan with default blocks has the evenest on both sides, whatever its sign. */
static bool is_spread_evenly(ptrdiff_t length, ptrdiff_t howmany, int ranks) {
    const distribution even = distribute(length, 0, ranks);
    return same_layout(default_layout(length, howmany, ranks, true, 0), (line_layout){even, even});
}

ptrdiff_t FFTW(mpi_local_size_many_transposed)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                               ptrdiff_t block0, ptrdiff_t block1, MPI_Comm comm,
                                               ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                               ptrdiff_t *local_n1, ptrdiff_t *local_1_start) {
    *local_n0 = *local_0_start = *local_n1 = *local_1_start = 0;
    if (!is_countable(rnk, n, howmany) || block0 < 0 || block1 < 0) return 0;
    const position own = position_in(comm);
    if (rnk == 1) {
        if (!block0 && !block1 && !is_spread_evenly(n[0], howmany, own.ranks)) return 0;
        const matrix_size line = {n[0], 1};
        return allocation(report_rows(line, block0, own, local_n0, local_0_start),
                          report_rows(line, block1, own, local_n1, local_1_start), howmany);
    }
    ptrdiff_t tuple = howmany;
    for (int i = 2; i < rnk; i++) tuple *= n[i];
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
