/* Running plans, and what else is done with them. */
#include "legacy.h"

SUBROUTINE(execute, const plan_handle *plan) { FFTW(execute)(*plan); }

SUBROUTINE(execute_dft, const plan_handle *plan, complex_number *in, complex_number *out) {
    FFTW(execute_dft)(*plan, in, out);
}

SUBROUTINE(execute_dft_r2c, const plan_handle *plan, real *in, complex_number *out) {
    FFTW(execute_dft_r2c)(*plan, in, out);
}

SUBROUTINE(execute_dft_c2r, const plan_handle *plan, complex_number *in, real *out) {
    FFTW(execute_dft_c2r)(*plan, in, out);
}

SUBROUTINE(execute_r2r, const plan_handle *plan, real *in, real *out) {
    FFTW(execute_r2r)(*plan, in, out);
}

SUBROUTINE(execute_split_dft, const plan_handle *plan, real *in_real, real *in_imag, real *out_real,
           real *out_imag) {
    FFTW(execute_split_dft)(*plan, in_real, in_imag, out_real, out_imag);
}

SUBROUTINE(execute_split_dft_r2c, const plan_handle *plan, real *in, real *out_real,
           real *out_imag) {
    FFTW(execute_split_dft_r2c)(*plan, in, out_real, out_imag);
}

SUBROUTINE(execute_split_dft_c2r, const plan_handle *plan, real *in_real, real *in_imag,
           real *out) {
    FFTW(execute_split_dft_c2r)(*plan, in_real, in_imag, out);
}

SUBROUTINE(copy_plan, plan_handle *copy, const plan_handle *plan) {
    *copy = FFTW(copy_plan)(*plan);
}

SUBROUTINE(destroy_plan, const plan_handle *plan) { FFTW(destroy_plan)(*plan); }

SUBROUTINE(cleanup, void) { FFTW(cleanup)(); }

/* Times and counts are double in both precisions. */
SUBROUTINE(set_timelimit, const double *seconds) { FFTW(set_timelimit)(*seconds); }

SUBROUTINE(cost, double *cost, const plan_handle *plan) { *cost = FFTW(cost)(*plan); }

SUBROUTINE(estimate_cost, double *cost, const plan_handle *plan) {
    *cost = FFTW(estimate_cost)(*plan);
}

SUBROUTINE(flops, const plan_handle *plan, double *additions, double *multiplications,
           double *fused) {
    FFTW(flops)(*plan, additions, multiplications, fused);
}

/* Fortran has its own buffer for standard output, and no way to flush C's. */
SUBROUTINE(print_plan, const plan_handle *plan) {
    FFTW(print_plan)(*plan);
    fflush(stdout);
}
