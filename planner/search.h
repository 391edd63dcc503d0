/* The host of the Lua planner. A search has a Lua state to itself while it runs. An estimate may
 * find one that earlier estimates have used, which saves time and never changes the choice. */
#ifndef FFTC_PLANNER_SEARCH_H
#define FFTC_PLANNER_SEARCH_H

#include "planner/planning.h"

typedef struct {
    const char *text;
    fftc_chosen_by chosen_by;
    const fftc_candidate *candidates;
    size_t candidate_count;
} Choice;

typedef enum {
    SEARCH_BEST,    /* the model's cheapest plan */
    SEARCH_VARIED,  /* some more of the cheap ones, which differ from each other */
    SEARCH_MEASURE, /* the fastest, by timing */
    SEARCH_PATIENT
} SearchGoal;

Choice search_for_plan(Arena *arena, const Request *request, SearchGoal goal);

#endif
