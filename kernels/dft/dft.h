/* Lowering of one-dimensional DFT plans. Each rule has NAME.c, which defines NAME_RULE,
 * NAME.lua, which offers it to the search, and a line in meson.build.
 *
 * A rule is entered either with the lanes free, when it must find its own loop to run across
 * them, or with one transform in each lane. It reads all its input before it writes any output,
 * so the two may be the same memory.
 */
#ifndef FFTC_KERNELS_DFT_DFT_H
#define FFTC_KERNELS_DFT_DFT_H

#include "codegen/lower/operators.h"
#include "codegen/problem.h"
#include "kernels/dft/exact_dft.h"

/* An unscaled DFT. For a real one, `in` (or `out`, if inverse) is real and the other side holds
 * bins 0 to n/2; the inverse ignores the imaginary parts of bins 0 and n/2. */
typedef struct {
    int64_t n;
    const View *in, *out;
    bool inverse;
    /* If set, the bins go through this filter and then the opposite DFT: a cyclic convolution,
     * whose spectrum is never put in order. Complex only. */
    const View *filter;
} Dft;

void lower_dft(Lowering *low, const Plan *plan, Dft dft);
void lower_real_dft(Lowering *low, const Plan *plan, Dft dft);

/* Whether the plan is one pass, which loads and stores its elements together. */
bool is_codelet(const Plan *plan);

/* A filter that multiplies by the spectrum of `kernel`, over n, so that a Dft with it convolves.
 * The spectrum is computed when first needed; `context` must live as long as the arena. */
const View *convolution_filter(Lowering *low, int64_t n, Sequence *kernel, const void *context);

/* Chirp-z with so many of the Dft's inputs and outputs; the plan's child convolves. */
void convolve_with_chirp(Lowering *low, const Plan *plan, const Dft *dft, int64_t inputs,
                         int64_t outputs);

/* How a rule does one kind of DFT; with no `lower`, it does not. */
typedef struct {
    void (*lower)(Lowering *low, const Plan *plan, const Dft *dft);
    int children;
    const char *options;
} DftMethod;

typedef struct {
    const char *name;
    DftMethod for_complex, for_real;
    bool convolves; /* its complex method takes a Dft with a filter */
} DftRule;

/* A codelet's points, and its scalars over all lanes, which bound the stack that spills take. */
enum { MAX_CODELET = 1024, MAX_CODELET_SCALARS = 4096 };

/* What the rules' Lua needs. Every family that plans a DFT has these among its facts. */
extern const Fact DFT_FACTS[];

#endif
