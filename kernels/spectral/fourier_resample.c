/* Fourier resampling:
 *
 *     (fourier-resample POINTS (vectors ... FORWARD) (vectors ... INVERSE))
 *
 * The inverse DFT reads the bins that both lengths have. If the shorter is even, its last bin
 * stands for two of the longer one's, which are added on the way down and halves on the way up.
 */
#include "kernels/spectral/spectral.h"

typedef struct {
    Spectral kernel;
    int64_t length, points;
} FourierResample;

static Plan *describe(Arena *arena, const Problem *problem) {
    const FourierResample *r = (const FourierResample *)problem;
    Plan *root = describe_spectral(arena, &r->kernel, "fourier_resample", r->points);
    plan_set_number(arena, root, "length", r->length);
    return root;
}

static void share_last_bin(Lowering *low, const FourierResample *r, const View *bins) {
    const int64_t half = lesser(r->length, r->points) / 2;
    Ir *ir = pass_begin(low, "the bin at Nyquist");
    Complex bin = load_element(low, bins, index_constant(half));
    if (r->points > r->length)
        bin = ctimes(bin, 0.5L);
    else if (r->kernel.real)
        bin = ctimes(creal_part(ir, bin), 2);
    else
        bin = cadd(ir, bin, load_element(low, bins, index_constant(r->length - half)));
    store_element(low, bins, index_constant(half), bin);
    pass_end(low);
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const FourierResample *r = (const FourierResample *)problem;
    const int64_t n = r->length, m = r->points, shared = lesser(n, m);
    const bool real = r->kernel.real, splits = shared % 2 == 0 && n != m;
    expect_rule(low, plan, "fourier-resample", m, 2, "");
    const View *bins = scratch_view(low, distinct_bins(&r->kernel, n), false);
    lower_whole_dft(low, plan_child(plan, 0), real,
                    (Dft){n, caller_view(low, &r->kernel, LOAD, real), bins, false, NULL});
    if (splits) share_last_bin(low, r, bins);
    const int64_t negative = (shared - 1) / 2 + (splits && m > n);
    const View *kept = limited(low, bins, 0, shared / 2 + 1);
    if (!real)
        kept = joined(low, kept, m - negative, sliced(low, bins, index_constant(n - negative), 1));
    lower_whole_dft(low, plan_child(plan, 1), real,
                    (Dft){m, scaled(low, kept, 1 / (long double)n),
                          caller_view(low, &r->kernel, STORE, real), true, NULL});
}

static const Family FOURIER_RESAMPLE_FAMILY = {.module = "kernels.spectral.fourier_resample",
                                               .facts = DFT_FACTS,
                                               .describe = describe,
                                               .lower = lower,
                                               .write_interface = write_block_interface};

static const Problem *resample_problem(Arena *arena, const void *given) {
    const fftc_fourier_resample_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_fourier_resample_spec");
    FourierResample *r = NEW(arena, FourierResample,
                             .kernel = checked_kernel(arena, &FOURIER_RESAMPLE_FAMILY, spec->type,
                                                      spec->complex_samples));
    r->length = checked_count(arena, "length", spec->length, 0);
    r->points = checked_count(arena, "number of points", spec->points, 0);
    r->kernel.problem.in.count = r->length * sample_scalars(&r->kernel);
    r->kernel.problem.out.count = r->points * sample_scalars(&r->kernel);
    return &r->kernel.problem;
}

fftc_status fftc_plan_fourier_resample(fftc_plan **plan, const fftc_fourier_resample_spec *spec,
                                       const fftc_options *options) {
    return plan_problem(plan, resample_problem, spec, options);
}
