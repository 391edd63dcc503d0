/* Races the channelizer against liquid-dsp, and times the trees, which have no peer. */
#include <complex.h>
#include <liquid/liquid.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/board.h"
#include "harness/support.h"

enum { ROUNDS = 15, SAMPLES = 4096, TAPS_PER_CHANNEL = 12, LEAST_FRAMES = 16 };

typedef struct {
    fftc_stream *stream;
    void *in, *out;
    size_t frames, capacity;
} Ours;

static void run_ours(void *state) {
    const Ours *ours = state;
    fftc_stream_process(ours->stream, ours->in, ours->frames, ours->out, ours->capacity, NULL);
}

static Ours start_ours(fftc_status status, fftc_plan **plan) {
    Ours ours = {0};
    if (status || fftc_stream_new(&ours.stream, *plan)) die(1, "%s", fftc_error_message());
    const fftc_stream_info *info = fftc_stream_describe(*plan);
    const fftc_type type = fftc_plan_describe(*plan)->type;
    ours.frames = info->block;
    ours.capacity = fftc_stream_output_count(ours.stream, ours.frames);
    ours.in = page_alloc(ours.frames * info->in_scalars * scalar_bytes(type));
    ours.out = page_alloc(ours.capacity * info->out_scalars * scalar_bytes(type));
    uint64_t random = 1;
    for (size_t i = 0; i < ours.frames * info->in_scalars; i++)
        set_scalar(type, ours.in, i, random_noise(&random));
    fftc_plan_free(*plan);
    return ours;
}

static void end_ours(const Ours *ours) {
    fftc_stream_free(ours->stream);
    free(ours->in);
    free(ours->out);
}

typedef struct {
    firpfbch_crcf critical;
    firpfbch2_crcf oversampled;
    bool synthesis;
    float complex *in, *out;
    size_t frames, in_step, out_step;
} Liquid;

static void run_liquid(void *state) {
    const Liquid *liquid = state;
    for (size_t f = 0; f < liquid->frames; f++) {
        float complex *in = liquid->in + f * liquid->in_step;
        float complex *out = liquid->out + f * liquid->out_step;
        if (liquid->oversampled)
            firpfbch2_crcf_execute(liquid->oversampled, in, out);
        else if (liquid->synthesis)
            firpfbch_crcf_synthesizer_execute(liquid->critical, in, out);
        else
            firpfbch_crcf_analyzer_execute(liquid->critical, in, out);
    }
}

static Liquid start_liquid(const fftc_channelizer_spec *spec, size_t frames,
                           const float complex *in) {
    const unsigned m = (unsigned)spec->channels;
    const int way = spec->synthesis ? LIQUID_SYNTHESIZER : LIQUID_ANALYZER;
    float *taps = page_alloc((spec->tap_count + 1) * sizeof *taps);
    for (size_t n = 0; n < spec->tap_count; n++) taps[n] = (float)spec->taps[n];
    Liquid liquid = {.synthesis = spec->synthesis,
                     .in = page_alloc(frames * m * sizeof(float complex)),
                     .out = page_alloc(frames * m * sizeof(float complex)),
                     .frames = frames,
                     .in_step = spec->synthesis ? m : spec->decimation,
                     .out_step = spec->synthesis ? spec->decimation : m};
    /* Its oversampled synthesis counts the odd channels with the other sign. */
    for (size_t i = 0; i < frames * liquid.in_step; i++)
        liquid.in[i] = spec->synthesis && spec->decimation < m && i % 2 ? -in[i] : in[i];
    if (spec->decimation == m)
        liquid.critical = firpfbch_crcf_create(way, m, TAPS_PER_CHANNEL, taps);
    else
        liquid.oversampled = firpfbch2_crcf_create(way, m, TAPS_PER_CHANNEL / 2, taps);
    free(taps);
    return liquid;
}

/* The libraries differ in gain and in each channel's phase, so compare scaled magnitudes. */
static double mismatch(const float complex *a, const float complex *b, size_t count) {
    double a_sum = 0, b_sum = 0, error = 0;
    for (size_t i = 0; i < count; i++) {
        a_sum += cabsf(a[i]);
        b_sum += cabsf(b[i]);
    }
    for (size_t i = 0; i < count; i++) error += fabs(cabsf(a[i]) / a_sum - cabsf(b[i]) / b_sum);
    return error;
}

