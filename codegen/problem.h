/* A problem says what to compute. Each family of kernels has its own struct that begins with a
 * Problem, and is planned, compiled, described and generated through this interface alone. */
#ifndef FFTC_CODEGEN_PROBLEM_H
#define FFTC_CODEGEN_PROBLEM_H

#include "codegen/emit/unit.h"
#include "codegen/lower/view.h"

typedef struct Problem Problem;

typedef struct {
    /* The facts that the planner needs. The root's rule names the Lua module under
     * planner/families/. Problems that print alike must compile alike: this is the cache key. */
    Plan *(*describe)(Arena *arena, const Problem *problem);

    /* Fails on a plan that does not fit the problem. */
    void (*lower)(Lowering *low, const Problem *problem, const Plan *plan);

    /* Appends the entry points to the source, after print_unit, and declares them. */
    void (*write_interface)(const Unit *unit, const Problem *problem, Text *source, Text *header);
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

/* A `draft` is fit only for timing. */
Program *lower_problem(Arena *arena, const Problem *problem, const Plan *plan, fftc_isa isa,
                       unsigned threads, bool draft);

/* The `write_interface` of a kernel that maps one block to another. */
void write_block_interface(const Unit *unit, const Problem *problem, Text *source, Text *header);

#endif
