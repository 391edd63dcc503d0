/* Poles and zeros to second-order sections that are quiet in single precision too: each pole pair
 * gets the nearest zeros, the order keeps the cascade's two halves flat, and the gain is spread so
 * that the signal peaks near 1 after every section. */
#include <stdlib.h>

#include "design/iir.h"
#include "design/response.h"

enum {
    EVEN_PROBES = 64,
    MAX_SECTIONS = FFTC_MAX_DESIGN_POLES / 2,
    MAX_PROBES = EVEN_PROBES + MAX_SECTIONS
};

/* Unused roots. One member stands for a conjugate pair. */
typedef struct {
    size_t count;
    double complex roots[FFTC_MAX_DESIGN_POLES];
} pool;

static bool is_real(double complex root) { return cimag(root) == 0; }

/* Returns whether the roots did come in conjugate pairs. */
static bool fill_pool(pool *p, const double complex *roots, size_t count) {
    size_t represented = p->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(creal(roots[i])) || isnan(cimag(roots[i]))) return false;
        const bool real = fabs(cimag(roots[i])) <= 1e-14 * fabs(creal(roots[i]));
        if (!real && cimag(roots[i]) < 0) continue;
        p->roots[p->count++] = real ? creal(roots[i]) : roots[i];
        represented += real ? 1 : 2;
    }
    return represented == count;
}

/* Removes the root nearest to `*target`, or to the unit circle if that is null. */
static double complex take(pool *p, const double complex *target, bool real_only) {
    size_t best = p->count;
    double least = INFINITY;
    for (size_t i = 0; i < p->count; i++) {
        const double distance = target ? cabs(p->roots[i] - *target) : fabs(1 - cabs(p->roots[i]));
        if ((real_only && !is_real(p->roots[i])) || (best < p->count && distance >= least))
            continue;
        best = i;
        least = distance;
    }
    const double complex root = p->roots[best];
    p->roots[best] = p->roots[--p->count];
    return root;
}

/* Writes the real polynomial of the next one or two roots, and returns the first of them. */
static double complex take_factor(pool *p, const double complex *target, bool single, double c[3]) {
    const double complex first = take(p, target, single);
    double complex second = single ? 0 : conj(first);
    if (!single && is_real(first)) second = take(p, target, true);
    const double complex u[2] = {!is_infinite(first), is_infinite(first) ? 1 : -first};
    const double complex v[2] = {!is_infinite(second), is_infinite(second) ? 1 : -second};
    c[0] = creal(u[0] * v[0]);
    c[1] = creal(u[0] * v[1] + u[1] * v[0]);
    c[2] = creal(u[1] * v[1]);
    return first;
}

/* One section, and its log gain at the probe frequencies. */
typedef struct {
    double coefficients[SECTION_SIZE], levels[MAX_PROBES];
} stage;

/* Probes lie evenly, and at each pole's angle, where narrow peaks are. */
static void pair_roots(stage *stages, size_t count, pool *poles, pool *zeros, bool odd) {
    double probes[MAX_PROBES];
    for (size_t i = 0; i < EVEN_PROBES; i++) probes[i] = M_PI * (double)i / (EVEN_PROBES - 1);
    for (size_t s = 0; s < count; s++) {
        const bool single = odd && s == 0; /* first, while a real zero is sure to be left */
        const double complex pole = take_factor(poles, NULL, single, stages[s].coefficients + 3);
        take_factor(zeros, &pole, single, stages[s].coefficients);
        probes[EVEN_PROBES + s] = fabs(carg(pole));
    }
    for (size_t s = 0; s < count; s++) {
        const fftc_design section = {.section_count = 1, .sections = stages[s].coefficients};
        for (size_t i = 0; i < EVEN_PROBES + count; i++)
            stages[s].levels[i] =
                log(fmin(fmax(cabs(design_response(&section, probes[i])), 1e-30), 1e30));
    }
}

static double peak_of(const double *levels, double sign, const double *added, size_t count) {
    double peak = -INFINITY;
    for (size_t i = 0; i < count; i++)
        if (levels[i] + sign * added[i] > peak) peak = levels[i] + sign * added[i];
    return peak;
}

/* Round-off made after a section is as large as the peak gain before it, and is amplified by the
 * peak gain after it. Each next section is the one that makes that product least. */
static void arrange(double *sections, stage *stages, size_t count, long double gain) {
    const size_t probes = EVEN_PROBES + count;
    double before[MAX_PROBES] = {0}, after[MAX_PROBES] = {0};
    for (size_t s = 0; s < count; s++)
        for (size_t i = 0; i < probes; i++) after[i] += stages[s].levels[i];
    for (size_t left = count; left > 0; left--, sections += SECTION_SIZE) {
        stage *best = stages;
        double least = INFINITY;
        for (stage *s = stages; s < stages + left; s++) {
            const double noise =
                peak_of(before, 1, s->levels, probes) + peak_of(after, -1, s->levels, probes);
            if (noise < least) best = s, least = noise;
        }
        const double peak = peak_of(before, 1, best->levels, probes);
        /* A pole on the unit circle has no peak to scale by. */
        const double shift = fabs(peak) < 50 ? -peak : 0;
        const double scale = left == 1 ? (double)gain : exp(shift);
        gain /= scale;
        for (size_t i = 0; i < probes; i++)
            before[i] += best->levels[i] + shift, after[i] -= best->levels[i];
        for (size_t i = 0; i < SECTION_SIZE; i++) /* adding 0 clears the sign of a zero */
            sections[i] = best->coefficients[i] * (i < 3 ? scale : 1) + 0.0;
        *best = stages[left - 1];
    }
}

fftc_status to_sections(fftc_design **design, const factored *filter) {
    pool poles, zeros;
    bool sound = fill_pool(&poles, filter->poles, filter->count) &&
                 fill_pool(&zeros, filter->zeros, filter->count);
    const size_t count = (filter->count + 1) / 2;
    fftc_design *made = new_iir(count);
    stage *stages = calloc(count, sizeof *stages);
    if (made && stages && sound) {
        pair_roots(stages, count, &poles, &zeros, filter->count % 2 == 1);
        arrange(coefficients_of(made), stages, count, creall(filter->gain));
    }
    const bool allocated = made && stages;
    free(stages);
    if (!allocated) return deliver(design, made, design_out_of_memory());

    made->order = filter->count;
    for (const double *c = made->sections; c < made->sections + SECTION_SIZE * count;
         c += SECTION_SIZE) {
        sound &= isfinite(c[0] + c[1] + c[2] + c[4] + c[5]) && c[3] == 1;
        if (!(fabs(c[5]) < 1 && fabs(c[4]) < 1 + c[5]))
            set_warning(made, "the filter is unstable: a pole lies on or outside the unit circle");
    }
    return deliver(
        design, made,
        sound ? FFTC_OK
              : report(FFTC_ERROR_ARGUMENT,
                       "this filter is beyond double precision; lower the order or the rate"));
}
