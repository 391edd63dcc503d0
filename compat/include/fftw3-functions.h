/* The functions of one precision, in groups. Include <fftw3.h>, which declares them for each:
 * NAME(execute) stands for fftw_execute or fftwf_execute, REAL for double or float, and so on.
 * The Fortran includes are generated from this file. */

/* Planners touch neither array, are thread-safe, and return null for a malformed or impossible
 * request. Equal pointers ask for a transform in place. Nothing is scaled. */

/* clang-format off */

/* Packed row-major arrays. In place, each real row is padded to 2 * (n / 2 + 1) values. */
#define FFTC_FFTW_BASIC(NAME, REAL, COMPLEX) \
    extern NAME(plan) NAME(plan_dft_1d)(int n, COMPLEX *in, COMPLEX *out, int sign, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_2d)(int n0, int n1, COMPLEX *in, COMPLEX *out, int sign, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_3d)(int n0, int n1, int n2, COMPLEX *in, COMPLEX *out, \
        int sign, unsigned flags); \
    extern NAME(plan) NAME(plan_dft)(int rank, const int *n, COMPLEX *in, COMPLEX *out, int sign, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_r2c_1d)(int n, REAL *in, COMPLEX *out, unsigned flags); \
    extern NAME(plan) NAME(plan_dft_r2c_2d)(int n0, int n1, REAL *in, COMPLEX *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_r2c_3d)(int n0, int n1, int n2, REAL *in, COMPLEX *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_r2c)(int rank, const int *n, REAL *in, COMPLEX *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_c2r_1d)(int n, COMPLEX *in, REAL *out, unsigned flags); \
    extern NAME(plan) NAME(plan_dft_c2r_2d)(int n0, int n1, COMPLEX *in, REAL *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_c2r_3d)(int n0, int n1, int n2, COMPLEX *in, REAL *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_dft_c2r)(int rank, const int *n, COMPLEX *in, REAL *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_r2r_1d)(int n, REAL *in, REAL *out, fftw_r2r_kind kind, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_r2r_2d)(int n0, int n1, REAL *in, REAL *out, fftw_r2r_kind kind0, \
        fftw_r2r_kind kind1, unsigned flags); \
    extern NAME(plan) NAME(plan_r2r_3d)(int n0, int n1, int n2, REAL *in, REAL *out, \
        fftw_r2r_kind kind0, fftw_r2r_kind kind1, fftw_r2r_kind kind2, unsigned flags); \
    extern NAME(plan) NAME(plan_r2r)(int rank, const int *n, REAL *in, REAL *out, \
        const fftw_r2r_kind *kinds, unsigned flags);

/* `count` transforms, `distance` elements apart. Each lies in a row-major array of shape `embed`
 * (null: packed), whose elements are `stride` apart. */
#define FFTC_FFTW_ADVANCED(NAME, REAL, COMPLEX) \
    extern NAME(plan) NAME(plan_many_dft)(int rank, const int *n, int count, COMPLEX *in, \
        const int *in_embed, int in_stride, int in_distance, COMPLEX *out, const int *out_embed, \
        int out_stride, int out_distance, int sign, unsigned flags); \
    extern NAME(plan) NAME(plan_many_dft_r2c)(int rank, const int *n, int count, REAL *in, \
        const int *in_embed, int in_stride, int in_distance, COMPLEX *out, const int *out_embed, \
        int out_stride, int out_distance, unsigned flags); \
    extern NAME(plan) NAME(plan_many_dft_c2r)(int rank, const int *n, int count, COMPLEX *in, \
        const int *in_embed, int in_stride, int in_distance, REAL *out, const int *out_embed, \
        int out_stride, int out_distance, unsigned flags); \
    extern NAME(plan) NAME(plan_many_r2r)(int rank, const int *n, int count, REAL *in, \
        const int *in_embed, int in_stride, int in_distance, REAL *out, const int *out_embed, \
        int out_stride, int out_distance, const fftw_r2r_kind *kinds, unsigned flags);

