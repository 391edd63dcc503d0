/* Power STFT and Welch, against a loop that windows each segment, calls a peer's real FFT and
 * squares the bins. */
#include "harness/support.h"
#include "spectra/spectra.h"
#include "transform/transform.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 1 << 15, LEAST_SEGMENTS = 16, LONGEST_SEGMENT = 1 << 20 };

static const double WRONG_EPSILONS = 200;

typedef struct {
    bool welch, centre;
    fftc_type type;
    size_t n, hop, bins, segments, out_scalars;
    double *weights;
    void *in, *out, *window;
    race ffts; /* the peers' real FFTs */
    struct looped {
        const void *problem;
        const contender *fft;
    } loops[MAX_CONTENDERS];
} spectra_case;

static size_t span_of(const spectra_case *c) { return (c->segments - 1) * c->hop + c->n; }

static void run_loop(void *state) {
    const struct looped *loop = state;
    const spectra_case *c = loop->problem;
    const transform_case *fft = c->ffts.arrays;
    const plain_loops *plain = c->type == FFTC_F32 ? &plain_loops_float : &plain_loops_double;
    const size_t bytes = scalar_bytes(c->type);
    if (c->welch) memset(c->out, 0, c->bins * bytes);
    for (size_t m = 0; m < c->segments; m++) {
        plain->window(fft->in, (char *)c->in + m * c->hop * bytes, c->window, c->n, c->centre);
        loop->fft->run(loop->fft->state);
        if (c->welch)
            plain->add_power(c->out, fft->out, c->bins);
        else
            plain->power((char *)c->out + m * c->bins * bytes, fft->out, c->bins);
    }
    /* The window doubles every bin's power, but these two have no mirror image. */
    for (size_t k = 0; c->welch && k < c->bins; k += c->n % 2 ? c->bins : c->n / 2)
        set_scalar(c->type, c->out, k, scalar_at(c->type, c->out, k) / 2);
}

typedef struct {
    const spectra_case *problem;
    fftc_plan *plan;
    fftc_stream *stream;
} call;

static void run_fftc(void *state) {
    const call *own = state;
    const spectra_case *c = own->problem;
    if (c->welch) {
        fftc_execute(own->plan, c->in, c->out);
        return;
    }
    fftc_stream_reset(own->stream);
    fftc_stream_process(own->stream, c->in, span_of(c), c->out, c->segments, NULL);
}

static void release(void *state) {
    call *own = state;
    fftc_stream_free(own->stream);
    fftc_plan_free(own->plan);
    free(own);
}

static void free_case(void *arrays) {
    spectra_case *c = arrays;
    race_finish(&c->ffts);
    free(c->weights);
    free(c->window);
    free(c->in);
    free(c->out);
    free(c);
}

static spectra_case *open_case(race *heat) {
    spectra_case *c = page_alloc(sizeof *c);
    char *at = strchr(strchr(heat->text, ':') + 1, ':') + 1;
    c->welch = heat->text[0] == 'w';
    c->type = heat->type;
    c->n = strtoul(at, &at, 10);
    c->hop = *at == '/' ? strtoul(at + 1, &at, 10) : c->n / 2;
    c->centre = strcmp(at, ":mean") == 0;
    if (c->n < 4 || c->n > LONGEST_SEGMENT || !c->hop || c->hop > c->n || (*at && !c->centre))
        die(2, "%s: a spectrum is %s", heat->text, spectra_family.syntax);
    c->bins = c->n / 2 + 1;
    c->segments = SAMPLES / c->n > LEAST_SEGMENTS / 2 ? 2 * (SAMPLES / c->n) : LEAST_SEGMENTS;
    c->out_scalars = c->bins * (c->welch ? 1 : c->segments);
    c->in = page_alloc(span_of(c) * scalar_bytes(c->type));
    c->out = page_alloc(c->out_scalars * scalar_bytes(c->type));
    c->window = page_alloc(c->n * scalar_bytes(c->type));
    c->weights = page_alloc(c->n * sizeof(double));
    fftc_window_values(&(fftc_window){.periodic = true}, c->n, c->weights);
    const double gain = c->welch ? sqrt(2 / (double)c->segments) : 1;
    uint64_t random = c->n;
    for (size_t j = 0; j < c->n; j++) set_scalar(c->type, c->window, j, gain * c->weights[j]);
    for (size_t j = 0; j < span_of(c); j++) set_scalar(c->type, c->in, j, random_noise(&random));
    heat->flops = 2.5 * (double)(c->segments * c->n) * log2((double)c->n);
    heat->bytes = (span_of(c) + c->out_scalars) * scalar_bytes(c->type);
    heat->arrays = c;
    heat->free_arrays = free_case;
    return c;
}

