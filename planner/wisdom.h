/* The plans that searches have chosen: this process's store of them, and their text. */
#ifndef FFTC_PLANNER_WISDOM_H
#define FFTC_PLANNER_WISDOM_H

#include "planner/lru.h"
#include "planner/search.h"

enum { WISDOM_MOST_TIMED = 16384, WISDOM_MOST_ESTIMATES = 4096, WISDOM_MOST_BYTES = 16 << 20 };

/* How hard a search tried, in rising order. A hurried one was stopped by its time limit. */
typedef enum {
    GRADE_ESTIMATE,
    GRADE_HURRIED_MEASURE,
    GRADE_MEASURE,
    GRADE_HURRIED_PATIENT,
    GRADE_PATIENT,
    GRADE_COUNT
} Grade;

/* One problem and its plan, in one block from malloc. The key is the entry's first lines, as they
 * are printed. */
typedef struct {
    LruItem item;
    Grade grade;
    bool corrects; /* replaced an unusable plan, which must not come back from a file */
    const char *plan;
    char texts[];
} WisdomEntry;

/* Estimates have their own list, so that they never push out what took time to find. A zeroed
 * Wisdom is empty. */
typedef struct {
    Lru timed, estimated;
} Wisdom;

/* wisdom.c: the store. */

/* The plan that serves this request; its text is null if there is none. */
Choice wisdom_recall(Arena *arena, const char *key, const fftc_options *options);

/* Records what a search has just chosen, unless memory is short. */
void wisdom_learn(const char *key, const Request *request, const Choice *choice, bool corrects);

/* Adds copies of the store's entries to `entries`. */
void wisdom_copy_into(Arena *arena, Wisdom *entries);

/* wisdom_text.c: entries and the stored format. */

/* The key names the route, unless that is AUTO. */
const char *wisdom_key(Arena *arena, const fftc_options *options, const Isa *isa, fftc_route route,
                       const char *problem);

/* Null if memory is short. */
WisdomEntry *entry_new(const char *key, Grade grade, const char *plan, bool corrects);

WisdomEntry *entries_find(const Wisdom *entries, const char *key);

/* The entry that release 0.1.0 would have stored for that key, where that differs: it named every
 * Arm CPU "aarch64". Its automatic route there was portable code, whose plans serve only a caller
 * who `insists` on wisdom. */
WisdomEntry *entries_find_former(Arena *arena, const Wisdom *entries, const char *key,
                                 bool insists);

void entries_remove(Wisdom *entries, WisdomEntry *entry);

/* The entry after `previous`, or for null the first: timed ones from the oldest, then estimates. */
WisdomEntry *entries_next(const Wisdom *entries, const WisdomEntry *previous);

/* Takes the entry, and keeps it unless one of a higher grade is there. Past a limit the oldest
 * are dropped, estimates first. */
void entries_merge(Wisdom *entries, WisdomEntry *entry);
void entries_free(Wisdom *entries);

/* Adds to `entries`, which the caller frees, on failure too. */
void wisdom_parse(Arena *arena, const char *text, size_t bytes, Wisdom *entries);
Text wisdom_print(Arena *arena, const Wisdom *entries);

#endif
