/* 100,000 plans come and go. */
#include <unistd.h>

#include "tests/faults/impulse.h"
#include "tests/support/failing.h"
#include "tests/support/specs.h"

enum { CYCLES = 100000, LONGEST = 1000 };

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

/* To keep it quick, one plan in a hundred is searched for, one in twenty is compiled from text, and
 * the others mostly come from the cache. FFTC_TEST_UNCACHED compiles them all. */
static void cycle(Random *random) {
    static double data[2 * LONGEST];
    const bool searched = one_in(random, 100);
    const size_t n = 2 + random_below(random, searched ? LONGEST - 1 : 7);
    char text[64];
    snprintf(text, sizeof text, "(fftc-plan 1 (vectors 128 (codelet %zu)))", n);
    const bool afresh = !searched && (one_in(random, 20) || getenv("FFTC_TEST_UNCACHED"));
    fftc_plan *plan = must_plan(SPEC(.length = n), ESTIMATE(.plan_text = searched ? NULL : text,
                                                            .isa = nth_isa(random_bits(random)),
                                                            .ignore_wisdom = afresh));
    cr_assert(transforms_an_impulse(plan, n, data), "%s", fftc_plan_describe(plan)->text);
    fftc_plan_free(plan);
}

Test(endurance, memory_and_mappings_stay_flat) {
    need_libtcc();
    Random random = {1};
    for (int i = 0; i < CYCLES / 4; i++) cycle(&random);
    const Holdings before = holdings();
    for (int i = CYCLES / 4; i < CYCLES; i++) cycle(&random);
    const Holdings after = holdings();
    cr_expect_eq(after.allocations, before.allocations);
    cr_expect_leq(after.mappings, before.mappings + 2);
    cr_expect_leq(after.resident_bytes, before.resident_bytes + (8 << 20), "from %zu to %zu bytes",
                  before.resident_bytes, after.resident_bytes);
}
