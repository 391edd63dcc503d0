/* The functions of one precision. Include <fftw3.h>, which reads this file once for each:
 * FFTC_FFTW(execute) stands for fftw_execute and fftwf_execute, FFTC_REAL for double and float. */

#define FFTC_PLAN FFTC_FFTW(plan)
#define FFTC_COMPLEX FFTC_FFTW(complex)

/* Planners. They touch neither array, are thread-safe, and return null for a malformed or
 * impossible request. Equal pointers ask for a transform in place. Nothing is scaled. */

/* Packed row-major arrays. In place, each real row is padded to 2 * (n / 2 + 1) values. */
FFTC_PLAN FFTC_FFTW(plan_dft_1d)(int n, FFTC_COMPLEX *in, FFTC_COMPLEX *out, int sign,
                                 unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_2d)(int n0, int n1, FFTC_COMPLEX *in, FFTC_COMPLEX *out, int sign,
                                 unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_3d)(int n0, int n1, int n2, FFTC_COMPLEX *in, FFTC_COMPLEX *out,
                                 int sign, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft)(int rank, const int *n, FFTC_COMPLEX *in, FFTC_COMPLEX *out, int sign,
                              unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_r2c_1d)(int n, FFTC_REAL *in, FFTC_COMPLEX *out, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_r2c_2d)(int n0, int n1, FFTC_REAL *in, FFTC_COMPLEX *out,
                                     unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_r2c_3d)(int n0, int n1, int n2, FFTC_REAL *in, FFTC_COMPLEX *out,
                                     unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_r2c)(int rank, const int *n, FFTC_REAL *in, FFTC_COMPLEX *out,
                                  unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_c2r_1d)(int n, FFTC_COMPLEX *in, FFTC_REAL *out, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_c2r_2d)(int n0, int n1, FFTC_COMPLEX *in, FFTC_REAL *out,
                                     unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_c2r_3d)(int n0, int n1, int n2, FFTC_COMPLEX *in, FFTC_REAL *out,
                                     unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_dft_c2r)(int rank, const int *n, FFTC_COMPLEX *in, FFTC_REAL *out,
                                  unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_r2r_1d)(int n, FFTC_REAL *in, FFTC_REAL *out, fftw_r2r_kind kind,
                                 unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_r2r_2d)(int n0, int n1, FFTC_REAL *in, FFTC_REAL *out, fftw_r2r_kind kind0,
                                 fftw_r2r_kind kind1, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_r2r_3d)(int n0, int n1, int n2, FFTC_REAL *in, FFTC_REAL *out,
                                 fftw_r2r_kind kind0, fftw_r2r_kind kind1, fftw_r2r_kind kind2,
                                 unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_r2r)(int rank, const int *n, FFTC_REAL *in, FFTC_REAL *out,
                              const fftw_r2r_kind *kinds, unsigned flags);

/* `count` transforms, `distance` elements apart. Each lies in a row-major array of shape `embed`
 * (null: packed), whose elements are `stride` apart. */
FFTC_PLAN FFTC_FFTW(plan_many_dft)(int rank, const int *n, int count, FFTC_COMPLEX *in,
                                   const int *in_embed, int in_stride, int in_distance,
                                   FFTC_COMPLEX *out, const int *out_embed, int out_stride,
                                   int out_distance, int sign, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_many_dft_r2c)(int rank, const int *n, int count, FFTC_REAL *in,
                                       const int *in_embed, int in_stride, int in_distance,
                                       FFTC_COMPLEX *out, const int *out_embed, int out_stride,
                                       int out_distance, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_many_dft_c2r)(int rank, const int *n, int count, FFTC_COMPLEX *in,
                                       const int *in_embed, int in_stride, int in_distance,
                                       FFTC_REAL *out, const int *out_embed, int out_stride,
                                       int out_distance, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_many_r2r)(int rank, const int *n, int count, FFTC_REAL *in,
                                   const int *in_embed, int in_stride, int in_distance,
                                   FFTC_REAL *out, const int *out_embed, int out_stride,
                                   int out_distance, const fftw_r2r_kind *kinds, unsigned flags);

