/* The builders recurse depth first, which already keeps few values alive at every scale. What is
 * left is to fetch each input as late as possible and to retire each output as soon as possible. */
#include "codegen/ir/schedule.h"

typedef struct Use {
    Node *user;
    struct Use *next;
} Use;

typedef struct {
    bool live, placed;
    int waiting; /* operands that a WHEN_READY node still waits for */
    Use *uses;
} Mark;

typedef struct {
    const Ir *ir;
    Mark *marks;
    Node **order, **stack, **ready, **loads;
    int placed, ready_count, load_count;
} Scheduler;

static void find_live_nodes(Scheduler *s) {
    for (int i = s->ir->count; i--;) {
        Node *node = s->ir->nodes[i];
        if (!s->marks[i].live && !is_effect(node)) continue;
        s->marks[i].live = true;
        if (node->op == OP_LOAD && node->access.at.region) s->loads[s->load_count++] = node;
        for (int a = 0; a < 3; a++) {
            if (!node->args[a]) continue;
            Mark *operand = &s->marks[node->args[a]->id];
            operand->live = true;
            if (node->timing != WHEN_READY || node->args[a]->timing == WHEN_NEEDED) continue;
            operand->uses = NEW(s->ir->arena, Use, node, operand->uses);
            s->marks[i].waiting++;
        }
    }
}

/* Something unplaced that must come before `node`: an operand, or a load that it overwrites. */
static Node *prerequisite(Scheduler *s, const Node *node) {
    for (int a = 0; a < 3; a++)
        if (node->args[a] && !s->marks[node->args[a]->id].placed) return node->args[a];
    for (int i = s->load_count; node->op == OP_STORE && i--;) {
        if (s->marks[s->loads[i]->id].placed)
            s->loads[i] = s->loads[--s->load_count];
        else if (may_overlap(&s->loads[i]->access, &node->access))
            return s->loads[i];
    }
    return NULL;
}

static void place(Scheduler *s, Node *root) {
    if (s->marks[root->id].placed) return;
    int depth = 0;
    s->stack[depth++] = root;
    while (depth) {
        Node *node = s->stack[depth - 1], *before = prerequisite(s, node);
        if (before) {
            s->stack[depth++] = before;
            continue;
        }
        depth--;
        s->marks[node->id].placed = true;
        s->order[s->placed++] = node;
        for (const Use *use = s->marks[node->id].uses; use; use = use->next)
            if (!--s->marks[use->user->id].waiting) s->ready[s->ready_count++] = use->user;
    }
}

void schedule(Ir *ir) {
    Scheduler s = {.ir = ir,
                   .marks = NEW_ARRAY(ir->arena, Mark, ir->count),
                   .order = RESERVE(ir->arena, Node *, ir->count),
                   .stack = RESERVE(ir->arena, Node *, ir->count),
                   .ready = RESERVE(ir->arena, Node *, ir->count),
                   .loads = RESERVE(ir->arena, Node *, ir->count)};
    find_live_nodes(&s);
    for (int i = 0, retired = 0; i < ir->count; i++) {
        if (s.marks[i].live && ir->nodes[i]->timing != WHEN_NEEDED) place(&s, ir->nodes[i]);
        while (retired < s.ready_count) place(&s, s.ready[retired++]);
    }
    ir->nodes = s.order;
    ir->count = s.placed;
    for (int i = 0; i < ir->count; i++) ir->nodes[i]->id = i;
}
