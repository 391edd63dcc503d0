/* The drop-in's own types. Every file here is compiled twice, for double and with -DSINGLE. */
#ifndef COMPAT_PLAN_H
#define COMPAT_PLAN_H

#include <fftc.h>
#include <fftw3.h>

#ifdef SINGLE
#define FFTW(name) fftwf_##name
#define PRECISION FFTC_F32
typedef float real;
#else
#define FFTW(name) fftw_##name
#define PRECISION FFTC_F64
typedef double real;
#endif

typedef FFTW(complex) complex_number;
typedef FFTW(plan) plan_handle;

/* `imag` is null unless the array is complex and split. */
typedef struct {
    void *real, *imag;
} array;

/* Whether `second` is the real right after `first`. */
static inline bool follows(const void *first, const void *second) {
    return first && (uintptr_t)second == (uintptr_t)first + sizeof(real);
}

/* A plan that another library runs, as libfftw3_mpi's are. */
typedef struct {
    void (*execute)(void *self, void *in, void *out);
    void (*destroy)(void *self);
    const char *text; /* lives until `destroy` */
    double additions, multiplications, fused, seconds;
} foreign_plan;

/* Exported only for libfftw3_mpi. Null if memory is short, and `self` is then still the caller's.
 * Copies of the plan share `self`, and the last one destroys it. */
plan_handle FFTW(fftc_wrap_plan)(const foreign_plan *how, void *self, void *in, void *out);

/* One problem's fftc plan, which all of FFTW's plans for it share. */
typedef struct {
    fftc_plan *plan;
    bool on_host_loop;
    size_t users;
} shared_plan;

/* In seconds: what fftw_cost and fftw_estimate_cost give. */
typedef struct {
    double chosen, modelled;
} plan_cost;

/* Plans the spec, but gives a live plan that computes the same if there is one. Null on failure. */
shared_plan *share_plan(const fftc_transform_spec *spec, const fftc_options *options,
                        plan_cost *cost);

/* Null is allowed. */
void release_plan(shared_plan *shared);

struct FFTW(plan_s) {
    /* By whether the complex arrays are split, and whether the call is in place. A layout that was
     * not asked for is planned at its first call. */
    shared_plan *_Atomic layouts[2][2];
    array in, out;
    _Atomic size_t copies;
    bool empty;               /* a batch of no transforms */
    bool swapped;             /* planned on split arrays with each imaginary part first */
    fftc_transform_spec spec; /* as asked for; the plan owns its arrays */
    fftc_options options;
    plan_cost cost;
    foreign_plan foreign; /* with a null `execute`, the plan is our own */
    void *foreign_self;
};

typedef enum { C2C, R2C, C2R, R2R } domain;

/* What all of FFTW's planners take, but for the axes. */
typedef struct {
    domain domain;
    array in, out;
    bool split;
    int sign;                   /* C2C */
    const fftw_r2r_kind *kinds; /* R2R */
    unsigned flags;
} request;

/* Two null arrays count as in place too, and such a plan also runs out of place. */
static inline bool is_in_place(array in, array out) {
    return in.real == out.real || (in.imag && (in.imag == out.imag || in.imag == out.real)) ||
           (out.imag && out.imag == in.real);
}

/* Every planner ends here. */
plan_handle make_plan(const request *asked, int rank, const fftw_iodim64 *axes, int batch_rank,
                      const fftw_iodim64 *batch);

/* The planning options that the flags and the process-wide settings amount to. */
fftc_options current_options(unsigned flags);

/* Exported only for libfftw3_mpi, which shares the process's limit among its serial plans. While
 * `seconds` is positive, it stands for that limit on the calling thread alone. */
double FFTW(fftc_time_limit)(void);
void FFTW(fftc_set_thread_time_limit)(double seconds);

/* A null plan names no cause. So a user who steers the program by FFTC_ROUTE or FFTC_EFFORT, and
 * may have mistyped them, is told on stderr. */
void explain_refusal(fftc_status status);

typedef void parallel_loop(void *(*work)(char *job), char *jobs, size_t job_bytes, int count,
                           void *context);

typedef struct {
    _Atomic int count;
    parallel_loop *_Atomic loop;
    void *_Atomic context;
} thread_settings;

/* Exported only so that the _threads and _omp libraries can reach it. */
thread_settings *FFTW(fftc_thread_settings)(void);

#endif
