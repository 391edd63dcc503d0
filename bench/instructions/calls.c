/* Calls fftc and its rivals between two marks, for count.py to find in an emulator's log.
 *
 *     calls CACHE CONTENDERS CASE...
 *
 * A case is a transform of the scoreboard's, or fir:TYPE:TAPS. CONTENDERS lists some of
 * `fftc`, `compiler` and `fftw`.
 * It prints the case and the contender for each call. */
#include "harness/support.h"
#include "transform/transform.h"

#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIR_BLOCK = 1024 };
static const double FFTW_SECONDS = 1; /* for its search, in which an emulator is slow */

static volatile int is_counting;
static __attribute__((noinline)) void count_from(void) { is_counting = 1; }
static __attribute__((noinline)) void count_to(void) { is_counting = 0; }

static fftc_status plan_fir(fftc_plan **plan, const void *spec, const fftc_options *options) {
    return fftc_plan_fir(plan, spec, options);
}

static void open_fir(race *heat) {
    const size_t count = strtoul(case_details(heat) + 1, NULL, 10);
    fftc_fir_spec *spec = heat->problem = race_alloc(heat, sizeof *spec);
    double *taps = fill_with_noise(FFTC_F64, race_alloc(heat, count * sizeof *taps), count);
    *spec =
        (fftc_fir_spec){.taps = taps, .tap_count = count, .type = heat->type, .block = FIR_BLOCK};
    heat->call = (plan_call){plan_fir, race_noise(heat, FIR_BLOCK), race_noise(heat, 2 * FIR_BLOCK),
                             FIR_BLOCK, .capacity = 2 * FIR_BLOCK};
}

static void enter_both_of_fftw(race *heat, const char *cache) {
    for (int measures = 0; measures < 2; measures++) {
        fftw_set_timelimit(measures * FFTW_SECONDS); /* with no time, it estimates */
        fftwf_set_timelimit(measures * FFTW_SECONDS);
        enter_fftw(heat, &(settings){.cache = measures ? cache : NULL});
    }
}

static void call_each(race *heat, const char *cache, const char *contenders) {
    const bool filters = !strncmp(heat->text, "fir:", 4);
    fftc_options options = {.effort = FFTC_ESTIMATE, .algorithm = filters ? "direct" : NULL};
    if (filters)
        open_fir(heat);
    else
        transform_open(heat);
    if (list_has(contenders, "fftc") && !enter_fftc(heat, &options, NULL)) exit(1);
    if (list_has(contenders, "compiler")) {
        options =
            (fftc_options){.route = FFTC_ROUTE_COMPILER, .plan_text = heat->contenders[0].plan};
        if (!enter_fftc(heat, &options, "compiler")) exit(1);
    }
    if (!filters && list_has(contenders, "fftw")) enter_both_of_fftw(heat, cache);
    for (const contender *entry = heat->contenders; entry < heat->contenders + heat->count;
         entry++) {
        printf("%s %s %s\n", heat->text, entry->variant ? entry->variant : entry->library,
               entry->plan ? entry->plan : "");
        entry->run(entry->state);
        count_from();
        entry->run(entry->state);
        count_to();
    }
    race_finish(heat);
}

int main(int argc, char **argv) {
    static const board_class given = {.name = "given"};
    if (argc < 4) die(2, "usage: calls CACHE fftc,compiler,fftw CASE...");
    case_list list = {.races = page_alloc(MAX_CASES * sizeof(race)), .class = &given};
    for (int i = 3; i < argc; i++) add_case(&list, "%s", argv[i]);
    for (size_t i = 0; i < list.count; i++) call_each(&list.races[i], argv[1], argv[2]);
    free(list.races);
    return 0;
}
