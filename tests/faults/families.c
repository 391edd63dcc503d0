/* What the transforms' random_plans.c does for the FFT, for every other family: random specs,
 * several plans of each on each route, and every buffer against guard pages. The families' own
 * tests have the references.
 */
#include "tests/faults/watched.h"
#include "tests/support/specs.h"

enum { PLANS = 3, MOST_VALUES = 800 };

/* Between two results, each with its own rounding. A wrong index or constant gives thousands. */
enum { EPSILONS = 32 };

/* Plans the spec that `random` stands for. */
typedef fftc_status Planner(fftc_plan **plan, Random *random, fftc_options options);

static fftc_type any_type(Random *random) { return one_in(random, 2) ? FFTC_F32 : FFTC_F64; }

static size_t any_length(Random *random, size_t least, size_t most) {
    const size_t n = random_length(random, least, most);
    return one_in(random, 2) ? fftc_next_fast_length(n) : n;
}

static size_t one_or_up_to(Random *random, size_t most) {
    return one_in(random, 2) ? 1 : random_length(random, 2, most);
}

/* From 0.5 to 1.5, so they serve as a window too. Valid until the next call. */
static double *any_values(Random *random) {
    static double values[MOST_VALUES];
    for (size_t i = 0; i < MOST_VALUES; i++) values[i] = 1 + random_value(random, FFTC_F64);
    return values;
}

/* Of either sign, and at times symmetric in the first `count`. */
static double *any_taps(Random *random, size_t count) {
    double *taps = any_values(random);
    for (size_t i = 0; i < MOST_VALUES; i++) taps[i] -= 1;
    for (size_t i = one_in(random, 3) ? count / 2 : count; i < count; i++)
        taps[i] = taps[count - 1 - i];
    return taps;
}

#define SAMPLES(random) .type = any_type(random), .complex_samples = one_in(random, 3)
#define CHANNELS(random, most)                                                                     \
    .planar = one_in(random, 3), .channels = one_or_up_to(random, most),                           \
    .block = random_length(random, 1, 2048)

static fftc_status real_to_real(fftc_plan **plan, Random *random, fftc_options options) {
    const size_t rank = 1 + one_in(random, 3);
    fftc_axis axes[3] = {LENGTH(one_or_up_to(random, 20))};
    fftc_kind kinds[2];
    for (size_t i = 0; i < rank; i++) {
        axes[i + 1].length = any_length(random, 2, rank == 1 ? 600 : 40);
        kinds[i] = FFTC_DCT1 + random_below(random, FFTC_FROM_HALFCOMPLEX - FFTC_DCT1 + 1);
    }
    return fftc_plan_transform(plan,
                               SPEC(.kind = kinds[0], .type = any_type(random),
                                    .inverse = one_in(random, 2), .rank = rank, .axes = axes + 1,
                                    .kinds = kinds, .batch_rank = 1, .batch = axes),
                               &options);
}

/* A search keeps to the forms that may win, so each is forced in its turn. */
static fftc_status fir(fftc_plan **plan, Random *random, fftc_options options) {
    static const char *const FORMS[] = {"direct", "banded", "overlap-save", "partitioned",
                                        "overlap-add"};
    const size_t form = random_below(random, COUNT(FORMS));
    const bool adds = form + 1 == COUNT(FORMS);
    fftc_fir_spec spec = {SAMPLES(random),
                          CHANNELS(random, 5),
                          .up = adds ? 1 : one_or_up_to(random, 8),
                          .down = adds ? 1 : one_or_up_to(random, 8),
                          .complex_taps = one_in(random, 4),
                          .runtime_taps = !adds && one_in(random, 3),
                          .latency = adds || one_in(random, 2) ? 5000 : 0};
    spec.tap_count = spec.up + random_length(random, 1, 200);
    if (spec.up * spec.down == 1) spec.mode = (fftc_convolution_mode)random_below(random, 3);
    if (!spec.runtime_taps) spec.taps = any_taps(random, spec.tap_count);
    if (!options.plan_text) options.algorithm = FORMS[form];
    return fftc_plan_fir(plan, &spec, &options);
}

