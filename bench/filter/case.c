/* The classes of filters, reading a case, and checking each contender. */
#include "filter/filter.h"
#include "harness/support.h"

#include <math.h>
#include <stdlib.h>

enum { CHECKED_OUTPUTS = 256, MOST_TAPS = 1 << 20, MOST_FACTOR = 1024 };

static void run_processor(void *state) { ((processor *)state)->process(state); }

static void release_processor(void *state) {
    ((processor *)state)->release(state);
    free(state);
}

/* The input is one block over and over, so the output repeats once the taps are full. */
static double filter_error(processor *filter) {
    const filter_case *problem = filter->problem;
    const size_t count = problem->block * problem->up / problem->down;
    const size_t blocks = problem->tap_count / problem->up / problem->block + 2;
    for (size_t i = 0; i < blocks; i++)
        if (filter->process(filter) != count) return NAN;
    long double exact[CHECKED_OUTPUTS] = {0};
    double got[CHECKED_OUTPUTS];
    for (size_t i = 0; i < CHECKED_OUTPUTS; i++) {
        const size_t output = i * (count - 1) / (CHECKED_OUTPUTS - 1);
        const size_t time = (blocks * count + output) * problem->down;
        for (size_t k = time % problem->up; k < problem->tap_count; k += problem->up)
            exact[i] +=
                (long double)problem->taps[k] *
                scalar_at(problem->type, problem->in, (time - k) / problem->up % problem->block);
        set_scalar(problem->type, got, i, scalar_at(problem->type, problem->out, output));
    }
    return error_in_epsilons(problem->type, got, exact, CHECKED_OUTPUTS);
}

/* Flat within 0.01 dB, either way. */
static const double MOST_RIPPLE_DB = 0.02;

static void check(contender *entry, processor *checked) {
    const filter_case *problem = checked->problem;
    if (problem->taps) {
        judge(entry, filter_error(checked));
        return;
    }
    const quality found = measure_quality(checked);
    fill_with_noise(problem->type, problem->in, problem->block);
    entry->error = NAN;
    entry->wrong =
        !(found.rejection_db >= problem->rejection_db && found.ripple_db <= MOST_RIPPLE_DB);
    entry->figures[0] = (figure){"rejection_db", found.rejection_db};
    entry->figures[1] = (figure){"ripple_db", found.ripple_db};
    entry->figures[2] = (figure){"delay", found.delay};
}

void enter_processor(race *heat, const char *library, const char *variant, processor *made) {
    made->problem = heat->problem;
    const contender entry = {library, variant, run_processor, release_processor, .state = made};
    check(race_enter(heat, entry), made);
}

/* fftc's contender as a processor, to be checked as the peers are. */
typedef struct {
    processor head;
    const contender *entry;
} compiled;

static size_t process_compiled(processor *self) { return call_fftc(((compiled *)self)->entry); }

static fftc_status make_plan(fftc_plan **plan, const void *described, const fftc_options *asked) {
    const filter_case *problem = described;
    fftc_options options = *asked;
    if (problem->algorithm && !options.plan_text) options.algorithm = problem->algorithm;
    const fftc_fir_spec fir = {.taps = problem->taps,
                               .tap_count = problem->tap_count,
                               .up = problem->up,
                               .down = problem->down,
                               .type = problem->type,
                               .block = problem->block};
    const fftc_resample_spec resampler = {.from = (double)problem->down,
                                          .to = (double)problem->up,
                                          .type = problem->type,
                                          .attenuation_db = problem->aim_db};
    return problem->taps ? fftc_plan_fir(plan, &fir, &options)
                         : fftc_plan_resample(plan, &resampler, &options);
}

static void read_filter(race *heat, filter_case *problem, const char **at) {
    problem->tap_count = read_after(at, ":", 1);
    problem->up = read_after(at, "*", 1);
    problem->down = read_after(at, "/", 1);
    if (problem->tap_count < problem->up || problem->tap_count > MOST_TAPS ||
        problem->up - 1 >= MOST_FACTOR || problem->down - 1 >= MOST_FACTOR)
        die(2, "%s: give UP to 2^20 taps, and factors from 1 to %d", heat->text, MOST_FACTOR);
    problem->block -= problem->block % problem->down; /* as the peers need */
    problem->taps = race_alloc(heat, problem->tap_count * sizeof(double));
    problem->typed_taps = race_noise(heat, problem->tap_count);
    for (size_t k = 0; k < problem->tap_count; k++)
        problem->taps[k] = scalar_at(problem->type, problem->typed_taps, k);
    heat->flops = 2.0 * (double)(problem->tap_count * problem->block) / (double)problem->down;
}

