/* Index expressions: a linear function of the enclosing loops' variables, plus at most one
 * arbitrary term. The arbitrary term is evaluated at plan time and read from a table. */
#ifndef FFTC_CODEGEN_IR_INDEX_H
#define FFTC_CODEGEN_IR_INDEX_H

#include "codegen/base/arena.h"

enum {
    LANE = 0,       /* the position within a vector */
    WIDE = 1,       /* the vector within a wide group: every pass in the group loops over it */
    FIRST_LOOP = 2, /* ordinary loops, by depth */
    MAX_VARIABLES = 40
};

typedef uint64_t Variables; /* a set, one bit each */
typedef struct Lookup Lookup;

typedef struct {
    int64_t constant;
    const Lookup *lookup;
    int64_t lookup_scale;
    int64_t step[MAX_VARIABLES];
} Index;

typedef int64_t IndexMap(const void *context, int64_t i);

typedef struct {
    int64_t least, most;
} Range;

static inline Index index_constant(int64_t value) { return (Index){.constant = value}; }
Index index_plus(Index index, int64_t constant);
Index index_times(Index index, int64_t scale);

/* base + scale * index */
Index index_add(const Index *base, int64_t scale, const Index *index);

/* map(context, argument), which lies in `range`. The map must accept any argument. */
Index index_mapped(Arena *arena, IndexMap *map, const void *context, Range range,
                   const Index *argument);

/* The index with a value put in for one variable. */
Index index_bind(const Index *index, int variable, int64_t value);

/* The arbitrary term alone. */
Index index_lookup_part(const Index *index);

Variables index_variables(const Index *index);
static inline bool index_uses(const Index *index, int variable) {
    return index_variables(index) >> variable & 1;
}

/* Whether b = a + distance for all values of the variables. */
bool index_follows(const Index *a, const Index *b, int64_t distance);

/* The value where the first `count` variables have `values`, and the rest are zero. */
int64_t index_value(const Index *index, const int64_t *values, int count);

/* Bounds on the index while each variable is in [0, counts[variable]). */
Range index_range(const Index *index, const int64_t counts[MAX_VARIABLES]);

#endif
