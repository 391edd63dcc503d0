/* Bins of at most P samples, by an FFT that is pruned of its inputs. P divides N:
 *
 *     (padded COUNT (vectors ... DFT-of-P))
 *
 * Bins r, r + N/P, r + 2N/P, ... are the DFT of the P samples times W^(jr).
 */
#include "kernels/spectral/bins.h"

static void lower(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                  const View *out) {
    const View *all = spectrum_view(low, bins, bins->fft_length, out);
    const int64_t p = short_length(low, bins, plan), step = bins->fft_length / p;
    if (p < bins->length) plan_refuse(low->arena, plan, "needs a DFT that holds all the samples");
    const Factor twiddles = twiddle_factor(low, bins->fft_length);
    for (Loop r = lanes_over(low, step, 1); loop_next(low, &r);)
        lower_whole_dft(low, plan->children, false,
                        (Dft){p, multiplied(low, samples, twiddles, r.index, false),
                              sliced(low, all, r.index, step), false, NULL});
    pick_bins(low, bins, bins->fft_length, all, out);
}

const BinsRule BINS_PADDED_RULE = {
    .name = "padded", .options = "", .has_dft = true, .lower = lower};
