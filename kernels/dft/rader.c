/* Rader: for prime n, with samples and bins from 1 up taken in the order of a generator's powers,
 * the DFT is a cyclic convolution of n - 1 points. Sample 0 enters, and bin 0 leaves, through the
 * convolution's own bin 0. */
#include "codegen/base/number.h"
#include "kernels/dft/dft.h"

enum { LOW_BITS = 12, LOW_COUNT = 1 << LOW_BITS };

typedef struct {
    int64_t prime;
    int64_t *low_powers, *high_powers; /* generator^i, and generator^(i * LOW_COUNT) */
    Roots *roots;
    bool inverse;
} Group;

static int64_t power_of(const void *context, int64_t q) {
    const Group *group = context;
    q = modulo(q, group->prime - 1);
    return modulo(group->low_powers[q % LOW_COUNT] * group->high_powers[q / LOW_COUNT],
                  group->prime);
}

/* Counted from sample 1, which shows operators on the input that sample 0 is not among them. */
static int64_t power_past_first(const void *group, int64_t q) { return power_of(group, q) - 1; }

static int64_t inverse_power_of(const void *group, int64_t q) { return power_of(group, -q); }

static Wide kernel(const void *context, int64_t q) {
    const Group *group = context;
    return root_at(group->roots, (group->inverse ? -1 : 1) * inverse_power_of(group, q));
}

static int64_t *powers(Arena *arena, int64_t base, int64_t count, int64_t prime) {
    int64_t *list = NEW_ARRAY(arena, int64_t, count);
    list[0] = 1;
    for (int64_t i = 1; i < count; i++) list[i] = list[i - 1] * base % prime;
    return list;
}

/* After the product, saves bin 0 and adds sample 0 to it. */
typedef struct {
    View view;
    const View *first_sample, *first_bin;
} Tap;

static void move_tap(Lowering *low, const View *view, Direction direction, Element *elements,
                     int count) {
    const Tap *tap = (const Tap *)view;
    view_move(low, view->parent, direction, elements, count);
    Element *only = copy_of_elements(low, elements, count);
    view_move(low, tap->first_bin, STORE, only, count);
    view_move(low, tap->first_sample, LOAD, only, count);
    for (int i = 0; i < count; i++)
        elements[i].value = cadd(low->ir, elements[i].value, only[i].value);
}

/* Bin 0 is always in lane 0, so a guarded access need not follow the loops out of its cell. */
static void move_pinned(Lowering *low, const View *view, Direction direction, Element *elements,
                        int count) {
    Element *changed = copy_of_elements(low, elements, count);
    for (int i = 0; i < count; i++)
        changed[i].at = (Index){.step[LANE] = index_uses(&elements[i].at, LANE)};
    move_in_parent(low, view, direction, elements, changed, count);
}

static const View *only_first(Lowering *low, const View *cell) {
    const View pinned = operator_over(cell, move_pinned, false);
    return limited(low, arena_copy(low->arena, &pinned, 1, sizeof pinned), 0, 1);
}

static void lower_rader(Lowering *low, const Plan *plan, const Dft *dft) {
    const int64_t n = dft->n;
    if (!is_prime(n)) plan_refuse(low->arena, plan, "needs a prime size");
    const int64_t generator = primitive_root(n);
    const Group *group =
        NEW(low->arena, Group, n, powers(low->arena, generator, lesser(n, LOW_COUNT), n),
            powers(low->arena, power_modulo(generator, LOW_COUNT, n), n / LOW_COUNT + 1, n),
            roots_of(low, n), dft->inverse);
    const View *sample = scratch_view(low, 1, false), *bin = scratch_view(low, 1, false);
    const Tap *tap =
        NEW(low->arena, Tap,
            operator_over(convolution_filter(low, n - 1, kernel, group), move_tap, false),
            only_first(low, sample), only_first(low, bin));
    const Index zero = {0};

    pass_begin(low, "first sample");
    store_element(low, sample, zero, load_element(low, dft->in, zero));
    pass_end(low);

    const View *others = sliced(low, dft->in, index_constant(1), 1);
    lower_dft(low, plan_child(plan, 0),
              (Dft){n - 1, permuted(low, others, power_past_first, group, n - 1),
                    permuted(low, dft->out, inverse_power_of, group, n), false, &tap->view});

    /* The kernel sums to -1, so the saved bin is the sum of the other samples over 1 - n. */
    Ir *ir = pass_begin(low, "first bin");
    const Complex sum = ctimes(load_element(low, bin, zero), (long double)(1 - n));
    store_element(low, dft->out, zero, cadd(ir, load_element(low, sample, zero), sum));
    pass_end(low);
}

const DftRule RADER_RULE = {"rader", .for_complex = {lower_rader, 1, ""}};
