/* 100,000 planning calls, of which about 6,000 compile a plan and the rest share a cached one. */
#include <unistd.h>

#include "codegen/loaders/jit.h"
#include "tests/support/failing.h"
#include "tests/support/impulse.h"
#include "tests/support/specs.h"

enum { CALLS = 100000, LONGEST = 1000 };

/* The linker sends the planner's calls here. */
static int compiled;
__typeof__(load_program) __real_load_program, __wrap_load_program;
void __wrap_load_program(Arena *arena, const Program *program, fftc_route route,
                         const char *perf_name, Kernel *kernel) {
    compiled++;
    __real_load_program(arena, program, route, perf_name, kernel);
}

typedef struct {
    long allocations;
    size_t mappings, resident_bytes;
} Holdings;

static Holdings holdings(void) {
    fftc_wisdom_forget();
    Holdings now = {.allocations = live_allocations, .mappings = count_mappings("")};
    char *sizes = load_text("/proc/self/statm");
    now.resident_bytes = strtoul(strchr(sizes, ' '), NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
    free(sizes);
    live_allocations = now.allocations; /* libc allocated those texts, unseen */
    return now;
}

/* To keep it quick, one call in a hundred searches and one in twenty compiles a text; the others
 * mostly hit the cache. With FFTC_TEST_UNCACHED, every text is compiled. */
static void cycle(Random *random) {
    static double data[2 * LONGEST];
    const bool searched = one_in(random, 100);
    const size_t n = 2 + random_below(random, searched ? LONGEST - 1 : 7);
    char text[64];
    snprintf(text, sizeof text, "(fftc-plan 1 (vectors 128 (codelet %zu)))", n);
    const bool afresh = !searched && (one_in(random, 20) || getenv("FFTC_TEST_UNCACHED"));
    const fftc_isa isa = nth_isa(random_bits(random));
    fftc_plan *plan = must_plan(
        SPEC(.length = n),
        ESTIMATE(.plan_text = searched ? NULL : text, .isa = isa,
                 .route = isa == FFTC_ISA_PORTABLE ? FFTC_ROUTE_PORTABLE : FFTC_ROUTE_AUTO,
                 .ignore_wisdom = afresh));
    cr_assert(transforms_an_impulse(plan, n, data), "%s", fftc_plan_describe(plan)->text);
    fftc_plan_free(plan);
}

Test(endurance, thousands_of_compiled_plans_leave_memory_and_mappings_flat) {
    need_libtcc();
    Random random = {1};
    Holdings before = {0}, after = {0};
    for (int quarter = 0; quarter < 4; quarter++) { /* each fills the cache about as far */
        for (int i = 0; i < CALLS / 4; i++) cycle(&random);
        *(quarter ? &after : &before) = holdings();
    }
    const int percent = getenv("FFTC_TEST_UNCACHED") ? 100 : 6;
    cr_expect_lt(abs(compiled - CALLS / 100 * percent), CALLS / 200, "%d were compiled", compiled);
    cr_expect_eq(after.allocations, before.allocations);
    cr_expect_leq(after.mappings, before.mappings + 2);
    cr_expect_leq(after.resident_bytes, before.resident_bytes + (8 << 20), "from %zu to %zu bytes",
                  before.resident_bytes, after.resident_bytes);
}
