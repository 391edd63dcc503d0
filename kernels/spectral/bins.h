/* Chosen bins of a DFT of N points, whose input may end early: what their rules share. */
#ifndef FFTC_KERNELS_SPECTRAL_BINS_H
#define FFTC_KERNELS_SPECTRAL_BINS_H

#include "kernels/spectral/frequencies.h"
#include "kernels/spectral/operators.h"

typedef struct {
    Spectral kernel;
    int64_t length, fft_length;
    Frequencies frequencies;
} Bins;

/* Each rule in meson.build's list defines one. Its plan is (NAME COUNT OPTIONS), and then a DFT's.
 */
typedef struct {
    const char *name, *options;
    bool has_dft; /* and so needs frequencies that are whole bins */
    /* `samples` reads as zero past the end. */
    void (*lower)(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                  const View *out);
} BinsRule;

/* The bin of frequency i, or -1 if it lies between two. */
int64_t bin_number(const void *context, int64_t i);

/* Applies the vectors of a rule that has one short DFT in each lane, and gives that size, P. */
int64_t short_length(Lowering *low, const Bins *bins, const Plan *plan);

/* For a rule that computes the first `computed` bins, all or half: where it should store them, and
 * then the pass that takes the chosen ones from there. Consecutive ones go straight to `out`. */
const View *spectrum_view(Lowering *low, const Bins *bins, int64_t computed, const View *out);
void pick_bins(Lowering *low, const Bins *bins, int64_t computed, const View *spectrum,
               const View *out);

#endif
