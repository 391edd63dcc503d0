/* The chirp z-transform:
 *
 *     (czt POINTS inputs=J outputs=K (vectors ... DFT))
 *
 * As jk = (j^2 + k^2 - (k - j)^2) / 2, each tile of J samples and K points is a convolution with a
 * chirp, between two products. Tiles keep a long input in the cache. They also keep a spiral
 * accurate: its chirp grows as growth^(j^2/2), so a tile may be only as long as keeps that under e.
 */
#include <float.h>
#include <math.h>

#include "kernels/spectral/frequencies.h"
#include "kernels/spectral/operators.h"

typedef struct {
    Spectral kernel;
    int64_t length, points;
    Phase start, half_step;
    double radius, growth;
} Czt;

static const double MOST_TILE_FACTORS = 0x1p28; /* 4 GiB of tables in f64 */

static int64_t longest_tile(const Czt *czt) {
    const double steepness = fabs(log(czt->growth));
    const double longest = (double)greater(czt->length, czt->points);
    return (int64_t)(steepness > 0 ? fmin(longest, 1 + sqrt(2 / steepness)) : longest);
}

static Plan *describe(Arena *arena, const Problem *problem) {
    const Czt *czt = (const Czt *)problem;
    const Phase phases[] = {czt->start, czt->half_step};
    const double radii[] = {czt->radius, czt->growth};
    Plan *root = describe_spectral(arena, &czt->kernel, "czt", czt->points);
    plan_set_number(arena, root, "length", czt->length);
    plan_set_number(arena, root, "tile", longest_tile(czt));
    plan_set(arena, root, "band", digest_of(arena, phases, sizeof phases));
    plan_set(arena, root, "radii", digest_of(arena, radii, sizeof radii));
    return root;
}

typedef struct {
    const Czt *czt;
    Roots *roots;
    long double log_radius, log_growth;
    int64_t inputs, outputs, padded;
} Tiling;

/* z(0)^-starts * (z(1) / z(0))^(-halves / 2) */
static Exact contour_power(const Tiling *t, int64_t starts, int64_t halves) {
    const Exact w = rotation(t->roots, phase_sum(phase_times(t->czt->start, starts),
                                                 phase_times(t->czt->half_step, halves)));
    const long double decay =
        t->log_radius * (long double)starts + t->log_growth * (long double)halves / 2;
    if (decay == 0) return w;
    const long double size = expl(-decay);
    return (Exact){size * w.re, size * w.im};
}

static Exact before_value(void *tiling, int64_t j, int64_t first_point) {
    const Tiling *t = tiling;
    return j < t->inputs ? contour_power(t, j, j * (2 * first_point + j)) : (Exact){0, 0};
}

static Exact after_value(void *tiling, int64_t point, int64_t first_sample) {
    const Tiling *t = tiling;
    const int64_t k = point % t->outputs;
    if (point >= t->czt->points) return (Exact){0, 0};
    return contour_power(t, first_sample, 2 * point * first_sample + k * k);
}

static Wide chirp_value(const void *tiling, int64_t i) {
    const Tiling *t = tiling;
    const int64_t distance = i < t->outputs ? i : t->padded - i;
    if (i >= t->outputs && distance >= t->inputs) return (Wide){0};
    return wide_of(contour_power(t, 0, -distance * distance));
}

static Tiling *read_tiling(Lowering *low, const Czt *czt, const Plan *plan) {
    expect_rule(low, plan, "czt", czt->points, 1, "inputs outputs");
    const int64_t longest = longest_tile(czt);
    Tiling *t = NEW(low->arena, Tiling, czt, phase_roots(low), logl(czt->radius), logl(czt->growth),
                    plan_number(low->arena, plan, "inputs", 1, lesser(longest, czt->length)),
                    plan_number(low->arena, plan, "outputs", 1, lesser(longest, czt->points)),
                    dft_under(low, plan->children)->size);
    const int64_t least = t->inputs + t->outputs - 1;
    if (t->padded < least || t->padded > 4 * least + 1024)
        plan_refuse(low->arena, plan,
                    "needs a DFT of inputs + outputs - 1 points, or at most 4 times that");
    if ((double)ceiling_ratio(czt->length, t->inputs) * (double)czt->points > MOST_TILE_FACTORS)
        fail(low->arena, FFTC_ERROR_LIMIT,
             "tiles this short would need over 2^28 factors; use fewer samples or points, or a "
             "growth nearer to 1");
    return t;
}

