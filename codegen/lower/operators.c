#include "codegen/lower/operators.h"

View operator_over(const View *parent,
                   void (*move)(Lowering *, const View *, Direction, Element *, int),
                   bool keeps_indices) {
    return (View){move, parent, parent->region, keeps_indices,
                  keeps_indices ? parent->storage : NULL};
}

void move_in_parent(Lowering *low, const View *view, Direction direction, Element *elements,
                    Element *changed, int count) {
    view_move(low, view->parent, direction, changed, count);
    for (int i = 0; direction == LOAD && i < count; i++) elements[i].value = changed[i].value;
}

static void move_nothing(Lowering *low, const View *view, Direction direction, Element *elements,
                         int count) {
    (void)low, (void)view, (void)direction, (void)elements, (void)count;
}

const View *passthrough(void) {
    static const View VIEW = {.move = move_nothing};
    return &VIEW;
}

typedef struct {
    View view;
    Index first;
    int64_t step;
} Slice;

static void move_slice(Lowering *low, const View *view, Direction direction, Element *elements,
                       int count) {
    const Slice *slice = (const Slice *)view;
    Element *changed = copy_of_elements(low, elements, count);
    for (int i = 0; i < count; i++)
        changed[i].at = index_add(&slice->first, slice->step, &elements[i].at);
    move_in_parent(low, view, direction, elements, changed, count);
}

const View *sliced(Lowering *low, const View *parent, Index first, int64_t step) {
    if (plain_array(parent)) {
        Array array = *plain_array(parent);
        array.offset = index_add(&array.offset, array.stride, &first);
        array.stride *= step;
        return array_view(low, array);
    }
    if (parent->move == move_slice) {
        const Slice *outer = (const Slice *)parent;
        return sliced(low, parent->parent, index_add(&outer->first, outer->step, &first),
                      outer->step * step);
    }
    Slice *slice = NEW(low->arena, Slice, operator_over(parent, move_slice, false), first, step);
    if (parent->storage) slice->view.storage = sliced(low, parent->storage, first, step);
    return &slice->view;
}

typedef struct {
    View view;
    IndexMap *map;
    const void *context;
    int64_t limit;
} Permutation;

static void move_permuted(Lowering *low, const View *view, Direction direction, Element *elements,
                          int count) {
    const Permutation *permutation = (const Permutation *)view;
    const bool keeps_zero = !permutation->map(permutation->context, 0);
    Element *changed = copy_of_elements(low, elements, count);
    for (int i = 0; i < count; i++) {
        const bool nonzero = keeps_zero && index_range(&elements[i].at, low->counts).least > 0;
        changed[i].at = index_mapped(low->arena, permutation->map, permutation->context,
                                     (Range){nonzero, permutation->limit - 1}, &elements[i].at);
    }
    move_in_parent(low, view, direction, elements, changed, count);
}

const View *permuted(Lowering *low, const View *parent, IndexMap *map, const void *context,
                     int64_t limit) {
    return &NEW(low->arena, Permutation, operator_over(parent, move_permuted, false), map, context,
                limit)
                ->view;
}

typedef struct {
    View view;
    Range allowed;
} Limit;

static int64_t is_outside(const void *context, int64_t i) {
    const Range *allowed = context;
    return i < allowed->least || i > allowed->most;
}

