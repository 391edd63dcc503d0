/* Fourier, cosine, sine and Hartley transforms of any length, rank and layout. */
#ifndef FFTC_TRANSFORM_H
#define FFTC_TRANSFORM_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_LENGTH ((size_t)1 << 28) /* points along one transformed axis */
#define FFTC_MAX_RANK 16 /* transformed and batch axes together, not counting those of length 1 */

typedef enum {
    FFTC_FFT = 0, /* complex to complex, exp(-2 pi i nk/N) */
    FFTC_RFFT,    /* N reals to N/2+1 bins along the last axis; the inverse goes back */
    /* Real to real, with the values of scipy.fft.dct and dst, or of idct and idst. */
    FFTC_DCT1,
    FFTC_DCT2,
    FFTC_DCT3,
    FFTC_DCT4,
    FFTC_DST1,
    FFTC_DST2,
    FFTC_DST3,
    FFTC_DST4,
    FFTC_HARTLEY,
    FFTC_HALFCOMPLEX,     /* N reals to r0, r1, ..., r(N/2), i((N+1)/2-1), ..., i1 */
    FFTC_FROM_HALFCOMPLEX /* the opposite way: HALFCOMPLEX with `inverse`, but for scaling */
} fftc_kind;

/* Which direction divides by N, as in NumPy. */
typedef enum {
    FFTC_SCALE_BACKWARD = 0,
    FFTC_SCALE_ORTHO,
    FFTC_SCALE_FORWARD,
    FFTC_SCALE_NONE
} fftc_scaling;

typedef enum {
    /* Out of place, and in place too where input and output lie alike: always for packed complex
     * and real-to-real data, and for one packed real transform. */
    FFTC_EITHER_PLACE = 0,
    FFTC_OUT_OF_PLACE, /* never in place, so the output may serve as scratch */
    FFTC_IN_PLACE      /* in place with any strides; out of place works too */
} fftc_placement;

/* Strides count elements of each side's own array: complex numbers or reals (reals when `split`).
 * They may be negative. For RFFT, `length` is the number of reals in either direction. */
typedef struct {
    size_t length;
    ptrdiff_t in_stride, out_stride;
} fftc_axis;

typedef struct {
    size_t length; /* of a one-dimensional transform; 0 when `axes` is given */
    fftc_kind kind;
    fftc_type type;
    fftc_scaling scaling;
    fftc_placement placement;
    bool inverse;
    bool split; /* real and imaginary parts in separate arrays: see fftc_execute_split */
    /* Use the axes' strides. Otherwise both arrays are packed row-major, batch axes outermost. */
    bool strided;
    size_t rank;            /* transformed axes; rank 0 with non-null `axes` copies */
    const fftc_axis *axes;  /* outermost first */
    const fftc_kind *kinds; /* real to real only: a kind for each axis, overriding `kind` */
    size_t batch_rank;      /* axes that are looped over, not transformed */
    const fftc_axis *batch;
    uint64_t reserved[8];
} fftc_transform_spec;

/* Plans a transform. Touches no array of the caller's and keeps no pointer into `spec`. The
 * input of an out-of-place execution is always left intact. On failure `*plan` is null. */
FFTC_API fftc_status fftc_plan_transform(fftc_plan **plan, const fftc_transform_spec *spec,
                                         const fftc_options *options);

/* Runs a `split` plan. The real side of an RFFT has no imaginary array: pass null for it. `work`
 * is as for fftc_execute_with, or null. */
FFTC_API fftc_status fftc_execute_split(const fftc_plan *plan, const void *in_real,
                                        const void *in_imag, void *out_real, void *out_imag,
                                        void *work);

/* The least length from `length` up with no prime factor over 7, or 0 if that overflows. */
FFTC_API size_t fftc_next_fast_length(size_t length);

/* Writes the frequency of each bin of an FFT (`length` values) or an RFFT (`length`/2+1). */
FFTC_API fftc_status fftc_bin_frequencies(fftc_kind kind, size_t length, double rate, double *out);

/* Moves bin 0 to the middle of `length` elements in place, as numpy.fft.fftshift does, or back. */
FFTC_API fftc_status fftc_shift(void *data, size_t length, size_t element_bytes, bool inverse);

#ifdef __cplusplus
}
#endif

#endif
