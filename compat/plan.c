/* An FFTW problem as an fftc plan, and what can be asked of that plan. */
#include "plan.h"

#include <stdlib.h>
#include <string.h>

static const fftc_kind r2r_kinds[] = {
    [FFTW_R2HC] = FFTC_HALFCOMPLEX, [FFTW_HC2R] = FFTC_FROM_HALFCOMPLEX, [FFTW_DHT] = FFTC_HARTLEY,
    [FFTW_REDFT00] = FFTC_DCT1,     [FFTW_REDFT10] = FFTC_DCT2,          [FFTW_REDFT01] = FFTC_DCT3,
    [FFTW_REDFT11] = FFTC_DCT4,     [FFTW_RODFT00] = FFTC_DST1,          [FFTW_RODFT10] = FFTC_DST2,
    [FFTW_RODFT01] = FFTC_DST3,     [FFTW_RODFT11] = FFTC_DST4,
};

/* Two null arrays count as in place too, and such a plan also runs out of place. */
bool is_in_place(const request *asked) {
    const array in = asked->in, out = asked->out;
    return in.real == out.real || (in.imag && (in.imag == out.imag || in.imag == out.real)) ||
           (out.imag && out.imag == in.real);
}

/* Returns the least length, or 1 if there are no axes. */
static ptrdiff_t convert_axes(fftc_axis *to, const fftw_iodim64 *from, int rank) {
    ptrdiff_t least = 1;
    for (int i = 0; i < rank; i++) {
        to[i] = (fftc_axis){(size_t)from[i].n, from[i].is, from[i].os};
        if (from[i].n < least) least = from[i].n;
    }
    return least;
}

static bool convert_kinds(fftc_kind *to, const fftw_r2r_kind *from, int rank) {
    for (int i = 0; i < rank; i++) {
        if (!from || (size_t)from[i] >= sizeof r2r_kinds / sizeof *r2r_kinds) return false;
        to[i] = r2r_kinds[from[i]];
    }
    return true;
}

static fftc_transform_spec spec_without_axes(const request *asked) {
    static const fftc_kind kinds[] = {
        [C2C] = FFTC_FFT, [R2C] = FFTC_RFFT, [C2R] = FFTC_RFFT, [R2R] = FFTC_HARTLEY};
    return (fftc_transform_spec){
        .kind = kinds[asked->domain],
        .type = PRECISION,
        .scaling = FFTC_SCALE_NONE,
        .placement = is_in_place(asked) ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE,
        .inverse = asked->domain == C2R || (asked->domain == C2C && asked->sign != FFTW_FORWARD),
        .split = asked->split,
        .strided = true,
    };
}

static bool compile(fftc_plan **compiled, const request *asked, int rank, const fftw_iodim64 *axes,
                    int batch_rank, const fftw_iodim64 *batch) {
    /* Rank 0 is a copy, and so is a transform of one point. */
    const size_t own_rank = rank ? (size_t)rank : 1;
    fftc_axis *own_axes = calloc(own_rank + (size_t)batch_rank, sizeof *own_axes);
    fftc_kind *kinds = calloc(own_rank, sizeof *kinds);
    bool valid = own_axes && kinds;
    if (valid) {
        fftc_transform_spec spec = spec_without_axes(asked);
        own_axes[0] = (fftc_axis){1, 1, 1};
        spec.rank = own_rank;
        spec.axes = own_axes;
        spec.batch_rank = (size_t)batch_rank;
        spec.batch = batch_rank ? own_axes + own_rank : NULL;
        spec.kinds = asked->domain == R2R && rank ? kinds : NULL;
        const ptrdiff_t least_count = convert_axes(own_axes + own_rank, batch, batch_rank);
        valid = convert_axes(own_axes, axes, rank) > 0 && least_count >= 0 &&
                (!spec.kinds || convert_kinds(kinds, asked->kinds, rank));
        const fftc_options options = current_options(asked->flags);
        if (valid && least_count > 0)
            valid = fftc_plan_transform(compiled, &spec, &options) == FFTC_OK;
    }
    free(own_axes);
    free(kinds);
    return valid;
}

plan_handle make_plan(const request *asked, int rank, const fftw_iodim64 *axes, int batch_rank,
                      const fftw_iodim64 *batch) {
    if (rank < 0 || batch_rank < 0 || (rank && !axes) || (batch_rank && !batch)) return NULL;
    plan_handle plan = malloc(sizeof *plan);
    if (!plan) return NULL;
    *plan = (struct FFTW(plan_s)){.in = asked->in, .out = asked->out, .split = asked->split};
    if (compile(&plan->compiled, asked, rank, axes, batch_rank, batch)) return plan;
    free(plan);
    return NULL;
}

plan_handle FFTW(copy_plan)(plan_handle plan) {
    plan_handle copy = plan ? malloc(sizeof *copy) : NULL;
    if (!copy) return NULL;
    *copy = *plan;
    if (!plan->compiled || fftc_plan_copy(&copy->compiled, plan->compiled) == FFTC_OK) return copy;
    free(copy);
    return NULL;
}

void FFTW(destroy_plan)(plan_handle plan) {
    if (plan) fftc_plan_free(plan->compiled);
    free(plan);
}

static const fftc_plan_info *describe(plan_handle plan) {
    static const fftc_plan_info nothing = {.tree = "(nothing)"};
    return plan && plan->compiled ? fftc_plan_describe(plan->compiled) : &nothing;
}

static const fftc_candidate *chosen_candidate(plan_handle plan) {
    static const fftc_candidate unknown = {0};
    return describe(plan)->candidate_count ? fftc_plan_candidate(plan->compiled, 0) : &unknown;
}

double FFTW(estimate_cost)(plan_handle plan) { return chosen_candidate(plan)->model_seconds; }

double FFTW(cost)(plan_handle plan) {
    const fftc_chosen_by chosen_by = describe(plan)->chosen_by;
    if (chosen_by == FFTC_CHOSEN_BY_WISDOM) return 0;
    const fftc_candidate *chosen = chosen_candidate(plan);
    return chosen_by == FFTC_CHOSEN_BY_TIMING ? chosen->measured_seconds : chosen->model_seconds;
}

void FFTW(flops)(plan_handle plan, double *additions, double *multiplications, double *fused) {
    const fftc_plan_info *info = describe(plan);
    *additions = (double)info->additions;
    *multiplications = (double)info->multiplications;
    *fused = (double)info->fused;
}

char *FFTW(sprint_plan)(plan_handle plan) { return strdup(describe(plan)->tree); }

void FFTW(fprint_plan)(plan_handle plan, FILE *file) { fputs(describe(plan)->tree, file); }

void FFTW(print_plan)(plan_handle plan) { FFTW(fprint_plan)(plan, stdout); }
