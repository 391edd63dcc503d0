/* Comparisons of fftc with itself: planning efforts, JIT routes and threads. The other
 * settings enter under names of their own, and are scored as peers are. */
#include "harness/support.h"
#include "transform/transform.h"

#include <math.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REPEATS = 5 };

/* The time that planning takes, or NaN. */
static double planning_seconds(const race *heat, const fftc_options *options) {
    fftc_plan *plan = NULL;
    const double start = now_seconds();
    const fftc_status status = heat->call.make_plan(&plan, heat->problem, options);
    const double seconds = now_seconds() - start;
    fftc_plan_free(plan);
    return status ? NAN : seconds;
}

/* The time that planning takes as the first plan of a new process. */
static double cold_seconds(race *heat, const fftc_options *options) {
    int ends[2];
    double seconds = NAN;
    fflush(stdout);
    if (pipe(ends) != 0) die(1, "cannot make a pipe");
    const pid_t child = fork();
    if (child < 0) die(1, "cannot start a process");
    if (child == 0) {
        transform_open(heat);
        seconds = planning_seconds(heat, options);
        _exit(write(ends[1], &seconds, sizeof seconds) != sizeof seconds);
    }
    close(ends[1]);
    if (read(ends[0], &seconds, sizeof seconds) != sizeof seconds) seconds = NAN;
    close(ends[0]);
    waitpid(child, NULL, 0);
    return seconds;
}

static void time_cold_plans(race *heat, const settings *with) {
    for (size_t i = 0; i < COUNT(heat->cold_seconds); i++) {
        fftc_options options = with->options;
        options.effort = i ? FFTC_INSTANT : FFTC_ESTIMATE;
        heat->cold_seconds[i] = INFINITY;
        for (int round = 0; round < REPEATS; round++)
            heat->cold_seconds[i] = fmin(heat->cold_seconds[i], cold_seconds(heat, &options));
    }
}

static bool enter_as(race *heat, const char *name, const fftc_options *options) {
    contender *entry = enter_fftc(heat, options, NULL);
    if (entry) entry->library = name;
    return entry != NULL;
}

static bool prepare_planning(race *heat, const settings *with) {
    transform_open(heat);
    fftc_options estimate = with->options, patient = with->options, measure = with->options;
    estimate.effort = FFTC_ESTIMATE;
    patient.effort = FFTC_PATIENT;
    measure.effort = FFTC_MEASURE;
    fftc_options instant = with->options;
    instant.effort = FFTC_INSTANT;
    if (!enter_as(heat, "fftc", &measure) || !enter_as(heat, "estimate", &estimate) ||
        !enter_as(heat, "patient", &patient) || !enter_as(heat, "instant", &instant))
        return false;
    double repeated = INFINITY; /* to plan again what this process has planned */
    for (int i = 0; i < REPEATS; i++) repeated = fmin(repeated, planning_seconds(heat, &measure));
    enter_peers(heat, with);
    for (contender *entry = heat->contenders; entry < heat->contenders + heat->count; entry++)
        entry->figures[0] = (figure){"planning_ms", 1e3 * entry->planning_seconds};
    heat->contenders[0].figures[1] = (figure){"repeated_ms", 1e3 * repeated};
    heat->contenders[1].figures[1] = (figure){"cold_ms", 1e3 * heat->cold_seconds[0]};
    heat->contenders[3].figures[1] = (figure){"cold_ms", 1e3 * heat->cold_seconds[1]};
    transform_check(heat);
    return true;
}

/* The system compiler builds the plan that the encoded route chose. */
static bool prepare_routes(race *heat, const settings *with) {
    transform_open(heat);
    fftc_options options = with->options;
    options.plan_text = with->plans[0];
    options.route = FFTC_ROUTE_ENCODED;
    if (!enter_as(heat, "fftc", &options)) return false;
    options.plan_text = heat->contenders[0].plan;
    options.route = FFTC_ROUTE_COMPILER;
    options.algorithm = NULL;
    if (!enter_as(heat, "compiler", &options)) return false;
    transform_check(heat);
    return true;
}

static bool prepare_threads(race *heat, const settings *with) {
    transform_open(heat);
    fftc_options two = with->options, one = with->options;
    two.threads = 2;
    one.threads = 1;
    if (!enter_as(heat, "fftc", &two) || !enter_as(heat, "1-thread", &one)) return false;
    transform_check(heat);
    return true;
}

const board_class studies[] = {
    {"planning", "c2c:512 c2c:1000 c2c:1009 c2c:1024 c2c:4096 r2c:4096 c2c:65536",
     .prepare = prepare_planning, .before_planning = time_cold_plans},
    {"routes", "c2c:64 c2c:256 c2c:1000 c2c:1009 c2c:1024 c2c:4096 c2c:32768",
     .prepare = prepare_routes},
    {"threads", "c2c:2^22 c2c:1024x1024", .prepare = prepare_threads},
    {0},
};
