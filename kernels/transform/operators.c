#include "kernels/transform/operators.h"

typedef struct {
    View view;
    Rotation rotation;
    Roots *roots;
    WideReal scale, first_scale;
} Rotated;

static Wide whole_factor(void *context, int64_t k, int64_t weighs_first) {
    const Rotated *self = context;
    const Rotation *rotation = &self->rotation;
    const Wide w = root_at(self->roots, rotation->first + k * rotation->step);
    return wide_scaled(w, weighs_first && !k ? self->first_scale : self->scale);
}

static Complex rotate(Lowering *low, const Rotated *self, const Element *element) {
    const Rotation *rotation = &self->rotation;
    const Range range = index_range(&element->at, low->counts);
    const bool weighs_first = rotation->first_weight != 1 && range.least <= 0;
    Index k = index_times(element->at, rotation->step != 0);
    Complex x = element->value;
    if (rotation->factored && !weighs_first) {
        /* What moves with the loops is the same in each lane, and shared between elements. */
        const Index within = {.constant = k.constant,
                              .step = {[LANE] = k.step[LANE], [WIDE] = k.step[WIDE]}};
        const Index looped = index_add(&k, -1, &within), step = index_constant(rotation->step);
        x = times_factor(low, x, twiddle_factor(low, rotation->order), &looped, &step, false);
        k = within;
    }
    const Index flag = index_constant(weighs_first);
    return times_factor(low, x, (Factor){.wide = whole_factor, .context = (void *)self}, &k, &flag,
                        false);
}

static void move_rotated(Lowering *low, const View *view, Direction direction, Element *elements,
                         int count) {
    if (direction == STORE) elements = copy_of_elements(low, elements, count);
    if (direction == LOAD) view_move(low, view->parent, LOAD, elements, count);
    for (int i = 0; i < count; i++)
        elements[i].value = rotate(low, (const Rotated *)view, &elements[i]);
    if (direction == STORE) view_move(low, view->parent, STORE, elements, count);
}

const View *rotated(Lowering *low, const View *parent, Rotation rotation) {
    return &NEW(low->arena, Rotated, operator_over(parent, move_rotated, true), rotation,
                roots_of(low, rotation.order), widened(rotation.scale),
                widened(rotation.scale * rotation.first_weight))
                ->view;
}

const View *even_then_odd(Lowering *low, const View *samples, int64_t n, int odd_sign) {
    const View *odd = sliced(low, samples, index_constant(n / 2 * 2 - 1), -2);
    return joined(low, sliced(low, samples, index_constant(0), 2), (n + 1) / 2,
                  scaled(low, odd, odd_sign));
}

static void set_packed(Lowering *low, bool packed) {
    low->vectors.packed = packed;
    if (low->ir) low->ir->packed = packed;
}

void sort_even_then_odd(Lowering *low, const View *samples, const View *sorted, int64_t n,
                        int odd_sign, Direction direction) {
    const bool packed = low->vectors.packed, from = direction == STORE;
    if (lanes_are_free(low)) set_packed(low, false); /* so that the reals fill whole vectors */
    const View *backwards = scaled(low, sliced(low, sorted, index_constant(n - 1), -1), odd_sign);
    const View *pairs[] = {paired(low, samples), composed(low, sorted, backwards)};
    const View *last[] = {sliced(low, samples, index_constant(n - 1), 1),
                          sliced(low, sorted, index_constant(n / 2), 1)};
    copy_elements(low, pairs[from], pairs[!from], n / 2, "even and odd samples");
    copy_elements(low, last[from], last[!from], n % 2, "last sample");
    set_packed(low, packed);
}
