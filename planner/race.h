/* Times candidate plans against each other, on arrays of its own. */
#ifndef FFTC_PLANNER_RACE_H
#define FFTC_PLANNER_RACE_H

#include "planner/planning.h"
#include "planner/trial.h"

enum { MAX_RUNNERS = 40, MAX_SAMPLES = 28 };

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

/* What remains for timing, with room kept for one more candidate and for building the winner. */
double race_seconds_left(const Race *race);
void race_release(Race *race);

#endif
