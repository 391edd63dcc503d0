#include "fftc/wisdom.h"

#include <pthread.h>
#include <stdlib.h>

#include "planner/cache.h"
#include "planner/wisdom.h"
#include "runtime/cpu.h"
#include "runtime/error.h"

static Wisdom store;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void lock(void) { pthread_mutex_lock(&mutex); }
static void unlock(void) { pthread_mutex_unlock(&mutex); }

/* Work that fails still gives up the lock. */
static void with_store(Arena *arena, void (*work)(Arena *, void *), void *context) {
    lock();
    const fftc_status status = arena_try(arena, work, context);
    unlock();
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
    const Lesson *lesson = lessons_find(&store, question->key);
    if (!lesson || !serves(lesson->grade, question->options)) return;
    question->choice.text = formatted(arena, "%s", lesson->plan);
    question->choice.chosen_by =
        lesson->grade == GRADE_ESTIMATE ? FFTC_CHOSEN_BY_MODEL : FFTC_CHOSEN_BY_WISDOM;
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
    const double spare = request->deadline - clock_seconds() - 2 * request->build_seconds;
    const bool hurried = options->time_limit > 0 && (choice->chosen_by != FFTC_CHOSEN_BY_TIMING ||
                                                     spare < options->time_limit / 2);
    const Grade whole = options->effort == FFTC_PATIENT ? GRADE_PATIENT : GRADE_MEASURE;
    return hurried ? whole - 1 : whole;
}

void wisdom_learn(const char *key, const Request *request, const Choice *choice, bool corrects) {
    Lesson *lesson = lesson_new(key, grade_of(request, choice), choice->text, corrects);
    if (!lesson) return;
    lock();
    /* A search ran because the lesson, whatever its grade, did not serve. */
    Lesson *old = lessons_find(&store, key);
    if (old && !serves(old->grade, &request->options)) {
        lessons_remove(&store, old);
        free(old);
    }
    lessons_merge(&store, lesson);
    unlock();
}

static void copy_store(Arena *arena, void *lessons) {
    for (const Lesson *lesson = NULL; (lesson = lessons_next(&store, lesson));) {
        Lesson *copy = lesson_new(lesson->item.key, lesson->grade, lesson->plan, lesson->corrects);
        if (!copy) fail(arena, FFTC_ERROR_MEMORY, "out of memory for wisdom");
        lessons_merge(lessons, copy);
    }
}

void wisdom_copy_into(Arena *arena, Wisdom *lessons) { with_store(arena, copy_store, lessons); }

static void print_store(Arena *arena, void *exported) {
    const Text text = wisdom_print(arena, &store);
    *(char **)exported = text_export(&text);
}

fftc_status fftc_wisdom_export(char **text) {
    if (!text) return report(FFTC_ERROR_ARGUMENT, "exporting wisdom needs a place for the text");
    *text = NULL;
    Arena arena = {0};
    lock();
    const fftc_status status = arena_try(&arena, print_store, (void *)text);
    unlock();
    arena_free(&arena);
    return status;
}

typedef struct {
    const char *text;
    size_t bytes;
    Wisdom lessons;
} Import;

static void parse(Arena *arena, void *context) {
    Import *import = context;
    wisdom_parse(arena, import->text, import->bytes, &import->lessons);
}

fftc_status fftc_wisdom_import(const char *text, size_t bytes) {
    if (!text) return report(FFTC_ERROR_ARGUMENT, "the wisdom to import is null");
    Import import = {.text = text, .bytes = bytes};
    Arena arena = {0};
    const fftc_status status = arena_try(&arena, parse, &import);
    arena_free(&arena);
    lock();
    for (Lesson *lesson; !status && (lesson = lessons_next(&import.lessons, NULL));) {
        lessons_remove(&import.lessons, lesson);
        lessons_merge(&store, lesson);
    }
    unlock();
    lessons_free(&import.lessons);
    return status;
}

void fftc_wisdom_forget(void) {
    lock();
    lessons_free(&store);
    unlock();
    cache_clear();
}

static __attribute__((constructor)) void watch_forks(void) { pthread_atfork(lock, unlock, unlock); }

static __attribute__((destructor)) void forget_at_unload(void) { fftc_wisdom_forget(); }
