/* The power density as the DFT of the windowed autocorrelation:
 *
 *     (correlogram FFT_LENGTH (vectors ... FORWARD) (vectors ... INVERSE) (vectors ... LAST))
 *
 * The autocorrelation is the inverse DFT of the padded signal's power. Its negative lags are the
 * conjugates of the others, so the last DFT takes those twice and keeps its real part.
 */
#include "kernels/spectral/parts.h"

static Plan *describe(Arena *arena, const Problem *problem) {
    const Correlogram *c = (const Correlogram *)problem;
    Plan *root = describe_spectral(arena, &c->kernel, "correlogram", c->lags.fft_length);
    plan_set_number(arena, root, "length", c->length);
    describe_segments(arena, root, &c->lags);
    return root;
}

static Exact lag_weight(void *window, int64_t lag, int64_t unused) {
    const Factor *factor = window;
    return (Exact){factor->value(factor->context, lag, unused).re * (lag ? 2 : 1), 0};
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
    const Factor weights = {lag_weight, arena_copy(low->arena, &window, 1, sizeof window)};
    const View *windowed = weighted(low, correlation, weights, index_constant(0));
    const View *out = caller_view(low, &c->kernel, STORE, true);
    lower_whole_dft(low, plan_child(plan, 2), real,
                    (Dft){n, limited(low, windowed, 0, lags), out, false, NULL});
    if (real) halve_edges(low, out, n);
}

const Family CORRELOGRAM_FAMILY = {.module = "kernels.spectral.correlogram",
                                   .facts = DFT_FACTS,
                                   .describe = describe,
                                   .lower = lower,
                                   .write_interface = write_block_interface};
