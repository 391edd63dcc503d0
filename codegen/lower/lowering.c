#include "codegen/lower/lowering.h"

#include "codegen/base/number.h"
#include "codegen/ir/schedule.h"
#include "codegen/lower/factors.h"
#include "runtime/memory.h"

enum { MAX_REGISTER_SCALARS = 1 << 16, MAX_PASSES = 4096 };
static const int64_t DRIVEN_COUNT = (int64_t)1 << 30; /* stands in for bounds on indices */

Lowering *lowering_new(Arena *arena, Target target) {
    Lowering *low =
        NEW(arena, Lowering, .arena = arena, .program = NEW(arena, Program, .target = target),
            .target = target, .vectors = {widest(target), false}, .wide = 1, .depth = FIRST_LOOP,
            .scratch.regions = FIRST_SCRATCH_REGION);
    for (int v = 0; v < MAX_VARIABLES; v++) low->counts[v] = 1;
    return low;
}

void check_vector_width(Arena *arena, const Plan *plan) {
    if (!is_power_of_two(plan->size) || plan->size < 32 || plan->size > 512)
        plan_refuse(arena, plan, "needs a width of 32, 64, 128, 256 or 512 bits");
}

void use_vectors(Lowering *low, const Plan *plan) {
    check_vector_width(low->arena, plan);
    const int64_t width = plan->size / 8 / scalar_bytes(low->target);
    low->vectors.width = (int)lesser(greater(width, narrowest(low->target)), widest(low->target));
    low->vectors.packed =
        plan_choice(low->arena, plan, "layout", "split packed") && low->vectors.width > 1;
}

Prefetch prefetch_option(Arena *arena, const Plan *plan) {
    return (Prefetch)plan_choice(arena, plan, "prefetch", "no yes near");
}

const Plan *use_split_vectors(Lowering *low, const Plan *plan) {
    plan_expect_rule(low->arena, plan, "vectors");
    plan_expect(low->arena, plan, plan->size, 1, "");
    use_vectors(low, plan);
    return plan->children;
}

void end_routine(Lowering *low) { low->tail = NULL; }

static Routine *last_routine(const Program *program) {
    Routine *routine = program->routines;
    while (routine && routine->next) routine = routine->next;
    return routine;
}

static Statement *append(Lowering *low, Statement wanted) {
    if (!low->tail) {
        Routine *last = last_routine(low->program);
        Routine *routine = NEW(low->arena, Routine, .id = low->program->routine_count++);
        *(last ? &last->next : &low->program->routines) = routine;
        low->tail = &routine->body;
    }
    Statement *statement = *low->tail = arena_copy(low->arena, &wanted, 1, sizeof wanted);
    low->tail = &statement->next;
    return statement;
}

Loop loop_over(int64_t count) { return (Loop){.count = count, .lanes = 1, .wide = 1}; }

Loop lanes_over(const Lowering *low, int64_t count, int wide) {
    return (Loop){.count = count,
                  .lanes = lane_capacity(low),
                  .wide = low->unrolled ? 1 : wide,
                  .across = true};
}

Loop sweep_over(const Lowering *low, int64_t count) {
    return lanes_are_free(low) ? lanes_over(low, count, 1) : loop_over(count);
}

Loop driven_loop(void) {
    return (Loop){.count = DRIVEN_COUNT, .lanes = 1, .wide = 1, .driven = true};
}

/* Starts a run-time loop and returns its variable. */
static int open_statement(Lowering *low, Loop *loop, int64_t iterations) {
    if (low->depth == MAX_VARIABLES)
        fail(low->arena, FFTC_ERROR_LIMIT, "a plan may nest at most %d loops",
             MAX_VARIABLES - FIRST_LOOP);
    const bool shared = low->threaded && low->depth == FIRST_LOOP && !loop->driven;
    if (shared) end_routine(low);
    loop->statement = append(
        low,
        (Statement){.variable = low->depth, .count = iterations, .driven = loop->driven || shared});
    if (shared) last_routine(low->program)->iterations = iterations;
    low->in_thread |= shared;
    loop->outer_tail = shared ? NULL : low->tail;
    low->tail = &loop->statement->body;
    low->counts[low->depth] = iterations;
    return low->depth++;
}

/* Opens the longest stretch of equal iterations that remains. */
static void open_stretch(Lowering *low, Loop *loop) {
    const int64_t left = loop->count - loop->done;
    const int active = (int)lesser(left, loop->lanes);
    const int wide = (int)lesser(left / active, loop->wide);
    const int64_t iterations = low->unrolled ? 1 : left / active / wide;
    loop->open = true;
    loop->outer_scratch = low->scratch;
    loop->group = index_constant(loop->done / loop->lanes);
    if (iterations > 1) loop->group.step[open_statement(low, loop, iterations)] = wide;
    loop->group.step[WIDE] = wide > 1;
    loop->index = index_times(loop->group, loop->lanes);
    loop->index.step[LANE] = active > 1;
    loop->done += iterations * wide * active;
    if (!loop->across) return;
    low->counts[LANE] = low->active = active;
    if (!low->unrolled) low->counts[WIDE] = low->wide = wide;
}

