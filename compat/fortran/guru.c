/* The guru planners. Each list of axes comes as three arrays, and keeps its order: a real transform
 * halves the last axis, as in C. Yet the kinds are reversed, as FFTW's manual says. */
#include "arguments.h"
#include "legacy.h"

#define AXES                                                                                       \
    const int *rank, const int *n, const int *in_strides, const int *out_strides,                  \
        const int *batch_rank, const int *batch_n, const int *batch_in_strides,                    \
        const int *batch_out_strides

/* Declares `copies`, `axes` and `batch`, from the parameters above. */
#define JOIN_AXES()                                                                                \
    arguments copies = {0};                                                                        \
    const fftw_iodim *axes = joined_axes(&copies, *rank, n, in_strides, out_strides);              \
    const fftw_iodim *batch =                                                                      \
        joined_axes(&copies, *batch_rank, batch_n, batch_in_strides, batch_out_strides)

SUBROUTINE(plan_guru_dft, plan_handle *plan, AXES, complex_number *in, complex_number *out,
           const int *sign, const int *flags) {
    JOIN_AXES();
    *plan = copies.failed ? NULL
                          : FFTW(plan_guru_dft)(*rank, axes, *batch_rank, batch, in, out, *sign,
                                                (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_guru_dft_r2c, plan_handle *plan, AXES, real *in, complex_number *out,
           const int *flags) {
    JOIN_AXES();
    *plan = copies.failed ? NULL
                          : FFTW(plan_guru_dft_r2c)(*rank, axes, *batch_rank, batch, in, out,
                                                    (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_guru_dft_c2r, plan_handle *plan, AXES, complex_number *in, real *out,
           const int *flags) {
    JOIN_AXES();
    *plan = copies.failed ? NULL
                          : FFTW(plan_guru_dft_c2r)(*rank, axes, *batch_rank, batch, in, out,
                                                    (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_guru_r2r, plan_handle *plan, AXES, real *in, real *out, const int *kinds,
           const int *flags) {
    JOIN_AXES();
    const fftw_r2r_kind *c_kinds = reversed_kinds(&copies, *rank, kinds);
    *plan = copies.failed ? NULL
                          : FFTW(plan_guru_r2r)(*rank, axes, *batch_rank, batch, in, out, c_kinds,
                                                (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_guru_split_dft, plan_handle *plan, AXES, real *in_real, real *in_imag,
           real *out_real, real *out_imag, const int *flags) {
    JOIN_AXES();
    *plan = copies.failed
                ? NULL
                : FFTW(plan_guru_split_dft)(*rank, axes, *batch_rank, batch, in_real, in_imag,
                                            out_real, out_imag, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_guru_split_dft_r2c, plan_handle *plan, AXES, real *in, real *out_real,
           real *out_imag, const int *flags) {
    JOIN_AXES();
    *plan = copies.failed ? NULL
                          : FFTW(plan_guru_split_dft_r2c)(*rank, axes, *batch_rank, batch, in,
                                                          out_real, out_imag, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_guru_split_dft_c2r, plan_handle *plan, AXES, real *in_real, real *in_imag,
           real *out, const int *flags) {
    JOIN_AXES();
    *plan = copies.failed ? NULL
                          : FFTW(plan_guru_split_dft_c2r)(*rank, axes, *batch_rank, batch, in_real,
                                                          in_imag, out, (unsigned)*flags);
    release_arguments(&copies);
}