/* Any strides, on transformed axes and on batch axes. A split complex transform is forward; swap
 * the real and imaginary arrays on both sides for the backward one. */
FFTC_PLAN FFTC_FFTW(plan_guru_dft)(int rank, const fftw_iodim *axes, int batch_rank,
                                   const fftw_iodim *batch, FFTC_COMPLEX *in, FFTC_COMPLEX *out,
                                   int sign, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru_dft_r2c)(int rank, const fftw_iodim *axes, int batch_rank,
                                       const fftw_iodim *batch, FFTC_REAL *in, FFTC_COMPLEX *out,
                                       unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru_dft_c2r)(int rank, const fftw_iodim *axes, int batch_rank,
                                       const fftw_iodim *batch, FFTC_COMPLEX *in, FFTC_REAL *out,
                                       unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru_r2r)(int rank, const fftw_iodim *axes, int batch_rank,
                                   const fftw_iodim *batch, FFTC_REAL *in, FFTC_REAL *out,
                                   const fftw_r2r_kind *kinds, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru_split_dft)(int rank, const fftw_iodim *axes, int batch_rank,
                                         const fftw_iodim *batch, FFTC_REAL *in_real,
                                         FFTC_REAL *in_imag, FFTC_REAL *out_real,
                                         FFTC_REAL *out_imag, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru_split_dft_r2c)(int rank, const fftw_iodim *axes, int batch_rank,
                                             const fftw_iodim *batch, FFTC_REAL *in,
                                             FFTC_REAL *out_real, FFTC_REAL *out_imag,
                                             unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru_split_dft_c2r)(int rank, const fftw_iodim *axes, int batch_rank,
                                             const fftw_iodim *batch, FFTC_REAL *in_real,
                                             FFTC_REAL *in_imag, FFTC_REAL *out, unsigned flags);

/* The same with wide lengths and strides. */
FFTC_PLAN FFTC_FFTW(plan_guru64_dft)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                     const fftw_iodim64 *batch, FFTC_COMPLEX *in, FFTC_COMPLEX *out,
                                     int sign, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru64_dft_r2c)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                         const fftw_iodim64 *batch, FFTC_REAL *in,
                                         FFTC_COMPLEX *out, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru64_dft_c2r)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                         const fftw_iodim64 *batch, FFTC_COMPLEX *in,
                                         FFTC_REAL *out, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru64_r2r)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                     const fftw_iodim64 *batch, FFTC_REAL *in, FFTC_REAL *out,
                                     const fftw_r2r_kind *kinds, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru64_split_dft)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                           const fftw_iodim64 *batch, FFTC_REAL *in_real,
                                           FFTC_REAL *in_imag, FFTC_REAL *out_real,
                                           FFTC_REAL *out_imag, unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru64_split_dft_r2c)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                               const fftw_iodim64 *batch, FFTC_REAL *in,
                                               FFTC_REAL *out_real, FFTC_REAL *out_imag,
                                               unsigned flags);
FFTC_PLAN FFTC_FFTW(plan_guru64_split_dft_c2r)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                               const fftw_iodim64 *batch, FFTC_REAL *in_real,
                                               FFTC_REAL *in_imag, FFTC_REAL *out, unsigned flags);

/* Runs a plan on the arrays it was made for, or on others of the same layout and any alignment.
 * Many threads may run one plan at once. A plan made out of place must not run in place. */
void FFTC_FFTW(execute)(FFTC_PLAN plan);
void FFTC_FFTW(execute_dft)(FFTC_PLAN plan, FFTC_COMPLEX *in, FFTC_COMPLEX *out);
void FFTC_FFTW(execute_dft_r2c)(FFTC_PLAN plan, FFTC_REAL *in, FFTC_COMPLEX *out);
void FFTC_FFTW(execute_dft_c2r)(FFTC_PLAN plan, FFTC_COMPLEX *in, FFTC_REAL *out);
void FFTC_FFTW(execute_r2r)(FFTC_PLAN plan, FFTC_REAL *in, FFTC_REAL *out);
void FFTC_FFTW(execute_split_dft)(FFTC_PLAN plan, FFTC_REAL *in_real, FFTC_REAL *in_imag,
                                  FFTC_REAL *out_real, FFTC_REAL *out_imag);
