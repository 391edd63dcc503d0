/* The MPI functions of one precision. Include <fftw3-mpi.h>, which reads this file once for each.
 * The Fortran includes are made from it, so its parameters have the names that Fortran programs
 * may use as keywords. */

/* The first has nothing to do. The second is fftw_cleanup. */
void FFTC_MPI(init)(void);
void FFTC_MPI(cleanup)(void);

/* This rank's rows of the first dimension and, for the transposed forms, of the second. The result
 * is the number of elements to allocate for each array, or 0 for a malformed request. For a real
 * transform, pass the dimensions of its complex side. These do not communicate. */
ptrdiff_t FFTC_MPI(local_size_2d)(ptrdiff_t n0, ptrdiff_t n1, MPI_Comm comm, ptrdiff_t *local_n0,
                                  ptrdiff_t *local_0_start);
ptrdiff_t FFTC_MPI(local_size_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, MPI_Comm comm,
                                  ptrdiff_t *local_n0, ptrdiff_t *local_0_start);
ptrdiff_t FFTC_MPI(local_size)(int rnk, const ptrdiff_t *n, MPI_Comm comm, ptrdiff_t *local_n0,
                               ptrdiff_t *local_0_start);
ptrdiff_t FFTC_MPI(local_size_many)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                    ptrdiff_t block0, MPI_Comm comm, ptrdiff_t *local_n0,
                                    ptrdiff_t *local_0_start);
ptrdiff_t FFTC_MPI(local_size_2d_transposed)(ptrdiff_t n0, ptrdiff_t n1, MPI_Comm comm,
                                             ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                             ptrdiff_t *local_n1, ptrdiff_t *local_1_start);
ptrdiff_t FFTC_MPI(local_size_3d_transposed)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2,
                                             MPI_Comm comm, ptrdiff_t *local_n0,
                                             ptrdiff_t *local_0_start, ptrdiff_t *local_n1,
                                             ptrdiff_t *local_1_start);
ptrdiff_t FFTC_MPI(local_size_transposed)(int rnk, const ptrdiff_t *n, MPI_Comm comm,
                                          ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                          ptrdiff_t *local_n1, ptrdiff_t *local_1_start);
ptrdiff_t FFTC_MPI(local_size_many_transposed)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                               ptrdiff_t block0, ptrdiff_t block1, MPI_Comm comm,
                                               ptrdiff_t *local_n0, ptrdiff_t *local_0_start,
                                               ptrdiff_t *local_n1, ptrdiff_t *local_1_start);

/* This rank's input and output of a 1-D transform, which depend on its sign and flags. */
ptrdiff_t FFTC_MPI(local_size_1d)(ptrdiff_t n0, MPI_Comm comm, int sign, unsigned flags,
                                  ptrdiff_t *local_ni, ptrdiff_t *local_i_start,
                                  ptrdiff_t *local_no, ptrdiff_t *local_o_start);
ptrdiff_t FFTC_MPI(local_size_many_1d)(ptrdiff_t n0, ptrdiff_t howmany, MPI_Comm comm, int sign,
                                       unsigned flags, ptrdiff_t *local_ni,
                                       ptrdiff_t *local_i_start, ptrdiff_t *local_no,
                                       ptrdiff_t *local_o_start);

/* Planners. Every rank of `comm` calls one with the same problem, and all get a plan or none does.
 * They touch neither array. The `many` forms take `howmany` interleaved transforms, and the rows
 * that each rank holds of the input and of the output. Executing and destroying are collective. */
FFTC_MPI_PLAN FFTC_MPI(plan_dft_1d)(ptrdiff_t n0, FFTC_MPI_COMPLEX *in, FFTC_MPI_COMPLEX *out,
                                    MPI_Comm comm, int sign, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_2d)(ptrdiff_t n0, ptrdiff_t n1, FFTC_MPI_COMPLEX *in,
                                    FFTC_MPI_COMPLEX *out, MPI_Comm comm, int sign, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, FFTC_MPI_COMPLEX *in,
                                    FFTC_MPI_COMPLEX *out, MPI_Comm comm, int sign, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft)(int rnk, const ptrdiff_t *n, FFTC_MPI_COMPLEX *in,
                                 FFTC_MPI_COMPLEX *out, MPI_Comm comm, int sign, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_many_dft)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                      ptrdiff_t block, ptrdiff_t tblock, FFTC_MPI_COMPLEX *in,
                                      FFTC_MPI_COMPLEX *out, MPI_Comm comm, int sign,
                                      unsigned flags);

