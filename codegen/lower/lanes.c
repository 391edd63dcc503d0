#include "codegen/lower/lanes.h"

#include <stdlib.h>

#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "codegen/ir/shuffle.h"
#include "codegen/lower/factors.h"
#include "runtime/memory.h"

static int64_t value_in_lane(const Index *index, int lane) {
    return index_value(index, &(int64_t){lane}, LANE + 1);
}

static bool is_scattered(const Index *at) {
    if (!at->lookup) return false;
    const Index part = index_lookup_part(at);
    return index_uses(&part, LANE);
}

static Address lane_address(Lowering *low, const Transfer *transfer, int lane) {
    const Index at = index_bind(&transfer->at, LANE, lane);
    return address_of(low, transfer->buffer, transfer->region, &at);
}

/* Builds a vector from lanes of others. */
static Node *assemble(Ir *ir, const Cell *cells) {
    Node *result = NULL;
    Pattern kept = any_pattern(); /* where `result` holds the lanes found so far */
    for (int lane = 0; lane < ir->width; lane++) {
        Node *source = cells[lane].node;
        if (!source || kept.lane[lane] != ANY_LANE) continue;
        for (int other = lane; other < ir->width; other++)
            if (cells[other].node == source)
                kept.lane[other] = (int8_t)(cells[other].lane + (result ? ir->width : 0));
        if (!result) {
            result = source;
            continue;
        }
        result = ir_shuffle(ir, result, source, kept);
        for (int other = 0; other < ir->width; other++)
            if (kept.lane[other] != ANY_LANE) kept.lane[other] = (int8_t)other;
    }
    return result ? ir_shuffle(ir, result, NULL, kept) : ir_constant(ir, 0);
}

/* The scratch of an unrolled plan only notes which lane of which node each scalar is. */
static Node *move_cells(Lowering *low, Direction direction, const Transfer *transfer, LaneRun run,
                        Node *node) {
    Cell found[MAX_WIDTH] = {0};
    const bool repeat = direction == LOAD && !transfer->guard && !index_uses(&transfer->at, LANE);
    for (int scalar = 0; scalar < (repeat ? low->ir->width : run.count * run.granule); scalar++) {
        const int lane = run.first + scalar / run.granule;
        if (transfer->guard && value_in_lane(transfer->guard, lane)) {
            found[scalar] = (Cell){ir_constant(low->ir, 0), scalar};
            continue;
        }
        Cell *cell = &low->cells[value_in_lane(&transfer->at, lane) + scalar % run.granule];
        if (direction == STORE) *cell = (Cell){node, scalar};
        found[scalar] = *cell;
    }
    return direction == LOAD ? assemble(low->ir, found) : NULL;
}

/* Narrows a run to the lanes that its guard lets through, if they lead it; or gives a mask. */
static Node *apply_guard(Lowering *low, const Index *guard, LaneRun *run) {
    if (!guard) return NULL;
    if (index_variables(guard) >> WIDE) return guard_mask(low, guard, *run);
    int leading = 0;
    for (int i = 0; i < run->count; i++) {
        if (value_in_lane(guard, run->first + i * run->step)) continue;
        if (leading++ != i) return guard_mask(low, guard, *run);
    }
    run->count = leading;
    return NULL;
}

/* Asks for the lines that a loop will touch on its next iteration. */
static void prefetch_next(Lowering *low, Direction direction, Address at) {
    const bool near = low->prefetching.kind == PREFETCH_NEAR;
    if (at.region >= low->prefetching.regions || at.lookup || (near && direction == STORE)) return;
    int v = low->prefetching.variable ? low->prefetching.variable : low->depth - 1;
    while (v >= FIRST_LOOP && !at.cursor->step[v]) v--;
    if (v < FIRST_LOOP) return;
    const int64_t line = CACHE_LINE / scalar_bytes(low->target);
    at.offset += at.cursor->step[v] * (near ? 2 : 1);
    at.offset -= modulo(at.offset, line);
    ir_memory_node(low->ir, OP_PREFETCH, (Access){.at = at, .count = 1, .near = near}, NULL, NULL);
}

