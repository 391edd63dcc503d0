/* Chooses a plan in microseconds, from the instruction counts of the codelets. The plan is in the
 * usual rules, so it can also be compiled, or generated as C. */
#include <math.h>
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/codelets.h"
#include "kernels/transform/prebuilt/prebuilt.h"
#include "kernels/transform/real_to_real.h"

enum {
    MOST_RADICES = 30,
    LONG_ROW_BYTES = 256 << 10,  /* from here a row and its twiddles leave a second-level cache */
    SHARED_POINTS = 1 << 15,     /* from here threads gain more than waking them costs */
    LONGEST_CHIRP_COLUMN = 2048, /* past this, a block of convolutions leaves that cache too */
    LEAST_CHIRP_COLUMNS = 4      /* fewer would leave lanes idle */
};

static const double INSTRUCTION_SECONDS = 0.25e-9; /* one or two in each cycle */

/* In instructions. */
static const double PASS =
    1.5; /* for each point, beside the codelet's own: addresses and the cache */
static const double SPILL = 4;         /* for each value that does not fit the registers */
static const double TURN = 6;          /* of a codelet's loop */
static const double PRODUCT = 5;       /* of a point and its twiddle, in a pass of its own */
static const double TILE = 14;         /* the same with a transposition */
static const double CALL = 60;         /* starting a codelet */
static const double LEAST_LEVEL = 1.6; /* no codelet takes fewer for each point and factor of 2 */

typedef struct {
    Arena *arena;
    const CodeletSet *const *sets;
    int64_t long_row; /* points */
    int rank;         /* how many better plans to pass over */
} Chooser;

/* For each point in one lane; infinite if there is no such codelet. */
static double step_cost(const Chooser *c, CodeletKind kind, int64_t radix) {
    const Codelet *codelet = find_codelet(c->sets, kind, radix, INT64_MAX);
    if (!codelet && kind == DFT_COLUMNS) return INFINITY;
    if (!codelet)
        return step_cost(c, DFT_COLUMNS, radix) + PASS + (kind == DFT_TWIDDLED ? PRODUCT : TILE);
    const double spills = (double)greater(0, radix + 2 - c->sets[0]->registers);
    return PASS + (TURN + codelet->instructions + SPILL * spills) / (double)radix;
}

/* The vectors that `count` lanes take, for each of them. */
static double vectors_for_each(const Chooser *c, int64_t count) {
    const int64_t lanes = find_codelet(c->sets, DFT_COLUMNS, 2, count)->lanes;
    return (double)ceiling_ratio(count, lanes) / (double)count;
}

/* The steps of a DFT down columns: twiddled codelets, and a last one that may be chirp-z. */
typedef struct {
    int64_t radices[MOST_RADICES];
    int count;
    double cost;
} Radices;

/* The part of n that no codelet can take. */
static int64_t awkward_part(int64_t n) {
    static const int PRIMES[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31};
    for (size_t i = 0; i < COUNT_OF(PRIMES); i++)
        while (n % PRIMES[i] == 0) n /= PRIMES[i];
    return n;
}

/* Tries falling radices, and leaves a branch once it cannot beat the best. */
static void factor_further(const Chooser *c, uint32_t n, uint32_t largest, Radices *so_far,
                           Radices *best) {
    if (n == 1) *best = *so_far;
    for (uint32_t radix = largest < n ? largest : n; radix > 1; radix--) {
        if (n % radix) continue;
        const double before = so_far->cost,
                     rest = n == radix ? 0 : PASS + LEAST_LEVEL * (31 - __builtin_clz(n / radix));
        so_far->cost += step_cost(c, DFT_TWIDDLED, radix);
        so_far->radices[so_far->count++] = radix;
        if (so_far->cost + rest < best->cost) factor_further(c, n / radix, radix, so_far, best);
        so_far->count--;
        so_far->cost = before;
    }
}