/* Two or more dimensions. Real rows are padded to 2 * (n / 2 + 1) values, out of place too. */
FFTC_MPI_PLAN FFTC_MPI(plan_dft_r2c_2d)(ptrdiff_t n0, ptrdiff_t n1, FFTC_MPI_REAL *in,
                                        FFTC_MPI_COMPLEX *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_r2c_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, FFTC_MPI_REAL *in,
                                        FFTC_MPI_COMPLEX *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_r2c)(int rnk, const ptrdiff_t *n, FFTC_MPI_REAL *in,
                                     FFTC_MPI_COMPLEX *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_many_dft_r2c)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                          ptrdiff_t iblock, ptrdiff_t oblock, FFTC_MPI_REAL *in,
                                          FFTC_MPI_COMPLEX *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_c2r_2d)(ptrdiff_t n0, ptrdiff_t n1, FFTC_MPI_COMPLEX *in,
                                        FFTC_MPI_REAL *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_c2r_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2,
                                        FFTC_MPI_COMPLEX *in, FFTC_MPI_REAL *out, MPI_Comm comm,
                                        unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_dft_c2r)(int rnk, const ptrdiff_t *n, FFTC_MPI_COMPLEX *in,
                                     FFTC_MPI_REAL *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_many_dft_c2r)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                          ptrdiff_t iblock, ptrdiff_t oblock, FFTC_MPI_COMPLEX *in,
                                          FFTC_MPI_REAL *out, MPI_Comm comm, unsigned flags);

/* Two or more dimensions, each with its own kind. */
FFTC_MPI_PLAN FFTC_MPI(plan_r2r_2d)(ptrdiff_t n0, ptrdiff_t n1, FFTC_MPI_REAL *in,
                                    FFTC_MPI_REAL *out, MPI_Comm comm, fftw_r2r_kind kind0,
                                    fftw_r2r_kind kind1, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_r2r_3d)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t n2, FFTC_MPI_REAL *in,
                                    FFTC_MPI_REAL *out, MPI_Comm comm, fftw_r2r_kind kind0,
                                    fftw_r2r_kind kind1, fftw_r2r_kind kind2, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_r2r)(int rnk, const ptrdiff_t *n, FFTC_MPI_REAL *in, FFTC_MPI_REAL *out,
                                 MPI_Comm comm, const fftw_r2r_kind *kind, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_many_r2r)(int rnk, const ptrdiff_t *n, ptrdiff_t howmany,
                                      ptrdiff_t iblock, ptrdiff_t oblock, FFTC_MPI_REAL *in,
                                      FFTC_MPI_REAL *out, MPI_Comm comm, const fftw_r2r_kind *kind,
                                      unsigned flags);

/* An n0 by n1 matrix becomes n1 by n0. Here a TRANSPOSED flag means that each rank stores its
 * part of that side by columns. */
FFTC_MPI_PLAN FFTC_MPI(plan_transpose)(ptrdiff_t n0, ptrdiff_t n1, FFTC_MPI_REAL *in,
                                       FFTC_MPI_REAL *out, MPI_Comm comm, unsigned flags);
FFTC_MPI_PLAN FFTC_MPI(plan_many_transpose)(ptrdiff_t n0, ptrdiff_t n1, ptrdiff_t howmany,
                                            ptrdiff_t block0, ptrdiff_t block1, FFTC_MPI_REAL *in,
                                            FFTC_MPI_REAL *out, MPI_Comm comm, unsigned flags);

/* Runs a plan on other arrays of the same layout and any alignment. A transpose counts as r2r. */
void FFTC_MPI(execute_dft)(FFTC_MPI_PLAN p, FFTC_MPI_COMPLEX *in, FFTC_MPI_COMPLEX *out);
void FFTC_MPI(execute_dft_r2c)(FFTC_MPI_PLAN p, FFTC_MPI_REAL *in, FFTC_MPI_COMPLEX *out);
void FFTC_MPI(execute_dft_c2r)(FFTC_MPI_PLAN p, FFTC_MPI_COMPLEX *in, FFTC_MPI_REAL *out);
void FFTC_MPI(execute_r2r)(FFTC_MPI_PLAN p, FFTC_MPI_REAL *in, FFTC_MPI_REAL *out);

/* Collective. The first adds every rank's wisdom to rank 0's, the second rank 0's to every rank's.
 */
void FFTC_MPI(gather_wisdom)(MPI_Comm comm_);
void FFTC_MPI(broadcast_wisdom)(MPI_Comm comm_);

#undef FFTC_MPI
#undef FFTC_MPI_PLAN
#undef FFTC_MPI_COMPLEX
#undef FFTC_MPI_REAL
