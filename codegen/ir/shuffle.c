#include "codegen/ir/shuffle.h"

#include <string.h>

Pattern any_pattern(void) {
    Pattern pattern;
    memset(&pattern, ANY_LANE, sizeof pattern);
    return pattern;
}

static bool crosses_blocks(const Ir *ir, Pattern pattern) {
    const int block = narrowest(ir->target);
    for (int lane = 0; lane < ir->width; lane++)
        if (pattern.lane[lane] != ANY_LANE && (pattern.lane[lane] ^ lane) & (ir->width - block))
            return true;
    return false;
}

static bool is_permutation(const Ir *ir, const Node *node) {
    return node && node->op == OP_SHUFFLE && !node->args[1] && crosses_blocks(ir, node->pattern);
}

/* Reads through the shuffle that made source 0 or 1, whose first operand takes its place. */
static Pattern through(const Ir *ir, Pattern outer, int source, const Node *inner) {
    for (int lane = 0; lane < ir->width; lane++) {
        if (outer.lane[lane] == ANY_LANE || outer.lane[lane] / ir->width != source) continue;
        const int from = (int)inner->pattern.lane[outer.lane[lane] % ir->width];
        outer.lane[lane] = (int8_t)(from == ANY_LANE ? ANY_LANE : from + source * ir->width);
    }
    return outer;
}

/* For a shuffle of two sources that the target lacks. */
static Node *permute_and_blend(Ir *ir, Node *a, Node *b, Pattern pattern) {
    Pattern blend = any_pattern();
    for (int lane = 0; lane < ir->width; lane++)
        if (pattern.lane[lane] != ANY_LANE)
            blend.lane[lane] = (int8_t)(pattern.lane[lane] / ir->width * ir->width + lane);
    a = ir_shuffle(ir, a, NULL, pattern);
    return ir_shuffle_node(ir, a, ir_shuffle(ir, NULL, b, pattern), blend);
}

Node *ir_shuffle(Ir *ir, Node *a, Node *b, Pattern pattern) {
    const Isa *isa = ir->target.isa;
    const int width = ir->width;
    bool used[2] = {false, false}, moved = false;
    for (int lane = 0; lane < width; lane++) {
        int8_t *from = &pattern.lane[lane];
        if (*from != ANY_LANE && !(*from < width ? a : b)) *from = ANY_LANE;
        if (*from == ANY_LANE) continue;
        if (a == b) *from = (int8_t)(*from & (width - 1));
        used[*from >= width] = true;
        moved |= (*from & (width - 1)) != lane;
    }
    if (!used[0]) return used[1] ? ir_shuffle(ir, b, b, pattern) : NULL;
    if (!used[1] && !moved) return a;
    if (!used[1]) b = NULL;
    if (isa->permutes_two) { /* so two shuffles can merge */
        if (is_permutation(ir, a)) return ir_shuffle(ir, a->args[0], b, through(ir, pattern, 0, a));
        if (is_permutation(ir, b)) return ir_shuffle(ir, a, b->args[0], through(ir, pattern, 1, b));
        if (!b && a->op == OP_SHUFFLE && crosses_blocks(ir, pattern))
            return ir_shuffle(ir, a->args[0], a->args[1], through(ir, pattern, 0, a));
    }
    if (b && isa->lacks_shuffle && isa->lacks_shuffle(ir, pattern))
        return permute_and_blend(ir, a, b, pattern);
    return ir_shuffle_node(ir, a, b, pattern);
}

Node *ir_swap_pairs(Ir *ir, Node *a) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++) pattern.lane[lane] = (int8_t)(lane ^ 1);
    return ir_shuffle(ir, a, NULL, pattern);
}

Node *ir_duplicate(Ir *ir, Node *a, int member) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++)
        pattern.lane[lane] = (int8_t)((lane & ~1) + member);
    return ir_shuffle(ir, a, NULL, pattern);
}

Node *ir_reverse(Ir *ir, Node *a, int count, int granule) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < count * granule; lane++)
        pattern.lane[lane] = (int8_t)((count - 1 - lane / granule) * granule + lane % granule);
    return ir_shuffle(ir, a, NULL, pattern);
}

/* Within each span of lanes, interleaves the granules of one half of a and b. Spans and granules
 * are powers of two. */
static Node *zip_spans(Ir *ir, Node *a, Node *b, int half, int granule, int span) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++) {
        const int from =
            (lane & (span - 2 * granule)) / 2 + half * span / 2 + (lane & (granule - 1));
        pattern.lane[lane] = (int8_t)((lane & granule ? ir->width : 0) + (lane & -span) + from);
    }
    return ir_shuffle(ir, a, b, pattern);
}

/* Within each span of lanes, the even or odd granules of a, then those of b. */
static Node *unzip_spans(Ir *ir, Node *a, Node *b, int member, int granule, int span) {
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++) {
        const int from = 2 * (lane & (span - granule)) + member * granule + (lane & (granule - 1));
        pattern.lane[lane] =
            (int8_t)((from & span ? ir->width : 0) + (lane & -span) + (from & (span - 1)));
    }
    return ir_shuffle(ir, a, b, pattern);
}

static bool zips_by_blocks(const Ir *ir) {
    return !ir->target.isa->permutes_two && vector_bytes(ir) > BLOCK_BYTES;
}

Node *ir_zip(Ir *ir, Node *a, Node *b, int half) {
    if (!zips_by_blocks(ir)) return zip_spans(ir, a, b, half, 1, ir->width);
    const int block = narrowest(ir->target);
    Node *low = zip_spans(ir, a, b, 0, 1, block), *high = zip_spans(ir, a, b, 1, 1, block);
    return unzip_spans(ir, low, high, half, block, ir->width);
}

Node *ir_unzip(Ir *ir, Node *low, Node *high, int member) {
    if (!zips_by_blocks(ir) || !high) return unzip_spans(ir, low, high, member, 1, ir->width);
    const int block = narrowest(ir->target);
    Node *even = unzip_spans(ir, low, high, 0, block, ir->width);
    return unzip_spans(ir, even, unzip_spans(ir, low, high, 1, block, ir->width), member, 1, block);
}

void ir_transpose(Ir *ir, Node **rows, int granule) {
    const int size = ir->width / granule, block = narrowest(ir->target);
    for (int distance = 1; distance < size; distance *= 2) {
        const int run = granule * distance;
        for (int row = 0; row < size; row++) {
            if (row & distance) continue;
            Node *a = rows[row], *b = rows[row + distance];
            for (int half = 0; half < 2; half++)
                rows[row + half * distance] = run < block
                                                  ? zip_spans(ir, a, b, half, run, block)
                                                  : unzip_spans(ir, a, b, half, block, ir->width);
        }
    }
    /* Two rounds of zips within a block leave its four columns in the order 0 2 1 3. */
    for (int row = 1; block == 4 * granule && row < size; row += 4) {
        Node *second = rows[row];
        rows[row] = rows[row + 1];
        rows[row + 1] = second;
    }
}

Node *ir_merge(Ir *ir, Node **repeated, int count, int granule) {
    for (int distance = 1; distance < count; distance *= 2) {
        Pattern blend = any_pattern();
        for (int lane = 0; lane < ir->width; lane++)
            blend.lane[lane] = (int8_t)(lane / granule & distance ? ir->width + lane : lane);
        for (int i = 0; i + distance < count; i += 2 * distance)
            repeated[i] = ir_shuffle(ir, repeated[i], repeated[i + distance], blend);
    }
    return repeated[0];
}
