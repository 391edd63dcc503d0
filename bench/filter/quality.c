/* Measures any resampler from outside. Each tone runs until the last has died away; a tone of the
 * same frequency is then fitted to the output, and whatever is left counts against it. */
#include "filter/filter.h"
#include "harness/support.h"

#include <math.h>

enum { PASS_TONES = 24, STOP_TONES = 24, SETTLING_BLOCKS = 6 };

typedef struct {
    processor *resampler;
    size_t taken, given;
    double lateness; /* the most outputs that were due and had not come */
} probe;

static double angle_at(double cycles, long double time) {
    const long double turns = cycles * time;
    return 2 * M_PI * (double)(turns - floorl(turns));
}

static size_t feed(probe *own, double cycles) {
    const filter_case *problem = own->resampler->problem;
    for (size_t i = 0; i < problem->block; i++)
        set_scalar(problem->type, problem->in, i, cos(angle_at(cycles, own->taken++)));
    const size_t count = own->resampler->process(own->resampler);
    own->given += count;
    const double due = (double)own->taken * (double)problem->up / (double)problem->down;
    own->lateness = fmax(own->lateness, due - (double)own->given);
    return count;
}

typedef struct {
    double gain, phase, rest; /* `rest` is a share of the input's power */
} fit;

static fit fit_tone(probe *own, double cycles, bool passes) {
    const filter_case *problem = own->resampler->problem;
    const long double step = (long double)problem->down / problem->up;
    size_t count = 0;
    for (int block = 0; block < SETTLING_BLOCKS || count < 128; block++) count = feed(own, cycles);
    long double cc = 0, ss = 0, cs = 0, yc = 0, ys = 0, rest = 0;
    for (size_t j = 0; j < count; j++) {
        const double angle = angle_at(cycles, (own->given - count + j) * step);
        const long double c = cos(angle), s = sin(angle),
                          y = scalar_at(problem->type, problem->out, j);
        cc += c * c, ss += s * s, cs += c * s, yc += y * c, ys += y * s;
    }
    const long double a = passes ? (yc * ss - ys * cs) / (cc * ss - cs * cs) : 0;
    const long double b = passes ? (ys * cc - yc * cs) / (cc * ss - cs * cs) : 0;
    for (size_t j = 0; j < count; j++) {
        const double angle = angle_at(cycles, (own->given - count + j) * step);
        const long double error =
            scalar_at(problem->type, problem->out, j) - a * cos(angle) - b * sin(angle);
        rest += error * error;
    }
    return (fit){(double)hypotl(a, b), (double)atan2l(b, a), (double)(2 * rest / count)};
}

quality measure_quality(processor *resampler) {
    const filter_case *problem = resampler->problem;
    const double ratio = (double)problem->up / (double)problem->down, nyquist = fmin(1, ratio) / 2;
    probe own = {.resampler = resampler};
    double least = 1, most = 1, rest = 0;
    for (int i = 1; i <= PASS_TONES; i++) {
        const fit found = fit_tone(&own, 0.91 * nyquist * i / PASS_TONES, true);
        least = fmin(least, found.gain);
        most = fmax(most, found.gain);
        rest = fmax(rest, found.rest);
    }
    /* Going down, tones from the edge up must vanish. Going up, the images of those below it. */
    for (int i = 0; i < STOP_TONES; i++) {
        const double share = pow((i + 0.5) / STOP_TONES, 3);
        const double cycles =
            ratio < 1 ? nyquist + (0.5 - nyquist) * share : nyquist * (0.999 - 0.09 * share);
        rest = fmax(rest, fit_tone(&own, cycles, ratio > 1).rest);
    }
    const double slow = nyquist / 2000;
    const double shift =
        resampler->aligned ? 0 : fit_tone(&own, slow, true).phase / (2 * M_PI * slow);
    return (quality){-10 * log10(rest), 20 * log10(most / least), own.lateness + shift * ratio};
}
