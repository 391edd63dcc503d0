/* The builders' order keeps few values alive, but puts each instruction right after its operands,
 * where a core that runs in order would wait. So a later instruction that is ready moves into the
 * wait, as long as there is a register for its result. */
#include "codegen/base/number.h"
#include "codegen/targets/arm64/codelet.h"

enum {
    LOOKAHEAD = 24,      /* instructions; a few butterflies */
    SPARE_REGISTERS = 2, /* for a copy, and the second half of a pair */
    /* In cycles of the Cortex-A55, which starts one operation on 128 bits in each. */
    LATENCY = 4,
    SHUFFLE_LATENCY = 2
};

typedef struct {
    Ir *ir;
    int *uses;  /* still to come, by node id */
    int *ready; /* the cycle in which each value is there; 0 before it is placed */
    int *alive; /* after each position */
} Order;

/* How many more values are alive after the node, were it the next. */
static int growth_of(const Order *order, const Node *node) {
    int growth = !is_effect(node);
    for (int a = 0; a < 3; a++)
        if (node->args[a]) growth -= !--order->uses[node->args[a]->id];
    for (int a = 0; a < 3; a++)
        if (node->args[a]) order->uses[node->args[a]->id]++;
    return growth;
}

static void use_operands(const Order *order, const Node *node, int change) {
    for (int a = 0; a < 3; a++)
        if (node->args[a]) order->uses[node->args[a]->id] += change;
}

static int earliest_cycle(const Order *order, const Node *node) {
    int cycle = 0;
    for (int a = 0; a < 3; a++) {
        const int ready = node->args[a] ? order->ready[node->args[a]->id] : 1;
        cycle = ready ? (int)greater(cycle, ready) : INT32_MAX;
    }
    return cycle;
}

static bool is_half_of_ld2(const Node *node) { return selected(node)->instruction.form == A_LD2; }

/* The position of the instruction to start in `cycle`, or as soon after as can be. A store never
 * passes a load, and a multiply-add never passes another reader of its addend, which would need a
 * copy. */
static int choose_next(const Order *order, int first, int cycle) {
    Node *const *nodes = order->ir->nodes;
    if (first && nodes[first - 1]->op == OP_LOAD && is_half_of_ld2(nodes[first - 1])) {
        int partner = first;
        while (nodes[partner] != &selected(nodes[first - 1])->partner->node) partner++;
        return partner;
    }
    int best = first, best_cycle = earliest_cycle(order, nodes[first]), most_alive = 0;
    bool passes_load = false;
    for (int i = first + 1; best_cycle > cycle && i < lesser(order->ir->count, first + LOOKAHEAD);
         i++) {
        const Node *node = nodes[i];
        passes_load |= nodes[i - 1]->op == OP_LOAD;
        most_alive = (int)greater(most_alive, order->alive[i - 1]);
        const int start = earliest_cycle(order, node);
        if (start >= best_cycle || (is_effect(node) && passes_load)) continue;
        if (is_half_of_ld2(node) && node->op != OP_LOAD) continue;
        if (!is_effect(node) && node->args[2] && order->uses[node->args[2]->id] > 1) continue;
        const int growth = growth_of(order, node) + is_half_of_ld2(node);
        if (growth > 0 && most_alive + growth > MAX_VECTOR_REGISTERS - SPARE_REGISTERS) continue;
        best = i;
        best_cycle = start;
    }
    return best;
}

static void move_up(const Order *order, int from, int to) {
    Node **nodes = order->ir->nodes, *node = nodes[from];
    const int growth = growth_of(order, node);
    for (int i = from; i > to; i--) {
        nodes[i] = nodes[i - 1];
        if (i < from) order->alive[i] = order->alive[i - 1] + growth;
    }
    nodes[to] = node;
}

void order_for_latency(Ir *ir) {
    const Order order = {ir, NEW_ARRAY(ir->arena, int, ir->count),
                         NEW_ARRAY(ir->arena, int, ir->count),
                         NEW_ARRAY(ir->arena, int, ir->count)};
    for (int i = 0; i < ir->count; i++) use_operands(&order, ir->nodes[i], 1);
    for (int i = 0, alive = 0; i < ir->count; i++) {
        order.alive[i] = alive += growth_of(&order, ir->nodes[i]);
        use_operands(&order, ir->nodes[i], -1);
    }
    for (int i = 0; i < ir->count; i++) use_operands(&order, ir->nodes[i], 1);

    for (int i = 0, cycle = 1; i < ir->count; i++, cycle++) {
        move_up(&order, choose_next(&order, i, cycle), i);
        const Node *node = ir->nodes[i];
        cycle = (int)greater(cycle, earliest_cycle(&order, node));
        order.ready[node->id] =
            cycle + (node->op == OP_SHUFFLE && node->args[0] ? SHUFFLE_LATENCY : LATENCY);
        use_operands(&order, node, -1);
    }
    for (int i = 0; i < ir->count; i++) ir->nodes[i]->id = i;
}
