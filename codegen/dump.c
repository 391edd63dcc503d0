#include <inttypes.h>

#include "codegen/generate.h"

static void dump_address(Text *text, const Address *at) {
    text_format(text, "p%d[%" PRId64, at->cursor->id, at->offset);
    if (at->lookup) text_add(text, " + ");
    if (at->lookup) dump_address(text, at->lookup);
    text_add(text, "]");
}

static void dump_node(Text *text, const Ir *ir, const Node *node) {
    static const char *const NAMES[] = {"constant", "load",  "store",  "prefetch", "shuffle",
                                        "sqrt",     "add",   "sub",    "mul",      "div",
                                        "fmadd",    "fmsub", "fnmadd", "fmaddsub", "fmsubadd"};
    if (!is_effect(node)) text_format(text, "v%d = ", node->id);
    text_add(text, NAMES[node->op]);
    for (int a = 0; a < 3; a++)
        if (node->args[a]) text_format(text, " v%d", node->args[a]->id);
    for (int lane = 0; node->op == OP_CONSTANT && lane < (is_uniform(ir, node) ? 1 : ir->width);
         lane++)
        text_format(text, " %s",
                    real_literal(text->arena, node->constant[lane], ir->target.type, false));
    for (int lane = 0; node->op == OP_SHUFFLE && lane < ir->width; lane++)
        text_format(text, " %d", node->pattern.lane[lane]);
    if (node->op == OP_LOAD || is_effect(node)) {
        text_add(text, " ");
        dump_address(text, &node->access.at);
        if (node->access.count < ir->width)
            text_format(text, " lanes %d+%d%s", node->access.first, node->access.count,
                        node->access.repeat ? " repeated" : "");
    }
    text_add(text, "\n");
}

static void dump_pass(Text *text, const Pass *pass, int indent, bool nodes) {
    const Ir *ir = pass->ir;
    text_format(text, "pass %d: %s, %d x f%d %s, %d nodes\n", pass->id, pass->label, ir->width,
                8 * scalar_bytes(ir->target), ir->packed ? "packed" : "split", ir->count);
    for (const Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        text_format(text, "%*sp%d = %s + %s\n", indent, "", cursor->id,
                    cursor->table ? formatted(text->arena, "table %d", cursor->table->id)
                                  : buffer_name(cursor->buffer),
                    linear_expression(text->arena, 0, cursor->step));
    for (int i = 0; nodes && i < ir->count; i++) {
        text_format(text, "%*s", indent, "");
        dump_node(text, ir, ir->nodes[i]);
    }
}

static void dump_statements(Text *text, const Statement *statements, int indent, bool nodes) {
    for (const Statement *statement = statements; statement; statement = statement->next) {
        text_format(text, "%*s", indent, "");
        if (statement->pass)
            dump_pass(text, statement->pass, indent + 2, nodes);
        else if (statement->driven)
            text_format(text, "for %s in first..last\n",
                        variable_name(text->arena, statement->variable));
        else
            text_format(text, "for %s < %" PRId64 "\n",
                        variable_name(text->arena, statement->variable), statement->count);
        dump_statements(text, statement->body, indent + 2, nodes);
    }
}

void dump_program(Text *text, const Program *program, bool nodes) {
    for (const Routine *routine = program->routines; routine; routine = routine->next) {
        text_format(text, "routine %d\n", routine->id);
        dump_statements(text, routine->body, 2, nodes);
    }
    for (const Table *table = program->tables; table; table = table->next)
        text_format(text, "table %d: %" PRId64 " %s\n", table->id, table->length,
                    holds_offsets(table) ? "offsets" : "scalars");
}
