/* (block-lanes FRAMES group=SECTIONS chains=N)
 *
 * For few channels. A block of outputs and the next state are one matrix times the block of inputs
 * and the state, so both time and the sections go across the lanes, and nothing is shuffled. */
#include <float.h>
#include <math.h>

#include "codegen/base/number.h"
#include "kernels/fir/sums.h"
#include "kernels/iir/iir.h"

/* Rows `first` to `end` of a column, as far as one vector reaches; null if they are all zero. */
static Node *column_part(Ir *ir, const BlockSystem *system, int first, int end, int column) {
    const bool single = ir->target.type == FFTC_F32;
    double lanes[MAX_WIDTH] = {0};
    bool used = false;
    for (int lane = 0; lane < lesser(ir->width, end - first); lane++) {
        const long double value =
            system->matrix[(first + lane) * (system->frames + system->order) + column];
        if (!(fabsl(value) < (single ? FLT_MAX : DBL_MAX)))
            fail(ir->arena, FFTC_ERROR_ARGUMENT, "the filter's gain is too large for the type");
        if (fabsl(value) < (single ? FLT_MIN : DBL_MIN)) continue;
        lanes[lane] = single ? (float)value : (double)value;
        used = true;
    }
    return used ? ir_vector(ir, lanes) : NULL;
}

/* The sums for one vector of rows. */
typedef struct {
    int first, end, terms;
    Complex chains[MAX_BLOCK_REALS][MAX_CHAINS];
} Rows;

static void lower_block_lanes(Lowering *low, const Group *group) {
    const BlockSystem system =
        block_system(low->arena, group->sections, group->count, group->frames);
    const int chains = (int)plan_number(low->arena, group->plan, "chains", 1, MAX_CHAINS);
    const int width = low->vectors.width, reals = (int)group->reals;
    const int frames = group->frames, size = frames + system.order;
    const int state_vectors = (int)ceiling_ratio(system.order, width);
    const int vectors = state_vectors + (int)ceiling_ratio(frames, width);
    const int64_t padded = (int64_t)state_vectors * width;
    Rows *rows = NEW_ARRAY(low->arena, Rows, vectors);
    for (int v = 0; v < vectors; v++) {
        rows[v].first = v < state_vectors ? frames + v * width : (v - state_vectors) * width;
        rows[v].end = v < state_vectors ? size : frames;
    }

    unroll_begin(low, "sections, with a block and the state across the lanes");
    Ir *ir = low->ir;
    const View *in = array_view(low, group->in), *state = array_view(low, group->state);
    /* The state's columns come last, as only they wait for the hop before. */
    for (int column = 0; column < size; column++)
        for (Rows *row = rows; row < rows + vectors; row++) {
            Node *weights = column_part(ir, &system, row->first, row->end, column);
            for (int r = 0; weights && r < reals; r++) {
                const Complex x =
                    column < frames
                        ? load_element(low, in, index_constant((int64_t)column * reals + r))
                        : load_element(low, state, index_constant(r * padded + column - frames));
                Complex *chain = &row->chains[r][row->terms % chains];
                *chain = cmul_add(ir, x, weights, *chain);
            }
            row->terms += weights != NULL;
        }
    Complex values[MAX_BLOCK_REALS];
    for (Loop i = lanes_over(low, padded, 1); loop_next(low, &i); rows++)
        for (int r = 0; r < reals; r++)
            store_element(low, state, index_plus(i.index, r * padded),
                          total_of_chains(ir, rows->chains[r]));
    for (Loop t = lanes_over(low, frames, 1); loop_next(low, &t); rows++) {
        const Index first = index_times(t.index, reals);
        for (int r = 0; r < reals; r++) values[r] = total_of_chains(ir, rows->chains[r]);
        store_elements(low, array_view(low, group->out), &first, reals, values);
    }
    unroll_end(low);
}

const IirRule BLOCK_LANES_RULE = {"block-lanes",
                                  "group chains",
                                  .hop = lower_block_lanes,
                                  .frame = lower_block_lanes,
                                  .few_reals = true,
                                  .state_across_lanes = true};