/* Any strides, on transformed axes and on batch axes. A split complex transform is forward; swap
 * the real and imaginary arrays on both sides for the backward one. The guru64 planners have
 * wide lengths and strides. */
#define FFTC_FFTW_GURU(NAME, REAL, COMPLEX) \
    extern NAME(plan) NAME(plan_guru_dft)(int rank, const fftw_iodim *axes, int batch_rank, \
        const fftw_iodim *batch, COMPLEX *in, COMPLEX *out, int sign, unsigned flags); \
    extern NAME(plan) NAME(plan_guru_dft_r2c)(int rank, const fftw_iodim *axes, int batch_rank, \
        const fftw_iodim *batch, REAL *in, COMPLEX *out, unsigned flags); \
    extern NAME(plan) NAME(plan_guru_dft_c2r)(int rank, const fftw_iodim *axes, int batch_rank, \
        const fftw_iodim *batch, COMPLEX *in, REAL *out, unsigned flags); \
    extern NAME(plan) NAME(plan_guru_r2r)(int rank, const fftw_iodim *axes, int batch_rank, \
        const fftw_iodim *batch, REAL *in, REAL *out, const fftw_r2r_kind *kinds, unsigned flags); \
    extern NAME(plan) NAME(plan_guru_split_dft)(int rank, const fftw_iodim *axes, int batch_rank, \
        const fftw_iodim *batch, REAL *in_real, REAL *in_imag, REAL *out_real, REAL *out_imag, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_guru_split_dft_r2c)(int rank, const fftw_iodim *axes, \
        int batch_rank, const fftw_iodim *batch, REAL *in, REAL *out_real, REAL *out_imag, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_guru_split_dft_c2r)(int rank, const fftw_iodim *axes, \
        int batch_rank, const fftw_iodim *batch, REAL *in_real, REAL *in_imag, REAL *out, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_dft)(int rank, const fftw_iodim64 *axes, int batch_rank, \
        const fftw_iodim64 *batch, COMPLEX *in, COMPLEX *out, int sign, unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_dft_r2c)(int rank, const fftw_iodim64 *axes, \
        int batch_rank, const fftw_iodim64 *batch, REAL *in, COMPLEX *out, unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_dft_c2r)(int rank, const fftw_iodim64 *axes, \
        int batch_rank, const fftw_iodim64 *batch, COMPLEX *in, REAL *out, unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_r2r)(int rank, const fftw_iodim64 *axes, int batch_rank, \
        const fftw_iodim64 *batch, REAL *in, REAL *out, const fftw_r2r_kind *kinds, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_split_dft)(int rank, const fftw_iodim64 *axes, \
        int batch_rank, const fftw_iodim64 *batch, REAL *in_real, REAL *in_imag, REAL *out_real, \
        REAL *out_imag, unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_split_dft_r2c)(int rank, const fftw_iodim64 *axes, \
        int batch_rank, const fftw_iodim64 *batch, REAL *in, REAL *out_real, REAL *out_imag, \
        unsigned flags); \
    extern NAME(plan) NAME(plan_guru64_split_dft_c2r)(int rank, const fftw_iodim64 *axes, \
        int batch_rank, const fftw_iodim64 *batch, REAL *in_real, REAL *in_imag, REAL *out, \
        unsigned flags);

/* Runs a plan on the arrays it was made for, or on others of the same strides and any alignment:
 * interleaved or split, in place or not. Many threads may run one plan at once. */
#define FFTC_FFTW_EXECUTION(NAME, REAL, COMPLEX) \
    extern void NAME(execute)(NAME(plan) plan); \
    extern void NAME(execute_dft)(NAME(plan) plan, COMPLEX *in, COMPLEX *out); \
    extern void NAME(execute_dft_r2c)(NAME(plan) plan, REAL *in, COMPLEX *out); \
    extern void NAME(execute_dft_c2r)(NAME(plan) plan, COMPLEX *in, REAL *out); \
    extern void NAME(execute_r2r)(NAME(plan) plan, REAL *in, REAL *out); \
    extern void NAME(execute_split_dft)(NAME(plan) plan, REAL *in_real, REAL *in_imag, \
        REAL *out_real, REAL *out_imag); \
    extern void NAME(execute_split_dft_r2c)(NAME(plan) plan, REAL *in, REAL *out_real, \
        REAL *out_imag); \
    extern void NAME(execute_split_dft_c2r)(NAME(plan) plan, REAL *in_real, REAL *in_imag, \
        REAL *out);

