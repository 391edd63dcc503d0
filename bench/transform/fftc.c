/* fftc as a contender, through its public interface. */
#include "harness/support.h"
#include "transform/transform.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    fftc_plan *plan;
    const void *in;
    void *out;
} call;

fftc_plan *transform_plan(const transform_case *problem, const fftc_options *options) {
    static const fftc_kind kinds[] = {FFTC_FFT, FFTC_RFFT, FFTC_RFFT, FFTC_DCT2};
    fftc_axis axes[MAX_AXES] = {0};
    for (int i = 0; i < problem->rank; i++) axes[i].length = (size_t)problem->shape[i];
    const fftc_transform_spec spec = {
        .kind = kinds[problem->kind],
        .type = problem->type,
        .scaling = FFTC_SCALE_NONE,
        .placement = problem->in_place ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE,
        .inverse = problem->kind == KIND_C2R,
        .rank = (size_t)problem->rank,
        .axes = axes,
        .batch_rank = problem->batch > 1,
        .batch = problem->batch > 1 ? &(fftc_axis){.length = (size_t)problem->batch} : NULL,
    };
    fftc_plan *plan;
    return fftc_plan_transform(&plan, &spec, options) == FFTC_OK ? plan : NULL;
}

static void run(void *state) {
    const call *own = state;
    fftc_execute(own->plan, own->in, own->out);
}

static void release(void *state) {
    call *own = state;
    fftc_plan_free(own->plan);
    free(own);
}

contender *enter_fftc(race *heat, const fftc_options *options, const char *variant) {
    const transform_case *problem = heat->arrays;
    fftc_options afresh = *options;
    afresh.ignore_wisdom = true;
    const double start = now_seconds();
    fftc_plan *plan = transform_plan(problem, &afresh);
    const double planning_seconds = now_seconds() - start;
    if (!plan) {
        fprintf(stderr, "%s: %s\n", heat->text, fftc_error_message());
        return NULL;
    }
    call *own = page_alloc(sizeof *own);
    *own = (call){plan, problem->in, problem->out};
    const fftc_plan_info *info = fftc_plan_describe(plan);
    return race_enter(heat,
                      (contender){
                          .library = "fftc",
                          .variant = variant,
                          .run = run,
                          .release = release,
                          .state = own,
                          .plan = info->text,
                          .planning_seconds = planning_seconds,
                          .plan_bytes = info->work_bytes + info->table_bytes + info->code_bytes,
                      });
}
