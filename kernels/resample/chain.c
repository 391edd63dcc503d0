/* Designs and lowers the stages of a resampler:
 *
 *     (chain COUNT interpolate=yes STAGE...)
 *     STAGE = (stage UP down=M design=kaiser|equiripple|half-band sharp=yes reject=power|peak FORM)
 *
 * With `interpolate`, a last stage makes up the rest of the ratio, whatever it is.
 */
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/fir/fir.h"
#include "kernels/resample/farrow.h"
#include "kernels/resample/resampler.h"

enum { MOST_FACTOR = 1 << 20 };

typedef struct {
    Lowering *low;
    const Resampler *resampler;
    int64_t count;
    int64_t up, down; /* the rate so far, over the input's */
    int64_t delay;    /* in samples at that rate */
    bool sharpened;   /* the sharp stage has been */
} Chain;

static double rate_of(const Chain *chain) { return (double)chain->up / (double)chain->down; }

static stage_mask checked_mask(const Chain *chain, const Plan *plan, const Fir *fir) {
    Arena *arena = chain->low->arena;
    const ChainStage stage = {.method =
                                  plan_choice(arena, plan, "design", "kaiser equiripple half-band"),
                              .up = fir->up,
                              .down = fir->down,
                              .rate = rate_of(chain),
                              .sharp = plan_flag(arena, plan, "sharp"),
                              .follows_sharp = chain->sharpened,
                              .rejects_peak = plan_choice(arena, plan, "reject", "power peak"),
                              .stages = chain->count};
    stage_mask mask;
    const char *refusal = mask_of(chain->resampler, &stage, &mask);
    if (refusal) plan_refuse(arena, plan, refusal);
    return mask;
}

typedef struct {
    Chain *chain;
    Fir *fir;
    const fftc_design *design;
} Adoption;

/* Zeros before the taps make the delay a whole number of output samples. */
static void adopt_taps(Arena *arena, void *context) {
    const Adoption *adoption = context;
    Fir *fir = adoption->fir;
    const int64_t length = (int64_t)adoption->design->length;
    const int64_t delay = adoption->chain->delay * fir->up + length / 2;
    const int64_t zeros = modulo(-delay, fir->down);
    /* As many behind keep a short filter symmetric. */
    fir->count = greater(length + zeros * (fir->up == 1 ? 2 : 1), fir->up);
    double *taps = NEW_ARRAY(arena, double, fir->count);
    for (int64_t k = 0; k < length; k++)
        taps[zeros + k] = adoption->design->taps[k] * (double)fir->up;
    fir->taps = taps;
    adoption->chain->delay = (delay + zeros) / fir->down;
}

static void design_taps(Chain *chain, const Plan *plan, Fir *fir) {
    Arena *arena = chain->low->arena;
    const int points = chain->resampler->points;
    const stage_mask mask = points ? (stage_mask){0} : checked_mask(chain, plan, fir);
    fftc_design *design = NULL;
    fftc_status status = points ? lagrange_stage(&design, points, (size_t)fir->up)
                         : chain->low->program->draft ? sketch_stage(&design, &mask)
                                                      : design_stage(&design, &mask);
    if (!status) status = arena_try(arena, adopt_taps, &(Adoption){chain, fir, design});
    fftc_design_free(design);
    insist(arena, status);
}

static void design_next(Chain *chain, const Plan *plan, Fir *fir) {
    Arena *arena = chain->low->arena;
    plan_expect_rule(arena, plan, "stage");
    plan_expect(arena, plan, plan->size, 1, "down design sharp reject");
    *fir = (Fir){.taps = NEW(arena, double, 1),
                 .count = 1,
                 .up = plan->size,
                 .down = plan_number(arena, plan, "down", 1, MOST_FACTOR),
                 .complex_samples = chain->resampler->complex_samples,
                 .channels = 1};
    if (fir->up < 1 || fir->up > MOST_FACTOR || gcd(fir->up, fir->down) > 1 ||
        (chain->up * fir->up | chain->down * fir->down) >> 40)
        plan_refuse(arena, plan, "needs coprime factors of at most 2^20");
    if (!chain->resampler->copies) design_taps(chain, plan, fir);
    chain->sharpened = chain->sharpened || plan_flag(arena, plan, "sharp");
    chain->up *= fir->up;
    chain->down *= fir->down;
}

static Farrow design_interpolation(const Chain *chain, const Plan *plan) {
    const Resampler *resampler = chain->resampler;
    Arena *arena = chain->low->arena;
    interpolator *made = NEW_ARRAY(arena, interpolator, 1);
    if (!design_interpolator(resampler, rate_of(chain), made))
        plan_refuse(arena, plan, "must raise the rate further before it interpolates");
    if (chain->up > MOST_FACTOR || chain->down > MOST_FACTOR)
        plan_refuse(arena, plan, "changes the rate too much before it interpolates");
    Farrow farrow = {made->points,
                     made->degree,
                     made->coefficients,
                     resampler->complex_samples,
                     resampler->up * chain->down,
                     resampler->down * chain->up,
                     chain->delay};
    /* A ratio that is set later is rounded to a multiple of 1 / up. */
    while (resampler->variation > 0 && !((farrow.up | farrow.down) >> 48)) {
        farrow.up *= 2;
        farrow.down *= 2;
    }
    return farrow;
}

static bool reaches_ratio(const Chain *chain) {
    const int64_t common = gcd(chain->up, chain->down);
    return chain->up / common == chain->resampler->up &&
           chain->down / common == chain->resampler->down && chain->resampler->variation == 0;
}

void lower_resampler(Lowering *low, const Problem *problem, const Plan *plan) {
    const Resampler *resampler = (const Resampler *)problem;
    Arena *arena = low->arena;
    const bool filters = !resampler->points && !resampler->copies;
    if (strcmp(plan->rule, "chain") != 0 || plan->size < 0 || plan->size > MOST_STAGES)
        plan_refuse(arena, plan, "stands where a chain of at most 16 stages is needed");
    plan_expect(arena, plan, plan->size, (int)plan->size, "interpolate");
    const bool interpolates = plan_flag(arena, plan, "interpolate");
    if (!filters && (plan->size + interpolates != 1 || (interpolates && resampler->copies)))
        plan_refuse(arena, plan, "has stages that this resampler has no use for");

    Chain chain = {low, resampler, plan->size, 1, 1, 0, false};
    Fir *firs = NEW_ARRAY(arena, Fir, plan->size);
    for (int i = 0; i < plan->size; i++) design_next(&chain, plan_child(plan, i), &firs[i]);
    if ((filters && !chain.sharpened) || !(interpolates || reaches_ratio(&chain)))
        plan_refuse(arena, plan, "needs one sharp stage, and must reach the resampler's ratio");
    stream_begin(low, &(StreamShape){.channels = resampler->channels,
                                     .complex_in = resampler->complex_samples,
                                     .complex_out = resampler->complex_samples,
                                     .up = resampler->up,
                                     .down = resampler->down,
                                     .extra = resampler->down - 1,
                                     .skip = interpolates ? 0 : chain.delay,
                                     .variation = resampler->variation});
    for (int i = 0; i < plan->size; i++) lower_fir(low, plan_child(plan, i)->children, &firs[i]);
    if (interpolates) {
        const Farrow farrow = design_interpolation(&chain, plan);
        lower_farrow(low, &farrow);
    }
    stream_end(low);
}