/* Lanes that lie side by side in memory, taken from scalar `from` of the node if stored. */
static Node *move_contiguous(Lowering *low, Direction direction, const Transfer *transfer,
                             LaneRun run, Node *node, int from) {
    Node *mask = apply_guard(low, transfer->guard, &run);
    if (!run.count) return ir_constant(low->ir, 0);
    const Address at = lane_address(low, transfer, run.first);
    if (run.count > 1) prefetch_next(low, direction, at);
    if (direction == LOAD) return ir_load(low->ir, at, run.count * run.granule, mask);
    ir_store(low->ir, at, node, from, run.count * run.granule, mask);
    return NULL;
}

static Node *move_singly(Lowering *low, Direction direction, const Transfer *transfer, LaneRun run,
                         Node *node) {
    Node *pieces[MAX_WIDTH] = {0};
    Pattern repeat = any_pattern();
    for (int lane = 0; lane < low->ir->width; lane++)
        repeat.lane[lane] = (int8_t)(lane % run.granule);
    for (int i = 0; i < run.count; i++) {
        const LaneRun one = {run.first + i, 1, 1, run.granule};
        if (direction == STORE)
            move_contiguous(low, STORE, transfer, one, node, i * run.granule);
        else if (transfer->guard)
            pieces[i] = ir_shuffle(low->ir, move_contiguous(low, LOAD, transfer, one, NULL, 0),
                                   NULL, repeat);
        else
            pieces[i] =
                ir_load_repeated(low->ir, lane_address(low, transfer, one.first), run.granule);
    }
    return direction == LOAD ? ir_merge(low->ir, pieces, run.count, run.granule) : NULL;
}

/* Past this step between lanes, loading each alone takes fewer instructions. */
enum { MOST_SPACED_STEP = 4 };

/* Lanes with a small step: loads whole vectors from the lowest to the highest, and picks. */
static Node *load_spaced(Lowering *low, const Transfer *transfer, LaneRun run) {
    const int step = (int)transfer->at.step[LANE], width = low->ir->width;
    const int lowest = step > 0 ? 0 : run.count - 1, span = abs(step) * (run.count - 1) + 1;
    Cell cells[MAX_WIDTH] = {0};
    for (int lane = 0; lane < run.count; lane++) {
        const int scalar = (lane - lowest) * step;
        const int start = (int)lesser(scalar - scalar % width, greater(span - width, 0));
        Address at = lane_address(low, transfer, run.first + lowest);
        at.offset += start;
        prefetch_next(low, LOAD, at);
        cells[lane] = (Cell){ir_load(low->ir, at, (int)lesser(span, width), NULL), scalar - start};
    }
    return assemble(low->ir, cells);
}

/* Moves lanes [run.first, run.first + run.count) to or from the low end of a vector. */
static Node *move_run(Lowering *low, Direction direction, const Transfer *transfer, LaneRun run,
                      Node *node) {
    if (transfer->buffer == BUFFER_REGISTERS)
        return move_cells(low, direction, transfer, run, node);
    const int64_t step = transfer->at.step[LANE];
    if (direction == LOAD && run.granule == 1 && llabs(step) > 1 &&
        llabs(step) <= MOST_SPACED_STEP && llabs(step) < run.count && !transfer->guard &&
        !is_scattered(&transfer->at))
        return load_spaced(low, transfer, run);
    if (run.count == 1 || is_scattered(&transfer->at) || llabs(step) != run.granule)
        return move_singly(low, direction, transfer, run, node);
    if (step > 0) return move_contiguous(low, direction, transfer, run, node, 0);
    const LaneRun backwards = {run.first + run.count - 1, -1, run.count, run.granule};
    if (direction == STORE) node = ir_reverse(low->ir, node, run.count, run.granule);
    node = move_contiguous(low, direction, transfer, backwards, node, 0);
    return ir_reverse(low->ir, node, run.count, run.granule);
}

