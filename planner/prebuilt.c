#include "planner/prebuilt.h"

#include <stdlib.h>
#include <string.h>

#include "planner/race.h"

/* Those that were not timed come last. */
static int faster_first(const void *first, const void *second) {
    const double a = ((const fftc_candidate *)first)->measured_seconds;
    const double b = ((const fftc_candidate *)second)->measured_seconds;
    return a > 0 && b > 0 ? (a > b) - (a < b) : (b > 0) - (a > 0);
}

Choice search_prebuilt(Arena *arena, const Request *request, SearchGoal goal) {
    const bool times = goal == SEARCH_MEASURE || goal == SEARCH_PATIENT;
    const char *texts[PREBUILT_CANDIDATES];
    double modelled[PREBUILT_CANDIDATES];
    int count = 0;
    for (int rank = 0; rank < (times ? PREBUILT_CANDIDATES : 1); rank++) {
        const Plan *plan =
            request->prebuilt->choose(arena, request->problem, request->route.isa,
                                      request->options.threads, rank, &modelled[count]);
        texts[count] = plan_text(arena, plan, false);
        if (!count || strcmp(texts[count], texts[count - 1]) != 0) count++;
    }
    fftc_candidate *candidates = NEW_ARRAY(arena, fftc_candidate, count);
    double seconds[PREBUILT_CANDIDATES] = {0};
    if (times) {
        Race race = {.request = request};
        const fftc_status status = run_race(&race, texts, count, seconds);
        race_release(&race);
        insist(arena, status);
    }
    for (int i = 0; i < count; i++)
        candidates[i] = (fftc_candidate){texts[i], modelled[i], seconds[i]};
    if (seconds[0] > 0) qsort(candidates, (size_t)count, sizeof *candidates, faster_first);
    return (Choice){candidates->text, seconds[0] > 0 ? FFTC_CHOSEN_BY_TIMING : FFTC_CHOSEN_BY_MODEL,
                    candidates, (size_t)count};
}
