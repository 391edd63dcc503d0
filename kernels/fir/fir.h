/* One FIR filter with a change of rate, as stages of a stream:
 *
 *     y[i] = sum over j of h[i * down - j * up] * x[j]
 *
 * In polyphase terms, output phase p at period m sums input phase q at periods m - a, weighted by
 * tap p * down - q * up + a * up * down. Each method of computing that is a form: a rule in
 * meson.build. A form's plan is (vectors BITS layout=... (FORM SIZE wait=yes ...)), where `wait`
 * holds back input that does not fill a hop.
 */
#ifndef FFTC_KERNELS_FIR_FIR_H
#define FFTC_KERNELS_FIR_FIR_H

#include "codegen/lower/operators.h"
#include "codegen/stream/stream.h"

typedef struct {
    const double *taps; /* null if they are given at run time */
    int64_t count, up, down;
    bool complex_samples, complex_taps;
    int64_t channels; /* in a frame: 1, unless the direct form takes them together */
    /* Taps given at run time are this many, and every `given_step`th one counts. */
    int64_t given_count, given_step;
} Fir;

/* Zero outside the filter. */
Exact fir_tap(const Fir *fir, int64_t k);

static inline bool has_complex_output(const Fir *fir) {
    return fir->complex_samples || fir->complex_taps;
}

static inline int64_t phase_tap(const Fir *fir, int64_t p, int64_t q) {
    return p * fir->down - q * fir->up;
}

/* The most periods by which an input can come before an output that it reaches. */
static inline int64_t fir_reach(const Fir *fir) {
    return (fir->count - 1 - phase_tap(fir, 0, fir->down - 1)) / (fir->up * fir->down);
}

/* 1 if the taps read the same backwards, -1 if with the other sign, and otherwise 0. */
int fir_symmetry(const Fir *fir);

/* Adds the form's stages to the open stream. */
void lower_fir(Lowering *low, const Plan *vectors, const Fir *fir);

/* A family that plans filters. Its facts go before those of the forms and of the DFT. */
const Family *with_fir_facts(Arena *arena, Family family);

/* ---- For the forms ---- */

typedef struct {
    const char *name, *options;
    void (*lower)(Lowering *low, const Plan *plan, const Fir *fir);
    const Fact *facts;   /* for its Lua; may be null */
    bool has_dft;        /* as its child, whose vectors then have the plan's layout */
    bool takes_channels; /* together, where the rate stays */
} FirRule;

/* Starts a stage whose hop makes `periods` * up outputs. It reads from `lead` frames before them,
 * and `beyond` frames past them. */
void fir_stage(Lowering *low, const Plan *plan, const Fir *fir, int64_t periods, int64_t lead,
               int64_t beyond);

/* A stage's input or output, from where its hop starts. */
const View *fir_samples(Lowering *low, const Fir *fir, Direction direction, const Index *hop,
                        int64_t periods);

/* The taps that the tap routine is given, with zeros around them. */
const View *given_taps(Lowering *low, const Fir *fir);

#endif
