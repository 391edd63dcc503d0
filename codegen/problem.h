/* A problem says what to compute. Each family of kernels has its own struct that begins with a
 * Problem, and is planned, compiled, described and generated through this interface alone. */
#ifndef FFTC_CODEGEN_PROBLEM_H
#define FFTC_CODEGEN_PROBLEM_H

#include "codegen/lower/view.h"
#include "codegen/targets/unit.h"
#include "runtime/kernel.h"

typedef struct Problem Problem;

enum { MAX_FACT_ARGUMENTS = 8 };

/* What C knows and a family's Lua needs, which finds it as host.NAME: a number, or a function of
 * numbers. A function returns NaN for nil. A list of facts ends with a null name, and goes on at
 * that entry's `more`. */
typedef struct Fact {
    const char *name;
    double value;
    double (*function)(const Problem *problem, const double *arguments);
    const struct Fact *more;
} Fact;

/* What is known of a plan once it has been put together from prebuilt codelets. */
typedef struct {
    Operations operations;
    size_t table_bytes;
} Assembled;

enum { PREBUILT_CANDIDATES = 6 };

/* How a family runs with no compiling. Its plans are among those that the family can lower. */
typedef struct {
    /* The likeliest plan but `rank`, which is under PREBUILT_CANDIDATES. Two may be the same.
     * Gives its modelled time too. */
    const Plan *(*choose)(Arena *arena, const Problem *problem, const Isa *isa, unsigned threads,
                          int rank, double *seconds);

    /* Fills a zeroed kernel; on failure the caller releases it. A `draft` is fit only for timing.
     */
    Assembled (*assemble)(Arena *arena, const Problem *problem, const Plan *plan, const Isa *isa,
                          unsigned threads, bool draft, Kernel *kernel);
} Prebuilt;

typedef struct {
    /* The Lua module that turns a description into a problem for the search. */
    const char *module;
    const Fact *facts; /* may be null */

    /* The facts that the planner needs. Problems that print alike must compile alike: this is the
     * key of the cache and of stored wisdom. */
    Plan *(*describe)(Arena *arena, const Problem *problem);

    /* Fails on a plan that does not fit the problem. */
    void (*lower)(Lowering *low, const Problem *problem, const Plan *plan);

    /* Appends the entry points to the source, after print_unit, and declares them. */
    void (*write_interface)(const Unit *unit, const Problem *problem, Text *source, Text *header);

    const Prebuilt *prebuilt; /* may be null */
} Family;

/* The scalars that an array spans, relative to the pointer that the caller passes. */
typedef struct {
    int64_t lowest, count;
} Extent;

struct Problem {
    const Family *family;
    fftc_type type;
    Extent in, out;
    bool split_in, split_out; /* have a second array of the same extent */
    bool allows_in_place;
    bool prefers_in_place; /* time it so */
    bool streams;          /* is not run by fftc_execute */
};

/* The caller's input (LOAD) or output, with packed elements. */
Array caller_array(const Problem *problem, Direction direction, bool real);

/* The threads that a plan uses: more than one only under a root of `(threads COUNT PLAN)`. */
unsigned plan_threads(const Plan *plan, unsigned allowed);

/* The plan without such a root. */
const Plan *under_threads(Arena *arena, const Plan *plan);

/* A `draft` is fit only for timing. */
Program *lower_problem(Arena *arena, const Problem *problem, const Plan *plan, const Isa *isa,
                       unsigned threads, bool draft);

/* The `write_interface` of a kernel that maps one block to another. */
void write_block_interface(const Unit *unit, const Problem *problem, Text *source, Text *header);

#endif
