/* The classes of filters, reading a case, and checking each contender. */
#include "filter/filter.h"
#include "harness/support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHECKED_OUTPUTS = 256, MOST_TAPS = 1 << 20, MOST_FACTOR = 1024 };
static const double WRONG_EPSILONS = 200;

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

static void fill_with_noise(const filter_case *problem) {
    uint64_t random = 1;
    for (size_t i = 0; i < problem->block; i++)
        set_scalar(problem->type, problem->in, i, random_noise(&random));
}

contender *enter_processor(race *heat, const char *library, const char *variant, processor *made) {
    filter_case *problem = heat->arrays;
    made->problem = problem;
    contender *entry = race_enter(heat, (contender){.library = library,
                                                    .variant = variant,
                                                    .run = run_processor,
                                                    .release = release_processor,
                                                    .state = made});
    if (problem->taps) {
        entry->error = filter_error(made);
        entry->wrong = !(entry->error <= WRONG_EPSILONS);
        return entry;
    }
    const quality found = measure_quality(made);
    fill_with_noise(problem);
    /* Flat within 0.01 dB, either way. */
    entry->wrong = !(found.rejection_db >= problem->rejection_db && found.ripple_db <= 0.02);
    printf("  %s: %s rejects %.1f dB, with %.4f dB of ripple and a delay of %.0f samples\n",
           heat->text, library, found.rejection_db, found.ripple_db, found.delay);
    return entry;
}

typedef struct {
    processor head;
    fftc_plan *plan;
    fftc_stream *stream;
} compiled;

static size_t process_compiled(processor *self) {
    const filter_case *problem = self->problem;
    size_t written = 0;
    fftc_stream_process(((compiled *)self)->stream, problem->in, problem->block, problem->out,
                        problem->room, &written);
    return written;
}

static void release_compiled(processor *self) {
    fftc_stream_free(((compiled *)self)->stream);
    fftc_plan_free(((compiled *)self)->plan);
}

static bool enter_compiled(race *heat, const fftc_options *options, const char *variant) {
    const filter_case *problem = heat->arrays;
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
    compiled *own = page_alloc(sizeof *own);
    own->head = (processor){process_compiled, release_compiled, .aligned = true};
    const double start = now_seconds();
    if ((problem->taps ? fftc_plan_fir(&own->plan, &fir, options)
                       : fftc_plan_resample(&own->plan, &resampler, options)) ||
        fftc_stream_new(&own->stream, own->plan)) {
        fprintf(stderr, "%s: %s\n", heat->text, fftc_error_message());
        release_processor(own);
        return false;
    }
    const double seconds = now_seconds() - start;
    const fftc_plan_info *info = fftc_plan_describe(own->plan);
    contender *entry = enter_processor(heat, "fftc", variant, &own->head);
    entry->plan = info->text;
    entry->planning_seconds = seconds;
    entry->plan_bytes =
        info->table_bytes + info->code_bytes + fftc_stream_describe(own->plan)->state_bytes;
    return true;
}

static void free_case(void *arrays) {
    filter_case *problem = arrays;
    free(problem->in);
    free(problem->out);
    free(problem->taps);
    free(problem->typed_taps);
    free(problem);
}

/* The number after `mark`, or 1 if that is not next. */
static size_t read_after(char **at, char mark) {
    return **at == mark ? strtoul(*at + 1, at, 10) : 1;
}

static void read_filter(race *heat, filter_case *problem, char **at) {
    problem->tap_count = read_after(at, ':');
    problem->up = read_after(at, '*');
    problem->down = read_after(at, '/');
    if (problem->tap_count < problem->up || problem->tap_count > MOST_TAPS ||
        problem->up - 1 >= MOST_FACTOR || problem->down - 1 >= MOST_FACTOR)
        die(2, "%s: give UP to 2^20 taps, and factors from 1 to %d", heat->text, MOST_FACTOR);
    problem->block -= problem->block % problem->down; /* as the peers need */
    problem->taps = page_alloc(problem->tap_count * sizeof(double));
    problem->typed_taps = page_alloc(problem->tap_count * sizeof(double));
    uint64_t random = problem->tap_count;
    for (size_t k = 0; k < problem->tap_count; k++) {
        set_scalar(problem->type, problem->typed_taps, k, random_noise(&random));
        problem->taps[k] = scalar_at(problem->type, problem->typed_taps, k);
    }
    heat->flops = 2.0 * (double)(problem->tap_count * problem->block) / (double)problem->down;
}

static void read_resampler(race *heat, filter_case *problem, char **at) {
    problem->down = read_after(at, ':');
    problem->up = read_after(at, '/');
    if (problem->up - 1 >= 1000000 || problem->down - 1 >= 1000000 ||
        problem->up == problem->down || problem->up > 16 * problem->down ||
        problem->down > 16 * problem->up)
        die(2, "%s: give two different rates to 1000000, at most 16 times apart", heat->text);
    problem->aim_db = problem->rejection_db = problem->type == FFTC_F32 ? 120 : 168;
}

static void enter_peers(race *heat, const settings *with) {
    const bool filters = ((const filter_case *)heat->arrays)->taps;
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
    filter_case *problem = heat->arrays;
    const double measured = soxr_rejection(heat);
    problem->aim_db = fmin(fmax(problem->aim_db, measured), heat->type == FFTC_F32 ? 135 : 200);
    problem->rejection_db = fmin(problem->rejection_db, measured - 1);
#else
    (void)heat;
#endif
}

static bool prepare(race *heat, const settings *with) {
    static const char *const numbers[MAX_PLANS] = {NULL, "2", "3", "4", "5", "6"};
    filter_case *problem = heat->arrays = page_alloc(sizeof *problem);
    heat->free_arrays = free_case;
    *problem = (filter_case){.type = heat->type, .block = FILTER_BLOCK};
    char *at = strchr(heat->text, ':') + strlen(":f32");
    (heat->text[0] == 'f' ? read_filter : read_resampler)(heat, problem, &at);
    if (*at && *at != ':') die(2, "%s: a filter is %s", heat->text, filter_family.syntax);
    problem->room = 2 * problem->block * problem->up / problem->down + FILTER_BLOCK;
    problem->in = page_alloc(problem->block * scalar_bytes(heat->type));
    problem->out = page_alloc(problem->room * scalar_bytes(heat->type));
    heat->bytes =
        (problem->block + problem->block * problem->up / problem->down) * scalar_bytes(heat->type);
    if (!problem->taps) match_soxr(heat);
    fill_with_noise(problem);
    for (size_t i = 0; i == 0 || i < with->plan_count; i++) {
        fftc_options options = with->options;
        options.ignore_wisdom = true;
        options.plan_text = with->plans[i];
        options.algorithm = *at && !options.plan_text ? at + 1 : NULL;
        if (!enter_compiled(heat, &options, numbers[i])) return false;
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
     draw_filter},
    {"fir-direct", "fir:f32:32:direct fir:f32:64:direct fir:f32:96:direct fir:f32:128:direct",
     NULL},
    {"resample",
     "resample:44100/48000 resample:48000/44100 resample:48000/16000 resample:48000/96000 "
     "resample:44100/48001",
     draw_resampler},
};

const family filter_family = {
    .kinds = "fir,resample",
    .syntax = "fir[:f32|:f64]:TAPS[*UP][/DOWN][:ALGORITHM] or resample[:f32|:f64]:FROM/TO",
    .classes = classes,
    .class_count = COUNT(classes),
    .prepare = prepare,
};
