/* liquid-dsp's channelizers as a peer, which are f32 only, and decimate by all or half. */
#include "banks/banks.h"
#include "harness/support.h"

#include <complex.h>
#include <float.h>
#include <liquid/liquid.h>
#include <math.h>

typedef struct {
    firpfbch_crcf critical;
    firpfbch2_crcf oversampled;
    bool synthesis;
    float complex *in, *out;
    size_t frames, in_step, out_step;
} peer;

static void run_liquid(void *state) {
    const peer *liquid = state;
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

static void release(void *state) {
    const peer *liquid = state;
    if (liquid->critical) firpfbch_crcf_destroy(liquid->critical);
    if (liquid->oversampled) firpfbch2_crcf_destroy(liquid->oversampled);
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

void enter_liquid_channelizer(race *heat, size_t frames) {
    const fftc_channelizer_spec *spec = heat->problem;
    const unsigned m = (unsigned)spec->channels;
    if (heat->type != FFTC_F32 || (spec->decimation != m && 2 * spec->decimation != m)) return;
    const int direction = spec->synthesis ? LIQUID_SYNTHESIZER : LIQUID_ANALYZER;
    float *taps = race_alloc(heat, (spec->tap_count + 1) * sizeof *taps);
    for (size_t n = 0; n < spec->tap_count; n++) taps[n] = (float)spec->taps[n];
    peer *liquid = race_alloc(heat, sizeof *liquid);
    *liquid = (peer){.synthesis = spec->synthesis,
                     .in = race_alloc(heat, frames * m * sizeof(float complex)),
                     .out = race_alloc(heat, frames * m * sizeof(float complex)),
                     .frames = frames,
                     .in_step = spec->synthesis ? m : spec->decimation,
                     .out_step = spec->synthesis ? spec->decimation : m};
    /* Its oversampled synthesis counts the odd channels with the other sign. */
    const float complex *in = heat->call.in;
    for (size_t i = 0; i < frames * liquid->in_step; i++)
        liquid->in[i] = spec->synthesis && spec->decimation < m && i % 2 ? -in[i] : in[i];
    if (spec->decimation == m)
        liquid->critical = firpfbch_crcf_create(direction, m, TAPS_PER_CHANNEL, taps);
    else
        liquid->oversampled = firpfbch2_crcf_create(direction, m, TAPS_PER_CHANNEL / 2, taps);
    run_liquid(liquid);
    for (contender *entry = heat->contenders; entry < heat->contenders + heat->count; entry++) {
        call_fftc(entry);
        judge(entry,
              mismatch(heat->call.out, liquid->out, frames * liquid->out_step) / FLT_EPSILON);
    }
    race_enter(heat, (contender){"liquid", NULL, run_liquid, release, liquid, .error = NAN});
}
