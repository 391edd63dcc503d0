#include "kernels/spectral/bins.h"

#include <math.h>
#include <string.h>

#include "kernels/spectral_rules.h"

extern const BinsRule RULE_RECORDS;

int64_t bin_number(const void *context, int64_t i) {
    const Bins *bins = context;
    const Frequencies *f = &bins->frequencies;
    const double n = (double)bins->fft_length;
    i = modulo(i, f->count);
    const double frequency = fmod(f->list ? f->list[i] : (double)i, f->rate);
    const double bin = round(frequency / f->rate * n), product = frequency * n;
    const bool exact =
        product == bin * f->rate && fma(frequency, n, -product) == fma(bin, f->rate, -product);
    return exact ? modulo((int64_t)bin, bins->fft_length) : -1;
}

typedef struct {
    bool on_grid, consecutive;
    int64_t first, highest;
} Spread;

static Spread spread_of(const Bins *bins) {
    if (!bins->frequencies.list) return (Spread){true, true, 0, bins->frequencies.count - 1};
    Spread spread = {true, true, bin_number(bins, 0), 0};
    for (int64_t i = 0; i < bins->frequencies.count; i++) {
        const int64_t bin = bin_number(bins, i);
        spread.on_grid = spread.on_grid && bin >= 0;
        spread.consecutive = spread.consecutive && bin == spread.first + i;
        spread.highest = greater(spread.highest, bin);
    }
    return spread;
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Bins *bins = (const Bins *)problem;
    const Spread spread = spread_of(bins);
    Plan *root = describe_spectral(arena, &bins->kernel, "bins", bins->fft_length);
    plan_set_number(arena, root, "length", bins->length);
    plan_set(arena, root, "lie",
             !spread.on_grid      ? "between"
             : spread.consecutive ? "together"
                                  : "apart");
    describe_frequencies(arena, root, &bins->frequencies);
    return root;
}

int64_t short_length(Lowering *low, const Bins *bins, const Plan *plan) {
    const int64_t p = dft_under(low, plan->children)->size;
    if (p < 1 || bins->fft_length % p)
        plan_refuse(low->arena, plan, "needs a DFT whose size divides the FFT length");
    use_vectors(low, plan->children);
    if (low->vectors.packed) plan_refuse(low->arena, plan, "needs layout=split");
    return p;
}

static bool goes_straight(Spread spread, int64_t computed) {
    return spread.consecutive && spread.highest < computed;
}

const View *spectrum_view(Lowering *low, const Bins *bins, int64_t computed, const View *out) {
    const Spread spread = spread_of(bins);
    const int64_t count = bins->frequencies.count;
    if (!goes_straight(spread, computed)) return scratch_view(low, computed, false);
    if (count == computed) return out;
    return limited(low, sliced(low, out, index_constant(-spread.first), 1), spread.first,
                   spread.first + count);
}

void pick_bins(Lowering *low, const Bins *bins, int64_t computed, const View *spectrum,
               const View *out) {
    const Spread spread = spread_of(bins);
    if (goes_straight(spread, computed)) return;
    if (computed < bins->fft_length) spectrum = hermitian(low, spectrum, bins->fft_length);
    const View *chosen = spread.consecutive
                             ? sliced(low, spectrum, index_constant(spread.first), 1)
                             : permuted(low, spectrum, bin_number, bins, spread.highest + 1);
    copy_elements(low, chosen, out, bins->frequencies.count, "chosen bins");
}

static const BinsRule *rule_of(Arena *arena, const Plan *plan) {
    static const BinsRule *const RULES[] = {RULE_ADDRESSES};
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        if (!strcmp(RULES[i]->name, plan->rule)) return RULES[i];
    plan_refuse(arena, plan, "is not a rule for chosen bins");
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Bins *bins = (const Bins *)problem;
    const BinsRule *rule = rule_of(low->arena, plan);
    plan_expect(low->arena, plan, bins->frequencies.count, rule->has_dft, rule->options);
    if (rule->has_dft && !spread_of(bins).on_grid)
        plan_refuse(low->arena, plan, "needs frequencies that are whole bins");
    const View *samples = caller_view(low, &bins->kernel, LOAD, bins->kernel.real);
    if (bins->length < bins->fft_length) samples = limited(low, samples, 0, bins->length);
    rule->lower(low, bins, plan, samples, caller_view(low, &bins->kernel, STORE, false));
}

static const Fact FACTS[] = {{.name = "max_frequencies", .value = FFTC_MAX_FREQUENCIES},
                             {.more = DFT_FACTS}};
static const Family BINS_FAMILY = {.module = "kernels.spectral.bins",
                                   .facts = FACTS,
                                   .describe = describe,
                                   .lower = lower,
                                   .write_interface = write_block_interface};

static const Problem *bins_problem(Arena *arena, const void *given) {
    const fftc_bins_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_bins_spec");
    Bins *bins =
        NEW(arena, Bins,
            .kernel = checked_kernel(arena, &BINS_FAMILY, spec->type, spec->complex_samples));
    bins->length = checked_count(arena, "length", spec->length, 0);
    bins->fft_length = checked_count(arena, "FFT length", spec->fft_length, bins->length);
    if (bins->fft_length < bins->length)
        fail(arena, FFTC_ERROR_ARGUMENT, "an FFT length of %zu cannot hold %zu samples; raise it",
             spec->fft_length, spec->length);
    bins->frequencies = checked_frequencies(arena, &bins->kernel, bins->fft_length,
                                            spec->frequencies, spec->count, spec->rate);
    bins->kernel.problem.in.count = bins->length * sample_scalars(&bins->kernel);
    bins->kernel.problem.out.count = 2 * bins->frequencies.count;
    return &bins->kernel.problem;
}

fftc_status fftc_plan_bins(fftc_plan **plan, const fftc_bins_spec *spec,
                           const fftc_options *options) {
    return plan_problem(plan, bins_problem, spec, options);
}
