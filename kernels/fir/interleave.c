#include "kernels/fir/interleave.h"

#include "codegen/ir/shuffle.h"

/* One vector of the result, by a shuffle for each further source that it draws on. */
static Node *shuffled(Ir *ir, Node *const *sources, int count, bool zips, int which) {
    const int granule = ir->packed ? 2 : 1, lanes = ir->width / granule;
    if (count == 2 && granule == 1 && lanes > 1)
        return (zips ? ir_zip : ir_unzip)(ir, sources[0], sources[1], which);
    Node *result = NULL;
    Pattern held = any_pattern();
    for (int source = 0; source < count; source++) {
        Pattern pattern = held;
        for (int lane = 0; lane < ir->width; lane++) {
            const int place =
                zips ? which * lanes + lane / granule : which + lane / granule * count;
            if ((zips ? place % count : place / lanes) != source) continue;
            const int from = zips ? place / count : place % lanes;
            pattern.lane[lane] = (int8_t)(ir->width + from * granule + lane % granule);
            held.lane[lane] = (int8_t)lane;
        }
        result = ir_shuffle(ir, result, sources[source], pattern);
    }
    return result;
}

/* An even count goes by halves, for one shuffle a vector each time. */
static void regroup_nodes(Ir *ir, Node **nodes, int count, bool zips) {
    Node **sources = arena_copy(ir->arena, nodes, (size_t)count, sizeof *nodes);
    if (count % 2) {
        for (int i = 0; i < count; i++) nodes[i] = shuffled(ir, sources, count, zips, i);
        return;
    }
    const int half = count / 2;
    Node **halves = NEW_ARRAY(ir->arena, Node *, count);
    for (int i = 0; i < count; i++)
        halves[i % 2 * half + i / 2] =
            zips ? sources[i] : shuffled(ir, &sources[i - i % 2], 2, false, i % 2);
    regroup_nodes(ir, halves, half, zips);
    regroup_nodes(ir, halves + half, half, zips);
    for (int i = 0; i < count; i++) {
        Node *const pair[] = {halves[i / 2], halves[half + i / 2]};
        nodes[i] = zips ? shuffled(ir, pair, 2, true, i % 2) : pair[i % 2];
    }
}

static void regroup(Ir *ir, Complex *vectors, int count, bool zips) {
    if (count == 1 || ir->width == (ir->packed ? 2 : 1)) return;
    Node **re = NEW_ARRAY(ir->arena, Node *, count), **im = NEW_ARRAY(ir->arena, Node *, count);
    bool has_im = false;
    for (int i = 0; i < count; i++) {
        re[i] = ir->packed ? settle_packed(ir, vectors[i]) : settle(ir, vectors[i].re);
        has_im = has_im || (!ir->packed && vectors[i].im.node);
    }
    for (int i = 0; has_im && i < count; i++) im[i] = settle(ir, vectors[i].im);
    regroup_nodes(ir, re, count, zips);
    if (has_im) regroup_nodes(ir, im, count, zips);
    for (int i = 0; i < count; i++)
        vectors[i] = (Complex){value_of(re[i]), times(value_of(im[i]), 1)};
}

void deinterleave(Ir *ir, Complex *vectors, int count) { regroup(ir, vectors, count, false); }
void interleave(Ir *ir, Complex *vectors, int count) { regroup(ir, vectors, count, true); }
