/* FFTW's guru planners: any strides, on interleaved or split arrays. */
#include "plan.h"

#include <stdlib.h>

static void widen(fftw_iodim64 *to, const fftw_iodim *from, int rank) {
    for (int i = 0; i < rank; i++) to[i] = (fftw_iodim64){from[i].n, from[i].is, from[i].os};
}

static plan_handle plan_narrow(const request *asked, int rank, const fftw_iodim *axes,
                               int batch_rank, const fftw_iodim *batch) {
    if (rank < 0 || batch_rank < 0 || (rank && !axes) || (batch_rank && !batch)) return NULL;
    fftw_iodim64 *wide = calloc((size_t)rank + (size_t)batch_rank + 1, sizeof *wide);
    if (!wide) return NULL;
    widen(wide, axes, rank);
    widen(wide + rank, batch, batch_rank);
    plan_handle plan = make_plan(asked, rank, wide, batch_rank, wide + rank);
    free(wide);
    return plan;
}

plan_handle FFTW(plan_guru_dft)(int rank, const fftw_iodim *axes, int batch_rank,
                                const fftw_iodim *batch, complex_number *in, complex_number *out,
                                int sign, unsigned flags) {
    const request asked = {C2C, {in, NULL}, {out, NULL}, .sign = sign, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru_dft_r2c)(int rank, const fftw_iodim *axes, int batch_rank,
                                    const fftw_iodim *batch, real *in, complex_number *out,
                                    unsigned flags) {
    const request asked = {R2C, {in, NULL}, {out, NULL}, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru_dft_c2r)(int rank, const fftw_iodim *axes, int batch_rank,
                                    const fftw_iodim *batch, complex_number *in, real *out,
                                    unsigned flags) {
    const request asked = {C2R, {in, NULL}, {out, NULL}, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru_r2r)(int rank, const fftw_iodim *axes, int batch_rank,
                                const fftw_iodim *batch, real *in, real *out,
                                const fftw_r2r_kind *kinds, unsigned flags) {
    const request asked = {R2R, {in, NULL}, {out, NULL}, .kinds = kinds, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru_split_dft)(int rank, const fftw_iodim *axes, int batch_rank,
                                      const fftw_iodim *batch, real *in_real, real *in_imag,
                                      real *out_real, real *out_imag, unsigned flags) {
    const request asked = {C2C,           {in_real, in_imag},   {out_real, out_imag},
                           .split = true, .sign = FFTW_FORWARD, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru_split_dft_r2c)(int rank, const fftw_iodim *axes, int batch_rank,
                                          const fftw_iodim *batch, real *in, real *out_real,
                                          real *out_imag, unsigned flags) {
    const request asked = {R2C, {in, NULL}, {out_real, out_imag}, .split = true, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru_split_dft_c2r)(int rank, const fftw_iodim *axes, int batch_rank,
                                          const fftw_iodim *batch, real *in_real, real *in_imag,
                                          real *out, unsigned flags) {
    const request asked = {C2R, {in_real, in_imag}, {out, NULL}, .split = true, .flags = flags};
    return plan_narrow(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_dft)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                  const fftw_iodim64 *batch, complex_number *in,
                                  complex_number *out, int sign, unsigned flags) {
    const request asked = {C2C, {in, NULL}, {out, NULL}, .sign = sign, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_dft_r2c)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                      const fftw_iodim64 *batch, real *in, complex_number *out,
                                      unsigned flags) {
    const request asked = {R2C, {in, NULL}, {out, NULL}, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_dft_c2r)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                      const fftw_iodim64 *batch, complex_number *in, real *out,
                                      unsigned flags) {
    const request asked = {C2R, {in, NULL}, {out, NULL}, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_r2r)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                  const fftw_iodim64 *batch, real *in, real *out,
                                  const fftw_r2r_kind *kinds, unsigned flags) {
    const request asked = {R2R, {in, NULL}, {out, NULL}, .kinds = kinds, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_split_dft)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                        const fftw_iodim64 *batch, real *in_real, real *in_imag,
                                        real *out_real, real *out_imag, unsigned flags) {
    const request asked = {C2C,           {in_real, in_imag},   {out_real, out_imag},
                           .split = true, .sign = FFTW_FORWARD, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_split_dft_r2c)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                            const fftw_iodim64 *batch, real *in, real *out_real,
                                            real *out_imag, unsigned flags) {
    const request asked = {R2C, {in, NULL}, {out_real, out_imag}, .split = true, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}

plan_handle FFTW(plan_guru64_split_dft_c2r)(int rank, const fftw_iodim64 *axes, int batch_rank,
                                            const fftw_iodim64 *batch, real *in_real, real *in_imag,
                                            real *out, unsigned flags) {
    const request asked = {C2R, {in_real, in_imag}, {out, NULL}, .split = true, .flags = flags};
    return make_plan(&asked, rank, axes, batch_rank, batch);
}
