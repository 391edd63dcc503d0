/* The power density as the DFT of the windowed autocorrelation:
 *
 *     (correlogram FFT_LENGTH (vectors ... FORWARD) (vectors ... INVERSE) (vectors ... LAST))
 *
 * The autocorrelation is the inverse DFT of the padded signal's power. Its negative lags are the
 * conjugates of the others, so the last DFT takes those twice and keeps its real part.
 */
#include <inttypes.h>

#include "kernels/spectral/segments.h"

typedef struct {
    Spectral kernel;
    int64_t length;
    Segments lags; /* from 0 up: the later half of the window, and no hop */
} Correlogram;

static Plan *describe(Arena *arena, const Problem *problem) {
    const Correlogram *c = (const Correlogram *)problem;
    Plan *root = describe_spectral(arena, &c->kernel, "correlogram", c->lags.fft_length);
    plan_set_number(arena, root, "length", c->length);
    describe_segments(arena, root, &c->lags);
    return root;
}

static Exact lag_weight(void *window, int64_t lag, int64_t unused) {
    const Factor *factor = window;
    return (Exact){factor_at(factor, lag, unused).re * (lag ? 2 : 1), 0};
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Correlogram *c = (const Correlogram *)problem;
    const bool real = c->kernel.real;
    const int64_t n = c->lags.fft_length, lags = c->lags.length;
    expect_rule(low, plan, "correlogram", n, 3, "");
    const int64_t padded = dft_under(low, plan->children)->size, least = c->length + lags - 1;
    if (padded < least || padded > 2 * least + 1024)
        plan_refuse(low->arena, plan,
                    "needs a first DFT of length + lags points, or at most twice that");

    const View *samples =
        detrended(low, caller_view(low, &c->kernel, LOAD, real), c->length, c->lags.detrend, real);
    const View *power = scratch_view(low, distinct_bins(&c->kernel, padded), true);
    lower_whole_dft(
        low, plan_child(plan, 0), real,
        (Dft){padded, limited(low, samples, 0, c->length), as_power(low, power), false, NULL});

    const View *correlation = scratch_view(low, lags, real);
    lower_whole_dft(low, plan_child(plan, 1), real,
                    (Dft){padded, power, limited(low, correlation, 0, lags), true, NULL});

    const Factor window = window_factor(low, &c->lags, (real ? 2 : 1) / (long double)padded);
    const Factor weights = {lag_weight,
                            .context = arena_copy(low->arena, &window, 1, sizeof window)};
    const View *windowed = weighted(low, correlation, weights, index_constant(0));
    const View *out = caller_view(low, &c->kernel, STORE, true);
    lower_whole_dft(low, plan_child(plan, 2), real,
                    (Dft){n, limited(low, windowed, 0, lags), out, false, NULL});
    if (real) copy_edge_bins(low, scaled(low, out, 0.5L), out, n);
}

static const Family CORRELOGRAM_FAMILY = {.module = "kernels.spectral.correlogram",
                                          .facts = DFT_FACTS,
                                          .describe = describe,
                                          .lower = lower,
                                          .write_interface = write_block_interface};

static const Problem *correlogram_problem(Arena *arena, const void *given) {
    static const fftc_window BARTLETT = {.kind = FFTC_WINDOW_BARTLETT};
    const fftc_correlogram_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_correlogram_spec");
    Correlogram *c = NEW(
        arena, Correlogram,
        .kernel = checked_kernel(arena, &CORRELOGRAM_FAMILY, spec->type, spec->complex_samples));
    c->length = checked_count(arena, "length", spec->length, 0);
    const int64_t lags =
        checked_count(arena, "number of lags", spec->lags, greater(1, c->length / 10));
    const int64_t n = checked_count(arena, "FFT length", spec->fft_length, 2 * lags);
    if (lags >= c->length || lags >= n)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "%" PRId64
             " lags need more samples than that, and a longer FFT; there are %zu and %" PRId64,
             lags, spec->length, n);
    if (spec->window && spec->window->periodic)
        fail(arena, FFTC_ERROR_ARGUMENT, "a window over lags must be symmetric, not periodic");
    const double rate = checked_positive(arena, "rate", spec->rate, 1);
    c->lags = (Segments){
        .length = lags + 1,
        .fft_length = n,
        .window =
            window_values(arena, spec->window ? spec->window : &BARTLETT, 2 * lags + 1) + lags,
        .scale = 1 / ((long double)c->length * rate),
        .detrend = checked_detrend(arena, spec->detrend, FFTC_DETREND_MEAN)};
    c->kernel.problem.in.count = c->length * sample_scalars(&c->kernel);
    c->kernel.problem.out.count = distinct_bins(&c->kernel, n);
    return &c->kernel.problem;
}

fftc_status fftc_plan_correlogram(fftc_plan **plan, const fftc_correlogram_spec *spec,
                                  const fftc_options *options) {
    return plan_problem(plan, correlogram_problem, spec, options);
}