static void close_stretch(Lowering *low, Loop *loop) {
    low->scratch = loop->outer_scratch;
    if (loop->across) {
        low->active = 0;
        low->counts[LANE] = low->counts[WIDE] = low->wide = 1;
    }
    if (!loop->statement) return;
    low->counts[--low->depth] = 1;
    low->tail = loop->outer_tail;
    if (low->depth == FIRST_LOOP) low->in_thread = false;
    loop->statement = NULL;
}

bool loop_next(Lowering *low, Loop *loop) {
    if (loop->open) close_stretch(low, loop);
    loop->open = false;
    if (loop->done < loop->count) open_stretch(low, loop);
    if (loop->prefetch)
        low->prefetching =
            (Prefetching){loop->prefetch, loop->open ? low->scratch.regions : 0,
                          loop->statement && !loop->across ? loop->statement->variable : 0};
    return loop->open;
}

static void open_codelet(Lowering *low, const char *label, int width) {
    low->label = label;
    low->ir = NEW(low->arena, Ir, .arena = low->arena, .target = low->target, .width = width,
                  .packed = low->vectors.packed);
}

static void count_work(Lowering *low, int nodes) {
    low->nodes += nodes;
    if (low->nodes > MAX_PROGRAM_NODES || ++low->passes > MAX_PASSES)
        fail(low->arena, FFTC_ERROR_LIMIT,
             "a plan may have at most %d passes and %d operations of code", MAX_PASSES,
             MAX_PROGRAM_NODES);
}

Ir *pass_begin(Lowering *low, const char *label) {
    if (!low->unrolled)
        open_codelet(low, label, lanes_are_free(low) ? narrowest(low->target) : low->vectors.width);
    return low->ir;
}

/* Forgets the cursors that only dead code used. */
static void drop_idle_cursors(Ir *ir) {
    bool *used = NEW_ARRAY(ir->arena, bool, ir->cursors ? ir->cursors->id + 1 : 0);
    for (int i = 0; i < ir->count; i++) {
        if (ir->nodes[i]->op != OP_LOAD && !is_effect(ir->nodes[i])) continue;
        for (const Address *at = &ir->nodes[i]->access.at; at; at = at->lookup)
            used[at->cursor->id] = true;
    }
    for (Cursor **link = &ir->cursors; *link;) {
        if (used[(*link)->id])
            link = &(*link)->next;
        else
            *link = (*link)->next;
    }
}

void pass_end(Lowering *low) {
    count_work(low, low->unrolled ? 0 : low->ir->count);
    if (low->unrolled) return;
    Ir *ir = low->ir;
    low->ir = NULL;
    schedule(ir);
    if (!ir->count) return;
    drop_idle_cursors(ir);
    place_tables(low->program, ir);
    Pass *pass = NEW(low->arena, Pass, .label = low->label, .ir = ir, .executions = 1);
    for (int v = WIDE; v < low->depth; v++)
        pass->executions *= low->counts[v] == DRIVEN_COUNT ? 1 : low->counts[v];
    Pass **last = &low->program->passes;
    for (; *last; last = &(*last)->next) pass->id++;
    *last = pass;
    const Statement call = {.pass = pass};
    if (low->wide == 1)
        append(low, call);
    else
        append(low, (Statement){.variable = WIDE,
                                .count = low->wide,
                                .body = arena_copy(low->arena, &call, 1, sizeof call)});
}

void unroll_begin(Lowering *low, const char *label) {
    open_codelet(low, label, low->vectors.width);
    low->unrolled = true;
    low->cell_count = 0;
}

void unroll_end(Lowering *low) {
    low->unrolled = false;
    pass_end(low);
}

static void reserve_cells(Lowering *low, int64_t count) {
    if (count <= low->cell_count) return;
    if (count > MAX_REGISTER_SCALARS)
        fail(low->arena, FFTC_ERROR_LIMIT, "an unrolled plan may hold at most %d values",
             MAX_REGISTER_SCALARS);
    Cell *cells = NEW_ARRAY(low->arena, Cell, 2 * count);
    for (int64_t i = 0; i < low->cell_count; i++) cells[i] = low->cells[i];
    low->cells = cells;
    low->cell_count = 2 * count;
}

Allocation allocate_scratch(Lowering *low, int64_t scalars) {
    Scratch *scratch = &low->scratch;
    const size_t bytes = (size_t)scalar_bytes(low->target);
    int64_t *top = low->unrolled    ? &scratch->registers
                   : low->in_thread ? &scratch->local
                                    : &scratch->shared;
    const Allocation allocation = {low->unrolled    ? BUFFER_REGISTERS
                                   : low->in_thread ? BUFFER_LOCAL
                                                    : BUFFER_WORK,
                                   scratch->regions++, *top};
    const int64_t line = CACHE_LINE / (int64_t)bytes;
    *top += ceiling_ratio(scalars, line) * line;
    size_t *peak = low->in_thread ? &low->program->local_bytes : &low->program->work_bytes;
    if (low->unrolled)
        reserve_cells(low, *top);
    else if (*peak < addressable_bytes(low->arena, *top, bytes))
        *peak = addressable_bytes(low->arena, *top, bytes);
    return allocation;
}

struct RootsCache {
    int64_t n;
    Roots *roots;
    RootsCache *next;
};

Roots *roots_of(Lowering *low, int64_t n) {
    for (const RootsCache *known = low->roots; known; known = known->next)
        if (known->n == n) return known->roots;
    low->roots = NEW(low->arena, RootsCache, n, roots_new(low->arena, n), low->roots);
    return low->roots->roots;
}