#define FFTC_FFTW_PLANS(NAME, REAL, COMPLEX) \
    /* A copy is destroyed on its own. Destroying null does nothing. */ \
    extern NAME(plan) NAME(copy_plan)(NAME(plan) plan); \
    extern void NAME(destroy_plan)(NAME(plan) plan); \
    /* Forgets wisdom, the time limit and the thread count. Plans stay valid. */ \
    extern void NAME(cleanup)(void); \
    /* Limits the time that each later plan takes to make. A negative value is no limit. */ \
    extern void NAME(set_timelimit)(double seconds); \
    /* Seconds for one execution, as timed or else as modelled; 0 for a plan from wisdom. */ \
    extern double NAME(cost)(NAME(plan) plan); \
    /* Seconds for one execution as modelled, where the planner has that figure. */ \
    extern double NAME(estimate_cost)(NAME(plan) plan); \
    extern void NAME(flops)(NAME(plan) plan, double *additions, double *multiplications, \
        double *fused); \
    /* fftc's plan as text. Release the string with free(). */ \
    extern void NAME(print_plan)(NAME(plan) plan); \
    extern void NAME(fprint_plan)(NAME(plan) plan, FILE *file); \
    extern char *NAME(sprint_plan)(NAME(plan) plan);

/* Memory aligned to 64 bytes, or null. */
#define FFTC_FFTW_MEMORY(NAME, REAL, COMPLEX) \
    extern void *NAME(malloc)(size_t bytes); \
    extern REAL *NAME(alloc_real)(size_t count); \
    extern COMPLEX *NAME(alloc_complex)(size_t count); \
    extern void NAME(free)(void *memory); \
    /* The address modulo 16. No plan depends on it. */ \
    extern int NAME(alignment_of)(REAL *values);

/* Wisdom, kept apart for each precision. An int result is 1 on success and 0 on failure, and a
 * failed import changes nothing. Release the exported string with free(). */
#define FFTC_FFTW_WISDOM(NAME, REAL, COMPLEX) \
    extern void NAME(export_wisdom)(NAME(write_char_func) write_char, void *context); \
    extern void NAME(export_wisdom_to_file)(FILE *file); \
    extern int NAME(export_wisdom_to_filename)(const char *path); \
    extern char *NAME(export_wisdom_to_string)(void); \
    extern int NAME(import_wisdom)(NAME(read_char_func) read_char, void *context); \
    extern int NAME(import_wisdom_from_file)(FILE *file); \
    extern int NAME(import_wisdom_from_filename)(const char *path); \
    extern int NAME(import_wisdom_from_string)(const char *text); \
    extern int NAME(import_system_wisdom)(void); \
    extern void NAME(forget_wisdom)(void);

/* In the _threads and _omp libraries. The count is the most that later plans may use. */
#define FFTC_FFTW_THREADS(NAME, REAL, COMPLEX) \
    extern int NAME(init_threads)(void); \
    extern void NAME(plan_with_nthreads)(int count); \
    extern int NAME(planner_nthreads)(void); \
    extern void NAME(cleanup_threads)(void); \
    extern void NAME(make_planner_thread_safe)(void); \
    /* Gives later plans the host's loop, which calls work(jobs + i * job_bytes), i < count. */ \
    extern void NAME(threads_set_callback)(void (*loop)(void *(*work)(char *job), char *jobs, \
        size_t job_bytes, int count, void *context), void *context);

#define FFTC_FFTW_VERSIONS(NAME, REAL, COMPLEX) \
    extern const char NAME(version)[]; \
    extern const char NAME(cc)[]; \
    extern const char NAME(codelet_optim)[];

/* clang-format on */
