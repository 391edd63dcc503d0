/* The search on the prebuilt route, which needs no Lua. */
#ifndef FFTC_PLANNER_PREBUILT_H
#define FFTC_PLANNER_PREBUILT_H

#include "planner/search.h"

/* The family's likeliest plan, or for a goal that times, the fastest of its first few. */
Choice search_prebuilt(Arena *arena, const Request *request, SearchGoal goal);

#endif