static fftc_status circular(fftc_plan **plan, Random *random, fftc_options options) {
    fftc_fir_spec spec = {SAMPLES(random), .tap_count = random_length(random, 1, 300),
                          .mode = FFTC_CIRCULAR, .complex_taps = one_in(random, 3)};
    spec.taps = any_taps(random, spec.tap_count);
    return fftc_plan_circular(plan, &spec, any_length(random, 4, 1000), &options);
}

static fftc_status resample(fftc_plan **plan, Random *random, fftc_options options) {
    static const fftc_quality QUALITIES[] = {FFTC_QUALITY_HIGH, FFTC_QUALITY_MEDIUM,
                                             FFTC_QUALITY_LINEAR, FFTC_QUALITY_LAGRANGE};
    fftc_resample_spec spec = {SAMPLES(random),
                               CHANNELS(random, 3),
                               .from = (double)random_length(random, 1, 12),
                               .to = (double)random_length(random, 1, 12),
                               .quality = QUALITIES[random_below(random, COUNT(QUALITIES))],
                               .variation = one_in(random, 4) ? 0.1 : 0};
    if (one_in(random, 4)) spec.to += random_value(random, FFTC_F64);
    if (spec.quality == FFTC_QUALITY_LAGRANGE) spec.points = 2 * random_length(random, 1, 8);
    if (spec.quality < FFTC_QUALITY_LINEAR) spec.passband = 0.6; /* for a quick design */
    return fftc_plan_resample(plan, &spec, &options);
}

/* Poles and zeros stay well inside the unit circle, so that rounding errors do not grow. */
static fftc_status iir(fftc_plan **plan, Random *random, fftc_options options) {
    double *sections = any_taps(random, 0);
    const fftc_iir_spec spec = {SAMPLES(random), CHANNELS(random, 20), .sections = sections,
                                .section_count = random_length(random, 1, 10)};
    for (size_t i = 0; i < 2 * spec.section_count; i++) sections[3 * i] = 1.25;
    return fftc_plan_iir(plan, &spec, &options);
}

static fftc_status czt(fftc_plan **plan, Random *random, fftc_options options) {
    const fftc_czt_spec spec = {SAMPLES(random),
                                .length = random_length(random, 1, 800),
                                .points = random_length(random, 4, 800),
                                .from = random_value(random, FFTC_F64),
                                .to = random_value(random, FFTC_F64),
                                .growth = one_in(random, 3) ? 1.0001 : 1};
    return fftc_plan_czt(plan, &spec, &options);
}

static fftc_status bins(fftc_plan **plan, Random *random, fftc_options options) {
    static const char *const FORMS[] = {"goertzel", "pruned", "full"};
    const char *form = FORMS[random_below(random, COUNT(FORMS))];
    const size_t n = any_length(random, 8, 1500);
    double list[40];
    for (size_t i = 0; i < COUNT(list); i++) list[i] = (double)random_below(random, n);
    const fftc_bins_spec spec = {
        SAMPLES(random), .length = one_in(random, 2) ? n : random_length(random, 1, n),
        .fft_length = n, .frequencies = list, .count = random_length(random, 3, COUNT(list))};
    if (!options.plan_text) options.algorithm = form;
    return fftc_plan_bins(plan, &spec, &options);
}

static fftc_status sliding(fftc_plan **plan, Random *random, fftc_options options) {
    const fftc_window hamming = {.kind = FFTC_WINDOW_HAMMING};
    const fftc_sliding_spec spec = {SAMPLES(random),
                                    CHANNELS(random, 3),
                                    .length = random_length(random, 1, 100),
                                    .frequencies = any_values(random),
                                    .count = random_length(random, 1, 40),
                                    .rate = 1,
                                    .window = one_in(random, 2) ? &hamming : NULL};
    return fftc_plan_sliding(plan, &spec, &options);
}

static fftc_segments any_segments(Random *random) {
    const size_t n = any_length(random, 6, 300);
    return (fftc_segments){.length = n,
                           .hop = n - random_below(random, n * 7 / 8),
                           .fft_length = one_in(random, 3) ? any_length(random, n + 1, 2 * n) : n,
                           .window_values = any_values(random),
                           .detrend = (fftc_detrend)random_below(random, 4)};
}

