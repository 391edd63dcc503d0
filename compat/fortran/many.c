/* The advanced planners. Dimensions, embeddings and kinds are reversed. */
#include "arguments.h"
#include "legacy.h"

SUBROUTINE(plan_many_dft, plan_handle *plan, const int *rank, const int *n, const int *count,
           complex_number *in, const int *in_embed, const int *in_stride, const int *in_distance,
           complex_number *out, const int *out_embed, const int *out_stride,
           const int *out_distance, const int *sign, const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    const int *c_in_embed = reversed_lengths(&copies, *rank, in_embed);
    const int *c_out_embed = reversed_lengths(&copies, *rank, out_embed);
    *plan = copies.failed ? NULL
                          : FFTW(plan_many_dft)(*rank, c_n, *count, in, c_in_embed, *in_stride,
                                                *in_distance, out, c_out_embed, *out_stride,
                                                *out_distance, *sign, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_many_dft_r2c, plan_handle *plan, const int *rank, const int *n, const int *count,
           real *in, const int *in_embed, const int *in_stride, const int *in_distance,
           complex_number *out, const int *out_embed, const int *out_stride,
           const int *out_distance, const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    const int *c_in_embed = reversed_lengths(&copies, *rank, in_embed);
    const int *c_out_embed = reversed_lengths(&copies, *rank, out_embed);
    *plan = copies.failed ? NULL
                          : FFTW(plan_many_dft_r2c)(*rank, c_n, *count, in, c_in_embed, *in_stride,
                                                    *in_distance, out, c_out_embed, *out_stride,
                                                    *out_distance, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_many_dft_c2r, plan_handle *plan, const int *rank, const int *n, const int *count,
           complex_number *in, const int *in_embed, const int *in_stride, const int *in_distance,
           real *out, const int *out_embed, const int *out_stride, const int *out_distance,
           const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    const int *c_in_embed = reversed_lengths(&copies, *rank, in_embed);
    const int *c_out_embed = reversed_lengths(&copies, *rank, out_embed);
    *plan = copies.failed ? NULL
                          : FFTW(plan_many_dft_c2r)(*rank, c_n, *count, in, c_in_embed, *in_stride,
                                                    *in_distance, out, c_out_embed, *out_stride,
                                                    *out_distance, (unsigned)*flags);
    release_arguments(&copies);
}

SUBROUTINE(plan_many_r2r, plan_handle *plan, const int *rank, const int *n, const int *count,
           real *in, const int *in_embed, const int *in_stride, const int *in_distance, real *out,
           const int *out_embed, const int *out_stride, const int *out_distance, const int *kinds,
           const int *flags) {
    arguments copies = {0};
    const int *c_n = reversed_lengths(&copies, *rank, n);
    const int *c_in_embed = reversed_lengths(&copies, *rank, in_embed);
    const int *c_out_embed = reversed_lengths(&copies, *rank, out_embed);
    const fftw_r2r_kind *c_kinds = reversed_kinds(&copies, *rank, kinds);
    *plan = copies.failed ? NULL
                          : FFTW(plan_many_r2r)(*rank, c_n, *count, in, c_in_embed, *in_stride,
                                                *in_distance, out, c_out_embed, *out_stride,
                                                *out_distance, c_kinds, (unsigned)*flags);
    release_arguments(&copies);
}
