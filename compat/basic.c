/* FFTW's basic planners: one packed transform, as a batch of one. */
#include "plan.h"

plan_handle FFTW(plan_dft)(int rank, const int *n, complex_number *in, complex_number *out,
                           int sign, unsigned flags) {
    return FFTW(plan_many_dft)(rank, n, 1, in, NULL, 1, 1, out, NULL, 1, 1, sign, flags);
}

plan_handle FFTW(plan_dft_1d)(int n, complex_number *in, complex_number *out, int sign,
                              unsigned flags) {
    return FFTW(plan_dft)(1, &n, in, out, sign, flags);
}

plan_handle FFTW(plan_dft_2d)(int n0, int n1, complex_number *in, complex_number *out, int sign,
                              unsigned flags) {
    return FFTW(plan_dft)(2, (int[]){n0, n1}, in, out, sign, flags);
}

plan_handle FFTW(plan_dft_3d)(int n0, int n1, int n2, complex_number *in, complex_number *out,
                              int sign, unsigned flags) {
    return FFTW(plan_dft)(3, (int[]){n0, n1, n2}, in, out, sign, flags);
}

plan_handle FFTW(plan_dft_r2c)(int rank, const int *n, real *in, complex_number *out,
                               unsigned flags) {
    return FFTW(plan_many_dft_r2c)(rank, n, 1, in, NULL, 1, 1, out, NULL, 1, 1, flags);
}

plan_handle FFTW(plan_dft_r2c_1d)(int n, real *in, complex_number *out, unsigned flags) {
    return FFTW(plan_dft_r2c)(1, &n, in, out, flags);
}

plan_handle FFTW(plan_dft_r2c_2d)(int n0, int n1, real *in, complex_number *out, unsigned flags) {
    return FFTW(plan_dft_r2c)(2, (int[]){n0, n1}, in, out, flags);
}

plan_handle FFTW(plan_dft_r2c_3d)(int n0, int n1, int n2, real *in, complex_number *out,
                                  unsigned flags) {
    return FFTW(plan_dft_r2c)(3, (int[]){n0, n1, n2}, in, out, flags);
}

plan_handle FFTW(plan_dft_c2r)(int rank, const int *n, complex_number *in, real *out,
                               unsigned flags) {
    return FFTW(plan_many_dft_c2r)(rank, n, 1, in, NULL, 1, 1, out, NULL, 1, 1, flags);
}

plan_handle FFTW(plan_dft_c2r_1d)(int n, complex_number *in, real *out, unsigned flags) {
    return FFTW(plan_dft_c2r)(1, &n, in, out, flags);
}

plan_handle FFTW(plan_dft_c2r_2d)(int n0, int n1, complex_number *in, real *out, unsigned flags) {
    return FFTW(plan_dft_c2r)(2, (int[]){n0, n1}, in, out, flags);
}

plan_handle FFTW(plan_dft_c2r_3d)(int n0, int n1, int n2, complex_number *in, real *out,
                                  unsigned flags) {
    return FFTW(plan_dft_c2r)(3, (int[]){n0, n1, n2}, in, out, flags);
}

plan_handle FFTW(plan_r2r)(int rank, const int *n, real *in, real *out, const fftw_r2r_kind *kinds,
                           unsigned flags) {
    return FFTW(plan_many_r2r)(rank, n, 1, in, NULL, 1, 1, out, NULL, 1, 1, kinds, flags);
}

plan_handle FFTW(plan_r2r_1d)(int n, real *in, real *out, fftw_r2r_kind kind, unsigned flags) {
    return FFTW(plan_r2r)(1, &n, in, out, &kind, flags);
}

plan_handle FFTW(plan_r2r_2d)(int n0, int n1, real *in, real *out, fftw_r2r_kind kind0,
                              fftw_r2r_kind kind1, unsigned flags) {
    return FFTW(plan_r2r)(2, (int[]){n0, n1}, in, out, (fftw_r2r_kind[]){kind0, kind1}, flags);
}

plan_handle FFTW(plan_r2r_3d)(int n0, int n1, int n2, real *in, real *out, fftw_r2r_kind kind0,
                              fftw_r2r_kind kind1, fftw_r2r_kind kind2, unsigned flags) {
    return FFTW(plan_r2r)(3, (int[]){n0, n1, n2}, in, out, (fftw_r2r_kind[]){kind0, kind1, kind2},
                          flags);
}