static fftc_stft_spec any_stft(Random *random) {
    return (fftc_stft_spec){SAMPLES(random), CHANNELS(random, 3), .segments = any_segments(random),
                            .unpadded = one_in(random, 2)};
}

static fftc_status stft(fftc_plan **plan, Random *random, fftc_options options) {
    fftc_stft_spec spec = any_stft(random);
    spec.values = (fftc_stft_values)random_below(random, 3);
    return fftc_plan_stft(plan, &spec, &options);
}

static fftc_status istft(fftc_plan **plan, Random *random, fftc_options options) {
    fftc_stft_spec spec = any_stft(random);
    spec.inverse = true;
    spec.segments.detrend = FFTC_DETREND_NONE;
    spec.block = 1 + spec.block / spec.segments.hop;
    return fftc_plan_stft(plan, &spec, &options);
}

static fftc_status welch(fftc_plan **plan, Random *random, fftc_options options) {
    fftc_welch_spec spec = {SAMPLES(random), CHANNELS(random, 3), .segments = any_segments(random)};
    if (one_in(random, 2)) {
        spec.averages = random_length(random, 1, 8);
        return fftc_plan_welch(plan, &spec, &options);
    }
    spec.channels = 1;
    spec.length = spec.segments.length;
    if (one_in(random, 3)) return fftc_plan_periodogram(plan, &spec, &options);
    spec.length += random_length(random, 1, 3000);
    return fftc_plan_welch(plan, &spec, &options);
}

static fftc_status correlogram(fftc_plan **plan, Random *random, fftc_options options) {
    fftc_correlogram_spec spec = {SAMPLES(random), .length = random_length(random, 6, 600),
                                  .detrend = (fftc_detrend)random_below(random, 4)};
    spec.lags = random_length(random, 1, spec.length - 1);
    spec.fft_length = spec.lags + random_length(random, 1, 300);
    return fftc_plan_correlogram(plan, &spec, &options);
}

static fftc_status fourier_resample(fftc_plan **plan, Random *random, fftc_options options) {
    const fftc_fourier_resample_spec spec = {SAMPLES(random), .length = any_length(random, 3, 600),
                                             .points = any_length(random, 3, 600)};
    return fftc_plan_fourier_resample(plan, &spec, &options);
}

static fftc_status channelizer(fftc_plan **plan, Random *random, fftc_options options) {
    const size_t m = any_length(random, 2, 64), selected[] = {m / 2, 0};
    fftc_channelizer_spec spec = {.channels = m,
                                  .decimation = one_in(random, 2) ? m : m - random_below(random, m),
                                  .taps = any_taps(random, 0),
                                  .tap_count = m + random_below(random, 5 * m),
                                  .type = any_type(random),
                                  .synthesis = one_in(random, 2),
                                  .real_samples = one_in(random, 3),
                                  .planar = one_in(random, 2),
                                  .signals = one_or_up_to(random, 3)};
    spec.aligned = spec.synthesis && one_in(random, 3);
    if (one_in(random, 4)) spec.selected = selected, spec.selected_count = COUNT(selected);
    return fftc_plan_channelizer(plan, &spec, &options);
}

static fftc_status bank(fftc_plan **plan, Random *random, fftc_options options) {
    const double *taps = any_taps(random, 0);
    fftc_bank_spec spec = {
        SAMPLES(random), CHANNELS(random, 3), .levels = random_length(random, 1, 5),
        .tree = (fftc_tree)random_below(random, 2), .synthesis = one_in(random, 2)};
    for (size_t f = 0; f < 4; f++) {
        spec.filters[f] = taps + 20 * f;
        spec.tap_counts[f] = random_length(random, 1, 20);
    }
    return fftc_plan_bank(plan, &spec, &options);
}

