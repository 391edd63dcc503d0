#include "kernels/spectral/segments.h"

#include <inttypes.h>
#include <math.h>

fftc_detrend checked_detrend(Arena *arena, fftc_detrend given, fftc_detrend usual) {
    if ((unsigned)given > FFTC_DETREND_LINEAR)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_detrend", (int)given);
    return given ? given : usual;
}

const double *window_values(Arena *arena, const fftc_window *window, int64_t length) {
    double *values = NEW_ARRAY(arena, double, length);
    insist(arena, fftc_window_values(window, (size_t)length, values));
    return values;
}

static long double scale_for(Arena *arena, const Segments *segments, fftc_level level,
                             double rate) {
    long double sum = 0, squares = 0;
    for (int64_t j = 0; j < segments->length; j++) {
        const long double w = segments->window[j];
        if (!isfinite(w))
            fail(arena, FFTC_ERROR_ARGUMENT, "window value %" PRId64 " is not finite", j);
        sum += w;
        squares += w * w;
    }
    if (squares < 1e-30L)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "the window is zero throughout; use a longer segment or another window");
    if (level == FFTC_LEVEL_SPECTRUM && sum == 0)
        fail(arena, FFTC_ERROR_ARGUMENT, "the window sums to zero; use the density or no scaling");
    return level == FFTC_LEVEL_SPECTRUM  ? 1 / sum
           : level == FFTC_LEVEL_DENSITY ? 1 / sqrtl(rate * squares)
                                         : 1;
}

Segments checked_segments(Arena *arena, const fftc_segments *given, SegmentDefaults usual) {
    CHECK_RESERVED(arena, given, "fftc_segments");
    Segments s = {.length = checked_count(arena, "segment length", given->length, usual.length)};
    s.hop = checked_count(arena, "hop", given->hop, s.length - s.length / 2);
    s.fft_length = checked_count(arena, "FFT length", given->fft_length, s.length);
    s.detrend = checked_detrend(arena, given->detrend, usual.detrend);
    if (s.hop > s.length)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "a hop of %zu would skip samples between segments of %" PRId64 "; shorten it",
             given->hop, s.length);
    if (s.fft_length < s.length)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "an FFT length of %zu cannot hold a segment of %" PRId64 "; raise it",
             given->fft_length, s.length);
    if ((unsigned)given->level > FFTC_LEVEL_UNSCALED)
        fail(arena, FFTC_ERROR_ARGUMENT, "%d is no fftc_level", (int)given->level);
    if (given->window && given->window_values)
        fail(arena, FFTC_ERROR_ARGUMENT, "give a window or its values, not both");
    const fftc_window window = {.kind = usual.window, .periodic = true};
    s.window = given->window_values
                   ? arena_copy(arena, given->window_values, (size_t)s.length, sizeof(double))
                   : window_values(arena, given->window ? given->window : &window, s.length);
    s.scale = scale_for(arena, &s, given->level ? given->level : usual.level,
                        checked_positive(arena, "rate", given->rate, 1));
    return s;
}

void describe_segments(Arena *arena, Plan *description, const Segments *segments) {
    static const char *const TRENDS[] = {"", "none", "mean", "linear"};
    const double head = (double)segments->scale, scale[] = {head, (double)(segments->scale - head)};
    plan_set_number(arena, description, "segment", segments->length);
    if (segments->hop) plan_set_number(arena, description, "hop", segments->hop);
    plan_set(arena, description, "detrend", TRENDS[segments->detrend]);
    plan_set(arena, description, "window",
             digest_of(arena, segments->window, (size_t)segments->length * sizeof(double)));
    plan_set(arena, description, "scale", digest_of(arena, scale, sizeof scale));
}

typedef struct {
    View view;
    int64_t length;
    const View *total, *moment; /* of the samples, and of their products with the ramp, or null */
    Factor ramp;
} Trend;

/* A line through the centre, with a norm of one. Like the level, it is zero under a guard, so that
 * padding stays zero. */
static Exact ramp_value(void *trend, int64_t j, int64_t guard) {
    const long double n = (long double)((const Trend *)trend)->length;
    return (Exact){guard ? 0 : ((long double)j - (n - 1) / 2) / sqrtl(n * (n * n - 1) / 12), 0};
}

static Exact level_value(void *trend, int64_t unused, int64_t guard) {
    (void)unused;
    return (Exact){guard ? 0 : 1 / (long double)((const Trend *)trend)->length, 0};
}

static void move_detrended(Lowering *low, const View *view, Direction direction, Element *elements,
                           int count) {
    const Trend *trend = (const Trend *)view;
    const Index zero = {0};
    Element sums[2] = {0};
    view_move(low, view->parent, direction, elements, count);
    view_move(low, trend->total, LOAD, &sums[0], 1);
    if (trend->moment) view_move(low, trend->moment, LOAD, &sums[1], 1);
    const Factor level = {level_value, .context = trend->ramp.context};
    for (Element *e = elements; e < elements + count; e++) {
        const Index *guard = e->guard ? e->guard : &zero;
        e->value = add_weighted(low, e->value, ctimes(sums[0].value, -1), level, &zero, guard);
        e->value =
            add_weighted(low, e->value, ctimes(sums[1].value, -1), trend->ramp, &e->at, guard);
    }
}

const View *detrended(Lowering *low, const View *samples, int64_t length, fftc_detrend detrend,
                      bool real) {
    if (detrend == FFTC_DETREND_NONE) return samples;
    Trend *trend = NEW(low->arena, Trend, .view = operator_over(samples, move_detrended, false),
                       .length = length, .total = sum_elements(low, samples, length, real));
    trend->ramp = (Factor){ramp_value, .context = trend};
    if (detrend == FFTC_DETREND_LINEAR && length > 1)
        trend->moment =
            sum_elements(low, weighted(low, samples, trend->ramp, index_constant(0)), length, real);
    return &trend->view;
}

static Exact window_value(void *context, int64_t j, int64_t unused) {
    (void)unused;
    const Segments *segments = context;
    return (Exact){j < 0 || j >= segments->length ? 0 : segments->scale * segments->window[j], 0};
}

Factor window_factor(Lowering *low, const Segments *segments, long double scale) {
    Segments *copy = arena_copy(low->arena, segments, 1, sizeof *segments);
    copy->scale *= scale;
    return (Factor){window_value, .context = copy};
}

static bool is_flat(const Segments *segments) {
    for (int64_t j = 1; j < segments->length; j++)
        if (segments->window[j] != segments->window[0]) return false;
    return true;
}

const View *segment_view(Lowering *low, const Segments *segments, Factor window, Array samples) {
    const View *view =
        detrended(low, array_view(low, samples), segments->length, segments->detrend, samples.real);
    view = is_flat(segments) ? scaled(low, view, factor_at(&window, 0, 0).re)
                             : weighted(low, view, window, index_constant(0));
    return segments->fft_length > segments->length ? limited(low, view, 0, segments->length) : view;
}