static bool enter_plan(race *heat, spectra_case *c, fftc_options options, const char *variant) {
    const fftc_segments segments = {.length = c->n,
                                    .hop = c->hop,
                                    .level = FFTC_LEVEL_UNSCALED,
                                    .detrend = c->centre ? FFTC_DETREND_MEAN : FFTC_DETREND_NONE};
    const fftc_welch_spec welch = {.length = span_of(c), .segments = segments, .type = c->type};
    const fftc_stft_spec stft = {.segments = segments,
                                 .values = FFTC_STFT_POWER,
                                 .type = c->type,
                                 .unpadded = true,
                                 .block = span_of(c)};
    call *own = page_alloc(sizeof *own);
    own->problem = c;
    options.ignore_wisdom = true;
    if (c->welch ? fftc_plan_welch(&own->plan, &welch, &options)
                 : fftc_plan_stft(&own->plan, &stft, &options) ||
                       fftc_stream_new(&own->stream, own->plan)) {
        fprintf(stderr, "%s: %s\n", heat->text, fftc_error_message());
        release(own);
        return false;
    }
    const fftc_plan_info *info = fftc_plan_describe(own->plan);
    race_enter(heat,
               (contender){.library = "fftc",
                           .variant = variant,
                           .run = run_fftc,
                           .release = release,
                           .state = own,
                           .plan = info->text,
                           .planning_seconds = info->planning_seconds,
                           .plan_bytes = info->work_bytes + info->table_bytes + info->code_bytes});
    return true;
}

static void enter_loops(race *heat, spectra_case *c, const settings *with) {
    snprintf(c->ffts.text, CASE_TEXT, "r2c:%s:%zu", c->type == FFTC_F32 ? "f32" : "f64", c->n);
    c->ffts.type = c->type;
    transform_open(&c->ffts);
    enter_peers(&c->ffts, with);
    for (size_t i = 0; i < c->ffts.count; i++) {
        const contender *fft = &c->ffts.contenders[i];
        c->loops[i] = (struct looped){c, fft};
        race_enter(heat, (contender){.library = fft->library,
                                     .variant = fft->variant,
                                     .run = run_loop,
                                     .state = &c->loops[i],
                                     .planning_seconds = fft->planning_seconds});
    }
}

/* The same loop around a wider FFT. */
static long double *solve(spectra_case *c) {
    transform_case *fft = c->ffts.arrays;
    const plain_loops *plain = c->type == FFTC_F32 ? &plain_loops_float : &plain_loops_double;
    long double *exact = page_alloc(c->out_scalars * sizeof *exact);
    fft->input = page_alloc(2 * c->bins * scalar_bytes(c->type));
    for (size_t m = 0; m < c->segments; m++) {
        plain->window(fft->input, (char *)c->in + m * c->hop * scalar_bytes(c->type), c->window,
                      c->n, c->centre);
        free(fft->exact);
        transform_solve(fft);
        for (size_t k = 0; k < c->bins; k++) {
            const long double re = fft->exact[2 * k], im = fft->exact[2 * k + 1];
            exact[c->welch ? k : m * c->bins + k] +=
                (re * re + im * im) / (c->welch && (!k || 2 * k == c->n) ? 2 : 1);
        }
    }
    return exact;
}

static bool prepare(race *heat, const settings *with) {
    spectra_case *c = open_case(heat);
    for (size_t i = 0; i == 0 || i < with->plan_count; i++) {
        fftc_options options = with->options;
        options.plan_text = with->plans[i];
        if (!enter_plan(heat, c, options, plan_numbers[i])) return false;
    }
    enter_loops(heat, c, with);
    long double *exact = solve(c);
    for (contender *entry = heat->contenders; entry < heat->contenders + heat->count; entry++) {
        memset(c->out, 0x7f, c->out_scalars * scalar_bytes(c->type));
        entry->run(entry->state);
        entry->error = error_in_epsilons(c->type, c->out, exact, c->out_scalars);
        entry->wrong = !(entry->error <= WRONG_EPSILONS);
    }
    free(exact);
    return true;
}

static const board_class classes[] = {
    {"stft", "stft:256 stft:400/160 stft:512 stft:1024/256 stft:2048 stft:4096 stft:16384", NULL},
    {"welch", "welch:256 welch:256:mean welch:1000 welch:1024 welch:4096 welch:16384", NULL},
};

const family spectra_family = {
    .kinds = "stft,welch",
    .syntax = "stft|welch[:f32|:f64]:SEGMENT[/HOP][:mean]",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = prepare,
};
