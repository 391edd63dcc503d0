/* Running plans, on arrays of whatever layout each call brings. */
#include "plan.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

/* These calls return nothing, and to return would pass the old contents off as a result. */
static _Noreturn void give_up(const char *cause) {
    (void)fprintf(stderr, "fftc: cannot execute an FFTW plan: %s\n", cause);
    abort();
}

/* Split arrays count their strides in reals, and interleaved ones in complex numbers. */
static void double_strides(fftc_axis *axes, const fftc_transform_spec *spec) {
    const bool complex_in = spec->kind == FFTC_FFT || spec->inverse;
    const bool complex_out = spec->kind == FFTC_FFT || !spec->inverse;
    for (size_t i = 0; i < spec->rank + spec->batch_rank; i++) {
        if (complex_in && axes[i].length > 1) axes[i].in_stride *= 2;
        if (complex_out && axes[i].length > 1) axes[i].out_stride *= 2;
    }
}

static shared_plan *plan_layout(plan_handle plan, bool split, bool in_place) {
    fftc_transform_spec spec = plan->spec;
    const size_t count = spec.rank + spec.batch_rank;
    fftc_axis *axes = calloc(count, sizeof *axes);
    if (!axes) give_up("out of memory");
    for (size_t i = 0; i < count; i++) axes[i] = spec.axes[i];
    if (split && !spec.split) {
        double_strides(axes, &spec);
        if (spec.kind == FFTC_FFT) spec.inverse = false; /* as every split complex transform is */
    }
    spec.axes = axes;
    spec.batch = axes + spec.rank;
    spec.split = split;
    spec.placement = in_place ? FFTC_IN_PLACE : FFTC_OUT_OF_PLACE;
    fftc_options options = plan->options;
    if (options.effort != FFTC_ADAPTIVE) options.effort = FFTC_ESTIMATE;
    options.wisdom_only = false;
    options.record_estimates = 0;
    shared_plan *made = share_plan(&spec, &options, &(plan_cost){0, 0}), *first = NULL;
    free(axes);
    if (!made) give_up(fftc_error_message());
    if (atomic_compare_exchange_strong(&plan->layouts[split][in_place], &first, made)) return made;
    release_plan(made);
    return first;
}

static void run_layout(plan_handle plan, bool split, array in, array out) {
    const bool in_place = is_in_place(in, out);
    const shared_plan *shared = plan->layouts[split][in_place];
    if (!shared) shared = plan_layout(plan, split, in_place);
    for (fftc_status status;
         (status = fftc_execute_split(shared->plan, in.real, in.imag, out.real, out.imag, NULL));) {
        /* With no memory for another work area, wait for a thread that holds one. */
        if (status != FFTC_ERROR_MEMORY) give_up(fftc_error_message());
        sched_yield();
    }
}

/* The parts of an interleaved array, as a plan for split ones takes them. */
static array parts_of(plan_handle plan, void *values, bool is_input) {
    const fftc_transform_spec *spec = &plan->spec;
    if (!values || (spec->kind != FFTC_FFT && is_input != spec->inverse))
        return (array){values, NULL};
    for (size_t i = 0; i < spec->rank + spec->batch_rank; i++) {
        const fftc_axis *axis = &spec->axes[i];
        if (axis->length > 1 && labs(is_input ? axis->in_stride : axis->out_stride) == 1)
            give_up("its split arrays have a stride of 1, so their parts cannot be interleaved; "
                    "use the execute_split call");
    }
    return (array){(real *)values + plan->swapped, (real *)values + !plan->swapped};
}

static __attribute__((noinline)) void run_unusual(plan_handle plan, void *in, void *out) {
    if (!plan) give_up("it is null");
    if (plan->foreign.execute)
        plan->foreign.execute(plan->foreign_self, in, out);
    else if (plan->spec.split && !plan->empty)
        run_layout(plan, true, parts_of(plan, in, true), parts_of(plan, out, false));
    else if (!plan->empty)
        run_layout(plan, false, (array){in, NULL}, (array){out, NULL});
}

static inline void run(plan_handle plan, void *in, void *out) {
    const shared_plan *shared = plan ? plan->layouts[false][in == out] : NULL;
    if (!shared || fftc_execute(shared->plan, in, out) != FFTC_OK) run_unusual(plan, in, out);
}

static void run_split(plan_handle plan, array in, array out) {
    if (!plan) give_up("it is null");
    if (plan->foreign.execute) give_up("it is for MPI, which has no split arrays");
    if (plan->spec.kind > FFTC_RFFT) give_up("it is real to real, and so has no split arrays");
    if (!plan->empty) run_layout(plan, true, in, out);
}

void FFTW(execute)(plan_handle plan) {
    if (!plan) give_up("it is null");
    if (plan->spec.split)
        run_split(plan, plan->in, plan->out);
    else
        run(plan, plan->in.real, plan->out.real);
}

void FFTW(execute_dft)(plan_handle plan, complex_number *in, complex_number *out) {
    run(plan, in, out);
}

void FFTW(execute_dft_r2c)(plan_handle plan, real *in, complex_number *out) { run(plan, in, out); }

void FFTW(execute_dft_c2r)(plan_handle plan, complex_number *in, real *out) { run(plan, in, out); }

void FFTW(execute_r2r)(plan_handle plan, real *in, real *out) { run(plan, in, out); }

void FFTW(execute_split_dft)(plan_handle plan, real *in_real, real *in_imag, real *out_real,
                             real *out_imag) {
    run_split(plan, (array){in_real, in_imag}, (array){out_real, out_imag});
}

void FFTW(execute_split_dft_r2c)(plan_handle plan, real *in, real *out_real, real *out_imag) {
    run_split(plan, (array){in, NULL}, (array){out_real, out_imag});
}

void FFTW(execute_split_dft_c2r)(plan_handle plan, real *in_real, real *in_imag, real *out) {
    run_split(plan, (array){in_real, in_imag}, (array){out, NULL});
}
