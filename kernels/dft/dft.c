#include "kernels/dft/dft.h"

#include <string.h>

typedef struct {
    const char *name;
    Rule *lower;
    int children;
    const char *options;
    bool convolves; /* takes a Dft with a filter */
} RuleEntry;

static const RuleEntry COMPLEX_RULES[] = {
    {"codelet", lower_codelet, 0, "by", true},
    {"cooley-tukey", lower_cooley_tukey, 2, "in wide factored prefetch through", true},
    {"pfa", lower_pfa, 2, "", true},
    {"split-radix", lower_split_radix, 2, "", false},
    {"rader", lower_rader, 1, "", false},
    {"chirp-z", lower_chirp_z, 1, "", false},
    {"matrix", lower_matrix, 0, "", false},
    {0},
};

static const RuleEntry REAL_RULES[] = {
    {"codelet", lower_real_codelet, 0, "", false},
    {"real-cooley-tukey", lower_real_cooley_tukey, 3, "wide factored prefetch", false},
    {"real-half", lower_real_half, 1, "", false},
    {"real-chirp-z", lower_real_chirp_z, 1, "", false},
    {"real-as-complex", lower_real_as_complex, 1, "", false},
    {0},
};

/* Lowering recurses, and must fit a stack of 128 KiB. A level takes about 2 KiB. */
enum { MAX_LEVELS = 40, HEAVY_LEVELS = 4 };

/* Not inlined, so that other rules do not pay for its frame. */
static __attribute__((noinline)) void convolve_in_steps(Lowering *low, const Plan *plan,
                                                        const Dft *dft) {
    const View *bins = scratch_view(low, dft->n, false);
    lower_dft(low, plan, (Dft){dft->n, dft->in, bins, dft->inverse, NULL});
    for (Loop k = sweep_over(low, dft->n); loop_next(low, &k);) {
        pass_begin(low, "spectral product");
        Complex bin = load_element(low, bins, k.index);
        filter_elements(low, sliced(low, dft->filter, k.index, 1), 1, &bin);
        store_element(low, bins, k.index, bin);
        pass_end(low);
    }
    lower_dft(low, plan, (Dft){dft->n, bins, dft->out, !dft->inverse, NULL});
}

static void apply(Lowering *low, const RuleEntry *rule, const Plan *plan, const Dft *dft) {
    while (rule->name && strcmp(rule->name, plan->rule) != 0) rule++;
    if (!rule->name) plan_refuse(low->arena, plan, "is not a rule for this kind of transform");
    plan_expect(low->arena, plan, dft->n, rule->children, rule->options);
    const Scratch before = low->scratch;
    const int levels = rule->convolves ? 1 : HEAVY_LEVELS;
    if ((low->nesting += levels) > MAX_LEVELS)
        fail(low->arena, FFTC_ERROR_LIMIT,
             "rules may nest at most %d levels; all but cooley-tukey and pfa count as %d",
             MAX_LEVELS, HEAVY_LEVELS);
    (!dft->filter || rule->convolves ? rule->lower : convolve_in_steps)(low, plan, dft);
    low->nesting -= levels;
    low->scratch = before;
}

void lower_dft(Lowering *low, const Plan *plan, Dft dft) { apply(low, COMPLEX_RULES, plan, &dft); }

void lower_real_dft(Lowering *low, const Plan *plan, Dft dft) {
    apply(low, REAL_RULES, plan, &dft);
}

bool is_codelet(const Plan *plan) { return !strcmp(plan->rule, "codelet"); }
