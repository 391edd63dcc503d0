/* (channel-lanes FRAMES group=SECTIONS): one channel in each lane. */
#include "codegen/base/number.h"
#include "codegen/lower/operators.h"
#include "kernels/iir/direct.h"

void lower_channel_lanes(Lowering *low, const Group *group) {
    Step steps[MAX_GROUP];
    const long double gain = take_out_gains(group, steps);
    const int64_t width = low->vectors.width, padded = ceiling_ratio(group->reals, width) * width;
    for (Loop lane = lanes_over(low, group->reals, 1); loop_next(low, &lane);) {
        Array all = group->state;
        all.padding = low->active > 1 ? PADDING_VECTORS : PADDING_NONE;
        const View *kept = sliced(low, array_view(low, all), lane.index, padded);
        const View *in = sliced(low, array_view(low, group->in), lane.index, group->reals);
        const View *out = sliced(low, array_view(low, group->out), lane.index, group->reals);

        Ir *ir = pass_begin(low, "sections, with channels across the lanes");
        Complex *state = load_elements(low, kept, NULL, 2 * group->count);
        Complex *x = load_elements(low, in, NULL, group->frames);
        run_steps(ir, steps, group->count, state, x, group->frames, 1);
        store_elements(low, scaled(low, out, gain), NULL, group->frames, x);
        store_elements(low, kept, NULL, 2 * group->count, state);
        pass_end(low);
    }
}

const IirRule CHANNEL_LANES_RULE = {"channel-lanes", "group", .hop = lower_channel_lanes,
                                    .frame = lower_channel_lanes};
