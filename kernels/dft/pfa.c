/* Prime-factor algorithm: for coprime a and b, the two steps of Cooley-Tukey need no twiddle
 * factors between them once the input and the output are permuted. */
#include "codegen/base/number.h"
#include "kernels/dft/grid.h"

typedef struct {
    int64_t a, b, a_unit, b_unit; /* each unit is 1 modulo its factor and 0 modulo the other */
} Coprime;

static int64_t input_order(const void *context, int64_t i) {
    const Coprime *c = context;
    return modulo(i / c->b * c->b + i % c->b * c->a, c->a * c->b);
}

static int64_t output_order(const void *context, int64_t k) {
    const Coprime *c = context;
    return modulo(k % c->a * c->a_unit + k / c->a * c->b_unit, c->a * c->b);
}

static void lower_pfa(Lowering *low, const Plan *plan, const Dft *dft) {
    Grid grid = split_length(low, plan);
    const int64_t a = grid.rows, b = grid.columns, n = dft->n;
    if (gcd(a, b) != 1) plan_refuse(low->arena, plan, "needs sub-plans of coprime sizes");
    const Coprime *maps =
        NEW(low->arena, Coprime, a, b, b * inverse_modulo(b, a), a * inverse_modulo(a, b));
    const Dft inner = {n, permuted(low, dft->in, input_order, maps, n),
                       permuted(low, dft->out, dft->filter ? input_order : output_order, maps, n),
                       dft->inverse,
                       dft->filter ? permuted(low, dft->filter, output_order, maps, n) : NULL};
    lower_two_steps(low, plan, &inner, &grid);
}

const DftRule PFA_RULE = {"pfa", .for_complex = {lower_pfa, 2, ""}, .convolves = true};
