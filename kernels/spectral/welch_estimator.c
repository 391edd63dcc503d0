/* Welch's estimate of a recording of any length. The block kernel runs on chunks of whole segments,
 * and their estimates are averaged in double precision, each weighted by its number of segments.
 *
 *     segments    [---0---][---2---][---4---]
 *                      [---1---][---3---]
 *     chunks      [------------]    [-------]    the last may be short
 *                          [------------]
 */
#include <stdlib.h>
#include <string.h>

#include "kernels/spectral/segments.h"

/* Of all channels: a few megabytes, and enough that a call's overhead does not show. */
enum { CHUNK_SAMPLES = 1 << 18 };

struct fftc_welch_estimator {
    Arena arena;
    fftc_welch_spec block; /* the spec of `plan`: one channel of a chunk */
    fftc_options options;
    fftc_plan *plan;
    size_t channels, sample_bytes;
    bool planar;
    size_t hop, overlap;
    char *chunk; /* a row of `capacity` samples for each channel, with `held` in use */
    size_t capacity, held;
    void *estimate;    /* of one row */
    double *sums;      /* a row of bins for each channel */
    uint64_t segments; /* in the sums */
};

static void start(Arena *arena, void *context) {
    fftc_welch_estimator *e = context;
    fftc_welch_spec *spec = &e->block;
    CHECK_RESERVED(arena, spec, "fftc_welch_spec");
    if (spec->length || spec->averages)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a whole recording is averaged; leave `length` and `averages` at 0");
    check_type(arena, spec->type);
    const Spectral kernel = {.real = !spec->complex_samples};
    const Segments s = checked_segments(arena, &spec->segments, WELCH_DEFAULTS);
    const int64_t channels = checked_channels(arena, spec->channels, false, spec->block).count;
    const int64_t pairs = CHUNK_SAMPLES / channels / s.hop / 2 + 1; /* real segments go in pairs */
    e->channels = (size_t)channels;
    e->sample_bytes = (spec->type == FFTC_F32 ? sizeof(float) : sizeof(double)) << !kernel.real;
    e->planar = spec->planar;
    e->hop = (size_t)s.hop;
    e->overlap = (size_t)(s.length - s.hop);
    e->capacity =
        (size_t)checked_count(arena, "span of two segments", 0, (2 * pairs - 1) * s.hop + s.length);
    const size_t bins = (size_t)distinct_bins(&kernel, s.fft_length);
    e->chunk = arena_alloc(arena, e->channels * e->capacity, e->sample_bytes);
    e->estimate = NEW_ARRAY(arena, double, bins);
    e->sums = arena_alloc(arena, e->channels * bins, sizeof(double));

    /* Planning waits until a chunk's length is known, so what the caller lent is copied. */
    spec->channels = 1;
    if (spec->segments.window_values) spec->segments.window_values = s.window;
    if (spec->segments.window)
        spec->segments.window = arena_copy(arena, spec->segments.window, 1, sizeof(fftc_window));
    if (e->options.algorithm) e->options.algorithm = formatted(arena, "%s", e->options.algorithm);
    if (e->options.plan_text) e->options.plan_text = formatted(arena, "%s", e->options.plan_text);
}

fftc_status fftc_welch_new(fftc_welch_estimator **estimator, const fftc_welch_spec *spec,
                           const fftc_options *options) {
    if (estimator) *estimator = NULL;
    if (!estimator || !spec)
        return report(FFTC_ERROR_ARGUMENT, "an estimator needs a spec and a place for itself");
    fftc_welch_estimator *e = malloc(sizeof *e);
    if (!e) return report(FFTC_ERROR_MEMORY, "out of memory for an estimator");
    *e = (fftc_welch_estimator){.block = *spec, .options = options ? *options : (fftc_options){0}};
    const fftc_status status = arena_try(&e->arena, start, e);
    if (status)
        fftc_welch_free(e);
    else
        *estimator = e;
    return status;
}

void fftc_welch_free(fftc_welch_estimator *estimator) {
    if (!estimator) return;
    fftc_plan_free(estimator->plan);
    arena_free(&estimator->arena);
    free(estimator);
}

const fftc_plan *fftc_welch_plan(const fftc_welch_estimator *estimator) {
    return estimator ? estimator->plan : NULL;
}

static char *row_of(const fftc_welch_estimator *e, size_t channel) {
    return e->chunk + channel * e->capacity * e->sample_bytes;
}

