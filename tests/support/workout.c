/* Threads that plan, execute and free at once, for builds and CPUs that Criterion cannot run on.
 *
 *     workout THREADS ROUTE LENGTH...
 *
 * It fails on a wrong result, or on a plan that takes another route than ROUTE (or "any"). */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "impulse.h"

enum { MOST_THREADS = 8, LONGEST = 4096 };

static const char *route;
static char **lengths;
static fftc_plan *shared; /* has a work area to lend, and runs on the pool */

static void require(bool condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "workout: %s; the last message was '%s'\n", what, fftc_error_message());
    _Exit(1);
}

static bool has_writable_code(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    char line[512];
    bool found = false;
    while (maps && fgets(line, sizeof line, maps)) found |= strstr(line, " rwx") != NULL;
    if (maps) fclose(maps);
    return found;
}

static void *work(void *unused) {
    double data[2 * LONGEST];
    for (size_t i = 0; lengths[i]; i++) {
        const fftc_transform_spec spec = {.length = strtoul(lengths[i], NULL, 10)};
        const fftc_options options = {.effort = i % 4 == 3 ? FFTC_MEASURE : FFTC_ESTIMATE,
                                      .ignore_wisdom = i % 3 == 1};
        fftc_plan *plan = NULL, *copy = NULL;
        require(spec.length <= LONGEST && !fftc_plan_transform(&plan, &spec, &options), "no plan");
        const char *taken = fftc_route_name(fftc_plan_describe(plan)->route);
        require(!strcmp(route, "any") || !strcmp(route, taken), "another route was taken");
        require(transforms_an_impulse(plan, spec.length, data), "a result is wrong");
        fftc_plan_free(plan);

        require(!fftc_plan_copy(&copy, shared), "no copy");
        require(transforms_an_impulse(i % 2 ? copy : shared, LONGEST, data), "a result is wrong");
        fftc_plan_free(copy);
        char *wisdom = NULL;
        require(!fftc_wisdom_export(&wisdom) && !fftc_wisdom_import(wisdom, strlen(wisdom)),
                "wisdom does not come back");
        fftc_free(wisdom);
        if (i % 5 == 4) fftc_wisdom_forget();
    }
    return unused;
}

int main(int argc, char **argv) {
    const size_t count = argc > 3 ? strtoul(argv[1], NULL, 10) : 0;
    require(count && count <= MOST_THREADS, "usage: workout THREADS ROUTE LENGTH...");
    route = argv[2];
    lengths = argv + 3;
    const bool had_writable_code = has_writable_code();
    const fftc_options options = {.threads = 3,
                                  .plan_text =
                                      "(fftc-plan 1 (threads 3 (vectors 256 (cooley-tukey 4096 "
                                      "(codelet 8) (split-radix 512 (codelet 4) (codelet 2))))))"};
    require(!fftc_plan_transform(&shared, &(fftc_transform_spec){.length = LONGEST}, &options),
            "no shared plan");
    pthread_t threads[MOST_THREADS];
    for (size_t i = 0; i < count; i++)
        require(!pthread_create(&threads[i], NULL, work, NULL), "no thread");
    for (size_t i = 0; i < count; i++) pthread_join(threads[i], NULL);
    require(had_writable_code || !has_writable_code(), "a page is writable and executable");
    fftc_plan_free(shared);
    return 0;
}
