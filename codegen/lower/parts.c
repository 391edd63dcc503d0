/* A complex view whose parts are two real ones. */
#include "codegen/ir/shuffle.h"
#include "codegen/lower/operators.h"

typedef struct {
    View view;
    const View *parts[2];
} Composition;

static Value part_of(Ir *ir, Complex x, int part) {
    if (!ir->packed) return part ? x.im : x.re;
    return value_of(ir_unzip(ir, settle_packed(ir, x), NULL, part));
}

static Complex from_parts(Ir *ir, Value re, Value im) {
    if (!ir->packed) return (Complex){re, im};
    Node *first = settle(ir, re);
    return (Complex){.re = value_of(ir_zip(ir, first, settle(ir, im), 0))};
}

/* The parts move as plain reals even in a packed codelet, which then needs one shuffle for each. */
static void move_composed(Lowering *low, const View *view, Direction direction, Element *elements,
                          int count) {
    const Composition *self = (const Composition *)view;
    Ir *ir = low->ir;
    const bool packed = ir->packed;
    Element *parts[2];
    for (int part = 0; part < 2; part++) {
        parts[part] = copy_of_elements(low, elements, count);
        for (int i = 0; i < count; i++)
            parts[part][i].value = (Complex){
                .re = direction == STORE ? part_of(ir, elements[i].value, part) : (Value){0}};
        ir->packed = false;
        if (self->parts[part]) view_move(low, self->parts[part], direction, parts[part], count);
        ir->packed = packed;
    }
    for (int i = 0; direction == LOAD && i < count; i++)
        elements[i].value = from_parts(ir, parts[0][i].value.re, parts[1][i].value.re);
}

const View *composed(Lowering *low, const View *re, const View *im) {
    return &NEW(low->arena, Composition, operator_over(re ? re : im, move_composed, false),
                {re, im})
                ->view;
}
