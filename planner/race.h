/* Times candidate plans against each other, on arrays of its own. */
#ifndef FFTC_PLANNER_RACE_H
#define FFTC_PLANNER_RACE_H

#include "planner/planning.h"
#include "planner/trial.h"

/* Rounds of a race: the longer a call, the less noise it has and the more a round costs. A patient
 * race has several times as many, and a runner has one sample from before them. */
enum { SHORT_ROUNDS = 9, LONG_ROUNDS = 4, VERY_LONG_ROUNDS = 2, PATIENT_FACTOR = 3 };
enum { MAX_RUNNERS = 40, MAX_SAMPLES = PATIENT_FACTOR * SHORT_ROUNDS + 1 };

typedef struct {
    char *text;
    Kernel kernel;
    Trial *trial; /* of a streaming kernel */
    unsigned threads;
    double samples[MAX_SAMPLES]; /* seconds a call, sorted */
    int sample_count;
    double seconds; /* their median */
} Runner;

/* `(Race){.request = request}` is ready. */
typedef struct {
    const Request *request;
    void *arrays[4], *work; /* in, out and their imaginary parts */
    size_t work_bytes;
    Runner leader; /* of the last race, which usually enters the next */
    size_t done, total;
    double slowest_entry; /* seconds to compile a candidate and run it at first */
} Race;

/* Gives each plan's time for a call; 0 if it is past a limit of the compiler or time ran out. */
fftc_status run_race(Race *race, const char *const *texts, int count, double *seconds);

/* What remains for timing: see RESERVED_BUILDS. */
double race_seconds_left(const Race *race);
void race_release(Race *race);

#endif
