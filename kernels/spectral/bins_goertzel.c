/* Any frequencies, by Goertzel's recursion, with them or else the samples across the lanes:
 *
 *     (goertzel COUNT across=bins|samples)
 *
 * Reinsch's form stays accurate near 0 and Nyquist. With s the sign of cos w, and c = 2 (cos w - s)
 * computed without cancellation, each sample x does
 *
 *     step = s * step + c * sum + x,    sum = s * sum + step.
 *
 * The recursion's error grows with its length, so it runs over a few samples only, several runs at
 * once. Each run's value is then turned to its place, and all are summed pairwise.
 */
#include "kernels/spectral/bins.h"

enum { RUN = 16, CHAINS = 6 /* real recursions that keep the multipliers busy */ };

typedef struct {
    const Phase *phases;
    Roots *roots;
    int64_t spacing; /* of the samples that one lane takes */
} Tones;

static Exact turn_value(void *context, int64_t tone, int64_t samples) {
    const Tones *tones = context;
    return rotation(tones->roots, phase_times(tones->phases[tone], samples * tones->spacing));
}

static long double sign_of(void *tones, int64_t tone) {
    return turn_value(tones, tone, 1).re < 0 ? -1 : 1;
}

enum { SIGN, COUPLING };

static Exact recursion_value(void *tones, int64_t tone, int64_t which) {
    const long double sign = sign_of(tones, tone);
    const Exact w = turn_value(tones, tone, 1);
    return (Exact){which == SIGN ? sign : -2 * w.im * w.im / (sign + w.re), 0};
}

/* A run that ends at sample `last` is worth (1 - s w) sum + s w step there, w being one turn. */
static Exact step_value(void *tones, int64_t tone, int64_t last) {
    return exact_product((Exact){sign_of(tones, tone), 0}, turn_value(tones, tone, last + 1));
}

static Exact sum_value(void *tones, int64_t tone, int64_t last) {
    const Exact whole = turn_value(tones, tone, last), step = step_value(tones, tone, last);
    return (Exact){whole.re - step.re, whole.im - step.im};
}

/* The transform of `count` samples, at most CHAINS runs, within the open pass. */
static Complex run_chains(Lowering *low, Tones *tones, const Index *tone, const Complex *x,
                          int count) {
    const Factor recursion = {recursion_value, .context = tones};
    const Index sign = index_constant(SIGN), coupling = index_constant(COUPLING);
    Complex sums[CHAINS] = {0}, steps[CHAINS] = {0}, total = {0};
    for (int i = 0; i < RUN; i++) {
        for (int c = 0; c * RUN + i < count; c++) {
            steps[c] = add_weighted(low, x[c * RUN + i], steps[c], recursion, tone, &sign);
            steps[c] = add_weighted(low, steps[c], sums[c], recursion, tone, &coupling);
            sums[c] = add_weighted(low, steps[c], sums[c], recursion, tone, &sign);
        }
    }
    for (int c = 0; c * RUN < count; c++) {
        const Index last = index_constant(lesser((int64_t)(c + 1) * RUN, count) - 1);
        const Complex sum =
            times_factor(low, sums[c], (Factor){sum_value, .context = tones}, tone, &last, false);
        const Complex step =
            times_factor(low, steps[c], (Factor){step_value, .context = tones}, tone, &last, false);
        total = cadd(low->ir, total, cadd(low->ir, sum, step));
    }
    return total;
}

static void lower_chunk(Lowering *low, Tones *tones, Index tone, const View *samples, Index first,
                        int count, const View *result) {
    pass_begin(low, "Goertzel's recursion");
    const Complex value =
        run_chains(low, tones, &tone, load_elements(low, samples, &first, count), count);
    store_element(
        low, result, index_constant(0),
        times_factor(low, value, (Factor){turn_value, .context = tones}, &tone, &first, false));
    pass_end(low);
}

/* Element 0 of the result is the transform of each lane's samples at that lane's tone. */
static const View *lower_chunks(Lowering *low, Tones *tones, Index tone, const View *samples,
                                int64_t length, bool real) {
    const int chunk = RUN * CHAINS / (real ? 1 : 2);
    const int64_t whole = length / chunk, rest = length % chunk;
    const View *parts = scratch_view(low, whole + (rest > 0), false);
    for (Loop i = loop_over(whole); loop_next(low, &i);)
        lower_chunk(low, tones, tone, samples, index_times(i.index, chunk), chunk,
                    sliced(low, parts, i.index, 1));
    if (rest)
        lower_chunk(low, tones, tone, samples, index_constant(whole * chunk), (int)rest,
                    sliced(low, parts, index_constant(whole), 1));
    return sum_elements(low, parts, whole + (rest > 0), false);
}

/* Lane l of L takes samples l, l + L, l + 2L, ..., in which the tone is L times as high. */
static const View *lower_across_samples(Lowering *low, const Bins *bins, Tones *tones, Index tone,
                                        const View *samples) {
    const int64_t lanes = lesser(lane_capacity(low), bins->length);
    Tones *spaced = NEW(low->arena, Tones, tones->phases, tones->roots, lanes);
    const View *shares = scratch_view(low, lanes, false);
    for (Loop l = lanes_over(low, lanes, 1); loop_next(low, &l);) {
        const View *own = sliced(low, limited(low, samples, 0, bins->length), l.index, lanes);
        const View *sum = lower_chunks(low, spaced, tone, own, ceiling_ratio(bins->length, lanes),
                                       bins->kernel.real);
        pass_begin(low, "each lane's share");
        const Complex share = load_element(low, sum, index_constant(0));
        store_element(low, shares, l.index,
                      times_factor(low, share, (Factor){turn_value, .context = tones}, &tone,
                                   &l.index, false));
        pass_end(low);
    }
    return sum_elements(low, shares, lanes, false);
}

static void lower(Lowering *low, const Bins *bins, const Plan *plan, const View *samples,
                  const View *out) {
    const bool across_samples = plan_choice(low->arena, plan, "across", "bins samples");
    const int64_t count = bins->frequencies.count;
    Tones *tones =
        NEW(low->arena, Tones, phases_of(low->arena, &bins->frequencies), phase_roots(low), 1);
    for (Loop tone = across_samples ? loop_over(count) : lanes_over(low, count, 1);
         loop_next(low, &tone);) {
        const View *bin =
            across_samples
                ? lower_across_samples(low, bins, tones, tone.index, samples)
                : lower_chunks(low, tones, tone.index, samples, bins->length, bins->kernel.real);
        copy_elements(low, bin, sliced(low, out, tone.index, 1), 1, "bins");
    }
}

const BinsRule BINS_GOERTZEL_RULE = {.name = "goertzel", .options = "across", .lower = lower};
