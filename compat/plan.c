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
        .placement = is_in_place(asked->in, asked->out) ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE,
        .inverse = asked->domain == C2R || (asked->domain == C2C && asked->sign != FFTW_FORWARD),
        .split = asked->split,
        .strided = true,
    };
}

static bool read_axes(plan_handle plan, const request *asked, int rank, const fftw_iodim64 *axes,
                      int batch_rank, const fftw_iodim64 *batch) {
    fftc_transform_spec *spec = &plan->spec;
    spec->rank = rank ? (size_t)rank : 1; /* rank 0 is a copy, and so is a transform of one point */
    spec->batch_rank = (size_t)batch_rank;
    fftc_axis *own_axes = calloc(spec->rank + spec->batch_rank, sizeof *own_axes);
    if (!own_axes) return false;
    own_axes[0] = (fftc_axis){1, 1, 1};
    spec->axes = own_axes;
    spec->batch = own_axes + spec->rank;
    if (asked->domain == R2R && rank) {
        fftc_kind *kinds = calloc(spec->rank, sizeof *kinds);
        spec->kinds = kinds;
        if (!kinds || !convert_kinds(kinds, asked->kinds, rank)) return false;
    }
    const ptrdiff_t least_count = convert_axes(own_axes + spec->rank, batch, batch_rank);
    plan->empty = least_count == 0;
    return convert_axes(own_axes, axes, rank) > 0 && least_count >= 0;
}

static bool compile(plan_handle plan) {
    const fftc_transform_spec *spec = &plan->spec;
    shared_plan *shared = share_plan(spec, &plan->options, &plan->cost);
    plan->layouts[spec->split][false] = shared;
    if (spec->placement == FFTC_IN_PLACE) plan->layouts[spec->split][true] = shared;
    return shared != NULL;
}

static plan_handle new_plan(array in, array out) {
    plan_handle plan = malloc(sizeof *plan);
    if (plan) *plan = (struct FFTW(plan_s)){.in = in, .out = out, .copies = 1};
    return plan;
}

plan_handle make_plan(const request *asked, int rank, const fftw_iodim64 *axes, int batch_rank,
                      const fftw_iodim64 *batch) {
    if (rank < 0 || batch_rank < 0 || (rank && !axes) || (batch_rank && !batch)) return NULL;
    plan_handle plan = new_plan(asked->in, asked->out);
    if (!plan) return NULL;
    plan->spec = spec_without_axes(asked);
    plan->options = current_options(asked->flags);
    plan->swapped = asked->domain == C2C && follows(asked->in.imag, asked->in.real);
    if (read_axes(plan, asked, rank, axes, batch_rank, batch) && (plan->empty || compile(plan)))
        return plan;
    FFTW(destroy_plan)(plan);
    return NULL;
}

plan_handle FFTW(fftc_wrap_plan)(const foreign_plan *how, void *self, void *in, void *out) {
    plan_handle plan = new_plan((array){in, NULL}, (array){out, NULL});
    if (!plan) return NULL;
    plan->foreign = *how;
    plan->foreign_self = self;
    plan->cost = (plan_cost){how->seconds, how->seconds};
    return plan;
}

plan_handle FFTW(copy_plan)(plan_handle plan) {
    if (plan) plan->copies++;
    return plan;
}

void FFTW(destroy_plan)(plan_handle plan) {
    if (!plan || --plan->copies) return;
    if (plan->foreign.destroy) plan->foreign.destroy(plan->foreign_self);
    for (int split = 0; split < 2; split++) {
        shared_plan *const out_of_place = plan->layouts[split][false];
        shared_plan *const in_place = plan->layouts[split][true];
        release_plan(out_of_place);
        if (in_place != out_of_place) release_plan(in_place);
    }
    free((void *)plan->spec.axes);
    free((void *)plan->spec.kinds);
    free(plan);
}

double FFTW(estimate_cost)(plan_handle plan) { return plan ? plan->cost.modelled : 0; }

double FFTW(cost)(plan_handle plan) { return plan ? plan->cost.chosen : 0; }

/* Null for a plan that is null, empty or foreign. */
static const fftc_plan_info *describe(plan_handle plan) {
    const shared_plan *shared = plan ? plan->layouts[plan->spec.split][false] : NULL;
    return shared ? fftc_plan_describe(shared->plan) : NULL;
}

void FFTW(flops)(plan_handle plan, double *additions, double *multiplications, double *fused) {
    const fftc_plan_info *info = describe(plan);
    const foreign_plan foreign = plan ? plan->foreign : (foreign_plan){0};
    *additions = info ? (double)info->additions : foreign.additions;
    *multiplications = info ? (double)info->multiplications : foreign.multiplications;
    *fused = info ? (double)info->fused : foreign.fused;
}

static const char *text_of(plan_handle plan) {
    const fftc_plan_info *info = describe(plan);
    return info ? info->tree : plan && plan->foreign.text ? plan->foreign.text : "(nothing)";
}

char *FFTW(sprint_plan)(plan_handle plan) { return strdup(text_of(plan)); }

void FFTW(fprint_plan)(plan_handle plan, FILE *file) { fputs(text_of(plan), file); }

void FFTW(print_plan)(plan_handle plan) { FFTW(fprint_plan)(plan, stdout); }