/* The first output that is met becomes `expected`. */
static void check_plan(const fftc_plan *plan, uint64_t seed, Signal *expected) {
    const fftc_plan_info *info = fftc_plan_describe(plan);
    for (GuardSide side = GUARD_END; side <= GUARD_START; side++) {
        const Signal got = watched_output(plan, (Random){~seed}, side);
        if (!expected->values) *expected = got;
        cr_assert(got.frames && got.frames == expected->frames, "%zu values, not %zu\n%s\n%s",
                  got.frames, expected->frames, info->problem, info->text);
        Deviation deviation = {0};
        for (size_t i = 0; i < got.frames; i++)
            deviation_add(&deviation, got.values[i], expected->values[i]);
        const double error = deviation_epsilons(deviation, info->type);
        cr_expect(deviation.norm > 0 && error <= EPSILONS, "seed %d, %s: %.3g epsilons\n%s\n%s",
                  (int)seed, fftc_isa_name(info->isa), error, info->problem, info->text);
        if (got.values != expected->values) free(got.values);
    }
}

/* Takes candidates from the search's best to its worst. Returns how many. */
static size_t check_seed(Planner *planner, uint64_t seed, bool aloud) {
    fftc_plan *searched = NULL;
    const fftc_options search = {.isa = nth_isa(seed), .ignore_wisdom = true};
    cr_assert_eq(planner(&searched, &(Random){seed}, search), FFTC_OK, "seed %d: %s", (int)seed,
                 fftc_error_message());
    const fftc_plan_info *info = fftc_plan_describe(searched);
    const size_t found = info->candidate_count, count = found < PLANS ? found : PLANS;
    Signal expected = {0};
    for (size_t i = 0; i < count; i++) {
        const char *text =
            fftc_plan_candidate(searched, i ? i * (found - 1) / (count - 1) : 0)->text;
        if (aloud) fprintf(stderr, "seed %d: %s %s\n", (int)seed, info->problem, text);
        if (planner == resample) { /* its plans differ in their filters */
            free(expected.values);
            expected = (Signal){0};
        }
        for (fftc_isa isa = FFTC_ISA_PORTABLE; isa <= FFTC_ISA_NEON; isa++) {
            if (!fftc_isa_runs_here(isa)) continue;
            const fftc_options options = {.isa = isa,
                                          .route = isa == FFTC_ISA_PORTABLE ? FFTC_ROUTE_PORTABLE
                                                                            : FFTC_ROUTE_ENCODED,
                                          .plan_text = text,
                                          .ignore_wisdom = true};
            fftc_plan *plan = NULL;
            const fftc_status status = planner(&plan, &(Random){seed}, options);
            /* Wider vectors make longer hops than the search allowed for. */
            if (status && isa > info->isa && strstr(fftc_error_message(), "more than the latency"))
                continue;
            cr_assert_eq(status, FFTC_OK, "%s: %s\n%s\n%s", fftc_isa_name(isa),
                         fftc_error_message(), info->problem, text);
            check_plan(plan, seed, &expected);
            fftc_plan_free(plan);
        }
    }
    free(expected.values);
    fftc_plan_free(searched);
    return count;
}

/* FFTC_TEST_SEED=N runs another stretch of seeds, and names each plan in case it crashes. */
static void check_family(Planner *planner, size_t seeds) {
    need_libtcc();
    const char *given = getenv("FFTC_TEST_SEED");
    const uint64_t first = given ? strtoull(given, NULL, 10) : 0;
    size_t plans = 0;
    for (uint64_t seed = first; seed < first + seeds; seed++)
        plans += check_seed(planner, seed, given != NULL);
    cr_assert_gt(plans, seeds, "no search found a second plan");
}

Test(families, real_to_real) { check_family(real_to_real, 16); }
Test(families, fir) { check_family(fir, 24); }
Test(families, circular) { check_family(circular, 6); }
Test(families, resample) { check_family(resample, 10); }
Test(families, iir) { check_family(iir, 10); }
Test(families, czt) { check_family(czt, 6); }
Test(families, bins) { check_family(bins, 10); }
Test(families, sliding) { check_family(sliding, 8); }
Test(families, stft) { check_family(stft, 8); }
Test(families, istft) { check_family(istft, 8); }
Test(families, welch) { check_family(welch, 10); }
Test(families, correlogram) { check_family(correlogram, 6); }
Test(families, fourier_resample) { check_family(fourier_resample, 6); }
Test(families, channelizer) { check_family(channelizer, 10); }
Test(families, bank) { check_family(bank, 10); }