void FFTC_FFTW(execute_split_dft_r2c)(FFTC_PLAN plan, FFTC_REAL *in, FFTC_REAL *out_real,
                                      FFTC_REAL *out_imag);
void FFTC_FFTW(execute_split_dft_c2r)(FFTC_PLAN plan, FFTC_REAL *in_real, FFTC_REAL *in_imag,
                                      FFTC_REAL *out);

/* A copy is destroyed on its own. Destroying null does nothing. */
FFTC_PLAN FFTC_FFTW(copy_plan)(FFTC_PLAN plan);
void FFTC_FFTW(destroy_plan)(FFTC_PLAN plan);

/* Forgets wisdom, the time limit and the thread count. Plans stay valid. */
void FFTC_FFTW(cleanup)(void);

/* Limits the time that each later plan spends timing candidates. A negative value is no limit. */
void FFTC_FFTW(set_timelimit)(double seconds);

/* Seconds for one execution, as timed or else as modelled; 0 for a plan from wisdom. */
double FFTC_FFTW(cost)(FFTC_PLAN plan);

/* Seconds for one execution as modelled, where the planner has that figure. */
double FFTC_FFTW(estimate_cost)(FFTC_PLAN plan);
void FFTC_FFTW(flops)(FFTC_PLAN plan, double *additions, double *multiplications, double *fused);

/* fftc's plan as text. Release the string with free(). */
void FFTC_FFTW(print_plan)(FFTC_PLAN plan);
void FFTC_FFTW(fprint_plan)(FFTC_PLAN plan, FILE *file);
char *FFTC_FFTW(sprint_plan)(FFTC_PLAN plan);

/* Memory aligned to 64 bytes, or null. */
void *FFTC_FFTW(malloc)(size_t bytes);
FFTC_REAL *FFTC_FFTW(alloc_real)(size_t count);
FFTC_COMPLEX *FFTC_FFTW(alloc_complex)(size_t count);
void FFTC_FFTW(free)(void *memory);

/* The address modulo 16. No plan depends on it. */
int FFTC_FFTW(alignment_of)(FFTC_REAL *values);

/* Wisdom, kept apart for each precision. An int result is 1 on success and 0 on failure, and a
 * failed import changes nothing. Release the exported string with free(). */
void FFTC_FFTW(export_wisdom)(void (*write_char)(char character, void *context), void *context);
void FFTC_FFTW(export_wisdom_to_file)(FILE *file);
int FFTC_FFTW(export_wisdom_to_filename)(const char *path);
char *FFTC_FFTW(export_wisdom_to_string)(void);
int FFTC_FFTW(import_wisdom)(int (*read_char)(void *context), void *context);
int FFTC_FFTW(import_wisdom_from_file)(FILE *file);
int FFTC_FFTW(import_wisdom_from_filename)(const char *path);
int FFTC_FFTW(import_wisdom_from_string)(const char *text);
int FFTC_FFTW(import_system_wisdom)(void);
void FFTC_FFTW(forget_wisdom)(void);

/* In the _threads and _omp libraries. The count is the most that later plans may use. */
int FFTC_FFTW(init_threads)(void);
void FFTC_FFTW(plan_with_nthreads)(int count);
int FFTC_FFTW(planner_nthreads)(void);
void FFTC_FFTW(cleanup_threads)(void);
void FFTC_FFTW(make_planner_thread_safe)(void);

/* Gives later plans the host's own loop, which calls work(jobs + i * job_bytes) for i < count. */
void FFTC_FFTW(threads_set_callback)(void (*loop)(void *(*work)(char *job), char *jobs,
                                                  size_t job_bytes, int count, void *context),
                                     void *context);

extern const char FFTC_FFTW(version)[];
extern const char FFTC_FFTW(cc)[];
extern const char FFTC_FFTW(codelet_optim)[];

#undef FFTC_PLAN
#undef FFTC_COMPLEX
