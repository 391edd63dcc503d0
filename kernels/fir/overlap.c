/* The FFT forms: (overlap-save POINTS DFT), (overlap-add POINTS DFT), (partitioned POINTS DFT)
 *
 * Where one convolution does a hop, the product is fused between the two transforms and the bins
 * are never put in order. Otherwise each input phase, or each part of the past, has a spectrum,
 * and each output phase sums their products.
 */
#include "codegen/base/number.h"
#include "kernels/dft/dft.h"
#include "kernels/fir/spectra.h"

static void convolve(Spectra *spectra, const View *in, const View *out) {
    lower_dft(spectra->low, spectra->dft,
              (Dft){.n = spectra->n,
                    .in = as_points(spectra, in, LOAD),
                    .out = as_points(spectra, out, STORE),
                    .filter = times_spectrum(spectra, passthrough(), (Index){0})});
}

/* The periods of a span that the taps' reach takes up. Whole vectors keep the hops aligned. */
static int64_t overlap_of(const Spectra *spectra, const Plan *plan) {
    const int64_t reach = spectra->part_length - 1;
    const int64_t whole = reach + modulo(-reach, spectra->low->vectors.width);
    if (reach >= spectra->span) plan_refuse(spectra->low->arena, plan, "is shorter than the taps");
    return whole < spectra->span ? whole : reach;
}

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

void lower_overlap_save(Lowering *low, const Plan *plan, const Fir *fir) {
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
            convolve(spectra, in, kept_periods(low, out, (Index){0}, 1, history, spectra->span));
            continue;
        }
        const Array bins = *plain_array(scratch_view(low, spectra->n * fir->down, false));
        lower_forward(spectra, in, bins);
        lower_backward(spectra, bins, out, history);
    }
    lower_tap_spectra(spectra);
}

void lower_overlap_add(Lowering *low, const Plan *plan, const Fir *fir) {
    Spectra *spectra = spectra_new(low, plan, fir, false);
    const int64_t tail = overlap_of(spectra, plan), periods = spectra->span - tail;
    if (fir->up * fir->down > 1 || tail > periods)
        plan_refuse(low->arena, plan, "needs twice the taps' length, and no change of rate");
    const bool real = !has_complex_output(fir);
    stream_stage(low, (Stage){.in_scalars = fir->complex_samples ? 2 : 1,
                              .out_scalars = real ? 1 : 2,
                              .hop_in = periods,
                              .hop_out = periods,
                              .window = periods,
                              .state_scalars = 2 * tail});
    for (Loop hop = driven_loop(); loop_next(low, &hop);) {
        const View *in = fir_samples(low, fir, LOAD, &hop.index, periods),
                   *out = fir_samples(low, fir, STORE, &hop.index, periods);
        const View *old = array_view(low, stage_array(BUFFER_STATE, real, &hop.index, 0)),
                   *sum = scratch_view(low, spectra->span, real);
        convolve(spectra, limited(low, in, 0, periods), sum);
        for (Loop j = sweep_over(low, tail); loop_next(low, &j);) {
            Ir *ir = pass_begin(low, "adding the last hop's tail");
            store_element(
                low, out, j.index,
                cadd(ir, load_element(low, sum, j.index), load_element(low, old, j.index)));
            store_element(low, old, j.index, load_element(low, sum, index_plus(j.index, periods)));
            pass_end(low);
        }
        copy_elements(low, sliced(low, sum, index_constant(tail), 1),
                      sliced(low, out, index_constant(tail), 1), periods - tail, "the rest");
    }
}

/* Two stages, so that the spectra of the past are the second one's window. */
void lower_partitioned(Lowering *low, const Plan *plan, const Fir *fir) {
    if (fir->count < fir->up) plan_refuse(low->arena, plan, "needs at least `up` taps");
    Spectra *spectra = spectra_new(low, plan, fir, true);
    const int64_t periods = spectra->part_length, bin_scalars = 2 * spectra->n * fir->down;
    stream_stage(
        low, (Stage){.mode = plan_flag(low->arena, plan, "wait") ? engine_waits : engine_previews,
                     .in_scalars = fir->complex_samples ? 2 : 1,
                     .out_scalars = bin_scalars,
                     .hop_in = periods * fir->down,
                     .hop_out = 1,
                     .window = 2 * periods * fir->down,
                     .lead = periods * fir->down});
    for (Loop hop = driven_loop(); loop_next(low, &hop);)
        lower_forward(spectra, fir_samples(low, fir, LOAD, &hop.index, periods),
                      stage_array(BUFFER_OUT, false, &hop.index, bin_scalars));
    stream_stage(low, (Stage){.in_scalars = bin_scalars,
                              .out_scalars = has_complex_output(fir) ? 2 : 1,
                              .hop_in = 1,
                              .hop_out = periods * fir->up,
                              .window = spectra->parts,
                              .lead = spectra->parts - 1});
    for (Loop hop = driven_loop(); loop_next(low, &hop);)
        lower_backward(spectra, stage_array(BUFFER_IN, false, &hop.index, bin_scalars),
                       fir_samples(low, fir, STORE, &hop.index, periods), periods);
    lower_tap_spectra(spectra);
}
