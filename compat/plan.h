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

struct FFTW(plan_s) {
    fftc_plan *compiled; /* null for a batch of no transforms */
    array in, out;
    bool split;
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

bool is_in_place(const request *asked);

/* Every planner ends here. */
plan_handle make_plan(const request *asked, int rank, const fftw_iodim64 *axes, int batch_rank,
                      const fftw_iodim64 *batch);

/* The planning options that the flags and the process-wide settings amount to. */
fftc_options current_options(unsigned flags);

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