static void lower(Lowering *low, const Problem *problem, const Plan *plan) {
    const Czt *czt = (const Czt *)problem;
    Tiling *t = read_tiling(low, czt, plan);
    const View *in =
        limited(low, caller_view(low, &czt->kernel, LOAD, czt->kernel.real), 0, czt->length);
    const View *out = caller_view(low, &czt->kernel, STORE, false);
    const View *chirp = convolution_filter(low, t->padded, chirp_value, t);
    if (t->inputs < czt->length) {
        clear_elements(low, out, czt->points);
        out = adding(low, out);
    }
    out = limited(low, out, 0, czt->points);
    for (Loop k = loop_over(ceiling_ratio(czt->points, t->outputs)); loop_next(low, &k);) {
        for (Loop j = loop_over(ceiling_ratio(czt->length, t->inputs)); loop_next(low, &j);) {
            const Index point = index_times(k.index, t->outputs);
            const Index sample = index_times(j.index, t->inputs);
            const View *samples = multiplied(low, sliced(low, in, sample, 1),
                                             (Factor){before_value, .context = t}, point, false);
            const View *points = sliced(
                low, multiplied(low, out, (Factor){after_value, .context = t}, sample, false),
                point, 1);
            lower_whole_dft(low, plan->children, false,
                            (Dft){t->padded, limited(low, samples, 0, t->inputs),
                                  limited(low, points, 0, t->outputs), false, chirp});
        }
    }
}

static const Family CZT_FAMILY = {.module = "kernels.spectral.czt",
                                  .facts = DFT_FACTS,
                                  .describe = describe,
                                  .lower = lower,
                                  .write_interface = write_block_interface};

/* Inside the unit circle, the last sample's weight grows as the radius to the power -length. */
static void check_range(Arena *arena, const Czt *czt) {
    const double last = log(czt->radius) + (double)(czt->points - 1) * log(czt->growth);
    const double exponent = -fmin(log(czt->radius), last) * (double)(czt->length - 1);
    const bool single = czt->kernel.problem.type == FFTC_F32;
    if (exponent > log(single ? FLT_MAX : DBL_MAX) - 2)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "this contour weighs the last sample by 10^%.0f, which overflows %s; bring the radius "
             "and the growth nearer to 1, or use fewer samples",
             exponent / M_LN10, single ? "f32" : "f64");
}

static const Problem *czt_problem(Arena *arena, const void *given) {
    const fftc_czt_spec *spec = given;
    CHECK_RESERVED(arena, spec, "fftc_czt_spec");
    Czt *czt = NEW(arena, Czt,
                   .kernel = checked_kernel(arena, &CZT_FAMILY, spec->type, spec->complex_samples));
    czt->length = checked_count(arena, "length", spec->length, 0);
    czt->points = checked_count(arena, "number of points", spec->points, czt->length);
    czt->radius = checked_positive(arena, "radius", spec->radius, 1);
    czt->growth = checked_positive(arena, "growth", spec->growth, 1);
    const double rate = checked_positive(arena, "rate", spec->rate, 1);
    const double to = spec->from == 0 && spec->to == 0 ? rate : spec->to;
    check_frequency(arena, spec->from, rate);
    check_frequency(arena, to, rate);
    check_range(arena, czt);
    const int64_t halves = 2 * (czt->points - (spec->endpoint && czt->points > 1));
    czt->start = phase_of(spec->from, rate, 1);
    czt->half_step = phase_sum(phase_of(to, rate, halves), phase_of(-spec->from, rate, halves));
    czt->kernel.problem.in.count = czt->length * sample_scalars(&czt->kernel);
    czt->kernel.problem.out.count = 2 * czt->points;
    return &czt->kernel.problem;
}

fftc_status fftc_plan_czt(fftc_plan **plan, const fftc_czt_spec *spec,
                          const fftc_options *options) {
    return plan_problem(plan, czt_problem, spec, options);
}
