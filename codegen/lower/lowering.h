/* Lowering turns a plan into a Program. Rules open loops and passes through this interface:
 *
 *     for (Loop j = sweep_over(low, n); loop_next(low, &j);) {
 *         Ir *ir = pass_begin(low, "what it does");
 *         ... load from views at j.index, compute, store ...
 *         pass_end(low);
 *     }
 *
 * The body of such a `for` runs at plan time: once for the loop, again for a partial last vector,
 * or once an iteration in an unrolled plan.
 */
#ifndef FFTC_CODEGEN_LOWER_LOWERING_H
#define FFTC_CODEGEN_LOWER_LOWERING_H

#include "codegen/base/plan.h"
#include "codegen/ir/program.h"

/* Regions of memory, for alias analysis. Each scratch allocation takes the next number. */
enum { REGION_READ_ONLY, REGION_OUT, REGION_STATE, FIRST_SCRATCH_REGION };

/* Past this many operations in all its codelets, a plan is refused. */
enum { MAX_PROGRAM_NODES = 1 << 20 };

enum { MAX_WIDE = 64 };

typedef struct {
    int width;
    bool packed;
} Vectors;

/* How much scratch is taken; restoring an earlier value frees what came since. */
typedef struct {
    int64_t shared, local, registers; /* in scalars */
    int regions;
} Scratch;

typedef struct {
    Node *node;
    int lane;
} Cell;

typedef enum {
    PREFETCH_NONE,
    PREFETCH_FAR, /* every access, an iteration ahead, into the second-level cache */
    PREFETCH_NEAR /* loads, two iterations ahead, into the first */
} Prefetch;

typedef struct {
    Prefetch kind;
    int regions;  /* those under this one */
    int variable; /* whose later iterations are fetched; 0 for the innermost that moves */
} Prefetching;

/* A node's option `prefetch=no|yes|near`. */
Prefetch prefetch_option(Arena *arena, const Plan *plan);

typedef struct RootsCache RootsCache;

typedef struct {
    Arena *arena;
    Program *program;
    Target target;
    bool threaded; /* each outermost loop becomes a routine that threads share */

    Vectors vectors;
    int active; /* lanes in use; 0 while no loop runs across them */
    int wide;   /* vectors in a group: see WIDE */
    Prefetching prefetching;
    bool unrolled; /* loops run at plan time, and scratch is registers */

    int depth; /* the variable of the next loop */
    int64_t counts[MAX_VARIABLES];
    Statement **tail; /* where the next statement goes; null when it starts a routine */
    bool in_thread;
    Scratch scratch;
    Ir *ir; /* the open codelet */
    const char *label;
    char *transient; /* see transient_array */
    size_t transient_used, transient_bytes;
    Cell *cells; /* BUFFER_REGISTERS */
    int64_t cell_count;
    int passes, nodes;
    int nesting; /* of the rules being applied */
    RootsCache *roots;
} Lowering;

Lowering *lowering_new(Arena *arena, Target target);

/* Applies a `(vectors BITS layout=split|packed unroll=yes|no ...)` node's width and layout. The
 * width is lowered to what the target has. */
void use_vectors(Lowering *low, const Plan *plan);

/* Refuses a `vectors` node whose size is no width of vectors. */
void check_vector_width(Arena *arena, const Plan *plan);

/* Applies a bare `(vectors BITS CHILD)`, for a kernel that has only the split layout, and returns
 * the child. */
const Plan *use_split_vectors(Lowering *low, const Plan *plan);

/* Elements that one vector holds, and how many of them are in use. */
static inline int lane_capacity(const Lowering *low) {
    return low->vectors.width / (low->vectors.packed ? 2 : 1);
}
static inline int active_lanes(const Lowering *low) { return low->active ? low->active : 1; }
static inline bool lanes_are_free(const Lowering *low) { return !low->active; }

typedef struct {
    Index index;       /* the iteration, with LANE in it when the loop runs across lanes */
    Index group;       /* the number of the vector */
    Prefetch prefetch; /* applies to the memory that was there before the loop */
    /* The rest belongs to loop_next. */
    int64_t count, done;
    int lanes, wide;
    bool across, driven, open;
    Statement *statement;
    Statement **outer_tail;
    Scratch outer_scratch;
} Loop;

Loop loop_over(int64_t count);

/* A loop across the lanes, which must be free, `wide` vectors at a time. */
Loop lanes_over(const Lowering *low, int64_t count, int wide);

/* Across the lanes if they are free, and otherwise a plain loop. */
Loop sweep_over(const Lowering *low, int64_t count);

/* An outermost loop over the caller's [first, last). No table may depend on it. */
Loop driven_loop(void);

bool loop_next(Lowering *low, Loop *loop);

/* Makes the next statement start a new routine. */
void end_routine(Lowering *low);

Ir *pass_begin(Lowering *low, const char *label);
void pass_end(Lowering *low);

/* Everything between these two becomes a single codelet. */
void unroll_begin(Lowering *low, const char *label);
void unroll_end(Lowering *low);

typedef struct {
    Buffer buffer;
    int region;
    int64_t offset;
} Allocation;

/* Scratch that lasts until `low->scratch` is restored, as each loop iteration does. */
Allocation allocate_scratch(Lowering *low, int64_t scalars);

/* The shared roots of unity of order n. */
Roots *roots_of(Lowering *low, int64_t n);

#endif