static void read_resampler(race *heat, filter_case *problem, const char **at) {
    problem->down = read_after(at, ":", 1);
    problem->up = read_after(at, "/", 1);
    if (problem->up - 1 >= 1000000 || problem->down - 1 >= 1000000 ||
        problem->up == problem->down || problem->up > 16 * problem->down ||
        problem->down > 16 * problem->up)
        die(2, "%s: give two different rates to 1000000, at most 16 times apart", heat->text);
    problem->aim_db = problem->rejection_db = problem->type == FFTC_F32 ? 120 : 168;
}

static void enter_peers(race *heat, const settings *with) {
    const bool filters = ((const filter_case *)heat->problem)->taps;
    if (filters && peer_wanted(with, "fftw")) enter_fftw_filter(heat);
#ifdef HAVE_LIQUID
    if (filters && peer_wanted(with, "liquid")) enter_liquid_filter(heat);
#endif
#ifdef HAVE_SOXR
    if (!filters && peer_wanted(with, "soxr")) enter_soxr(heat);
#endif
#ifdef HAVE_IPP
    if (peer_wanted(with, "ipp")) (filters ? enter_ipp_filter : enter_ipp_resampler)(heat, with);
#endif
}

/* fftc must reject as much as soxr does; and soxr races even where it misses its own grade. */
static void match_soxr(race *heat) {
#ifdef HAVE_SOXR
    filter_case *problem = heat->problem;
    const double measured = soxr_rejection(heat);
    problem->aim_db = fmin(fmax(problem->aim_db, measured), heat->type == FFTC_F32 ? 135 : 200);
    problem->rejection_db = fmin(problem->rejection_db, measured - 1);
#else
    (void)heat;
#endif
}

static bool prepare(race *heat, const settings *with) {
    filter_case *problem = heat->problem = race_alloc(heat, sizeof *problem);
    *problem = (filter_case){.type = heat->type, .block = FILTER_BLOCK};
    const char *at = case_details(heat);
    (heat->text[0] == 'f' ? read_filter : read_resampler)(heat, problem, &at);
    if (*at && *at != ':') die(2, "%s: a filter is %s", heat->text, filter_family.syntax);
    problem->algorithm = *at ? at + 1 : NULL;
    problem->capacity = 2 * problem->block * problem->up / problem->down + FILTER_BLOCK;
    problem->in = race_noise(heat, problem->block);
    problem->out = race_alloc(heat, problem->capacity * scalar_bytes(heat->type));
    heat->bytes =
        (problem->block + problem->block * problem->up / problem->down) * scalar_bytes(heat->type);
    heat->samples = (double)problem->block;
    heat->call = (plan_call){make_plan, problem->in, problem->out, problem->block,
                             .capacity = problem->capacity};
    if (!problem->taps) match_soxr(heat);
    if (!enter_plans(heat, with)) return false;
    for (contender *entry = heat->contenders; entry < heat->contenders + heat->count; entry++) {
        compiled own = {{process_compiled, .problem = problem, .aligned = true}, entry};
        check(entry, &own.head);
    }
    enter_peers(heat, with);
    return true;
}

static void draw_filter(case_list *list, uint64_t *random) {
    static const char *const changes[] = {"", "", "", "/2", "/3", "/5", "*2", "*3", "*4/3"};
    const size_t taps = (size_t)(16 * pow(64, random_noise(random) + 0.5));
    add_case(list, "fir:%zu%s", taps, changes[random_below(random, COUNT(changes))]);
}

static void draw_resampler(case_list *list, uint64_t *random) {
    static const int rates[] = {16000, 22050, 32000, 44100, 48000, 88200, 96000, 192000};
    const size_t from = random_below(random, COUNT(rates));
    const size_t to = (from + 1 + random_below(random, COUNT(rates) - 1)) % COUNT(rates);
    add_case(list, "resample:%d/%d", rates[from], rates[to]);
}

static const board_class classes[] = {
    {"fir",
     "fir:16 fir:32 fir:64 fir:128 fir:512 fir:4096 fir:64/2 fir:64/4 fir:256/8 fir:64*2 fir:64*4 "
     "fir:96*3/2",
     .draw = draw_filter},
    {"fir-direct", "fir:f32:32:direct fir:f32:64:direct fir:f32:96:direct fir:f32:128:direct",
     .draw = NULL},
    {"resample",
     "resample:44100/48000 resample:48000/44100 resample:48000/16000 resample:48000/96000 "
     "resample:44100/48001",
     .draw = draw_resampler},
};

const family filter_family = {
    .kinds = "fir,resample",
    .syntax = "fir[:f32|:f64]:TAPS[*UP][/DOWN][:ALGORITHM] or resample[:f32|:f64]:FROM/TO",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = prepare,
};
