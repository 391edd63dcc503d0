#include "kernels/transform/prebuilt/builder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/base/number.h"
#include "runtime/memory.h"

struct PlacedTable {
    TableRecipe recipe;
    int64_t offset;
    PlacedTable *next;
};

const Codelet *find_codelet(const CodeletSet *const *sets, CodeletKind kind, int64_t size,
                            int64_t lanes) {
    for (; *sets; sets++) {
        const Codelet *codelet =
            size >= 1 && size <= (*sets)->largest[kind] ? &(*sets)->by_size[kind][size - 1] : NULL;
        if (codelet && codelet->code && codelet->lanes <= lanes) return codelet;
    }
    return NULL;
}

Builder builder_new(Arena *arena, Target target, bool threaded) {
    return (Builder){arena,
                     target,
                     codelet_sets(target.isa->id, target.type),
                     threaded,
                     .slots = FIRST_LOOP_SLOT,
                     .executions = 1};
}

void refuse_shape(const Builder *b, const Plan *plan) {
    fail(b->arena, FFTC_ERROR_UNSUPPORTED,
         "the prebuilt route has no codelets for (%.40s %" PRId64
         ") in that place; leave the plan to it, or use a route that compiles",
         plan->rule, plan->size);
}

const Codelet *codelet_for(const Builder *b, const Plan *plan, CodeletKind kind, int64_t count) {
    const Codelet *codelet = find_codelet(b->sets, kind, plan->size, count);
    if (!codelet || strcmp(plan->rule, "codelet") != 0 || plan->options || plan->children)
        refuse_shape(b, plan);
    return codelet;
}

const Codelet *helper(const Builder *b, CodeletKind kind) {
    return find_codelet(b->sets, kind, 1, INT64_MAX);
}

static int64_t whole_lines(const Builder *b, int64_t scalars) {
    const int64_t line = CACHE_LINE / scalar_bytes(b->target);
    return ceiling_ratio(scalars, line) * line;
}

Place take_scratch(Builder *b, int64_t scalars) {
    int64_t *top = b->in_thread ? &b->scratch.local : &b->scratch.shared;
    const Place place = {b->in_thread ? SLOT_LOCAL : SLOT_WORK, *top};
    *top += whole_lines(b, scalars);
    b->peak = (ScratchUse){greater(b->peak.shared, b->scratch.shared),
                           greater(b->peak.local, b->scratch.local)};
    return place;
}

static Step *add_step(Builder *b, bool shared) {
    enum { FIRST_CAPACITY = 4 };
    if (b->step_count == b->capacity) {
        b->capacity = b->capacity ? 4 * b->capacity : FIRST_CAPACITY;
        Step *steps = NEW_ARRAY(b->arena, Step, b->capacity);
        if (b->steps) memcpy(steps, b->steps, (size_t)b->step_count * sizeof *steps);
        b->steps = steps;
    }
    if (!b->depth) {
        b->routine += b->step_count && (shared || b->routine_is_closed);
        b->routine_is_closed = shared;
    }
    Step *step = &b->steps[b->step_count++];
    step->routine = b->routine;
    step->shared = shared;
    return step;
}

Step *call(Builder *b, const Codelet *codelet, Place in, Place out, Place table, Loops loops) {
    if (loops.count <= 0) return NULL;
    loops.repeats = greater(loops.repeats, 1);
    Step *step = add_step(b, false);
    step->code = codelet->code;
    step->call.in = in;
    step->call.out = out;
    step->call.table = table;
    step->call.loops = loops;
    const uint64_t vectors =
        (uint64_t)(b->executions * loops.repeats * ceiling_ratio(loops.count, codelet->lanes));
    const uint64_t lanes = vectors * (uint64_t)codelet->width;
    b->operations.additions += lanes * (uint64_t)codelet->additions;
    b->operations.multiplications += lanes * (uint64_t)codelet->multiplications;
    b->operations.fused += lanes * (uint64_t)codelet->fused;
    b->operations.shuffles += vectors * (uint64_t)codelet->shuffles;
    return step;
}

static void close_stretch(Builder *b, const Blocks *blocks) {
    b->scratch = blocks->outer_scratch;
    if (blocks->step < 0) return;
    b->steps[blocks->step].loop.body = b->step_count - blocks->step - 1;
    b->slots = blocks->outer_slots;
    b->executions = blocks->outer_executions;
    if (!--b->depth) b->in_thread = false;
}

