/* Cosine, sine, Hartley and half-complex transforms, each as operators around one DFT:
 *
 *     (KIND N reorder=yes|no factored=yes|no DFT)
 *
 * With `reorder`, types II to IV sort their samples in a pass of its own, which free lanes do
 * faster than every other sample at a time. `factored` trades the table of twiddles for a product.
 */
#ifndef FFTC_KERNELS_TRANSFORM_REAL_TO_REAL_H
#define FFTC_KERNELS_TRANSFORM_REAL_TO_REAL_H

#include "fftc/transform.h"
#include "kernels/dft/dft.h"

/* scipy.fft's forward transform with no scaling, times `scale`. Both views are real. */
typedef struct {
    fftc_kind kind;
    int64_t n;
    const View *in, *out;
    long double scale;
    bool orthogonal; /* weigh the ends so that the matrix is a multiple of an orthogonal one */
} RealToReal;

void lower_real_to_real(Lowering *low, const Plan *plan, RealToReal transform);

/* Also the rule's name in a plan. */
const char *kind_name(fftc_kind kind);

/* The kind that undoes this one, but for a factor of its logical length. */
fftc_kind inverse_kind(fftc_kind kind);

/* The period of the signal that the n samples stand for. */
int64_t logical_length(fftc_kind kind, int64_t n);

/* The DFT inside an axis of any kind. */
typedef struct {
    int64_t n;
    bool real;
} Core;

Core core_of(fftc_kind kind, int64_t n);

/* Type IV of an odd length is a Hartley transform between two signed permutations. Position i
 * stands for the odd number in (-2n, 2n) that is 1 modulo 4 and i * multiplier modulo n. */
typedef struct {
    int64_t n, multiplier;
    bool backwards, alternating;
} OddOrder;

OddOrder odd_order(fftc_kind kind, int64_t n, Direction direction);
int64_t odd_number_at(const OddOrder *order, int64_t i);
int64_t odd_position(const void *context, int64_t i); /* of an OddOrder, among the samples */
int odd_sign_at(const OddOrder *order, int64_t i);

/* The sign of cos(2 pi odd/8). */
static inline int octant_sign(int64_t odd) { return odd % 8 == 1 || odd % 8 == 7 ? 1 : -1; }

#endif