/* Two vectors whose scalars alternate in memory, as real and imaginary parts do. */
static void move_pair(Lowering *low, Direction direction, Transfer *pair) {
    Ir *ir = low->ir;
    const int half = ir->width / 2;
    Node *halves[2] = {0};
    for (int h = 0; h < 2 && h * half < low->active; h++) {
        const LaneRun run = {h * half, 1, (int)lesser(half, low->active - h * half), 2};
        Node *zipped = direction == STORE ? ir_zip(ir, pair[0].node, pair[1].node, h) : NULL;
        halves[h] = move_run(low, direction, pair, run, zipped);
    }
    for (int member = 0; direction == LOAD && member < 2; member++)
        pair[member].node = ir_unzip(ir, halves[0], halves[1], member);
}

/* `count` vectors whose lanes are rows in memory. */
static void move_tile(Lowering *low, Direction direction, Transfer *tile, int count, int granule,
                      Padding padding) {
    Node *rows[MAX_WIDTH] = {0};
    for (int i = 0; direction == STORE && i < count; i++) rows[i] = tile[i].node;
    if (direction == STORE) ir_transpose(low->ir, rows, granule);
    /* A run that starts inside a tile has no room for a whole vector. */
    const bool whole = padding == PADDING_TILES && tile->at.constant % low->ir->width == 0;
    const LaneRun run = {0, 1, whole ? low->ir->width / granule : count, granule};
    for (int lane = 0; lane < active_lanes(low); lane++) {
        Transfer row = *tile;
        row.at = index_bind(&tile->at, LANE, lane);
        row.at.step[LANE] = granule;
        rows[lane] = move_run(low, direction, &row, run, rows[lane]);
    }
    if (direction == LOAD) ir_transpose(low->ir, rows, granule);
    for (int i = 0; direction == LOAD && i < count; i++) tile[i].node = rows[i];
}

/* How many transfers, up to `most`, follow each other in memory. */
static int run_length(const Transfer *transfers, int most, int granule) {
    int length = 1;
    while (length < most && transfers[length].buffer == transfers->buffer &&
           transfers[length].guard == transfers->guard &&
           index_follows(&transfers->at, &transfers[length].at, (int64_t)length * granule))
        length++;
    return length;
}

/* Moves the first transfer, with those that go well with it, and returns how many that was. */
static int move_some(Lowering *low, Direction direction, Transfer *transfers, int count,
                     int granule, Padding padding) {
    const int capacity = low->ir->width / granule;
    const int length = run_length(transfers, (int)lesser(count, capacity), granule);
    const int64_t step = llabs(transfers->at.step[LANE]);
    const bool scattered = is_scattered(&transfers->at);
    const bool spread = scattered || step > granule;
    const bool pair = spread && granule == 1 && length > 1;
    const bool tile = spread && length > 1 && !scattered && !transfers->guard &&
                      !(pair && (step == 2 || length < lesser(3, capacity)));
    if (tile || padding == PADDING_TILES) {
        move_tile(low, direction, transfers, length, granule, padding);
        return length;
    }
    if (pair) {
        move_pair(low, direction, transfers);
        return 2;
    }
    const bool same_in_all =
        !step && !scattered && !(transfers->guard && index_uses(transfers->guard, LANE));
    const int lanes = padding == PADDING_VECTORS ? capacity : same_in_all ? 1 : active_lanes(low);
    transfers->node =
        move_run(low, direction, transfers, (LaneRun){0, 1, lanes, granule}, transfers->node);
    return 1;
}

void move_lanes(Lowering *low, Direction direction, Transfer *transfers, int count, int granule,
                Padding padding) {
    for (int done = 0; done < count;)
        done += move_some(low, direction, transfers + done, count - done, granule, padding);
}