static void race_channelizer(size_t channels, size_t decimation, bool synthesis) {
    const size_t frames = SAMPLES / decimation > LEAST_FRAMES ? SAMPLES / decimation : LEAST_FRAMES;
    fftc_channelizer_spec spec = {.channels = channels,
                                  .decimation = decimation,
                                  .tap_count = TAPS_PER_CHANNEL * channels,
                                  .type = FFTC_F32,
                                  .synthesis = synthesis,
                                  .block = synthesis ? frames : frames * decimation};
    double *taps = page_alloc(spec.tap_count * sizeof *taps);
    if (fftc_channelizer_taps(&spec, taps, &spec.tap_count)) die(1, "%s", fftc_error_message());
    spec.taps = taps;
    fftc_plan *plan;
    Ours ours = start_ours(fftc_plan_channelizer(&plan, &spec, NULL), &plan);
    Liquid liquid = start_liquid(&spec, frames, ours.in);
    run_ours(&ours);
    run_liquid(&liquid);
    const double difference = mismatch(ours.out, liquid.out, frames * liquid.out_step);

    race heat = {.type = FFTC_F32};
    const contender *us = race_enter(&heat, (contender){"fftc", .run = run_ours, .state = &ours});
    const contender *them =
        race_enter(&heat, (contender){"liquid", .run = run_liquid, .state = &liquid});
    race_run(&heat, ROUNDS);
    const double millions = (double)(frames * decimation) * 1e-6;
    printf("| %zu | %zu | %s | %.0f | %.1f | %.1f | %.0e |\n", channels, decimation,
           synthesis ? "synthesis" : "analysis", millions / us->seconds, millions / them->seconds,
           them->seconds / us->seconds, difference);
    if (liquid.critical) firpfbch_crcf_destroy(liquid.critical);
    if (liquid.oversampled) firpfbch2_crcf_destroy(liquid.oversampled);
    free(liquid.in);
    free(liquid.out);
    free(taps);
    end_ours(&ours);
}

static void time_tree(const char *name, fftc_bank_spec spec) {
    Ours ours[4];
    race heat = {0};
    for (int i = 0; i < 4; i++) {
        fftc_plan *plan;
        spec.type = i < 2 ? FFTC_F32 : FFTC_F64;
        spec.synthesis = i % 2;
        ours[i] = start_ours(fftc_plan_bank(&plan, &spec, NULL), &plan);
        race_enter(&heat, (contender){"fftc", .run = run_ours, .state = &ours[i]});
    }
    race_run(&heat, ROUNDS);
    printf("| %s | %zu | %s |", name, spec.levels,
           spec.tree == FFTC_FULL_TREE ? "full" : "wavelet");
    for (int i = 0; i < 4; i++) {
        printf(" %.0f |", SAMPLES * 1e-6 / heat.contenders[i].seconds);
        end_ours(&ours[i]);
    }
    putchar('\n');
}

int main(void) {
    static const size_t SIZES[][2] = {{64, 64}, {64, 32}, {8, 8}, {100, 100}, {1024, 1024}};
    puts("| channels | decimation | direction | fftc | liquid-dsp | ratio | mismatch |\n"
         "|---|---|---|---|---|---|---|");
    for (size_t i = 0; i < 2 * COUNT(SIZES); i++)
        race_channelizer(SIZES[i / 2][0], SIZES[i / 2][1], i % 2);
    puts(
        "\n| filters | levels | tree | f32 analysis | f32 synthesis | f64 analysis | f64 synthesis "
        "|\n|---|---|---|---|---|---|---|");
    time_tree("Haar", (fftc_bank_spec){FFTC_BANK_HAAR, .levels = 1});
    time_tree("Daubechies 4", (fftc_bank_spec){FFTC_BANK_DAUBECHIES, 4, .levels = 5});
    time_tree("CDF 9/7", (fftc_bank_spec){FFTC_BANK_CDF_9_7, .levels = 3});
    time_tree("QMF, 32 taps", (fftc_bank_spec){FFTC_BANK_QMF, .levels = 4, .tree = FFTC_FULL_TREE});
    return 0;
}
