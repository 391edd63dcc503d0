/* The resampler's passband, aliasing, imaging and timing, measured with tones. */
#include "tests/support/streams.h"

static const fftc_options ESTIMATE = {.effort = FFTC_ESTIMATE, .ignore_wisdom = true};

static fftc_plan *must_resample(const fftc_resample_spec *spec, const fftc_options *options) {
    fftc_plan *plan = NULL;
    assert_ok(fftc_plan_resample(&plan, spec, options));
    return plan;
}

static long double tone_at(double cycles, long double time, double phase) {
    const long double turns = cycles * time;
    return cos(2 * M_PI * (double)(turns - floorl(turns)) + phase);
}

static Signal tone(double cycles, size_t frames) {
    const Signal signal = {calloc(frames, sizeof(double)), frames};
    for (size_t i = 0; i < frames; i++) signal.values[i] = (double)tone_at(cycles, i, 1);
    return signal;
}

typedef struct {
    double gain_db;
    double rest_db; /* all but the tone at its own time, beside the input's power */
} Response;

/* To a tone of `cycles` an input sample, away from both ends. */
static Response respond(const fftc_plan *plan, double cycles, bool passes) {
    const fftc_stream_info *info = fftc_stream_describe(plan);
    const long double step = (long double)info->down / info->up;
    const size_t margin = info->latency + 8;
    const Signal in = tone(cycles, 2 * margin + (size_t)(600 * fmaxl(1, step)));
    const Signal out = run_plan(plan, in, NULL);
    const size_t first = (size_t)(margin / step) + 1, end = out.frames - first;
    long double along = 0, norm = 0, rest = 0;
    for (size_t j = first; j < end; j++) {
        along += out.values[j] * tone_at(cycles, j * step, 1);
        norm += powl(tone_at(cycles, j * step, 1), 2);
    }
    const long double gain = passes ? along / norm : 0;
    for (size_t j = first; j < end; j++) {
        const long double error = out.values[j] - gain * tone_at(cycles, j * step, 1);
        rest += error * error;
    }
    free(in.values);
    free(out.values);
    return (Response){20 * log10((double)gain), 10 * log10((double)(2 * rest / (end - first)))};
}

static void assert_quality(const fftc_plan *plan, const fftc_resample_spec *spec,
                           double rejection) {
    const char *text = fftc_plan_describe(plan)->text;
    const double nyquist = fmin(1, spec->to / spec->from * (1 - spec->variation)) / 2;
    const double stop = nyquist * (spec->stopband > 0 ? spec->stopband : 1);
    const double pass = spec->passband > 0 ? spec->passband * nyquist : 0.91 * stop;
    double least = 0, most = 0;
    for (int i = 0; i <= 10; i++) {
        const double cycles = i < 10 ? pass * i / 9 : 0.999 * stop;
        const Response response = respond(plan, cycles, true);
        cr_assert_leq(response.rest_db, -rejection, "images of %g at %.1f dB, %g to %g: %s", cycles,
                      response.rest_db, spec->from, spec->to, text);
        least = i < 10 ? fmin(least, response.gain_db) : least;
        most = i < 10 ? fmax(most, response.gain_db) : most;
    }
    cr_assert_leq(most - least, 0.01, "ripple of %g dB: %s", most - least, text);
    for (int i = 0; i < 8 && stop < 0.5; i++) {
        const double cycles = stop + (0.5 - stop) * pow(i / 7.3, 3);
        const double level = respond(plan, cycles, false).rest_db;
        cr_assert_leq(level, -rejection, "aliases of %g at %.1f dB, %g to %g: %s", cycles, level,
                      spec->from, spec->to, text);
    }
}

static void check_quality(fftc_resample_spec spec, const fftc_options *options, double rejection) {
    fftc_plan *plan = must_resample(&spec, options);
    assert_quality(plan, &spec, rejection);
    fftc_plan_free(plan);
}

static const double RATES[][2] = {{44100, 48000}, {48000, 44100},  {48000, 16000}, {48000, 96000},
                                  {8000, 96000},  {192000, 11025}, {44100, 48001}, {M_PI, 1}};

static void check_rates(fftc_type type, fftc_quality quality, double rejection) {
    for (size_t i = 0; i < sizeof RATES / sizeof *RATES; i++)
        check_quality(
            (fftc_resample_spec){
                .from = RATES[i][0], .to = RATES[i][1], .type = type, .quality = quality},
            &ESTIMATE, rejection);
}

Test(resample, medium_rejects_96_db) { check_rates(FFTC_F32, FFTC_QUALITY_MEDIUM, 96); }
Test(resample, high_rejects_120_db) { check_rates(FFTC_F32, FFTC_QUALITY_HIGH, 120); }
Test(resample, very_high_rejects_168_db) { check_rates(FFTC_F64, FFTC_QUALITY_VERY_HIGH, 168); }

