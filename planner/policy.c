#include "planner/policy.h"

#include <stdatomic.h>
#include <string.h>

#include "codegen/targets/list.h"
#include "planner/wisdom.h"
#include "runtime/os/os.h"

/* The position among `names` of the variable's value, or `otherwise` if it has none. */
static int from_environment(Arena *arena, const char *variable, const char *const *names, int count,
                            int otherwise) {
    const char *value = environment_or(variable, names[otherwise]);
    for (int i = 0; i < count; i++)
        if (!strcmp(value, names[i])) return i;
    fail(arena, FFTC_ERROR_ARGUMENT, "%s is '%.40s'; the choices are %s", variable, value,
         comma_list(arena, names, count));
}

static fftc_effort wanted_effort(Arena *arena, const fftc_options *options) {
    static const char *const NAMES[] = {"measure", "estimate", "patient", "instant", "adaptive"};
    if (options->effort != FFTC_ADAPTIVE) return options->effort;
    return from_environment(arena, "FFTC_EFFORT", NAMES, COUNT_OF(NAMES), FFTC_ADAPTIVE);
}

static fftc_route wanted_route(Arena *arena, const fftc_options *options) {
    if (options->route != FFTC_ROUTE_AUTO) return options->route;
    const char *names[FFTC_ROUTE_PREBUILT + 1];
    for (size_t i = 0; i < COUNT_OF(names); i++) names[i] = fftc_route_name((fftc_route)i);
    return from_environment(arena, "FFTC_ROUTE", names, COUNT_OF(names), FFTC_ROUTE_AUTO);
}

static fftc_effort search_effort(fftc_effort effort) {
    return effort == FFTC_INSTANT || effort == FFTC_ADAPTIVE ? FFTC_ESTIMATE : effort;
}

Policy compiling_policy(Arena *arena, const fftc_options *options, const char *problem) {
    const fftc_route wanted = wanted_route(arena, options);
    const Route route =
        choose_route(arena, options->isa, wanted == FFTC_ROUTE_PREBUILT ? FFTC_ROUTE_AUTO : wanted);
    return (Policy){search_effort(wanted_effort(arena, options)), route,
                    .key = wisdom_key(arena, options, route.isa, FFTC_ROUTE_AUTO, problem)};
}

/* The prebuilt route, or with `route` NONE only its plans. */
static Policy prebuilt_policy(Arena *arena, const fftc_options *options, const char *problem,
                              fftc_route route) {
    if (options->algorithm)
        fail(arena, FFTC_ERROR_UNSUPPORTED,
             "prebuilt codelets cannot be forced to an algorithm; use a route and an effort that "
             "compile");
    const Route taken = choose_route(arena, options->isa, route);
    return (Policy){search_effort(wanted_effort(arena, options)), taken,
                    wisdom_key(arena, options, taken.isa, FFTC_ROUTE_PREBUILT, problem),
                    .prebuilt = true};
}

/* Whether wisdom has a plan that was found with about this effort, or more. */
static bool knows(Arena *arena, const fftc_options *options, const char *key, fftc_effort effort) {
    return !options->ignore_wisdom &&
           wisdom_recall(arena, key, &(fftc_options){effort, .wisdom_only = true}).text;
}

/* A place is never given up, so a problem gets the same answer for as long as the process lives. */
static bool is_among_first(const char *key) {
    static _Atomic uint64_t places[FIRST_PROBLEMS];
    const uint64_t hash = hash_bytes(key, strlen(key)) | 1;
    for (int i = 0; i < FIRST_PROBLEMS; i++) {
        uint64_t holder = places[i];
        if (!holder && atomic_compare_exchange_strong(&places[i], &holder, hash)) return true;
        if (holder == hash) return true;
    }
    return false;
}

static bool is_worth_compiling(Arena *arena, const fftc_options *options, const Isa *isa,
                               const char *problem, int64_t scalars) {
    const char *key = wisdom_key(arena, options, isa, FFTC_ROUTE_AUTO, problem);
    if (options->wisdom_only) return knows(arena, options, key, FFTC_ESTIMATE);
    return knows(arena, options, key, FFTC_MEASURE) || scalars >= LARGE_SCALARS ||
           is_among_first(key);
}

/* In release 0.1.0 the automatic route of a CPU with no encoder was the portable one, and its
 * wisdom still serves that route. What the portable route learns now is keyed by its name, so that
 * it draws nobody away from the much faster prebuilt one. */
static bool has_older_wisdom(Arena *arena, const fftc_options *options, const char *problem,
                             fftc_effort effort) {
    return knows(arena, options,
                 wisdom_key(arena, options, &PORTABLE_ISA, FFTC_ROUTE_AUTO, problem), effort);
}

static Policy asked_to_compile(Arena *arena, const fftc_options *options, const char *problem) {
    Policy policy = compiling_policy(arena, options, problem);
    if (options->effort == FFTC_INSTANT)
        fail(arena, FFTC_ERROR_ARGUMENT,
             "the effort 'instant' never compiles, as the %s route does",
             fftc_route_name(policy.route.route));
    const bool is_scalar =
        policy.route.isa->dialect->plain && !options->algorithm && !options->small_code;
    if (is_scalar && !has_older_wisdom(arena, options, problem, FFTC_ESTIMATE))
        policy.key = wisdom_key(arena, options, policy.route.isa, FFTC_ROUTE_PORTABLE, problem);
    return policy;
}

static bool prefers_compiling(Arena *arena, const fftc_options *options, const Policy *prebuilt,
                              const char *problem, int64_t scalars) {
    if (options->small_code || options->perf_map) return true;
    if (!prebuilt->route.isa->encoder)
        return !knows(arena, options, prebuilt->key, prebuilt->effort) &&
               has_older_wisdom(arena, options, problem, prebuilt->effort);
    return wanted_effort(arena, options) != FFTC_ADAPTIVE || options->plan_text ||
           is_worth_compiling(arena, options, prebuilt->route.isa, problem, scalars);
}

Policy choose_policy(Arena *arena, const fftc_options *options, const char *problem,
                     int64_t scalars) {
    const bool instant = wanted_effort(arena, options) == FFTC_INSTANT;
    const fftc_route route = wanted_route(arena, options);
    if (instant && route == FFTC_ROUTE_NONE) return prebuilt_policy(arena, options, problem, route);
    if (options->route == FFTC_ROUTE_PREBUILT || (instant && options->route == FFTC_ROUTE_AUTO))
        return prebuilt_policy(arena, options, problem, FFTC_ROUTE_PREBUILT);
    if (options->algorithm || (route != FFTC_ROUTE_AUTO && route != FFTC_ROUTE_PREBUILT))
        return asked_to_compile(arena, options, problem);

    Policy prebuilt = prebuilt_policy(arena, options, problem, FFTC_ROUTE_PREBUILT);
    prebuilt.automatic = true;
    if (route == FFTC_ROUTE_PREBUILT ||
        !prefers_compiling(arena, options, &prebuilt, problem, scalars))
        return prebuilt;
    const Policy compiling = compiling_policy(arena, options, problem);
    return compiling.route.route == FFTC_ROUTE_COMPILER ? prebuilt : compiling;
}
