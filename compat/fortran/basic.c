/* The basic planners. Dimensions and kinds are reversed, so a real transform halves the first. */
#include "arguments.h"
#include "legacy.h"

SUBROUTINE(plan_dft_1d, plan_handle *plan, const int *n, complex_number *in, complex_number *out,
           const int *sign, const int *flags) {
    *plan = FFTW(plan_dft_1d)(*n, in, out, *sign, (unsigned)*flags);
}

SUBROUTINE(plan_dft_2d, plan_handle *plan, const int *n0, const int *n1, complex_number *in,
           complex_number *out, const int *sign, const int *flags) {
    *plan = FFTW(plan_dft_2d)(*n1, *n0, in, out, *sign, (unsigned)*flags);
}

SUBROUTINE(plan_dft_3d, plan_handle *plan, const int *n0, const int *n1, const int *n2,
           complex_number *in, complex_number *out, const int *sign, const int *flags) {
    *plan = FFTW(plan_dft_3d)(*n2, *n1, *n0, in, out, *sign, (unsigned)*flags);
}

SUBROUTINE(plan_dft, plan_handle *plan, const int *rank, const int *n, complex_number *in,
           complex_number *out, const int *sign, const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    *plan = copies.failed ? NULL : FFTW(plan_dft)(*rank, c_n, in, out, *sign, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_dft_r2c_1d, plan_handle *plan, const int *n, real *in, complex_number *out,
           const int *flags) {
    *plan = FFTW(plan_dft_r2c_1d)(*n, in, out, (unsigned)*flags);
}

SUBROUTINE(plan_dft_r2c_2d, plan_handle *plan, const int *n0, const int *n1, real *in,
           complex_number *out, const int *flags) {
    *plan = FFTW(plan_dft_r2c_2d)(*n1, *n0, in, out, (unsigned)*flags);
}

SUBROUTINE(plan_dft_r2c_3d, plan_handle *plan, const int *n0, const int *n1, const int *n2,
           real *in, complex_number *out, const int *flags) {
    *plan = FFTW(plan_dft_r2c_3d)(*n2, *n1, *n0, in, out, (unsigned)*flags);
}

SUBROUTINE(plan_dft_r2c, plan_handle *plan, const int *rank, const int *n, real *in,
           complex_number *out, const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    *plan = copies.failed ? NULL : FFTW(plan_dft_r2c)(*rank, c_n, in, out, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_dft_c2r_1d, plan_handle *plan, const int *n, complex_number *in, real *out,
           const int *flags) {
    *plan = FFTW(plan_dft_c2r_1d)(*n, in, out, (unsigned)*flags);
}

SUBROUTINE(plan_dft_c2r_2d, plan_handle *plan, const int *n0, const int *n1, complex_number *in,
           real *out, const int *flags) {
    *plan = FFTW(plan_dft_c2r_2d)(*n1, *n0, in, out, (unsigned)*flags);
}

SUBROUTINE(plan_dft_c2r_3d, plan_handle *plan, const int *n0, const int *n1, const int *n2,
           complex_number *in, real *out, const int *flags) {
    *plan = FFTW(plan_dft_c2r_3d)(*n2, *n1, *n0, in, out, (unsigned)*flags);
}

SUBROUTINE(plan_dft_c2r, plan_handle *plan, const int *rank, const int *n, complex_number *in,
           real *out, const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    *plan = copies.failed ? NULL : FFTW(plan_dft_c2r)(*rank, c_n, in, out, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_r2r_1d, plan_handle *plan, const int *n, real *in, real *out, const int *kind,
           const int *flags) {
    *plan = FFTW(plan_r2r_1d)(*n, in, out, (fftw_r2r_kind)*kind, (unsigned)*flags);
}

SUBROUTINE(plan_r2r_2d, plan_handle *plan, const int *n0, const int *n1, real *in, real *out,
           const int *kind0, const int *kind1, const int *flags) {
    *plan = FFTW(plan_r2r_2d)(*n1, *n0, in, out, (fftw_r2r_kind)*kind1, (fftw_r2r_kind)*kind0,
                              (unsigned)*flags);
}

SUBROUTINE(plan_r2r_3d, plan_handle *plan, const int *n0, const int *n1, const int *n2, real *in,
           real *out, const int *kind0, const int *kind1, const int *kind2, const int *flags) {
    *plan = FFTW(plan_r2r_3d)(*n2, *n1, *n0, in, out, (fftw_r2r_kind)*kind2, (fftw_r2r_kind)*kind1,
                              (fftw_r2r_kind)*kind0, (unsigned)*flags);
}

SUBROUTINE(plan_r2r, plan_handle *plan, const int *rank, const int *n, real *in, real *out,
           const int *kinds, const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    const fftw_r2r_kind *c_kinds = reversed_kinds(&copies, *rank, kinds);
    *plan = copies.failed ? NULL : FFTW(plan_r2r)(*rank, c_n, in, out, c_kinds, (unsigned)*flags);
    release_arguments(&copies);
}
