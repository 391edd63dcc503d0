/* Two vectors that lie side by side move in one instruction: LDP, STP, or ST2 if they are first
 * interleaved. Stores are joined here. Loads only learn of each other, since whether a register is
 * free for the second shows later. */
#include "codegen/base/number.h"
#include "codegen/targets/arm64/codelet.h"

/* Instructions between two accesses. Further apart, a pair would tie up a register for too long. */
enum { FURTHEST_STORE = 24, FURTHEST_LOAD = 48 };

static bool is_whole(const Ir *ir, const Node *node) {
    return (node->op == OP_LOAD || node->op == OP_STORE) && !node->args[0] &&
           node->access.count == ir->width;
}

bool are_neighbours(const Ir *ir, const Node *first, const Node *second) {
    if (first->op != second->op || !is_whole(ir, first) || !is_whole(ir, second)) return false;
    const Address *a = &first->access.at, *b = &second->access.at;
    const bool same_lookup = a->lookup && b->lookup ? a->lookup->cursor == b->lookup->cursor &&
                                                          a->lookup->offset == b->lookup->offset
                                                    : a->lookup == b->lookup;
    return a->cursor == b->cursor && a->region == b->region && a->offset + ir->width == b->offset &&
           same_lookup;
}

static Selected *earlier_neighbour(const Ir *ir, const Node *node, int furthest) {
    for (int i = node->id - 1; i >= greater(0, node->id - furthest); i--) {
        Selected *other = (Selected *)ir->nodes[i];
        if (other && !other->partner &&
            (are_neighbours(ir, &other->node, node) || are_neighbours(ir, node, &other->node)))
            return other;
    }
    return NULL;
}

static void make_partners(Selected *first, Selected *second) {
    first->partner = second;
    second->partner = first;
    second->is_second = true;
}

static int *count_uses(const Ir *ir) {
    int *uses = NEW_ARRAY(ir->arena, int, ir->count);
    for (int i = 0; i < ir->count; i++)
        for (int a = 0; a < 3; a++)
            if (ir->nodes[i]->args[a]) uses[ir->nodes[i]->args[a]->id]++;
    return uses;
}

static bool is_zip(const Ir *ir, const Node *node, Form form, const int *uses) {
    const Instruction *instruction = &selected(node)->instruction;
    return instruction->form == form && instruction->bytes == scalar_bytes(ir->target) &&
           uses[node->id] == 1;
}

static bool is_computed(const Node *node) { return node->op > OP_PREFETCH && node->args[0]; }

static void absorb_zips(Ir *ir, Selected *store, const int *uses) {
    Node **args = store->node.args, *low = args[1], *high = args[2];
    if (!is_zip(ir, low, A_ZIP1, uses) || !is_zip(ir, high, A_ZIP2, uses) ||
        low->args[0] != high->args[0] || low->args[1] != high->args[1])
        return;
    store->instruction.form = A_ST2;
    args[1] = low->args[0];
    args[2] = low->args[1];
    ir->nodes[low->id] = ir->nodes[high->id] = NULL;
    if (is_computed(args[1]) && is_computed(args[2]))
        make_partners((Selected *)args[1], (Selected *)args[2]);
}

/* A codelet's loads do not see its stores, so the earlier store can wait. */
static void join_stores(Ir *ir, Selected *store, const Node *earlier, const int *uses) {
    Node *node = &store->node;
    const bool follows = are_neighbours(ir, earlier, node);
    const Node *first = follows ? earlier : node, *second = follows ? node : earlier;
    node->args[2] = second->args[1];
    node->args[1] = first->args[1];
    node->access.at = first->access.at;
    node->access.count *= 2;
    store->instruction.form = A_STP;
    ir->nodes[earlier->id] = NULL;
    absorb_zips(ir, store, uses);
}

void pair_accesses(Ir *ir) {
    const int *uses = count_uses(ir);
    for (int i = 0; i < ir->count; i++) {
        Selected *access = (Selected *)ir->nodes[i];
        if (!is_whole(ir, &access->node)) continue;
        const bool stores = access->node.op == OP_STORE;
        Selected *other =
            earlier_neighbour(ir, &access->node, stores ? FURTHEST_STORE : FURTHEST_LOAD);
        if (other && stores)
            join_stores(ir, access, &other->node, uses);
        else if (other && are_neighbours(ir, &other->node, &access->node))
            make_partners(other, access);
        else if (other)
            make_partners(access, other);
    }
    int count = 0;
    for (int i = 0; i < ir->count; i++)
        if (ir->nodes[i]) (ir->nodes[count] = ir->nodes[i])->id = count, count++;
    ir->count = count;
}
