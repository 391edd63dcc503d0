/* The runtime lines up each output's window. The lanes run across outputs, so the windows are
 * transposed as they are loaded; each power then has a fixed filter, and Horner's rule sums them.
 */
#include "kernels/resample/farrow.h"

#include "codegen/lower/operators.h"

static Node *load_fractions(Lowering *low, const Index *hop, const Loop *lane) {
    const Array fractions = stage_array(BUFFER_STATE, true, hop, lane_capacity(low));
    Node *node = load_element(low, array_view(low, fractions), lane->index).re.node;
    return low->ir->packed ? multiplier_of(low->ir, (Complex){.re = value_of(node)}).re : node;
}

void lower_farrow(Lowering *low, const Farrow *farrow) {
    const bool real = !farrow->complex_samples;
    low->vectors = (Vectors){widest(low->target), !real && widest(low->target) > 1};
    const int64_t lanes = lane_capacity(low), scalars = real ? 1 : 2, points = farrow->points;
    stream_stage(low, (Stage){.mode = engine_gathers,
                              .in_scalars = scalars,
                              .out_scalars = scalars,
                              .hop_in = 1,
                              .hop_out = lanes,
                              .window = points,
                              .lead = points / 2 - 1 - farrow->start,
                              .up = farrow->up,
                              .down = farrow->down});
    for (Loop hop = driven_loop(); loop_next(low, &hop);)
        for (Loop lane = lanes_over(low, lanes, 1); loop_next(low, &lane);) {
            Ir *ir = pass_begin(low, "interpolation");
            const Array in = stage_array(BUFFER_IN, real, &hop.index, lanes * points * scalars),
                        out = stage_array(BUFFER_OUT, real, &hop.index, lanes * scalars);
            const Index first = index_times(lane.index, points);
            const Complex *x = load_elements(low, array_view(low, in), &first, farrow->points);
            Complex *sums = NEW_ARRAY(low->arena, Complex, farrow->degree + 1), y = {0};
            for (int i = 0; i < points; i++)
                for (int power = 0; power <= farrow->degree; power++) {
                    const double weight = farrow->coefficients[power * points + i];
                    if (weight != 0)
                        sums[power] = cmul_add(ir, x[i], ir_constant(ir, weight), sums[power]);
                }
            Node *fraction = load_fractions(low, &hop.index, &lane);
            for (int power = farrow->degree; power >= 0; power--)
                y = cmul_add(ir, y, fraction, sums[power]);
            store_element(low, array_view(low, out), lane.index, y);
            pass_end(low);
        }
}