static void open_stretch(Builder *b, Blocks *blocks) {
    const int64_t left = blocks->count - blocks->end, rest = left % blocks->usual;
    const int64_t whole = left / blocks->usual - (rest && rest < blocks->least);
    blocks->size = whole > 0 ? blocks->usual : left;
    blocks->start = blocks->end;
    blocks->end += blocks->size * greater(whole, 1);
    blocks->outer_scratch = b->scratch;
    blocks->step = whole > 1 ? b->step_count : -1;
    if (whole < 2) return;
    Step *step = add_step(b, b->threaded && !b->depth);
    step->loop.count = whole;
    step->loop.first_slot = blocks->outer_slots = b->slots;
    blocks->outer_executions = b->executions;
    b->executions *= whole;
    b->in_thread |= step->shared;
    b->depth++;
    if ((b->slots += MOST_MOVED) > MOST_SLOTS)
        fail(b->arena, FFTC_ERROR_LIMIT, "a prebuilt plan may nest at most %d loops", b->depth - 1);
}

bool next_block(Builder *b, Blocks *blocks) {
    if (blocks->open) close_stretch(b, blocks);
    blocks->open = blocks->end < blocks->count;
    if (blocks->open) open_stretch(b, blocks);
    return blocks->open;
}

Place moving(Builder *b, const Blocks *blocks, Place place, int64_t stride) {
    place = shifted(place, blocks->start * stride);
    if (blocks->step < 0 || !stride) return place;
    Step *step = &b->steps[blocks->step];
    step->loop.starts[step->loop.moved] = place;
    step->loop.strides[step->loop.moved] = stride * blocks->size;
    return (Place){step->loop.first_slot + step->loop.moved++, 0};
}

static bool same_recipe(const TableRecipe *x, const TableRecipe *y) {
    return x->fill == y->fill && x->count == y->count && x->order == y->order &&
           !memcmp(x->numbers, y->numbers, sizeof x->numbers) && x->weights[0] == y->weights[0] &&
           x->weights[1] == y->weights[1];
}

Place table_of(Builder *b, const TableRecipe *recipe) {
    const PlacedTable *table = b->tables;
    while (table && !same_recipe(&table->recipe, recipe)) table = table->next;
    if (!table) {
        table = b->tables = NEW(b->arena, PlacedTable, *recipe, b->table_scalars, b->tables);
        b->table_scalars += whole_lines(b, 2 * recipe->count + 1); /* a load may read one more */
    }
    return (Place){SLOT_TABLES, table->offset};
}

/* The tables start `head` bytes into their slot, after the steps. */
static void count_in_bytes(Step *step, int64_t size, int64_t head) {
    Place *const calls[] = {&step->call.in, &step->call.out, &step->call.table,
                            &step->call.second_table};
    for (int i = 0; i < (step->code ? (int)COUNT_OF(calls) : step->loop.moved); i++) {
        Place *place = step->code ? calls[i] : &step->loop.starts[i];
        place->offset = place->offset * size + (place->slot == SLOT_TABLES ? head : 0);
        if (!step->code) step->loop.strides[i] *= size;
    }
}

static bool is_one_plain_call(const Builder *b) {
    const Step *step = b->steps;
    return b->step_count == 1 && !b->tables && step->call.in.slot == SLOT_IN &&
           step->call.out.slot == SLOT_OUT && !step->call.in.offset && !step->call.out.offset;
}

size_t finish_program(Builder *b, Kernel *kernel, bool draft) {
    const size_t size = (size_t)scalar_bytes(b->target);
    const size_t head = round_up(sizeof(Steps) + (size_t)b->step_count * sizeof(Step), CACHE_LINE);
    const size_t bytes = head + addressable_bytes(b->arena, b->table_scalars, size);
    kernel->work_bytes = addressable_bytes(b->arena, b->peak.shared, size);
    kernel->local_bytes = addressable_bytes(b->arena, b->peak.local, size);
    kernel->routine_count = b->routine + 1;
    kernel->routines = calloc((size_t)kernel->routine_count, sizeof *kernel->routines);
    Steps *program = kernel->tables = alloc_huge(bytes);
    if (!kernel->routines || !program)
        fail(b->arena, FFTC_ERROR_MEMORY, "out of memory for %zu bytes of tables", bytes);
    for (int i = 0; i < kernel->routine_count; i++)
        kernel->routines[i].code = is_one_plain_call(b) ? run_only_call : run_calls;
    program->step_count = b->step_count;
    for (int i = 0; i < b->step_count; i++) {
        Step *step = &program->steps[i];
        *step = b->steps[i];
        count_in_bytes(step, (int64_t)size, (int64_t)head);
        if (step->shared) kernel->routines[step->routine].iterations = step->loop.count;
    }
    char *tables = (char *)program + head;
    if (draft) memset(tables, 0, bytes - head);
    for (const PlacedTable *table = b->tables; table && !draft; table = table->next) {
        char *start = tables + (size_t)table->offset * size;
        table->recipe.fill(b, &table->recipe, start);
        memset(start + 2 * (size_t)table->recipe.count * size, 0, size);
    }
    return bytes;
}