/* Only the elements whose loops cross a limit pay for a guard. */
static void move_limited(Lowering *low, const View *view, Direction direction, Element *elements,
                         int count) {
    const Range *allowed = &((const Limit *)view)->allowed;
    Element *kept = transient_array(low, count, sizeof *kept);
    int *origins = NEW_ARRAY(low->arena, int, count), kept_count = 0;
    for (int i = 0; i < count; i++) {
        const Range range = index_range(&elements[i].at, low->counts);
        if (direction == LOAD) elements[i].value = (Complex){0};
        if (range.most < allowed->least || range.least > allowed->most) continue;
        origins[kept_count] = i;
        Element *element = &kept[kept_count++];
        *element = elements[i];
        if (range.least >= allowed->least && range.most <= allowed->most) continue;
        Index guard = index_mapped(low->arena, is_outside, allowed, (Range){0, 1}, &element->at);
        if (element->guard) guard = index_add(&guard, 1, element->guard);
        element->guard = arena_copy(low->arena, &guard, 1, sizeof guard);
    }
    view_move(low, view->parent, direction, kept, kept_count);
    for (int i = 0; direction == LOAD && i < kept_count; i++)
        elements[origins[i]].value = kept[i].value;
}

const View *limited(Lowering *low, const View *parent, int64_t first, int64_t limit) {
    return &NEW(low->arena, Limit, operator_over(parent, move_limited, false), {first, limit - 1})
                ->view;
}

/* Two limited views that between them hold each element once. */
typedef struct {
    View view;
    const View *other;
} Union;

static void move_union(Lowering *low, const View *view, Direction direction, Element *elements,
                       int count) {
    Element *others = copy_of_elements(low, elements, count);
    view_move(low, view->parent, direction, elements, count);
    view_move(low, ((const Union *)view)->other, direction, others, count);
    for (int i = 0; direction == LOAD && i < count; i++)
        elements[i].value = cadd(low->ir, elements[i].value, others[i].value);
}

const View *joined(Lowering *low, const View *head, int64_t count, const View *tail) {
    const View *rest = limited(low, sliced(low, tail, index_constant(-count), 1), count, INT64_MAX);
    return &NEW(low->arena, Union, operator_over(limited(low, head, 0, count), move_union, false),
                rest)
                ->view;
}

typedef struct {
    View view;
    int64_t position;
    const Index *where;
} RealElement;

static int64_t is_position(const void *context, int64_t i) {
    return i == ((const RealElement *)context)->position;
}

static Exact one_at_position(void *context, int64_t i, int64_t guard) {
    return (Exact){!guard && is_position(context, i), 0};
}

/* A product with zero would keep a NaN, so the imaginary part comes from a load under a mask. */
static Complex imaginary_source(Lowering *low, const RealElement *self, const Element *element) {
    const Index zero = {0}, *guard = element->guard ? element->guard : &zero;
    Element others = {.at = element->at},
            own = {.at = index_constant(self->position), .guard = self->where};
    if (index_variables(&element->at)) {
        Index mask = index_mapped(low->arena, is_position, self, (Range){0, 1}, &element->at);
        mask = index_add(&mask, 1, guard);
        others.guard = arena_copy(low->arena, &mask, 1, sizeof mask);
        view_move(low, self->view.parent, LOAD, &others, 1);
    }
    if (!self->where) return others.value;
    view_move(low, self->view.parent, LOAD, &own, 1);
    return add_weighted(low, others.value, own.value,
                        (Factor){one_at_position, .context = (void *)self}, &element->at, guard);
}

static void move_real(Lowering *low, const View *view, Direction direction, Element *elements,
                      int count) {
    const RealElement *self = (const RealElement *)view;
    view_move(low, view->parent, direction, elements, count);
    for (Element *element = elements; element < elements + count; element++) {
        const Range range = index_range(&element->at, low->counts);
        if (range.least <= self->position && self->position <= range.most)
            element->value = cblend(low->ir, element->value, imaginary_source(low, self, element));
    }
}

const View *real_at(Lowering *low, const View *parent, int64_t i, const Index *where) {
    return &NEW(low->arena, RealElement, operator_over(parent, move_real, true), i, where)->view;
}

const View *real_at_ends(Lowering *low, const View *parent, int64_t n, const Index *where) {
    const View *view = real_at(low, parent, 0, where);
    return n % 2 ? view : real_at(low, view, n / 2, where);
}