static fftc_status plan_for_held(fftc_welch_estimator *e) {
    if (e->block.length == e->held) return FFTC_OK;
    fftc_welch_spec block = e->block;
    block.length = e->held;
    fftc_plan *plan = NULL;
    const fftc_status status = fftc_plan_welch(&plan, &block, &e->options);
    if (status) return status;
    fftc_plan_free(e->plan);
    e->plan = plan;
    e->block = block;
    return FFTC_OK;
}

static double estimate_at(const fftc_welch_estimator *e, size_t k) {
    return e->block.type == FFTC_F32 ? ((float *)e->estimate)[k] : ((double *)e->estimate)[k];
}

/* Adds a full chunk to the sums, and keeps the samples that the next segment shares with it. */
static fftc_status sum_chunk(fftc_welch_estimator *e) {
    fftc_status status = plan_for_held(e);
    const size_t used = e->held - e->overlap, segments = used / e->hop;
    for (size_t c = 0; !status && c < e->channels; c++) {
        const size_t bins = e->plan->info.out_scalars;
        status = fftc_execute(e->plan, row_of(e, c), e->estimate);
        for (size_t k = 0; k < bins; k++)
            e->sums[c * bins + k] += (double)segments * estimate_at(e, k);
        memmove(row_of(e, c), row_of(e, c) + used * e->sample_bytes, e->overlap * e->sample_bytes);
    }
    if (status) return status;
    e->segments += segments;
    e->held = e->overlap;
    return FFTC_OK;
}

fftc_status fftc_welch_add(fftc_welch_estimator *estimator, const void *samples, size_t frames) {
    fftc_welch_estimator *e = estimator;
    if (!e || (frames && !samples))
        return report(FFTC_ERROR_ARGUMENT, "the estimator or the samples are null");
    const size_t bytes = e->sample_bytes, stride = e->planar ? bytes : e->channels * bytes;
    fftc_status status = FFTC_OK;
    for (size_t done = 0, count; !status && done < frames; done += count) {
        count = frames - done < e->capacity - e->held ? frames - done : e->capacity - e->held;
        for (size_t c = 0; c < e->channels; c++) {
            const char *from =
                (const char *)samples + c * (e->planar ? frames : 1) * bytes + done * stride;
            char *to = row_of(e, c) + e->held * bytes;
            if (stride == bytes)
                memcpy(to, from, count * bytes);
            else
                for (size_t i = 0; i < count; i++) memcpy(to + i * bytes, from + i * stride, bytes);
        }
        e->held += count;
        if (e->held == e->capacity) status = sum_chunk(e);
    }
    return status;
}

fftc_status fftc_welch_estimate(fftc_welch_estimator *estimator, void *power) {
    fftc_welch_estimator *e = estimator;
    if (!e || !power) return report(FFTC_ERROR_ARGUMENT, "the estimator or the output is null");
    if (!e->held && !e->segments)
        return report(FFTC_ERROR_ARGUMENT, "an estimate needs samples, and there are none");
    /* Samples that fill no segment are left out, unless they are all that there is. */
    const size_t last =
        e->held >= e->overlap + e->hop ? (e->held - e->overlap) / e->hop : e->segments == 0;
    fftc_status status = last ? plan_for_held(e) : FFTC_OK;
    for (size_t c = 0; !status && c < e->channels; c++) {
        const size_t bins = e->plan->info.out_scalars;
        if (last) status = fftc_execute(e->plan, row_of(e, c), e->estimate);
        for (size_t k = 0; k < bins; k++) {
            const double sum =
                e->sums[c * bins + k] + (last ? (double)last * estimate_at(e, k) : 0);
            const double mean = sum / (double)(e->segments + last);
            const size_t at = e->planar ? c * bins + k : k * e->channels + c;
            if (e->block.type == FFTC_F32)
                ((float *)power)[at] = (float)mean;
            else
                ((double *)power)[at] = mean;
        }
    }
    return status;
}

fftc_status fftc_welch(const fftc_welch_spec *spec, const void *samples, size_t frames, void *power,
                       const fftc_options *options) {
    fftc_welch_estimator *estimator = NULL;
    fftc_status status = fftc_welch_new(&estimator, spec, options);
    if (!status) status = fftc_welch_add(estimator, samples, frames);
    if (!status) status = fftc_welch_estimate(estimator, power);
    fftc_welch_free(estimator);
    return status;
}
