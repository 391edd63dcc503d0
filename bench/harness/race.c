/* Timing contenders in alternating rounds so that noise falls on all alike. */
#include "harness/board.h"
#include "harness/support.h"

#include <malloc.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Long enough to hide the clock and a change of vector width, short enough to dodge a time slice.
 */
static const double ROUND_SECONDS = 0.002;
/* Slow cases stop early, once they have had MIN_ROUNDS and this much time for each round asked. */
static const double BUDGET_PER_ROUND = 0.05;
enum { MIN_ROUNDS = 3 };
/* Tells a wrong result from an inexact one. The error itself is reported beside the time. */
static const double WRONG_EPSILONS = 200;

void *race_alloc(race *heat, size_t bytes) {
    for (size_t i = 0; i < MAX_ARRAYS; i++)
        if (!heat->arrays[i]) return heat->arrays[i] = page_alloc(bytes);
    die(1, "%s has more than %d arrays", heat->text, MAX_ARRAYS);
}

void *race_noise(race *heat, size_t count) {
    return fill_with_noise(heat->type, race_alloc(heat, count * scalar_bytes(heat->type)), count);
}

void judge(contender *entry, double error) {
    entry->error = error;
    entry->wrong = !(error <= WRONG_EPSILONS);
}

bool peer_wanted(const settings *with, const char *library) {
    return !with->peers || list_has(with->peers, library);
}

contender *race_enter(race *heat, contender entry) {
    if (heat->count == MAX_CONTENDERS) die(2, "more than %d contenders", MAX_CONTENDERS);
    heat->contenders[heat->count] = entry;
    return &heat->contenders[heat->count++];
}

static double time_calls(const contender *entry, size_t calls) {
    void (*const run)(void *) = entry->run;
    void *const state = entry->state;
    const double start = now_seconds();
    for (size_t i = 0; i < calls; i++) run(state);
    return fmax(now_seconds() - start, 1e-9) / (double)calls;
}

static int compare_doubles(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The untimed calls bring back the tables that the last contender evicted, and let the clock
 * rate recover from its vector width. */
static double time_round(const contender *entry) {
    const size_t calls = (size_t)(ROUND_SECONDS / entry->seconds) + 1;
    if (entry->seconds < 10 * ROUND_SECONDS) time_calls(entry, calls / 2 + 1);
    return time_calls(entry, calls);
}

void race_run(race *heat, size_t rounds) {
    double *times = page_alloc(heat->count * rounds * sizeof *times);
    const double deadline = now_seconds() + BUDGET_PER_ROUND * (double)rounds;
    size_t done = 0;
    for (; done < rounds && (done < MIN_ROUNDS || now_seconds() < deadline); done++)
        for (size_t i = 0; i < heat->count; i++) {
            contender *entry = &heat->contenders[i];
            if (entry->wrong) continue;
            if (done == 0) entry->seconds = time_calls(entry, 1);
            times[i * rounds + done] = time_round(entry);
            entry->seconds = fmin(entry->seconds, times[i * rounds + done]);
        }
    for (size_t i = 0; i < heat->count; i++) {
        contender *entry = &heat->contenders[i];
        if (entry->wrong) continue;
        double *own = times + i * rounds;
        qsort(own, done, sizeof *own, compare_doubles);
        entry->seconds = own[0] / fmax(1, (double)entry->repeats);
        entry->spread = own[done / 2] / own[0] - 1;
    }
    free(times);
}

static size_t heap_bytes(void) {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

void race_finish(race *heat) {
    for (size_t i = 0; i < heat->count; i++) {
        contender *entry = &heat->contenders[i];
        const size_t before = heap_bytes();
        if (entry->release) entry->release(entry->state);
        const size_t after = heap_bytes();
        if (!entry->plan_bytes && before > after) entry->plan_bytes = before - after;
        entry->plan = NULL;
    }
    if (heat->inner) race_finish(heat->inner);
    for (size_t i = 0; i < MAX_ARRAYS; i++) free(heat->arrays[i]);
}

const contender *race_fastest(const race *heat, const char *library) {
    const contender *fastest = NULL;
    for (size_t i = 0; i < heat->count; i++) {
        const contender *entry = &heat->contenders[i];
        const bool counts =
            library ? strcmp(entry->library, library) == 0 : strcmp(entry->library, "fftc") != 0;
        if (counts && !entry->wrong && (!fastest || entry->seconds < fastest->seconds))
            fastest = entry;
    }
    return fastest;
}
