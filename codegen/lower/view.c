#include "codegen/lower/view.h"

#include <string.h>

#include "codegen/ir/shuffle.h"
#include "runtime/memory.h"

/* Elements are large, and fresh pages are the dearest part of planning, so these are reused. */
static void *transient_room(Lowering *low, int count, size_t size) {
    const size_t bytes = round_up((size_t)count * size, _Alignof(max_align_t));
    if (low->transient_used + bytes >= low->transient_bytes) {
        low->transient_bytes = low->transient_used + 4 * bytes + 1;
        low->transient = arena_reserve(low->arena, low->transient_bytes, 1);
        low->transient_used = 0;
    }
    low->transient_used += bytes;
    return low->transient + low->transient_used - bytes;
}

void *transient_array(Lowering *low, int count, size_t size) {
    return memset(transient_room(low, count, size), 0, (size_t)count * size);
}

Element *copy_of_elements(Lowering *low, const Element *elements, int count) {
    return memcpy(transient_room(low, count, sizeof *elements), elements,
                  (size_t)count * sizeof *elements);
}

static void move_elements(Lowering *low, const View *view, Direction direction, Timing timing,
                          const Index *first, int count, Complex *values) {
    const bool outermost = !low->transient_used;
    Element *elements = transient_array(low, count, sizeof *elements);
    for (int i = 0; i < count; i++) {
        if (first) elements[i].at = *first;
        elements[i].at.constant += i;
        elements[i].value = values[i];
    }
    low->ir->timing = timing;
    view_move(low, view, direction, elements, count);
    low->ir->timing = WHEN_MADE;
    for (int i = 0; i < count; i++) values[i] = elements[i].value;
    if (outermost) low->transient_used = 0;
}

Complex *load_elements(Lowering *low, const View *view, const Index *first, int count) {
    Complex *values = NEW_ARRAY(low->arena, Complex, count);
    move_elements(low, view, LOAD, WHEN_NEEDED, first, count, values);
    return values;
}

void store_elements(Lowering *low, const View *view, const Index *first, int count,
                    const Complex *values) {
    move_elements(low, view, STORE, WHEN_READY, first, count,
                  arena_copy(low->arena, values, (size_t)count, sizeof *values));
}

void apply_operators(Lowering *low, const View *operators, int count, Complex *values) {
    move_elements(low, operators, LOAD, WHEN_NEEDED, NULL, count, values);
}

static void copy_run(Lowering *low, const View *from, const View *to, Index first, int count,
                     const char *label) {
    pass_begin(low, label);
    store_elements(low, to, &first, count, load_elements(low, from, &first, count));
    pass_end(low);
}

void copy_elements(Lowering *low, const View *from, const View *to, int64_t count,
                   const char *label) {
    /* Where lanes are in use, take a square at a time in case either side has to transpose. */
    const int run = lanes_are_free(low) ? 1 : lane_capacity(low), rest = (int)(count % run);
    for (Loop i = sweep_over(low, count / run); loop_next(low, &i);)
        copy_run(low, from, to, index_times(i.index, run), run, label);
    if (rest) copy_run(low, from, to, index_constant(count - rest), rest, label);
}

typedef struct {
    View view;
    Array array;
} ArrayView;

/* The vectors that hold one element's parts in memory: one if both parts move as a granule. */
static void parts_of(Ir *ir, Complex value, int parts, int granule, Node **nodes) {
    Node *whole = ir->packed ? settle_packed(ir, value) : NULL;
    for (int part = 0; part < parts; part++)
        nodes[part] = granule == 2 ? whole
                      : whole      ? ir_unzip(ir, whole, NULL, part)
                                   : settle(ir, part ? value.im : value.re);
}

static Complex complex_of(Ir *ir, Node *re, Node *im, int granule) {
    if (ir->packed && granule == 1)
        return (Complex){.re = value_of(ir_zip(ir, re, im ? im : ir_constant(ir, 0), 0))};
    return (Complex){value_of(re), times(value_of(im), 1)};
}

static bool is_interleaved(const Array *array) {
    return !array->real && array->imag_buffer == array->buffer && array->imag_offset == 1;
}

static void move_array(Lowering *low, const View *view, Direction direction, Element *elements,
                       int count) {
    const Array *array = &((const ArrayView *)view)->array;
    const bool interleaved = is_interleaved(array);
    const int granule = low->ir->packed && interleaved ? 2 : 1;
    const int parts = array->real || granule == 2 ? 1 : 2;
    /* Keep the transfers in the order of memory. */
    const int element_step = interleaved ? parts : 1, part_step = interleaved ? 1 : count;
    Transfer *transfers = transient_room(low, parts * count, sizeof *transfers);
    for (int i = 0; i < count; i++) {
        Node *nodes[2] = {0};
        if (direction == STORE) parts_of(low->ir, elements[i].value, parts, granule, nodes);
        const Index at = index_add(&array->offset, array->stride, &elements[i].at);
        for (int part = 0; part < parts; part++) {
            Transfer *transfer = &transfers[i * element_step + part * part_step];
            *transfer = (Transfer){part ? array->imag_buffer : array->buffer, array->region, at,
                                   elements[i].guard, nodes[part]};
            transfer->at.constant += part * array->imag_offset;
        }
    }
    move_lanes(low, direction, transfers, parts * count, granule, array->padding);
    for (int i = 0; direction == LOAD && i < count; i++) {
        const Transfer *re = &transfers[(ptrdiff_t)i * element_step];
        elements[i].value =
            complex_of(low->ir, re->node, parts == 2 ? re[part_step].node : NULL, granule);
    }
}

const View *array_view(Lowering *low, Array array) {
    ArrayView *made =
        NEW(low->arena, ArrayView, {.move = move_array, .region = array.region}, array);
    if (array.padding == PADDING_VECTORS && !array.real) made->view.storage = &made->view;
    return &made->view;
}

const Array *plain_array(const View *view) {
    return view->move == move_array ? &((const ArrayView *)view)->array : NULL;
}

const Array *packed_array(const View *view) {
    while (view->keeps_indices) view = view->parent;
    const Array *array = plain_array(view);
    return array && is_interleaved(array) && array->stride == 2 ? array : NULL;
}

const View *scratch_view(Lowering *low, int64_t count, bool real) {
    const bool packed = low->vectors.packed;
    Array array = {.stride = real ? 1 : 2, .imag_offset = 1, .real = real};
    if (!lanes_are_free(low)) {
        const int64_t vector = (int64_t)low->vectors.width * (real || packed ? 1 : 2);
        array.real = real && !packed;
        array.padding = PADDING_VECTORS;
        array.stride = vector * low->wide;
        array.imag_offset = packed ? 1 : low->vectors.width;
        array.offset.step[LANE] = packed ? 2 : 1;
        array.offset.step[WIDE] = low->wide > 1 ? vector : 0;
    }
    const Allocation memory = allocate_scratch(low, count * array.stride);
    array.buffer = array.imag_buffer = memory.buffer;
    array.region = memory.region;
    array.offset.constant = memory.offset;
    return array_view(low, array);
}