/* The last step has no twiddles and so more registers: the largest radix goes there. */
static Radices radices_of(const Chooser *c, int64_t n) {
    const int64_t awkward = awkward_part(n);
    Radices so_far = {.count = awkward > 1, .radices = {awkward}}, best = {.cost = INFINITY};
    if (awkward == 1 && find_codelet(c->sets, DFT_COLUMNS, n, INT64_MAX))
        return (Radices){{n}, 1, step_cost(c, DFT_COLUMNS, n)};
    factor_further(c, (uint32_t)(n / awkward), LARGEST_PREBUILT, &so_far, &best);
    const double last = step_cost(c, DFT_COLUMNS, best.radices[0]);
    if (isfinite(last))
        best.cost += last - (awkward > 1 ? 0 : step_cost(c, DFT_TWIDDLED, best.radices[0]));
    else
        best.cost += 4 * (PASS + LEAST_LEVEL * log2((double)(2 * awkward)));
    return best;
}

/* A length from `least` up whose DFT is quick: a power of two times a small odd number. */
static int64_t padded_length(const Chooser *c, int64_t least) {
    static const int ODD_PARTS[] = {1, 3, 5, 7, 9, 15, 25};
    int64_t best = 0;
    double best_cost = INFINITY;
    for (size_t i = 0; i < COUNT_OF(ODD_PARTS); i++) {
        int64_t length = ODD_PARTS[i];
        while (length < least) length *= 2;
        const double cost =
            best && length > best ? INFINITY : (double)length * radices_of(c, length).cost;
        if (cost < best_cost) best = length, best_cost = cost;
    }
    return best;
}

static void add_column_plan(const Chooser *c, Plan *parent, int64_t n) {
    const Radices steps = radices_of(c, n);
    for (int i = steps.count; --i; n /= steps.radices[i]) {
        parent = plan_new(c->arena, parent, "cooley-tukey", n);
        plan_new(c->arena, parent, "codelet", steps.radices[i]);
    }
    if (find_codelet(c->sets, DFT_COLUMNS, n, INT64_MAX))
        plan_new(c->arena, parent, "codelet", n);
    else
        add_column_plan(c, plan_new(c->arena, parent, "chirp-z", n), padded_length(c, 2 * n - 2));
}

typedef struct {
    int64_t first;
    double cost;
} Split;

/* Keeps the cheapest `rank + 1` in order, and returns how many there are. */
static int keep_split(const Chooser *c, Split *splits, int count, Split split) {
    int at = count;
    for (; at && splits[at - 1].cost > split.cost; at--)
        if (at <= c->rank) splits[at] = splits[at - 1];
    if (at <= c->rank) splits[at] = split;
    return count + (count <= c->rank);
}

/* The first step of a row: one codelet, or for a long row about the root of its length. 0 if none.
 */
static int64_t first_step(const Chooser *c, int64_t n, int64_t smooth) {
    Split splits[PREBUILT_CANDIDATES];
    int count = 0;
    const bool is_long = n >= c->long_row && smooth > LARGEST_PREBUILT * LARGEST_PREBUILT / 4;
    const int64_t root = (int64_t)sqrt((double)n);
    const int64_t most = is_long ? lesser(4 * root, smooth) : LARGEST_PREBUILT;
    for (int64_t a = is_long ? greater(most / 16, LARGEST_PREBUILT + 1) : 2; a <= most && a < n;
         a++) {
        if ((uint32_t)smooth % (uint32_t)a) continue;
        const double first = is_long ? radices_of(c, a).cost + fabs(log2((double)a / (double)root))
                                     : step_cost(c, DFT_TRANSPOSING, a);
        if (!isfinite(first)) continue;
        const Radices rest = radices_of(c, n / a);
        const double cost = first * vectors_for_each(c, n / a) +
                            rest.cost * vectors_for_each(c, a) + CALL * rest.count / (double)n;
        count = keep_split(c, splits, count, (Split){a, cost});
    }
    return count ? splits[count - 1].first : 0;
}

