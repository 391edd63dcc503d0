#include "kernels/iir/direct.h"

#include <math.h>

/* How far the numbers in the registers may stray from the signal's size. */
static const long double MOST_GAIN = 0x1p24L;

long double take_out_gains(const Group *group, Step *steps) {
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

long double direct_step(const Section *section, long double x, long double *state) {
    const Section *s = section;
    const long double y = s->b[0] * x + state[0];
    state[0] = s->shift * state[0] + (state[1] + s->b[1] * x - s->a[1] * y);
    state[1] = s->shift * state[1] + (s->b[2] * x - s->a[2] * y);
    return y;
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

/* Along diagonals of frames and sections, so that neighbouring operations are independent. */
void run_steps(Ir *ir, const Step *steps, int count, Complex *state, Complex *x, int frames,
               int stride) {
    for (int diagonal = 0; diagonal < frames + count - 1; diagonal++)
        for (ptrdiff_t s = count; s--;) {
            const ptrdiff_t t = diagonal - s;
            if (t < 0 || t >= frames) continue;
            Value *sample = &x[t * stride].re;
            *sample = advance(ir, &steps[s], *sample, &state[2 * s].re, &state[2 * s + 1].re);
        }
}
