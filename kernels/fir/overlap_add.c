/* (overlap-add POINTS DFT): convolves each hop, padded with zeros, and adds the last one's tail. */
#include "kernels/fir/spectra.h"

static void lower_overlap_add(Lowering *low, const Plan *plan, const Fir *fir) {
    if (!fir->taps) plan_refuse(low->arena, plan, "cannot take taps at run time");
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
        lower_convolution(spectra, limited(low, in, 0, periods), sum);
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

const FirRule OVERLAP_ADD_RULE = {"overlap-add", "", lower_overlap_add, SPECTRA_FACTS,
                                  .has_dft = true};
