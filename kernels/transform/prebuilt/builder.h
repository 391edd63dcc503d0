/* Puts a program together from calls, loops, scratch and tables. Offsets are in scalars.
 *
 *     for (Blocks k = blocks_of(count, size); next_block(b, &k);)
 *         call(b, codelet, moving(b, &k, in, stride), ..., (Loops){.count = k.size, ...});
 *
 * The body of such a `for` runs at plan time: once for the whole blocks, and once for the rest.
 */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_BUILDER_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_BUILDER_H

#include "codegen/base/plan.h"
#include "codegen/ir/program.h"
#include "kernels/transform/prebuilt/program.h"

typedef struct TableRecipe TableRecipe;
typedef struct PlacedTable PlacedTable;

/* How much scratch is taken; restoring an earlier value frees what came since. */
typedef struct {
    int64_t shared, local;
} ScratchUse;

typedef struct {
    Arena *arena;
    Target target;
    const CodeletSet *const *sets;
    bool threaded; /* each outermost loop becomes a routine that threads share */

    Step *steps;
    int step_count, capacity, routine, slots, depth;
    bool in_thread, routine_is_closed;
    int64_t executions; /* of the next call */
    ScratchUse scratch, peak;
    PlacedTable *tables;
    int64_t table_scalars;
    Operations operations;
} Builder;

Builder builder_new(Arena *arena, Target target, bool threaded);

/* Fills a zeroed kernel, which the caller releases on failure. Returns the bytes of its tables. A
 * `draft` is fit only for timing. */
size_t finish_program(Builder *b, Kernel *kernel, bool draft);

static inline Place shifted(Place place, int64_t scalars) {
    return (Place){place.slot, place.offset + scalars};
}

/* Complex numbers in so many bytes. */
static inline int64_t complex_in(const Builder *b, int64_t bytes) {
    return bytes / 2 / scalar_bytes(b->target);
}

/* Lasts until `b->scratch` is restored, as the end of each block does. */
Place take_scratch(Builder *b, int64_t scalars);

/* Fails if the sets have none; `plan` is what asked for it. */
const Codelet *codelet_for(const Builder *b, const Plan *plan, CodeletKind kind, int64_t count);

/* A codelet of the size 1, for any count. */
const Codelet *helper(const Builder *b, CodeletKind kind);

/* Adds a call, unless its count is 0. No repeats stand for one. Returns the step, or null. */
Step *call(Builder *b, const Codelet *codelet, Place in, Place out, Place table, Loops loops);

#define NO_TABLE ((Place){SLOT_TABLES, 0})

typedef struct {
    int64_t size; /* of the blocks in this stretch */
    /* The rest belongs to next_block. */
    int64_t count, usual, least, start, end;
    int step, outer_slots;
    int64_t outer_executions;
    ScratchUse outer_scratch;
    bool open;
} Blocks;

/* A rest under `least` joins the last whole block. */
static inline Blocks blocks_of(int64_t count, int64_t size, int64_t least) {
    return (Blocks){.count = count, .usual = size, .least = least};
}

static inline Blocks each_of(int64_t count) { return blocks_of(count, 1, 1); }

bool next_block(Builder *b, Blocks *blocks);

/* Where the block starts, in an array whose items lie `stride` apart. */
Place moving(Builder *b, const Blocks *blocks, Place place, int64_t stride);

/* A table of complex numbers. Equal recipes share one. */
struct TableRecipe {
    void (*fill)(const Builder *b, const TableRecipe *recipe, void *memory);
    int64_t count, order;
    int64_t numbers[6]; /* whatever `fill` takes them for; so are the rest */
    double weights[2];
    const Plan *plan;
};

Place table_of(Builder *b, const TableRecipe *recipe);

/* Refuses a plan that the prebuilt codelets cannot run. */
_Noreturn void refuse_shape(const Builder *b, const Plan *plan);

#endif
