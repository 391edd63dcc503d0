/* (partitioned POINTS DFT): cuts the taps into parts of half a span, so that a long filter can have
 * a short hop. One stage transforms the input. The spectra of the past are then the window of a
 * second, which sums their products with those of the parts.
 */
#include "kernels/fir/spectra.h"

static void lower_partitioned(Lowering *low, const Plan *plan, const Fir *fir) {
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

const FirRule PARTITIONED_RULE = {"partitioned", "wait", lower_partitioned, SPECTRA_FACTS,
                                  .has_dft = true};
