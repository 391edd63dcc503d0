/* What the kernels of fftc/spectral.h share: checks of their specs, and DFTs under any vectors. */
#ifndef FFTC_KERNELS_SPECTRAL_SPECTRAL_H
#define FFTC_KERNELS_SPECTRAL_SPECTRAL_H

#include "codegen/base/number.h"
#include "codegen/stream/stream.h"
#include "fftc/spectral.h"
#include "kernels/dft/dft.h"
#include "planner/planning.h"

/* What their problems begin with. */
typedef struct {
    Problem problem;
    bool real; /* the samples */
} Spectral;

static inline int64_t sample_scalars(const Spectral *kernel) { return kernel->real ? 1 : 2; }

/* The bins of a DFT of n samples that are not mirror images of others. */
static inline int64_t distinct_bins(const Spectral *kernel, int64_t n) {
    return kernel->real ? n / 2 + 1 : n;
}

/* ---- Specs: each of these fails on a bad value ---- */

void check_type(Arena *arena, fftc_type type);
Spectral checked_kernel(Arena *arena, const Family *family, fftc_type type, bool complex_samples);

/* A count from 1 to FFTC_MAX_SPECTRAL_LENGTH, or a positive number. Zero stands for `usual`. */
int64_t checked_count(Arena *arena, const char *what, size_t given, int64_t usual);
double checked_positive(Arena *arena, const char *what, double given, double usual);

/* ---- Descriptions and plans ---- */

/* The root of a description, with the type and the kind of samples. */
Plan *describe_spectral(Arena *arena, const Spectral *kernel, const char *family, int64_t size);

/* As plan_expect, and the node must be of this rule. */
void expect_rule(Lowering *low, const Plan *plan, const char *rule, int64_t size, int children,
                 const char *options);

/* The DFT's plan in `(vectors BITS layout=split|packed unroll=yes|no DFT)`. */
const Plan *dft_under(Lowering *low, const Plan *vectors);

/* Applies such a node until vectors_end, which takes what this returns. */
Vectors vectors_begin(Lowering *low, const Plan *vectors);
void vectors_end(Lowering *low, Vectors before);

/* A real or complex DFT by such a node. */
void lower_whole_dft(Lowering *low, const Plan *vectors, bool real, Dft dft);

const View *caller_view(Lowering *low, const Spectral *kernel, Direction direction, bool real);

#endif
