/* FFTW: a peer with FFTW_MEASURE, and in a wider type the source of the right results. */
#include "harness/support.h"
#include "transform/transform.h"

#include <dlfcn.h>
#include <fftw3.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define DEFINE_PLANNER(name, api)                                                                  \
    static void *name(const transform_case *problem, void *in, void *out, unsigned flags) {        \
        static const fftw_r2r_kind cosines[MAX_AXES] = {FFTW_REDFT10, FFTW_REDFT10, FFTW_REDFT10,  \
                                                        FFTW_REDFT10};                             \
        const int rank = problem->rank, *shape = problem->shape, batch = problem->batch;           \
        const int from = (int)problem->in_distance, to = (int)problem->out_distance;               \
        if (problem->kind == KIND_C2C)                                                             \
            return api##_plan_many_dft(rank, shape, batch, in, NULL, 1, from, out, NULL, 1, to,    \
                                       FFTW_FORWARD, flags);                                       \
        if (problem->kind == KIND_R2C)                                                             \
            return api##_plan_many_dft_r2c(rank, shape, batch, in, NULL, 1, from, out, NULL, 1,    \
                                           to, flags);                                             \
        if (problem->kind == KIND_C2R)                                                             \
            return api##_plan_many_dft_c2r(rank, shape, batch, in, NULL, 1, from, out, NULL, 1,    \
                                           to, flags);                                             \
        return api##_plan_many_r2r(rank, shape, batch, in, NULL, 1, from, out, NULL, 1, to,        \
                                   cosines, flags);                                                \
    }

DEFINE_PLANNER(plan_float, fftwf)
DEFINE_PLANNER(plan_double, fftw)
DEFINE_PLANNER(plan_long_double, fftwl)

static void run_float(void *plan) { fftwf_execute(plan); }
static void run_double(void *plan) { fftw_execute(plan); }
static void release_float(void *plan) { fftwf_destroy_plan(plan); }
static void release_double(void *plan) { fftw_destroy_plan(plan); }

static const struct {
    void *(*plan)(const transform_case *problem, void *in, void *out, unsigned flags);
    void (*run)(void *plan);
    void (*release)(void *plan);
    void (*forget)(void);
    int (*load)(FILE *file);
    void (*save)(FILE *file);
} libraries[] = {
    [FFTC_F64] = {plan_double, run_double, release_double, fftw_forget_wisdom,
                  fftw_import_wisdom_from_file, fftw_export_wisdom_to_file},
    [FFTC_F32] = {plan_float, run_float, release_float, fftwf_forget_wisdom,
                  fftwf_import_wisdom_from_file, fftwf_export_wisdom_to_file},
};

/* A cached case is a line with the seconds that planning took, then FFTW's wisdom. Returns those
 * seconds, or 0. */
static double load_cached(const char *path, fftc_type type) {
    FILE *file = fopen(path, "r");
    if (!file) return 0;
    char line[64];
    const bool loaded = fgets(line, sizeof line, file) && libraries[type].load(file);
    fclose(file);
    return loaded ? strtod(line, NULL) : 0;
}

static void save_cached(const char *path, fftc_type type, double seconds) {
    FILE *file = fopen(path, "w");
    if (!file) die(1, "cannot write %s; choose another folder for --cache", path);
    fprintf(file, "%g\n", seconds);
    libraries[type].save(file);
    fclose(file);
}

/* MKL exports FFTW's names too, and so does the drop-in. */
static void require_real_fftw(void) {
    Dl_info found;
    if (!dladdr(dlsym(RTLD_DEFAULT, "fftw_execute"), &found)) return;
    if (strstr(found.dli_fname, "libmkl") || strstr(fftw_version, "fftc"))
        die(1, "%s stands in for FFTW; check the link order and LD_LIBRARY_PATH", found.dli_fname);
}

void enter_fftw(race *heat, const settings *with) {
    require_real_fftw();
    const transform_case *problem = heat->problem;
    const fftc_type type = problem->type;
    char path[PATH_MAX];
    double cached_seconds = 0;
    libraries[type].forget();
    if (with->cache) {
        mkdir(with->cache, 0777);
        snprintf(path, sizeof path, "%s/fftw-%s", with->cache, heat->text);
        cached_seconds = load_cached(path, type);
    }
    const double start = now_seconds();
    void *plan = libraries[type].plan(problem, problem->in, problem->out, FFTW_MEASURE);
    const double seconds = cached_seconds > 0 ? cached_seconds : now_seconds() - start;
    if (!plan) return;
    if (with->cache && cached_seconds <= 0) save_cached(path, type, seconds);
    race_enter(heat, (contender){.library = "fftw",
                                 .run = libraries[type].run,
                                 .release = libraries[type].release,
                                 .state = plan,
                                 .planning_seconds = seconds});
}

/* Double is wide enough to judge float, and many times as fast as long double. */
static void solve_in_double(transform_case *problem) {
    double *in = page_alloc(problem->in_scalars * sizeof *in);
    double *out = page_alloc(problem->out_scalars * sizeof *out);
    fftw_plan plan = plan_double(problem, in, out, FFTW_ESTIMATE);
    for (size_t i = 0; i < problem->in_scalars; i++) in[i] = scalar_at(FFTC_F32, problem->input, i);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    for (size_t i = 0; i < problem->out_scalars; i++) problem->exact[i] = out[i];
    free(in);
    free(out);
}

static void solve_in_long_double(transform_case *problem) {
    long double *in = page_alloc(problem->in_scalars * sizeof *in);
    fftwl_plan plan = plan_long_double(problem, in, problem->exact, FFTW_ESTIMATE);
    for (size_t i = 0; i < problem->in_scalars; i++) in[i] = scalar_at(FFTC_F64, problem->input, i);
    fftwl_execute(plan);
    fftwl_destroy_plan(plan);
    free(in);
}

void transform_solve(transform_case *problem) {
    (problem->type == FFTC_F32 ? solve_in_double : solve_in_long_double)(problem);
}