Test(resample, every_chain_that_is_raced_has_the_quality) {
    const fftc_resample_spec spec = {.from = 96000, .to = 22050, .type = FFTC_F32};
    fftc_plan *plan = must_resample(&spec, &(fftc_options){.ignore_wisdom = true});
    cr_assert_gt(fftc_plan_describe(plan)->candidate_count, 3);
    for (size_t i = 0; i < 10 && fftc_plan_candidate(plan, i); i++)
        check_quality(spec, &(fftc_options){.plan_text = fftc_plan_candidate(plan, i)->text}, 120);
    fftc_plan_free(plan);
}

Test(resample, takes_its_own_passband_and_rejection) {
    check_quality((fftc_resample_spec){.from = 3, .to = 2, .passband = 0.97, .attenuation_db = 140},
                  &ESTIMATE, 140);
    check_quality(
        (fftc_resample_spec){.from = 7, .to = 8.01, .passband = 0.6, .attenuation_db = 50},
        &ESTIMATE, 50);
}

Test(resample, a_narrow_lowpass_goes_by_a_lower_rate) {
    const fftc_resample_spec spec = {.from = 1, .to = 1, .stopband = 0.02};
    fftc_plan *plan = must_resample(&spec, &ESTIMATE);
    assert_mentions(fftc_plan_describe(plan)->text, "(stage 1 down=2");
    assert_mentions(fftc_plan_describe(plan)->text, "(stage 2 down=1");
    assert_quality(plan, &spec, 120);
    fftc_plan_free(plan);
}

Test(resample, takes_the_largest_ratios) {
    check_quality((fftc_resample_spec){.from = 700, .to = 1, .quality = FFTC_QUALITY_MEDIUM},
                  &ESTIMATE, 96);
    fftc_plan_free(must_resample(&(fftc_resample_spec){.from = 65536, .to = 1}, &ESTIMATE));
    fftc_plan_free(must_resample(&(fftc_resample_spec){.from = 1, .to = 65536}, &ESTIMATE));
    fftc_plan_free(
        must_resample(&(fftc_resample_spec){.from = 1, .to = 1, .stopband = 1e-4}, &ESTIMATE));
}

static void check_splits(Random *random, fftc_isa isa) {
    fftc_resample_spec spec = {.quality = (fftc_quality)random_below(random, 5)};
    const size_t from = random_length(random, 1, 300),
                 to = from * random_length(random, 1, 40) / 7 + 1;
    spec.from = (double)from;
    spec.to = (double)to;
    spec.variation = one_in(random, 4) ? 0.1 : 0;
    spec.block = random_length(random, 1, 4096);
    const size_t frames = random_length(random, 1, 3000);
    fftc_options options = ESTIMATE;
    options.isa = isa;
    fftc_resample_spec two_complex = spec;
    two_complex.channels = 2;
    two_complex.complex_samples = true;
    two_complex.planar = one_in(random, 2);
    fftc_plan *four = must_resample(&two_complex, &options);
    options.plan_text = fftc_plan_describe(four)->text; /* for the same filters */
    fftc_plan *one = must_resample(&spec, &options);
    const Signal in = random_signal(random, frames, 1, FFTC_F64), whole = run_plan(one, in, NULL);
    cr_assert_eq(whole.frames, (frames * to + from - 1) / from);

    /* The same samples as the imaginary part of a second channel. */
    const Signal wide = random_signal(random, frames, 4, FFTC_F64);
    for (size_t i = 0; i < frames; i++) wide.values[4 * i + 3] = in.values[i];
    const Signal split = run_plan(four, wide, random);
    for (size_t i = 0; i < split.frames; i++) split.values[i] = split.values[4 * i + 3];
    cr_assert_leq(largest_difference(whole, split, 1), 1e-14, "%s", options.plan_text);
    free(in.values), free(whole.values), free(wide.values), free(split.values);
    fftc_plan_free(one);
    fftc_plan_free(four);
}

Test(resample, any_split_and_any_channel_give_the_same_samples) {
    static const fftc_isa ISAS[] = {FFTC_ISA_NATIVE, FFTC_ISA_AVX2, FFTC_ISA_PORTABLE};
    Random random = {1};
    for (int i = 0; i < 18; i++)
        if (fftc_isa_runs_here(ISAS[i % 3])) check_splits(&random, ISAS[i % 3]);
}

Test(resample, by_2_01_the_count_is_what_is_written) {
    fftc_plan *plan = must_resample(&(fftc_resample_spec){.from = 1, .to = 2.01}, &ESTIMATE);
    const Signal in = tone(0.1, 1000), out = run_plan(plan, in, NULL);
    cr_assert_eq(out.frames, 2010);
    free(in.values), free(out.values);
    fftc_plan_free(plan);
}