const View *hermitian(Lowering *low, const View *parent, int64_t n) {
    const View *mirror = sliced(low, parent, index_constant(n - n / 2 - 1), -1);
    return joined(low, parent, n / 2 + 1, conjugated(low, mirror));
}

/* An operator on each value. */
typedef struct Pointwise Pointwise;
struct Pointwise {
    View view;
    Complex (*apply)(Lowering *low, const Pointwise *self, const Element *element);
    long double scale;
    Factor factor;
    Index other;
    bool conjugate;
};

static void move_pointwise(Lowering *low, const View *view, Direction direction, Element *elements,
                           int count) {
    const Pointwise *self = (const Pointwise *)view;
    if (direction == STORE) elements = copy_of_elements(low, elements, count);
    if (direction == LOAD) view_move(low, view->parent, LOAD, elements, count);
    for (int i = 0; i < count; i++) elements[i].value = self->apply(low, self, &elements[i]);
    if (direction == STORE) view_move(low, view->parent, STORE, elements, count);
}

static const View *pointwise(Lowering *low, const View *parent, Pointwise wanted) {
    wanted.view = operator_over(parent, move_pointwise, true);
    return arena_copy(low->arena, &wanted, 1, sizeof wanted);
}

static Complex apply_scale(Lowering *low, const Pointwise *self, const Element *element) {
    (void)low;
    return ctimes(element->value, self->scale);
}

const View *scaled(Lowering *low, const View *parent, long double scale) {
    return scale == 1 ? parent
                      : pointwise(low, parent, (Pointwise){.apply = apply_scale, .scale = scale});
}

static Complex apply_conjugate(Lowering *low, const Pointwise *self, const Element *element) {
    (void)self;
    return cconjugate(low->ir, element->value);
}

const View *conjugated(Lowering *low, const View *parent) {
    return pointwise(low, parent, (Pointwise){.apply = apply_conjugate});
}

static Complex apply_factor(Lowering *low, const Pointwise *self, const Element *element) {
    return times_factor(low, element->value, self->factor, &element->at, &self->other,
                        self->conjugate);
}

const View *multiplied(Lowering *low, const View *parent, Factor factor, Index other,
                       bool conjugate) {
    return pointwise(
        low, parent,
        (Pointwise){
            .apply = apply_factor, .factor = factor, .other = other, .conjugate = conjugate});
}

static Complex apply_weight(Lowering *low, const Pointwise *self, const Element *element) {
    return add_weighted(low, (Complex){0}, element->value, self->factor, &element->at,
                        &self->other);
}

const View *weighted(Lowering *low, const View *parent, Factor factor, Index other) {
    return pointwise(low, parent,
                     (Pointwise){.apply = apply_weight, .factor = factor, .other = other});
}

static void move_paired(Lowering *low, const View *view, Direction direction, Element *elements,
                        int count) {
    Element *reals = transient_array(low, 2 * count, sizeof *reals);
    for (int i = 0; i < 2 * count; i++) {
        const Element *pair = &elements[i / 2];
        reals[i] = (Element){index_plus(index_times(pair->at, 2), i % 2), pair->guard,
                             i % 2 ? ctimes(cturn(pair->value), -1) : pair->value};
    }
    view_move(low, view->parent, direction, reals, 2 * count);
    for (int i = 0; direction == LOAD && i < count; i++, reals += 2)
        elements[i].value = cadd(low->ir, reals[0].value, cturn(reals[1].value));
}

const View *paired(Lowering *low, const View *parent) {
    const Array *reals = plain_array(parent);
    if (!reals || !reals->real || reals->padding != PADDING_NONE) {
        const View view = operator_over(parent, move_paired, false);
        return arena_copy(low->arena, &view, 1, sizeof view);
    }
    Array array = *reals;
    array.real = false;
    array.imag_buffer = array.buffer;
    array.imag_offset = array.stride;
    array.stride *= 2;
    return array_view(low, array);
}
