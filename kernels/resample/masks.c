/* What a resampler's filters must do, to meet its quality together. Stages other than the sharp one
 * need only keep aliases and images out of the band below its stopband, so their transitions are
 * wide.
 */
#include <math.h>

#include "kernels/resample/resampler.h"

/* The sharp stage's share of 0.01 dB from peak to peak, and that of all the others. */
static const double SHARP_RIPPLE_DB = 0.0085, OTHER_RIPPLE_DB = 0.001;
/* A tone near an edge leaks at two frequencies at once, and rounding adds its noise. */
static const double MARGIN_DB = 3.5;
/* The leaks of two stages may meet at one frequency, so the cheap stages leak far less. */
static const double OTHER_MARGIN_DB = 15;
static const double WIDEST_STOP = 0.47;          /* a still wider transition saves no taps */
static const double LEAST_INTERPOLATION_DB = 92; /* its error ripples the passband too */
enum { MOST_COUNTED_IMAGES = 8 }; /* a stage that makes more gets no margin for them */
enum { USUAL_STAGES = 2 };        /* the planner shares each stage among chains of any length */

const char *mask_of(const Resampler *resampler, const ChainStage *stage, stage_mask *mask) {
    const double up = (double)stage->up, high = stage->rate * up;
    const double lower = fmin(stage->rate, high / (double)stage->down);
    const double clear = (stage->follows_sharp ? stage->rate : lower) - resampler->stop;
    const double stop = stage->sharp ? resampler->stop : fmin(clear, WIDEST_STOP * high);
    if (lower < (2 - 1e-9) * resampler->stop || stop >= high / 2 || stop <= resampler->pass)
        return "has a rate too low for the band, or nothing to reject";
    if (stage->sharp && stage->follows_sharp) return "is a second sharp stage";
    if (stage->method == STAGE_HALF_BAND && (stage->sharp || stage->up * stage->down != 2))
        return "cannot be a half-band filter";
    /* Equal ripples reject each image alike, so the images' powers add up, and at a peak their
     * amplitudes do. The margin is for two powers. */
    const bool counts = stage->method == STAGE_EQUIRIPPLE && up <= MOST_COUNTED_IMAGES;
    const double images = counts ? fmax(1, (stage->rejects_peak ? up * up : up) / 2) : 1;
    *mask = (stage_mask){stage->method, resampler->pass / high, stop / high,
                         stage->sharp ? SHARP_RIPPLE_DB : OTHER_RIPPLE_DB / (double)stage->stages,
                         resampler->attenuation_db + (stage->sharp ? MARGIN_DB : OTHER_MARGIN_DB) +
                             10 * log10(images)};
    return NULL;
}

static double interpolation_db(const Resampler *resampler) {
    return fmax(resampler->attenuation_db + MARGIN_DB, LEAST_INTERPOLATION_DB);
}

static bool size_interpolator(const Resampler *resampler, double rate, interpolator *made) {
    if (!resampler->points)
        return size_sinc_interpolator(made, resampler->stop / rate, interpolation_db(resampler));
    lagrange_interpolator(made, resampler->points);
    return true;
}

bool design_interpolator(const Resampler *resampler, double rate, interpolator *made) {
    if (!size_interpolator(resampler, rate, made)) return false;
    if (!resampler->points) sinc_interpolator(made, interpolation_db(resampler));
    return true;
}

/* host.stage_length(method, up, down, rate, sharp, follows_sharp, rejects_peak) */
static double length_fact(const Problem *problem, const double *x) {
    const ChainStage stage = {(stage_method)x[0], (int64_t)x[1], (int64_t)x[2], x[3],
                              x[4] != 0,          x[5] != 0,     x[6] != 0,     USUAL_STAGES};
    stage_mask mask;
    if (mask_of((const Resampler *)problem, &stage, &mask)) return NAN;
    const double length = ceil(estimated_stage_length(&mask));
    return length > 0 && 2 * length < FFTC_MAX_DESIGN_TAPS ? length : NAN;
}

/* host.interpolator_points(rate) and host.interpolator_degree(rate) */
static double points_fact(const Problem *problem, const double *x) {
    interpolator made;
    return size_interpolator((const Resampler *)problem, *x, &made) ? (double)made.points : NAN;
}

static double degree_fact(const Problem *problem, const double *x) {
    interpolator made;
    return size_interpolator((const Resampler *)problem, *x, &made) ? (double)made.degree : NAN;
}

static double stop_fact(const Problem *problem, const double *x) {
    (void)x;
    return ((const Resampler *)problem)->stop;
}

const Fact MASK_FACTS[] = {{.name = "stage_length", .function = length_fact},
                           {.name = "interpolator_points", .function = points_fact},
                           {.name = "interpolator_degree", .function = degree_fact},
                           {.name = "stopband", .function = stop_fact},
                           {.name = "most_counted_images", .value = MOST_COUNTED_IMAGES},
                           {.name = "most_stages", .value = MOST_STAGES},
                           {0}};
