/* FFTW's advanced planners: a batch of transforms, each inside a larger row-major array. */
#include "plan.h"

#include <stdlib.h>

typedef struct {
    const int *embed;
    int stride, distance;
} layout;

/* The elements in a row of one side, when the caller gives no `embed`. */
static ptrdiff_t packed_row(const request *asked, bool is_input, int length) {
    if (asked->domain == C2C || asked->domain == R2R) return length;
    const ptrdiff_t bins = length / 2 + 1;
    if (is_input == (asked->domain == C2R)) return bins;
    return is_in_place(asked->in, asked->out) ? 2 * bins : length;
}

/* Sets one side's strides. Returns false if they overflow. */
static bool set_strides(fftw_iodim64 *axes, int rank, const request *asked, bool is_input,
                        layout side) {
    ptrdiff_t stride = side.stride;
    for (int i = rank - 1; i >= 0; i--) {
        *(is_input ? &axes[i].is : &axes[i].os) = stride;
        ptrdiff_t extent = side.embed ? side.embed[i] : axes[i].n;
        if (!side.embed && i == rank - 1) extent = packed_row(asked, is_input, (int)extent);
        if (i > 0 && __builtin_mul_overflow(stride, extent, &stride)) return false;
    }
    return true;
}

static plan_handle plan_many(const request *asked, int rank, const int *n, int count, layout in,
                             layout out) {
    fftw_iodim64 *axes = rank < 0 || (rank && !n) ? NULL : calloc((size_t)rank + 1, sizeof *axes);
    if (!axes) return NULL;
    for (int i = 0; i < rank; i++) axes[i].n = n[i];
    const fftw_iodim64 batch = {count, in.distance, out.distance};
    plan_handle plan = NULL;
    if (set_strides(axes, rank, asked, true, in) && set_strides(axes, rank, asked, false, out))
        plan = make_plan(asked, rank, axes, 1, &batch);
    free(axes);
    return plan;
}

plan_handle FFTW(plan_many_dft)(int rank, const int *n, int count, complex_number *in,
                                const int *in_embed, int in_stride, int in_distance,
                                complex_number *out, const int *out_embed, int out_stride,
                                int out_distance, int sign, unsigned flags) {
    const request asked = {C2C, {in, NULL}, {out, NULL}, .sign = sign, .flags = flags};
    return plan_many(&asked, rank, n, count, (layout){in_embed, in_stride, in_distance},
                     (layout){out_embed, out_stride, out_distance});
}

plan_handle FFTW(plan_many_dft_r2c)(int rank, const int *n, int count, real *in,
                                    const int *in_embed, int in_stride, int in_distance,
                                    complex_number *out, const int *out_embed, int out_stride,
                                    int out_distance, unsigned flags) {
    const request asked = {R2C, {in, NULL}, {out, NULL}, .flags = flags};
    return plan_many(&asked, rank, n, count, (layout){in_embed, in_stride, in_distance},
                     (layout){out_embed, out_stride, out_distance});
}

plan_handle FFTW(plan_many_dft_c2r)(int rank, const int *n, int count, complex_number *in,
                                    const int *in_embed, int in_stride, int in_distance, real *out,
                                    const int *out_embed, int out_stride, int out_distance,
                                    unsigned flags) {
    const request asked = {C2R, {in, NULL}, {out, NULL}, .flags = flags};
    return plan_many(&asked, rank, n, count, (layout){in_embed, in_stride, in_distance},
                     (layout){out_embed, out_stride, out_distance});
}

plan_handle FFTW(plan_many_r2r)(int rank, const int *n, int count, real *in, const int *in_embed,
                                int in_stride, int in_distance, real *out, const int *out_embed,
                                int out_stride, int out_distance, const fftw_r2r_kind *kinds,
                                unsigned flags) {
    const request asked = {R2R, {in, NULL}, {out, NULL}, .kinds = kinds, .flags = flags};
    return plan_many(&asked, rank, n, count, (layout){in_embed, in_stride, in_distance},
                     (layout){out_embed, out_stride, out_distance});
}
