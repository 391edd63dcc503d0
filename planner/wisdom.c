#include "fftc/wisdom.h"

#include <stdlib.h>

#include "planner/cache.h"
#include "planner/states.h"
#include "planner/wisdom.h"
#include "runtime/error.h"
#include "runtime/os/os.h"

static Wisdom store;

/* Work that fails still gives up the lock. */
static void with_store(Arena *arena, void (*work)(Arena *, void *), void *context) {
    take_lock(LOCK_WISDOM);
    const fftc_status status = arena_try(arena, work, context);
    release_lock(LOCK_WISDOM);
    if (status) fail(arena, status, "out of memory for wisdom");
}

static bool serves(Grade grade, const fftc_options *options) {
    const bool hurried = grade == GRADE_HURRIED_MEASURE || grade == GRADE_HURRIED_PATIENT;
    if (options->effort == FFTC_ESTIMATE) return true;
    if (grade == GRADE_ESTIMATE) return false;
    if (hurried && options->time_limit == 0 && !options->wisdom_only) return false;
    return options->effort == FFTC_MEASURE || grade >= GRADE_HURRIED_PATIENT;
}

typedef struct {
    const char *key;
    const fftc_options *options;
    Choice choice;
} Question;

static void answer(Arena *arena, void *context) {
    Question *question = context;
    WisdomEntry *entry = entries_find(&store, question->key);
    if (!entry)
        entry = entries_find_former(arena, &store, question->key, question->options->wisdom_only);
    if (!entry || !serves(entry->grade, question->options)) return;
    if (entry->grade == GRADE_ESTIMATE) /* one in use is the last to be dropped */
        lru_add(&store.estimated, lru_remove(&store.estimated, &entry->item));
    question->choice.text = formatted(arena, "%s", entry->plan);
    question->choice.chosen_by =
        entry->grade == GRADE_ESTIMATE ? FFTC_CHOSEN_BY_MODEL : FFTC_CHOSEN_BY_WISDOM;
}

Choice wisdom_recall(Arena *arena, const char *key, const fftc_options *options) {
    Question question = {.key = key, .options = options};
    with_store(arena, answer, &question);
    return question.choice;
}

static Grade grade_of(const Request *request, const Choice *choice) {
    const fftc_options *options = &request->options;
    if (options->effort == FFTC_ESTIMATE) return GRADE_ESTIMATE;
    /* Near its deadline a search leaves out the candidates that it has no time for. */
    const double spare =
        request->deadline - clock_seconds() - RESERVED_BUILDS * request->build_seconds;
    const bool hurried = options->time_limit > 0 && (choice->chosen_by != FFTC_CHOSEN_BY_TIMING ||
                                                     spare < options->time_limit / 2);
    const Grade whole = options->effort == FFTC_PATIENT ? GRADE_PATIENT : GRADE_MEASURE;
    return hurried ? whole - 1 : whole;
}

void wisdom_learn(const char *key, const Request *request, const Choice *choice, bool corrects) {
    WisdomEntry *entry = entry_new(key, grade_of(request, choice), choice->text, corrects);
    if (!entry) return;
    take_lock(LOCK_WISDOM);
    /* A search ran because the entry, whatever its grade, did not serve. */
    WisdomEntry *old = entries_find(&store, key);
    if (old && !serves(old->grade, &request->options)) {
        entries_remove(&store, old);
        free(old);
    }
    entries_merge(&store, entry);
    release_lock(LOCK_WISDOM);
}

static void copy_store(Arena *arena, void *entries) {
    for (const WisdomEntry *entry = NULL; (entry = entries_next(&store, entry));) {
        WisdomEntry *copy = entry_new(entry->item.key, entry->grade, entry->plan, entry->corrects);
        if (!copy) fail(arena, FFTC_ERROR_MEMORY, "out of memory for wisdom");
        entries_merge(entries, copy);
    }
}

void wisdom_copy_into(Arena *arena, Wisdom *entries) { with_store(arena, copy_store, entries); }

static void print_store(Arena *arena, void *exported) {
    const Text text = wisdom_print(arena, &store);
    *(char **)exported = text_export(&text);
}

fftc_status fftc_wisdom_export(char **text) {
    if (!text) return report(FFTC_ERROR_ARGUMENT, "exporting wisdom needs a place for the text");
    *text = NULL;
    Arena arena = {0};
    take_lock(LOCK_WISDOM);
    const fftc_status status = arena_try(&arena, print_store, (void *)text);
    release_lock(LOCK_WISDOM);
    arena_free(&arena);
    return status;
}

typedef struct {
    const char *text;
    size_t bytes;
    Wisdom entries;
} Import;

static void parse(Arena *arena, void *context) {
    Import *import = context;
    wisdom_parse(arena, import->text, import->bytes, &import->entries);
}

fftc_status fftc_wisdom_import(const char *text, size_t bytes) {
    if (!text) return report(FFTC_ERROR_ARGUMENT, "the wisdom to import is null");
    Import import = {.text = text, .bytes = bytes};
    Arena arena = {0};
    const fftc_status status = arena_try(&arena, parse, &import);
    arena_free(&arena);
    take_lock(LOCK_WISDOM);
    for (WisdomEntry *entry; !status && (entry = entries_next(&import.entries, NULL));) {
        entries_remove(&import.entries, entry);
        entries_merge(&store, entry);
    }
    release_lock(LOCK_WISDOM);
    entries_free(&import.entries);
    return status;
}

void fftc_wisdom_forget(void) {
    take_lock(LOCK_WISDOM);
    entries_free(&store);
    release_lock(LOCK_WISDOM);
    cache_clear();
    discard_idle_states();
}

static __attribute__((destructor)) void forget_at_unload(void) { fftc_wisdom_forget(); }
