/* Wisdom written by hand, so that a test chooses the plan and the effort, and times nothing. */
#ifndef TESTS_PLANNER_WISDOM_SUPPORT_H
#define TESTS_PLANNER_WISDOM_SUPPORT_H

#include <inttypes.h>

#include "planner/lru.h"
#include "tests/support/specs.h"

#define PORTABLE(...)                                                                              \
    (&(const fftc_options){                                                                        \
        .isa = FFTC_ISA_PORTABLE, .route = compiling_route(FFTC_ISA_PORTABLE), __VA_ARGS__})

/* Imports the lines with the checksum that they need. */
static inline fftc_status import_sealed(const char *lines) {
    char *text;
    cr_assert_gt(asprintf(&text, "%send %016" PRIx64 "\n", lines, hash_bytes(lines, strlen(lines))),
                 0);
    const fftc_status status = fftc_wisdom_import(text, strlen(text));
    free(text);
    return status;
}

/* Teaches that a portable FFT of n points has this plan under its vectors node. */
static inline void teach_on(const char *cpu, size_t n, const char *effort, const char *plan) {
    char lines[1024];
    (void)snprintf(lines, sizeof lines,
                   "fftc-wisdom 1\n\ncpu %s\noptions isa=portable threads=1\n"
                   "problem (transform 1 type=f64 direction=forward scaling=backward place=either "
                   "(fft %zu in=2 out=2))\n"
                   "effort %s\nplan (fftc-plan 1 (vectors 64 %s))\n\n",
                   cpu, n, effort, plan);
    assert_ok(import_sealed(lines));
}

static inline void teach(size_t n, const char *effort, const char *plan) {
    teach_on(fftc_cpu_name(), n, effort, plan);
}

/* Valid until the next call. */
static inline const char *exported(void) {
    static char *text;
    fftc_free(text);
    assert_ok(fftc_wisdom_export(&text));
    return text;
}

static inline size_t occurrences(const char *text, const char *part) {
    const char *end = text + strlen(text);
    size_t count = 0;
    for (; (text = memmem(text, (size_t)(end - text), part, strlen(part))); text++) count++;
    return count;
}

static inline fftc_chosen_by chooser(const fftc_transform_spec *spec, const fftc_options *options) {
    fftc_plan *plan = must_plan(spec, options);
    const fftc_chosen_by chosen_by = fftc_plan_describe(plan)->chosen_by;
    fftc_plan_free(plan);
    return chosen_by;
}

#endif
