/* (segment-lanes FRAMES group=SECTIONS scan=SECTIONS)
 *
 * For few channels and few sections: each lane takes a segment of time. The segments are filtered
 * from rest, a scan across the lanes finds the state that each really starts in, and the ringing of
 * that state is added. */
#include <float.h>
#include <math.h>

#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "codegen/ir/shuffle.h"
#include "codegen/lower/operators.h"
#include "kernels/iir/direct.h"

enum { MAX_SCAN = 4, MAX_ORDER = 2 * MAX_SCAN };

/* What each number of the state leads to when there is no input. */
typedef struct {
    int order;
    long double outputs[MAX_IIR_HOP][MAX_ORDER];
    long double states[MAX_WIDTH / 2][MAX_ORDER][MAX_ORDER]; /* after 1, 2, ... segments */
} Ringing;

static const Ringing *ringing_of(const Lowering *low, const Step *steps, int count, int frames) {
    Ringing *ringing = NEW_ARRAY(low->arena, Ringing, 1);
    ringing->order = 2 * count;
    for (int j = 0; j < ringing->order; j++) {
        long double state[MAX_ORDER] = {0};
        state[j] = 1;
        for (int t = 0; t < frames * greater(1, low->vectors.width / 2); t++) {
            long double x = 0;
            for (ptrdiff_t s = 0; s < count; s++)
                x = direct_step(&steps[s].section, x * steps[s].before, state + 2 * s);
            if (t < frames) ringing->outputs[t][j] = x;
            for (int i = 0; i < ringing->order; i++) ringing->states[t / frames][i][j] = state[i];
        }
    }
    return ringing;
}

static Node *plus_products(Ir *ir, Node *sum, const long double *weights, Node *const *x, int n) {
    const long double least = ir->target.type == FFTC_F32 ? FLT_MIN : DBL_MIN;
    Value total = value_of(sum);
    for (int j = 0; j < n; j++)
        if (fabsl(weights[j]) >= least) total = add(ir, total, (Value){x[j], weights[j]});
    return settle(ir, total);
}

/* Moves the lanes up, and fills those below from `fill`. */
static Node *raised(Ir *ir, Node *x, int distance, Node *fill) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++)
        pattern.lane[lane] = (int8_t)(lane < distance ? ir->width + lane : lane - distance);
    return ir_shuffle(ir, x, fill, pattern);
}

/* `ends` are the states that the segments reach from rest. `kept` is where the state of the hop
 * before lies, a number every `pitch` scalars; this hop's takes its place. */
static void find_starts(Ir *ir, const Ringing *ringing, const Complex *ends, Address kept,
                        int64_t pitch, Node **starts) {
    const int n = ringing->order;
    Address places[MAX_ORDER];
    Node *earlier[MAX_ORDER];
    for (int i = 0; i < n; i++, kept.offset += pitch) {
        places[i] = kept;
        starts[i] = raised(ir, settle(ir, ends[i].re), 1, ir_load_repeated(ir, kept, 1));
    }
    for (int distance = 1; distance < ir->width; distance *= 2) {
        for (int i = 0; i < n; i++)
            earlier[i] = raised(ir, starts[i], distance, ir_constant(ir, 0));
        for (int i = 0; i < n; i++)
            starts[i] = plus_products(ir, starts[i], ringing->states[distance - 1][i], earlier, n);
    }
    for (int i = 0; i < n; i++) {
        Node *end = plus_products(ir, settle(ir, ends[i].re), ringing->states[0][i], starts, n);
        ir_store(ir, places[i], end, ir->width - 1, 1, NULL);
    }
}

static void lower_segment_lanes(Lowering *low, const Group *group) {
    Step steps[MAX_GROUP];
    const long double gain = take_out_gains(group, steps);
    const int scan = (int)plan_number(low->arena, group->plan, "scan", 1, MAX_SCAN);
    const int reals = (int)group->reals, frames = group->frames;
    const int64_t width = low->vectors.width, pitch = ceiling_ratio(reals, width) * width;
    for (Loop lane = lanes_over(low, width, 1); loop_next(low, &lane);) {
        Ir *ir = pass_begin(low, "sections, with segments of time across the lanes");
        const Index first = index_times(lane.index, (int64_t)frames * reals);
        Complex *x = load_elements(low, array_view(low, group->in), &first, frames * reals);
        for (int s = 0; s < group->count; s += scan) {
            const int count = (int)lesser(scan, group->count - s);
            const Ringing *ringing = ringing_of(low, steps + s, count, frames);
            for (int r = 0; r < reals; r++) {
                const Index at = index_plus(group->state.offset, 2 * pitch * s + r);
                Complex ends[MAX_ORDER] = {0};
                Node *starts[MAX_ORDER];
                run_steps(ir, steps + s, count, ends, x + r, frames, reals);
                find_starts(ir, ringing, ends, address_of(low, BUFFER_STATE, REGION_STATE, &at),
                            pitch, starts);
                for (int t = 0; t < frames; t++) {
                    Value *y = &x[t * reals + r].re;
                    *y = value_of(plus_products(ir, settle(ir, *y), ringing->outputs[t], starts,
                                                ringing->order));
                }
            }
        }
        store_elements(low, scaled(low, array_view(low, group->out), gain), &first, frames * reals,
                       x);
        pass_end(low);
    }
}

const IirRule SEGMENT_LANES_RULE = {"segment-lanes",
                                    "group scan",
                                    .hop = lower_segment_lanes,
                                    .frame = lower_channel_lanes,
                                    .few_reals = true,
                                    .frames_per_lane = true};
