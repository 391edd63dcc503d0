#include "kernels/dft/grid.h"

#include "codegen/base/number.h"
#include "runtime/memory.h"

Grid grid_new(Lowering *low, const Plan *plan, int64_t rows, int64_t columns) {
    return (Grid){.rows = rows,
                  .columns = columns,
                  .wide = (int)plan_number(low->arena, plan, "wide", 1, MAX_WIDE),
                  .factored = plan_flag(low->arena, plan, "factored"),
                  .prefetch = prefetch_option(low->arena, plan)};
}

void grid_in_view(Grid *grid, const View *view, int64_t row_step, int64_t column_step) {
    grid->flat = view;
    grid->row_step = row_step;
    grid->column_step = column_step;
}

static void set_tiles(const Lowering *low, Grid *grid, Buffer buffer, int region, Index offset) {
    grid->tiles = (Array){.buffer = buffer,
                          .imag_buffer = buffer,
                          .region = region,
                          .offset = offset,
                          .imag_offset = low->vectors.packed ? 1 : low->vectors.width};
}

/* Lines whose distance is a multiple of a large power of two crowd into few cache sets. */
static int64_t padded(const Lowering *low, int64_t count, int64_t element_scalars) {
    const int64_t bytes = element_scalars * scalar_bytes(low->target);
    if (low->unrolled || count * bytes % (PAGE_BYTES / 4)) return count;
    return count + ceiling_ratio(CACHE_LINE, bytes);
}

void grid_in_scratch(Lowering *low, Grid *grid, bool compact_rows) {
    const int64_t lanes = lane_capacity(low), vector = 2 * lanes;
    if (lanes_are_free(low)) {
        grid->column_step = vector;
        grid->row_step = vector * padded(low, grid->columns, vector);
        const Allocation memory =
            allocate_scratch(low, ceiling_ratio(grid->rows, lanes) * grid->row_step);
        set_tiles(low, grid, memory.buffer, memory.region, index_constant(memory.offset));
        return;
    }
    const int64_t pitch =
        padded(low, compact_rows ? grid->columns : grid->rows, vector * low->wide);
    const View *view =
        scratch_view(low, pitch * (compact_rows ? grid->rows : grid->columns), false);
    grid_in_view(grid, view, compact_rows ? pitch : 1, compact_rows ? 1 : pitch);
}

bool grid_in_output(Lowering *low, Grid *grid, const Dft *dft) {
    const Array *out = packed_array(dft->out);
    if (!out || low->unrolled || !lanes_are_free(low) || dft->filter ||
        views_overlap(dft->in, dft->out) || grid->rows % lane_capacity(low))
        return false;
    grid->row_step = (int64_t)2 * lane_capacity(low);
    grid->column_step = 2 * grid->rows;
    set_tiles(low, grid, out->buffer, out->region, out->offset);
    return true;
}

Loop grid_loop(const Lowering *low, const Grid *grid, int64_t count) {
    Loop loop = grid->flat ? loop_over(count) : lanes_over(low, count, grid->wide);
    loop.prefetch = grid->prefetch;
    return loop;
}

typedef struct {
    View view;
    int64_t tile_step;
} TiledColumn;

/* Callers step through a column by whole tiles. */
static void move_tiled(Lowering *low, const View *view, Direction direction, Element *elements,
                       int count) {
    const int64_t lanes = lane_capacity(low), tile_step = ((const TiledColumn *)view)->tile_step;
    Element *changed = copy_of_elements(low, elements, count);
    for (int i = 0; i < count; i++) {
        Index *at = &changed[i].at;
        const int64_t within = at->constant % lanes;
        at->constant /= lanes;
        for (int v = 0; v < MAX_VARIABLES; v++) at->step[v] /= lanes;
        *at = index_plus(index_times(*at, tile_step), within * (low->vectors.packed ? 2 : 1));
    }
    move_in_parent(low, view, direction, elements, changed, count);
}

const View *grid_column(Lowering *low, const Grid *grid, const Loop *column) {
    if (grid->flat)
        return sliced(low, grid->flat, index_times(column->index, grid->column_step),
                      grid->row_step);
    Array array = grid->tiles;
    array.offset = index_add(&array.offset, grid->column_step, &column->index);
    array.stride = 1;
    array.padding = lane_capacity(low) > 1 ? PADDING_TILES : PADDING_NONE;
    return &NEW(low->arena, TiledColumn, operator_over(array_view(low, array), move_tiled, false),
                grid->row_step)
                ->view;
}

const View *grid_row(Lowering *low, const Grid *grid, const Loop *row) {
    if (grid->flat)
        return sliced(low, grid->flat, index_times(row->index, grid->row_step), grid->column_step);
    Array array = grid->tiles;
    array.offset = index_add(&array.offset, grid->row_step, &row->group);
    array.offset.step[LANE] = low->vectors.packed ? 2 : 1;
    array.stride = grid->column_step;
    array.padding = PADDING_VECTORS;
    return array_view(low, array);
}

const View *grid_twiddled(Lowering *low, const Grid *grid, const View *view, Index other,
                          bool inverse) {
    if (!is_twiddle_factor(grid->twiddles)) return view;
    if (grid->factored) { /* two products, for tables that are a small fraction of the data */
        const Index within = {.step = {[LANE] = other.step[LANE], [WIDE] = other.step[WIDE]}};
        view = multiplied(low, view, grid->twiddles, within, inverse);
        other = index_add(&other, -1, &within);
    }
    return multiplied(low, view, grid->twiddles, other, inverse);
}

void lower_column(Lowering *low, const Grid *grid, void (*lower)(Lowering *, const Plan *, Dft),
                  const Plan *plan, Dft dft, Direction direction, int64_t count) {
    if (grid->flat || is_codelet(plan)) {
        lower(low, plan, dft);
        return;
    }
    const View **side = direction == STORE ? &dft.out : &dft.in, *column = *side;
    *side = scratch_view(low, count, false);
    /* The tiles hold the column's last elements: start where they do. */
    const int64_t head = count - grid->rows;
    const View *from = direction == STORE ? *side : column,
               *to = direction == STORE ? column : *side;
    if (direction == STORE) lower(low, plan, dft);
    copy_elements(low, from, to, head, "first bin");
    copy_elements(low, sliced(low, from, index_constant(head), 1),
                  sliced(low, to, index_constant(head), 1), grid->rows, "transposition");
    if (direction == LOAD) lower(low, plan, dft);
}
