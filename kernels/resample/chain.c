/* Designs and lowers the stages of a resampler:
 *
 *     (chain COUNT interpolate=yes STAGE...)
 *     STAGE = (stage UP down=M design=kaiser|equiripple|half-band sharp=yes reject=power|peak FORM)
 *
 * One stage is sharp: it has the resampler's own transition. The others need only keep aliases and
 * images out of the band below its stopband, so their transitions are wide. With `interpolate`, a
 * last stage makes up the rest of the ratio, whatever it is.
 */
#include <math.h>
#include <string.h>

#include "codegen/base/number.h"
#include "design/multirate.h"
#include "kernels/fir/fir.h"
#include "kernels/resample/farrow.h"
#include "kernels/resample/resampler.h"

enum { MOST_FACTOR = 1 << 20, MOST_STAGES = 16 };
/* The sharp stage's share of 0.01 dB from peak to peak, and that of all the others. */
static const double SHARP_RIPPLE_DB = 0.0085, OTHER_RIPPLE_DB = 0.001;
/* A tone near an edge leaks at two frequencies at once, and rounding adds its noise. */
static const double MARGIN_DB = 3.5;
/* The leaks of two stages may meet at one frequency, so the cheap stages leak far less. */
static const double OTHER_MARGIN_DB = 15;
static const double WIDEST_STOP = 0.47; /* a still wider transition saves no taps */

typedef struct {
    Lowering *low;
    const Resampler *resampler;
    int64_t count;
    int64_t up, down; /* the rate so far, over the input's */
    int64_t delay;    /* in samples at that rate */
    bool limited;     /* the sharp stage has been */
} Chain;

static double rate_of(const Chain *chain) { return (double)chain->up / (double)chain->down; }

static stage_mask mask_of(const Chain *chain, const Plan *plan, const Fir *fir) {
    const Resampler *resampler = chain->resampler;
    Arena *arena = chain->low->arena;
    const double in = rate_of(chain), high = in * (double)fir->up, out = high / (double)fir->down;
    const bool sharp = plan_flag(arena, plan, "sharp");
    const double clear = (chain->limited ? in : fmin(in, out)) - resampler->stop;
    const double stop = sharp ? resampler->stop : fmin(clear, WIDEST_STOP * high);
    const stage_method method = plan_choice(arena, plan, "design", "kaiser equiripple half-band");
    if (fmin(in, out) < (2 - 1e-9) * resampler->stop || stop >= high / 2 || stop <= resampler->pass)
        plan_refuse(arena, plan, "has a rate too low for the band, or nothing to reject");
    if (sharp && chain->limited) plan_refuse(arena, plan, "is a second sharp stage");
    if (method == STAGE_HALF_BAND && (sharp || fir->up * fir->down != 2))
        plan_refuse(arena, plan, "cannot be a half-band filter");
    /* Equal ripples reject each image alike, so the images' powers add up, and at a peak their
     * amplitudes do. The margin is for two powers. */
    const bool peak = plan_choice(arena, plan, "reject", "power peak");
    const double up = fmin((double)fir->up, 8);
    const double images = method == STAGE_EQUIRIPPLE ? fmax(1, (peak ? up * up : up) / 2) : 1;
    return (stage_mask){method, resampler->pass / high, stop / high,
                        sharp ? SHARP_RIPPLE_DB : OTHER_RIPPLE_DB / (double)chain->count,
                        resampler->attenuation_db + (sharp ? MARGIN_DB : OTHER_MARGIN_DB) +
                            (fir->up > 8 ? 0 : 10 * log10(images))};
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
    const stage_mask mask = points ? (stage_mask){0} : mask_of(chain, plan, fir);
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
    if (strcmp(plan->rule, "stage") != 0) plan_refuse(arena, plan, "stands where stage is needed");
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
    chain->limited = chain->limited || plan_flag(arena, plan, "sharp");
    chain->up *= fir->up;
    chain->down *= fir->down;
}

static Farrow design_interpolation(const Chain *chain, const Plan *plan) {
    const Resampler *resampler = chain->resampler;
    Arena *arena = chain->low->arena;
    interpolator *made = NEW_ARRAY(arena, interpolator, 1);
    if (resampler->points)
        lagrange_interpolator(made, resampler->points);
    else if (!sinc_interpolator(made, resampler->stop / rate_of(chain),
                                fmax(resampler->attenuation_db + MARGIN_DB, 92)))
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
    if ((filters && !chain.limited) || !(interpolates || reaches_ratio(&chain)))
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
