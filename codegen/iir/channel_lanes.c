/* One channel in each lane, through sections in transposed direct form II. */
#include <math.h>

#include "codegen/base/number.h"
#include "codegen/iir/iir.h"
#include "codegen/lower/operators.h"

/* How far the numbers in the registers may stray from the signal's size. */
static const long double MOST_GAIN = 0x1p24L;

/* A section with b[0] taken out as a gain, which saves one operation in five. */
typedef struct {
    long double before; /* a gain that has grown too far to wait any longer, or 1 */
    Section section;
} Step;

/* Returns the gain that is still to be applied after the last step. */
static long double take_out_gains(const Group *group, Step *steps) {
    long double gain = 1;
    for (int s = 0; s < group->count; s++) {
        const bool far = fabsl(gain) > MOST_GAIN || fabsl(gain) < 1 / MOST_GAIN;
        steps[s] = (Step){far ? gain : 1, group->sections[s]};
        long double *b = steps[s].section.b;
        const long double lead = fabsl(b[0]) * MOST_GAIN > fabsl(b[1]) + fabsl(b[2]) ? b[0] : 1;
        for (int i = 0; i < 3; i++) b[i] /= lead;
        gain = (far ? 1 : gain) * lead;
    }
    return gain;
}

static Value advance(Ir *ir, const Step *step, Value x, Value *first, Value *second) {
    const Section *s = &step->section;
    if (step->before != 1) x = value_of(settle(ir, times(x, step->before)));
    const Value y = value_of(settle(ir, add(ir, times(x, s->b[0]), *first)));
    const Value change = sub(ir, add(ir, *second, times(x, s->b[1])), times(y, s->a[1]));
    *first = add(ir, times(*first, s->shift), change);
    *second = sub(ir, add(ir, times(*second, s->shift), times(x, s->b[2])), times(y, s->a[2]));
    return y;
}

void lower_channel_lanes(Lowering *low, const Group *group) {
    Step steps[MAX_GROUP];
    const long double gain = take_out_gains(group, steps);
    const int64_t width = low->vectors.width, padded = ceiling_ratio(group->reals, width) * width;
    for (Loop lane = lanes_over(low, group->reals, 1); loop_next(low, &lane);) {
        Array roomy = group->state;
        roomy.room = low->active > 1 ? ROOM_VECTORS : ROOM_NONE;
        const View *kept = sliced(low, array_view(low, roomy), lane.index, padded);
        const View *in = sliced(low, array_view(low, group->in), lane.index, group->reals);
        const View *out = sliced(low, array_view(low, group->out), lane.index, group->reals);

        Ir *ir = pass_begin(low, "sections, with channels across the lanes");
        Complex *state = load_elements(low, kept, NULL, 2 * group->count);
        Complex *x = load_elements(low, in, NULL, group->frames);
        /* Along diagonals of frames and sections, so that neighbouring steps are independent. */
        for (int diagonal = 0; diagonal < group->frames + group->count - 1; diagonal++)
            for (int s = group->count; s--;) {
                const int t = diagonal - s;
                Complex *own = state + (ptrdiff_t)2 * s;
                if (t >= 0 && t < group->frames)
                    x[t].re = advance(ir, &steps[s], x[t].re, &own[0].re, &own[1].re);
            }
        store_elements(low, scaled(low, out, gain), NULL, group->frames, x);
        store_elements(low, kept, NULL, 2 * group->count, state);
        pass_end(low);
    }
}
