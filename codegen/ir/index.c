#include "codegen/ir/index.h"

#include <string.h>

#include "codegen/base/number.h"

/* map(context, argument), or argument + addend where there is no map. */
struct Lookup {
    Arena *arena;
    IndexMap *map;
    const void *context;
    Index argument;
    const Index *addend;
    Range range;
    Variables variables;
};

/* Few plans nest deep, and one comparison of memory rules out the rest of the steps. */
static int steps_in_use(const Index *index) {
    enum { USUAL = 8 };
    static const int64_t ZEROS[MAX_VARIABLES - USUAL] = {0};
    return memcmp(index->step + USUAL, ZEROS, sizeof ZEROS) ? MAX_VARIABLES : USUAL;
}

Index index_plus(Index index, int64_t constant) {
    index.constant += constant;
    return index;
}

Index index_times(Index index, int64_t scale) {
    const Index zero = {0};
    return index_add(&zero, scale, &index);
}

Index index_lookup_part(const Index *index) {
    return (Index){.lookup = index->lookup, .lookup_scale = index->lookup_scale};
}

static Range scaled_range(Range range, int64_t scale) {
    return (Range){lesser(range.least * scale, range.most * scale),
                   greater(range.least * scale, range.most * scale)};
}

static const Lookup *sum_of_lookups(const Index *a, const Index *b) {
    Arena *arena = a->lookup->arena;
    const Range left = scaled_range(a->lookup->range, a->lookup_scale);
    const Range right = scaled_range(b->lookup->range, b->lookup_scale);
    return NEW(arena, Lookup, .arena = arena, .argument = index_lookup_part(a),
               .addend = arena_copy(arena, b, 1, sizeof *b),
               .range = {left.least + right.least, left.most + right.most},
               .variables = a->lookup->variables | b->lookup->variables);
}

Index index_add(const Index *base, int64_t scale, const Index *index) {
    Index sum = *base;
    sum.constant += scale * index->constant;
    for (int v = 0, used = steps_in_use(index); v < used; v++)
        sum.step[v] += scale * index->step[v];
    if (!index->lookup || !scale) return sum;
    const Index term = {.lookup = index->lookup, .lookup_scale = scale * index->lookup_scale};
    sum.lookup = base->lookup ? sum_of_lookups(base, &term) : term.lookup;
    sum.lookup_scale = base->lookup ? 1 : term.lookup_scale;
    return sum;
}

Index index_mapped(Arena *arena, IndexMap *map, const void *context, Range range,
                   const Index *argument) {
    const Variables variables = index_variables(argument);
    if (!variables) return index_constant(map(context, argument->constant));
    return (Index){.lookup = NEW(arena, Lookup, .arena = arena, .map = map, .context = context,
                                 .argument = *argument, .range = range, .variables = variables),
                   .lookup_scale = 1};
}

Index index_bind(const Index *index, int variable, int64_t value) {
    Index bound = *index;
    bound.constant += value * bound.step[variable];
    bound.step[variable] = 0;
    const Lookup *lookup = index->lookup;
    if (!lookup || !(lookup->variables >> variable & 1)) return bound;
    Index term = index_bind(&lookup->argument, variable, value);
    if (lookup->map) {
        term = index_mapped(lookup->arena, lookup->map, lookup->context, lookup->range, &term);
    } else {
        const Index addend = index_bind(lookup->addend, variable, value);
        term = index_add(&term, 1, &addend);
    }
    bound.lookup = NULL;
    bound.lookup_scale = 0;
    return index_add(&bound, index->lookup_scale, &term);
}

Variables index_variables(const Index *index) {
    Variables variables = index->lookup ? index->lookup->variables : 0;
    for (int v = 0, used = steps_in_use(index); v < used; v++)
        variables |= (Variables)(index->step[v] != 0) << v;
    return variables;
}

static bool same_lookup(const Lookup *a, const Lookup *b) {
    if (a == b) return true;
    return a && b && a->map == b->map && a->context == b->context &&
           index_follows(&a->argument, &b->argument, 0) &&
           (a->map || index_follows(a->addend, b->addend, 0));
}

bool index_follows(const Index *a, const Index *b, int64_t distance) {
    return b->constant == a->constant + distance && a->lookup_scale == b->lookup_scale &&
           !memcmp(a->step, b->step, sizeof a->step) && same_lookup(a->lookup, b->lookup);
}

int64_t index_value(const Index *index, const int64_t *values, int count) {
    int64_t sum = index->constant;
    for (int v = 0; v < count; v++) sum += index->step[v] * values[v];
    const Lookup *lookup = index->lookup;
    if (!lookup) return sum;
    const int64_t argument = index_value(&lookup->argument, values, count);
    return sum + index->lookup_scale *
                     (lookup->map ? lookup->map(lookup->context, argument)
                                  : argument + index_value(lookup->addend, values, count));
}

Range index_range(const Index *index, const int64_t counts[MAX_VARIABLES]) {
    Range range = {0, 0};
    if (index->lookup) range = scaled_range(index->lookup->range, index->lookup_scale);
    for (int v = 0, used = steps_in_use(index); v < used; v++) {
        const int64_t span = index->step[v] * (counts[v] - 1);
        *(span < 0 ? &range.least : &range.most) += span;
    }
    return (Range){range.least + index->constant, range.most + index->constant};
}