Test(resample, by_exactly_1_a_ramp_stays) {
    double ramp[64];
    for (int i = 0; i < 64; i++) ramp[i] = i + 1;
    fftc_plan *plan = must_resample(&(fftc_resample_spec){.from = 48000, .to = 48000}, NULL);
    const Signal in = {ramp, 64}, out = run_plan(plan, in, &(Random){1});
    cr_assert_eq(largest_difference(in, out, 1), 0);
    free(out.values);
    fftc_plan_free(plan);
}

Test(resample, interpolation_is_exact_on_polynomials) {
    for (size_t round = 0; round < 8; round++) {
        const size_t points = 2 + round / 2 * 2;
        const double from = round % 2 ? M_E : 2.75; /* the second has few phases */
        const fftc_resample_spec spec = {.from = from,
                                         .to = 4,
                                         .quality = points == 2 ? FFTC_QUALITY_LINEAR
                                                                : FFTC_QUALITY_LAGRANGE,
                                         .points = points == 2 ? 0 : points};
        double values[40];
        for (int i = 0; i < 40; i++) values[i] = pow(i / 20.0 - 1, (double)points - 1);
        fftc_plan *plan = must_resample(&spec, &ESTIMATE);
        const Signal out = run_plan(plan, (Signal){values, 40}, &(Random){points});
        cr_assert_eq(out.frames, 59);
        for (int j = 6; j < 52; j++)
            cr_assert_float_eq(out.values[j], pow(j * from / 80 - 1, (double)points - 1), 1e-14);
        free(out.values);
        fftc_plan_free(plan);
    }
}

Test(resample, a_varying_ratio_follows_the_signal_and_ends_with_it) {
    enum { BLOCK = 250, FRAMES = 20 * BLOCK, CAPACITY = 2 * FRAMES };
    fftc_plan *plan =
        must_resample(&(fftc_resample_spec){.from = 1, .to = 1, .variation = 0.05}, &ESTIMATE);
    fftc_stream *stream = NULL;
    assert_ok(fftc_stream_new(&stream, plan));
    assert_refused(fftc_stream_set_ratio(stream, 1.06), FFTC_ERROR_ARGUMENT, "outside the planned");
    const Signal in = tone(0.05, FRAMES);
    double out[CAPACITY], time = 0, ratio = 1;
    for (size_t done = 0, written = 0; done <= FRAMES; done += BLOCK) {
        ratio = done ? 1 + 0.05 * cos((double)done / 700) : 1.05;
        assert_ok(fftc_stream_set_ratio(stream, ratio));
        assert_ok(done < FRAMES ? fftc_stream_process(stream, in.values + done, BLOCK, out,
                                                      CAPACITY, &written)
                                : fftc_stream_flush(stream, out, CAPACITY, &written));
        for (size_t j = 0; j < written; j++) {
            if (time > 200 && time < FRAMES - 200)
                cr_assert_float_eq(out[j], (double)tone_at(0.05, time, 1), 6e-4);
            time += 1 / ratio;
        }
    }
    cr_assert(time >= FRAMES && time - 1 / ratio < FRAMES, "the output ends at %g", time);
    free(in.values);
    fftc_stream_free(stream);
    fftc_plan_free(plan);
}

Test(resample, counts_do_not_drift_in_a_century) {
    const uint64_t seconds = 3155760000;
    for (uint64_t to = 48000; to <= 48001; to++) {
        fftc_plan *plan =
            must_resample(&(fftc_resample_spec){.from = 44100, .to = (double)to}, &ESTIMATE);
        fftc_stream *stream = NULL;
        assert_ok(fftc_stream_new(&stream, plan));
        cr_assert_eq(fftc_stream_total_count(stream, 44100 * seconds), to * seconds);
        cr_assert_eq(fftc_stream_output_count(stream, 44100 * (seconds + 1)),
                     fftc_stream_output_count(stream, 44100) + to * seconds);
        fftc_stream_free(stream);
        fftc_plan_free(plan);
    }
}

Test(resample, bad_resamplers_are_refused) {
    static const struct {
        fftc_resample_spec spec;
        const char *words;
    } CASES[] = {
        {{.from = 0, .to = 1}, "above 0"},
        {{.from = 1, .to = -1}, "above 0"},
        {{.from = NAN, .to = 1}, "finite"},
        {{.from = 1, .to = 2, .passband = 1}, "passband"},
        {{.from = 1, .to = 2, .type = FFTC_F32, .quality = FFTC_QUALITY_VERY_HIGH}, "f64"},
        {{.from = 1, .to = 2, .quality = FFTC_QUALITY_LAGRANGE, .points = 3}, "points"},
        {{.from = 1, .to = 2, .variation = 0.6}, "variation"},
    };
    fftc_plan *plan = NULL;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_refused(fftc_plan_resample(&plan, &CASES[i].spec, NULL), FFTC_ERROR_ARGUMENT,
                       CASES[i].words);
    assert_refused(fftc_plan_resample(&plan, &(fftc_resample_spec){.from = 1, .to = 1e9}, NULL),
                   FFTC_ERROR_LIMIT, "factor");
}
