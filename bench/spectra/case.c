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

typedef struct {
    bool welch, centre;
    fftc_type type;
    size_t n, hop, bins, segments, out_scalars;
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
    const transform_case *fft = c->ffts.problem;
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

static fftc_status make_plan(fftc_plan **plan, const void *described, const fftc_options *options) {
    const spectra_case *c = described;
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
    return c->welch ? fftc_plan_welch(plan, &welch, options) : fftc_plan_stft(plan, &stft, options);
}

static spectra_case *open_case(race *heat) {
    spectra_case *c = heat->problem = race_alloc(heat, sizeof *c);
    const char *at = case_details(heat);
    c->welch = heat->text[0] == 'w';
    c->type = heat->type;
    c->n = read_after(&at, ":", 0);
    c->hop = read_after(&at, "/", c->n / 2);
    c->centre = skip(&at, ":mean");
    if (c->n < 4 || c->n > LONGEST_SEGMENT || !c->hop || c->hop > c->n || *at)
        die(2, "%s: a spectrum is %s", heat->text, spectra_family.syntax);
    c->bins = c->n / 2 + 1;
    c->segments = SAMPLES / c->n > LEAST_SEGMENTS / 2 ? 2 * (SAMPLES / c->n) : LEAST_SEGMENTS;
    c->out_scalars = c->bins * (c->welch ? 1 : c->segments);
    c->in = race_noise(heat, span_of(c));
    c->out = race_alloc(heat, c->out_scalars * scalar_bytes(c->type));
    c->window = race_alloc(heat, c->n * scalar_bytes(c->type));
    double *weights = race_alloc(heat, c->n * sizeof *weights);
    fftc_window_values(&(fftc_window){.periodic = true}, c->n, weights);
    const double gain = c->welch ? sqrt(2 / (double)c->segments) : 1;
    for (size_t j = 0; j < c->n; j++) set_scalar(c->type, c->window, j, gain * weights[j]);
    heat->flops = 2.5 * (double)(c->segments * c->n) * log2((double)c->n);
    heat->bytes = (span_of(c) + c->out_scalars) * scalar_bytes(c->type);
    heat->call = (plan_call){make_plan, c->in, c->out, span_of(c), c->segments, .resets = true};
    heat->inner = &c->ffts;
    return c;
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
    transform_case *fft = c->ffts.problem;
    const plain_loops *plain = c->type == FFTC_F32 ? &plain_loops_float : &plain_loops_double;
    long double *exact = page_alloc(c->out_scalars * sizeof *exact);
    for (size_t m = 0; m < c->segments; m++) {
        plain->window(fft->input, (char *)c->in + m * c->hop * scalar_bytes(c->type), c->window,
                      c->n, c->centre);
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
    if (!enter_plans(heat, with)) return false;
    enter_loops(heat, c, with);
    long double *exact = solve(c);
    for (contender *entry = heat->contenders; entry < heat->contenders + heat->count; entry++) {
        memset(c->out, 0x7f, c->out_scalars * scalar_bytes(c->type));
        entry->run(entry->state);
        judge(entry, error_in_epsilons(c->type, c->out, exact, c->out_scalars));
    }
    free(exact);
    return true;
}

static const board_class classes[] = {
    {"stft", "stft:256 stft:400/160 stft:512 stft:1024/256 stft:2048 stft:4096 stft:16384",
     .draw = NULL},
    {"welch", "welch:256 welch:256:mean welch:1000 welch:1024 welch:4096 welch:16384",
     .draw = NULL},
};

const family spectra_family = {
    .kinds = "stft,welch",
    .syntax = "stft|welch[:f32|:f64]:SEGMENT[/HOP][:mean]",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = prepare,
};
