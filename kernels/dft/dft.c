#include "kernels/dft/dft.h"

#include <string.h>

#include "kernels/dft/winograd_modules.h"
#include "kernels/dft_rules.h"

extern const DftRule RULE_RECORDS;

const Fact DFT_FACTS[] = {{.name = "max_codelet", .value = MAX_CODELET},
                          {.name = "max_codelet_scalars", .value = MAX_CODELET_SCALARS},
                          {.name = "winograd_lengths", .value = WINOGRAD_LENGTHS},
                          {0}};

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
        apply_operators(low, sliced(low, dft->filter, k.index, 1), 1, &bin);
        store_element(low, bins, k.index, bin);
        pass_end(low);
    }
    lower_dft(low, plan, (Dft){dft->n, bins, dft->out, !dft->inverse, NULL});
}

static const DftRule *rule_of(Arena *arena, const Plan *plan, bool real) {
    static const DftRule *const RULES[] = {RULE_ADDRESSES};
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        if (!strcmp(RULES[i]->name, plan->rule) &&
            (real ? RULES[i]->for_real : RULES[i]->for_complex).lower)
            return RULES[i];
    plan_refuse(arena, plan, "is not a rule for this kind of transform");
}

static void apply(Lowering *low, const Plan *plan, const Dft *dft, bool real) {
    const DftRule *rule = rule_of(low->arena, plan, real);
    const DftMethod *method = real ? &rule->for_real : &rule->for_complex;
    plan_expect(low->arena, plan, dft->n, method->children, method->options);
    const Scratch before = low->scratch;
    const int levels = rule->convolves && !real ? 1 : HEAVY_LEVELS;
    if ((low->nesting += levels) > MAX_LEVELS)
        fail(low->arena, FFTC_ERROR_LIMIT,
             "rules may nest at most %d levels; all but cooley-tukey and pfa count as %d",
             MAX_LEVELS, HEAVY_LEVELS);
    (!dft->filter || rule->convolves ? method->lower : convolve_in_steps)(low, plan, dft);
    low->nesting -= levels;
    low->scratch = before;
}

void lower_dft(Lowering *low, const Plan *plan, Dft dft) { apply(low, plan, &dft, false); }

void lower_real_dft(Lowering *low, const Plan *plan, Dft dft) { apply(low, plan, &dft, true); }

bool is_codelet(const Plan *plan) { return !strcmp(plan->rule, "codelet"); }
