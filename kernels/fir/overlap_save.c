/* (overlap-save POINTS DFT): transforms overlapping spans of the input, and keeps the outputs that
 * did not wrap around. Where the rate changes, each input phase has a spectrum, and each output
 * phase sums their products.
 */
#include "kernels/fir/spectra.h"

/* Two real phases, of the output or of the input, are the parts of one complex signal: the taps'
 * phases are then the parts of complex taps, and a halving keeps the real part of the result. */
static const Fir *with_paired_phases(Lowering *low, const Fir *fir) {
    const int64_t count = fir_reach(fir) + 1;
    double *taps = NEW_ARRAY(low->arena, double, 2 * count);
    for (int64_t a = 0; a < count; a++) {
        taps[2 * a] = (double)fir_tap(fir, 2 * a).re;
        taps[2 * a + 1] =
            (double)(fir->up == 2 ? fir_tap(fir, 2 * a + 1).re : -fir_tap(fir, 2 * a - 1).re);
    }
    return NEW(low->arena, Fir, taps, count, 1, 1, .complex_taps = true);
}

static void lower_overlap_save(Lowering *low, const Plan *plan, const Fir *fir) {
    const bool pairs = fir->up * fir->down == 2 && fir->taps && !has_complex_output(fir);
    Spectra *spectra = spectra_new(low, plan, pairs ? with_paired_phases(low, fir) : fir, false);
    const int64_t history = overlap_of(spectra, plan), periods = spectra->span - history;
    fir_stage(low, plan, fir, periods, history * fir->down, 0);
    for (Loop hop = driven_loop(); loop_next(low, &hop);) {
        const View *in = fir_samples(low, fir, LOAD, &hop.index, periods),
                   *out = fir_samples(low, fir, STORE, &hop.index, periods);
        if (pairs && fir->down == 2) in = paired(low, in);
        if (pairs && fir->up == 2) out = paired(low, out);
        if (pairs || fir->up * fir->down == 1) {
            lower_convolution(spectra, in,
                              kept_periods(low, out, (Index){0}, 1, history, spectra->span));
            continue;
        }
        const Array bins = *plain_array(scratch_view(low, spectra->n * fir->down, false));
        lower_forward(spectra, in, bins);
        lower_backward(spectra, bins, out, history);
    }
    lower_tap_spectra(spectra);
}

const FirRule OVERLAP_SAVE_RULE = {"overlap-save", "wait", lower_overlap_save, SPECTRA_FACTS,
                                   .has_dft = true};
