#include "codegen/ir/ir.h"

#include <math.h>
#include <string.h>

static bool same_address(const Address *a, const Address *b) {
    if (!a || !b) return a == b;
    return a->cursor == b->cursor && a->offset == b->offset && same_address(a->lookup, b->lookup);
}

static bool same_node(const Ir *ir, const Node *a, const Node *b) {
    if (a->op != b->op) return false;
    for (int i = 0; i < 3; i++)
        if (a->args[i] != b->args[i]) return false;
    switch (a->op) {
    case OP_CONSTANT:
        for (int lane = 0; lane < ir->width; lane++)
            if (a->constant[lane] != b->constant[lane]) return false;
        return true;
    case OP_SHUFFLE: return !memcmp(a->pattern.lane, b->pattern.lane, (size_t)ir->width);
    case OP_LOAD:
    case OP_STORE:
    case OP_PREFETCH:
        return same_address(&a->access.at, &b->access.at) && a->access.first == b->access.first &&
               a->access.count == b->access.count && a->access.repeat == b->access.repeat;
    default: return true;
    }
}

static inline Node **bucket_of(const Ir *ir, const Node *node) {
    uint64_t hash = 0;
    if (node->op == OP_CONSTANT) memcpy(&hash, node->constant, sizeof hash);
    if (node->op == OP_LOAD || is_effect(node)) {
        const Address *at = &node->access.at;
        hash = (uint64_t)at->offset + (at->lookup ? (uint64_t)at->lookup->offset << 20 : 0);
    }
    if (node->op == OP_SHUFFLE) hash = (uint8_t)node->pattern.lane[0];
    hash ^= (uint64_t)node->op << 24;
    for (int i = 0; i < 3; i++)
        hash = (hash ^ hash >> 29 ^ (uint64_t)(node->args[i] ? node->args[i]->id : -1)) *
               0x9e3779b97f4a7c15U;
    return &ir->buckets[(hash >> 32) & (uint64_t)(ir->capacity - 1)];
}

static void remember(Node **bucket, Node *node) {
    node->same_hash = *bucket;
    *bucket = node;
}

static void grow(Ir *ir) {
    if (ir->capacity >= MAX_NODES)
        fail(ir->arena, FFTC_ERROR_LIMIT, "a codelet may have at most %d operations", MAX_NODES);
    ir->capacity = ir->capacity ? 4 * ir->capacity : 128;
    Node **nodes = RESERVE(ir->arena, Node *, ir->capacity);
    ir->buckets = NEW_ARRAY(ir->arena, Node *, ir->capacity);
    for (int i = 0; i < ir->count; i++) {
        nodes[i] = ir->nodes[i];
        remember(bucket_of(ir, nodes[i]), nodes[i]);
    }
    ir->nodes = nodes;
}

/* Whatever comes from loads and constants alone waits to be needed, unless a builder placed it. */
static Timing timing_of(const Ir *ir, const Node *node) {
    if (node->op == OP_CONSTANT || node->op == OP_LOAD) return WHEN_NEEDED;
    if (is_effect(node)) return WHEN_READY;
    if (ir->timing != WHEN_READY) return ir->timing;
    for (int i = 0; i < 3; i++)
        if (node->args[i] && node->args[i]->timing != WHEN_NEEDED) return WHEN_READY;
    return WHEN_NEEDED;
}

static Node *intern(Ir *ir, const Node *wanted) {
    if (ir->count == ir->capacity) grow(ir);
    Node **bucket = bucket_of(ir, wanted);
    for (Node *node = *bucket; node; node = node->same_hash)
        if (same_node(ir, node, wanted)) return node;
    Node *node = RESERVE(ir->arena, Node, 1);
    *node = *wanted;
    if (node->op == OP_CONSTANT)
        node->constant = arena_copy(ir->arena, node->constant, (size_t)ir->width, sizeof(double));
    node->timing = timing_of(ir, node);
    node->id = ir->count;
    ir->nodes[ir->count++] = node;
    remember(bucket, node);
    return node;
}

Node *ir_operation(Ir *ir, Op op, Node *a, Node *b, Node *c) {
    const bool swap = op != OP_SUB && op != OP_DIV && b && b->id < a->id;
    return intern(ir, &(Node){.op = op, .args = {swap ? b : a, swap ? a : b, c}});
}

Node *ir_vector(Ir *ir, const double *lanes) {
    return intern(ir, &(Node){.op = OP_CONSTANT, .constant = lanes});
}

Node *ir_alternating(Ir *ir, long double even, long double odd) {
    double lanes[MAX_WIDTH];
    lanes[0] = ir->target.type == FFTC_F32 ? (float)even : (double)even;
    lanes[1] = ir->target.type == FFTC_F32 ? (float)odd : (double)odd;
    for (int lane = 2; lane < ir->width; lane++) lanes[lane] = lanes[lane - 2];
    if (!isfinite(lanes[0]) || !isfinite(lanes[1]))
        fail(ir->arena, FFTC_ERROR_ARGUMENT, "a coefficient is too large for the element type");
    return ir_vector(ir, lanes);
}

Node *ir_constant(Ir *ir, long double value) { return ir_alternating(ir, value, value); }

Node *ir_shuffle_node(Ir *ir, Node *a, Node *b, Pattern pattern) {
    return intern(ir, &(Node){.op = OP_SHUFFLE, .args = {a, b}, .pattern = pattern});
}

Node *ir_memory_node(Ir *ir, Op op, Access access, Node *mask, Node *value) {
    return intern(ir, &(Node){.op = op, .args = {mask, value}, .access = access});
}

static Cursor *add_cursor(Ir *ir, Buffer buffer, Table *table) {
    const int id = ir->cursors ? ir->cursors->id + 1 : 0;
    return ir->cursors = NEW(ir->arena, Cursor, .buffer = buffer, .table = table, .id = id,
                             .next = ir->cursors);
}

Cursor *ir_cursor(Ir *ir, Buffer buffer, const Index *index) {
    for (Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        if (cursor->buffer == buffer && !memcmp(cursor->step, index->step, sizeof cursor->step))
            return cursor;
    Cursor *cursor = add_cursor(ir, buffer, NULL);
    memcpy(cursor->step, index->step, sizeof cursor->step);
    return cursor;
}

Cursor *ir_table_cursor(Ir *ir, Table *table) { return add_cursor(ir, BUFFER_TABLES, table); }

bool is_uniform(const Ir *ir, const Node *constant) {
    for (int lane = 1; lane < ir->width; lane++)
        if (constant->constant[lane] != constant->constant[0]) return false;
    return true;
}

bool may_overlap(const Access *a, const Access *b) {
    if (a->at.region != b->at.region) return false;
    if (a->at.cursor != b->at.cursor || !same_address(a->at.lookup, b->at.lookup)) return true;
    return a->at.offset < b->at.offset + b->count && b->at.offset < a->at.offset + a->count;
}
