/* Bins picked from a whole FFT:
 *
 *     (full COUNT (vectors ... DFT-of-N))
 */
#include "kernels/spectral/bins.h"

static void lower(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                  const View *out) {
    const int64_t n = bins->fft_length, computed = distinct_bins(&bins->kernel, n);
    const View *all = spectrum_view(low, bins, computed, out);
    lower_whole_dft(low, plan->children, bins->kernel.real, (Dft){n, samples, all, false, NULL});
    pick_bins(low, bins, computed, all, out);
}

const BinsRule BINS_FULL_RULE = {.name = "full", .options = "", .has_dft = true, .lower = lower};
