/* Running plans. FFTW's calls cannot report a failure. The only one that can happen is that another
 * thread holds the plan's work area and there is no memory for a second, so wait for the first. */
#include "plan.h"

#include <sched.h>

static inline void run(plan_handle plan, const void *in, void *out) {
    while (plan->compiled && fftc_execute(plan->compiled, in, out) == FFTC_ERROR_MEMORY)
        sched_yield();
}

static void run_split(plan_handle plan, array in, array out) {
    while (plan->compiled && fftc_execute_split(plan->compiled, in.real, in.imag, out.real,
                                                out.imag, NULL) == FFTC_ERROR_MEMORY)
        sched_yield();
}

void FFTW(execute)(plan_handle plan) {
    if (plan->split)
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