static void add_row_plan(const Chooser *c, Plan *parent, int64_t n) {
    const int64_t awkward = awkward_part(n), smooth = n / awkward;

    const bool has_columns =
        awkward == 1 || (smooth >= LEAST_CHIRP_COLUMNS && awkward <= LONGEST_CHIRP_COLUMN);
    const int64_t a = n > LARGEST_PREBUILT && has_columns ? first_step(c, n, smooth) : 0;
    if (n <= LARGEST_PREBUILT) {
        plan_new(c->arena, parent, "codelet", n);
    } else if (a) {
        parent = plan_new(c->arena, parent, "cooley-tukey", n);
        add_column_plan(c, parent, a);
        add_column_plan(c, parent, n / a);
    } else {
        add_row_plan(c, plan_new(c->arena, parent, "chirp-z", n), padded_length(c, 2 * n - 2));
    }
}

/* A rough cost for each of a plan's points, in one lane. */
static double point_cost(const Plan *plan) {
    if (!plan->children)
        return plan->size > 1 ? PASS + LEAST_LEVEL * log2((double)plan->size) : PASS;
    double cost = 0;
    for (const Plan *child = plan->children; child; child = child->next) cost += point_cost(child);
    if (!strcmp(plan->rule, "real-half")) return cost / 2 + PASS;
    if (strcmp(plan->rule, "chirp-z") != 0) return cost;
    return 2 * (cost + PASS) * (double)plan->children->size / (double)plan->size;
}

static void add_sweep_plan(const Chooser *c, Plan *parent, const Transform *t, int axis,
                           const Isa *isa) {
    const Sweep sweep = sweep_of(t, axis);
    const Core core = core_of(sweep.axis.kind, sweep.axis.n);
    const bool in_columns = runs_in_columns(t, &sweep);
    Plan *plan =
        plan_new(c->arena, parent, "vectors", (int64_t)8 * greater(isa->vector_bytes, BLOCK_BYTES));
    if (sweep.axis.kind == FFTC_FFT) plan_set(c->arena, plan, "layout", "packed");
    if (in_columns) plan_set(c->arena, plan, "across", "yes");
    if (sweep.axis.kind > FFTC_RFFT)
        plan = plan_new(c->arena, plan, kind_name(sweep.axis.kind), sweep.axis.n);
    if (in_columns)
        add_column_plan(c, plan, core.n);
    else if (!core.real)
        add_row_plan(c, plan, core.n);
    else if (find_codelet(c->sets, DFT_REAL, core.n, 1))
        plan_new(c->arena, plan, "codelet", core.n);
    else if (core.n % 2)
        add_row_plan(c, plan_new(c->arena, plan, "real-as-complex", core.n), core.n);
    else
        add_row_plan(c, plan_new(c->arena, plan, "real-half", core.n), core.n / 2);
}

const Plan *choose_prebuilt(Arena *arena, const Problem *problem, const Isa *isa, unsigned threads,
                            int rank, double *seconds) {
    const Transform *t = (const Transform *)problem;
    int64_t points = 1;
    for (int i = 0; i < t->batch_rank + t->rank; i++) points *= t->batch[i].n;
    const bool shares = threads > 1 && points >= SHARED_POINTS;
    const int64_t long_row = LONG_ROW_BYTES / 2 / scalar_bytes((Target){isa, problem->type});
    const Chooser c = {
        arena, codelet_sets(isa->id, problem->type),
        shares && points == t->axes->n ? lesser(long_row, SHARED_POINTS / 2) : long_row, rank};
    Plan *root = plan_new(arena, NULL, "", 0), *parent = root;
    if (shares) parent = plan_new(arena, parent, "threads", threads);
    if (t->rank > 1) parent = plan_new(arena, parent, "axes", t->rank);
    for (int i = 0; i < t->rank; i++) add_sweep_plan(&c, parent, t, i, isa);
    const double lanes = (double)find_codelet(c.sets, DFT_COLUMNS, 2, INT64_MAX)->lanes;
    *seconds = INSTRUCTION_SECONDS * (CALL + (double)points * point_cost(root) / lanes);
    return root->children;
}
