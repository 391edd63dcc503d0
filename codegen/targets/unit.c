#include "codegen/targets/unit.h"

#include <inttypes.h>
#include <string.h>

const char *comma_list(Arena *arena, const char *const *items, int count) {
    Text text = {.arena = arena};
    text_add(&text, "");
    for (int i = 0; i < count; i++) text_format(&text, "%s%s", i ? ", " : "", items[i]);
    return text.data;
}

const char *buffer_name(Buffer buffer) {
    static const char *const NAMES[BUFFER_COUNT] = {
        "in", "out", "work", "tables", "in_imag", "out_imag", "local", "state", "parameters"};
    return NAMES[buffer];
}

static const char *pointer_type(const Unit *unit, Buffer buffer, const Table *table) {
    const bool read_only = buffer == BUFFER_IN || buffer == BUFFER_IN_IMAG ||
                           buffer == BUFFER_TABLES || buffer == BUFFER_PARAMETERS;
    const char *element = buffer == BUFFER_TABLES && !table ? "char" : element_type(unit, table);
    return formatted(unit->arena, "%s%s *", read_only ? "const " : "", element);
}

const char *variable_name(Arena *arena, int variable) {
    return variable == WIDE ? "w" : formatted(arena, "i%d", variable - FIRST_LOOP);
}

const char *linear_expression(Arena *arena, int64_t constant, const int64_t *step) {
    Text text = {.arena = arena};
    for (int v = WIDE; v < MAX_VARIABLES; v++)
        if (step[v])
            text_format(&text, "%s%" PRId64 " * %s", text.length ? " + " : "", step[v],
                        variable_name(arena, v));
    if (constant || !text.length)
        text_format(&text, "%s%" PRId64, text.length ? " + " : "", constant);
    return text.data;
}

void expand_template(Text *text, const Unit *unit, const char *skeleton, const char *const *pairs) {
    char *capitals = arena_copy(unit->arena, unit->name, strlen(unit->name) + 1, 1);
    for (char *c = capitals; *c; c++)
        if (*c >= 'a' && *c <= 'z') *c = (char)(*c - 'a' + 'A');
    const Target target = unit->program->target;
    const char *const common[] = {
        "NAME", unit->name,          "CAPITALS", capitals,
        "T",    scalar_type(target), "BITS",     target.type == FFTC_F32 ? "32" : "64"};
    size_t count = 0;
    while (pairs && pairs[count]) count += 2;
    const char **all = NEW_ARRAY(unit->arena, const char *, COUNT_OF(common) + count + 1);
    memcpy(all, common, sizeof common);
    if (count) memcpy(all + COUNT_OF(common), pairs, count * sizeof *pairs);
    text_expand(text, skeleton, all);
}

static const char *cursor_name(Arena *arena, const Cursor *cursor) {
    return formatted(arena, "%s%d", cursor->table ? "table" : buffer_name(cursor->buffer),
                     cursor->id);
}

static const char *offset_expression(Arena *arena, const Address *at) {
    if (!at->lookup) return formatted(arena, "%" PRId64, at->offset);
    const char *entry = formatted(arena, "%s[%" PRId64 "]", cursor_name(arena, at->lookup->cursor),
                                  at->lookup->offset);
    return at->offset ? formatted(arena, "%s + %" PRId64, entry, at->offset) : entry;
}

static void spell_by_cursor(const Unit *unit, const Address *at, Spelling *spelling) {
    spelling->pointer = cursor_name(unit->arena, at->cursor);
    spelling->offset = offset_expression(unit->arena, at);
}

/* libtcc gives every variable a place of its own on the stack, so in the portable JIT values take
 * turns in as few as possible. Declares those, and returns each node's. */
static const int *declare_shared_variables(Text *text, const Ir *ir) {
    Arena *arena = text->arena;
    int *variables = NEW_ARRAY(arena, int, ir->count), *spare = NEW_ARRAY(arena, int, ir->count);
    bool *has_one = NEW_ARRAY(arena, bool, ir->count);
    int count = 0, spare_count = 0;
    for (int i = ir->count; i--;) { /* backwards, a value lives from its last use to its node */
        if (has_one[i]) spare[spare_count++] = variables[i];
        for (int a = 0; a < 3; a++) {
            const Node *operand = ir->nodes[i]->args[a];
            if (!operand || has_one[operand->id]) continue;
            has_one[operand->id] = true;
            variables[operand->id] = spare_count ? spare[--spare_count] : count++;
        }
    }
    check_frame(arena, (size_t)count * (size_t)vector_bytes(ir));
    for (int v = 0; v < count; v++) text_format(text, "    %s v%d;\n", scalar_type(ir->target), v);
    return variables;
}

/* Without `shared` variables, each node declares its own. */
static void print_node(Text *text, const Unit *unit, const Ir *ir, const Node *node,
                       const int *shared) {
    Arena *arena = unit->arena;
    const Dialect *dialect = ir->target.isa->dialect;
    Spelling spelling = {.arena = arena, .ir = ir, .node = node, .prefix = unit->name};
    for (int a = 0; a < 3; a++)
        if (node->args[a])
            spelling.args[a] =
                formatted(arena, "v%d", shared ? shared[node->args[a]->id] : node->args[a]->id);
    for (int lane = 0; node->op == OP_CONSTANT && lane < ir->width; lane++)
        spelling.lanes[lane] =
            real_literal(arena, node->constant[lane], ir->target.type, unit->hexadecimal);
    if (node->op == OP_LOAD || is_effect(node))
        (unit->spell_address ? unit->spell_address : spell_by_cursor)(unit, &node->access.at,
                                                                      &spelling);
    if (is_effect(node))
        text_format(text, "    %s;\n", dialect->spell(&spelling));
    else if (shared)
        text_format(text, "    v%d = %s;\n", shared[node->id], dialect->spell(&spelling));
    else
        text_format(text, "    const %s v%d = %s;\n", dialect->vector_type(&spelling), node->id,
                    dialect->spell(&spelling));
}

void print_codelet(Text *text, const Unit *unit, const Ir *ir) {
    const bool portable_jit = unit->tables == TABLES_GIVEN && ir->target.isa->dialect->plain;
    const int *shared = portable_jit ? declare_shared_variables(text, ir) : NULL;
    for (int i = 0; i < ir->count; i++) print_node(text, unit, ir, ir->nodes[i], shared);
}

static void print_pass(Text *text, const Unit *unit, const Pass *pass) {
    const Ir *ir = pass->ir;
    text_format(text, "/* Pass %d: %s. */\nstatic void %s_pass%d(", pass->id, pass->label,
                unit->name, pass->id);
    for (const Cursor *cursor = ir->cursors; cursor; cursor = cursor->next)
        text_format(text, "%s%s%s", pointer_type(unit, cursor->buffer, cursor->table),
                    cursor_name(unit->arena, cursor), cursor->next ? ", " : ") {\n");
    print_codelet(text, unit, ir);
    text_add(text, "}\n\n");
}

static void print_call(Text *text, const Unit *unit, const Pass *pass) {
    text_format(text, "%s_pass%d(", unit->name, pass->id);
    for (const Cursor *cursor = pass->ir->cursors; cursor; cursor = cursor->next) {
        const char *offset = linear_expression(unit->arena, 0, cursor->step);
        text_add(text, cursor->table ? table_expression(unit, cursor->table)
                                     : buffer_name(cursor->buffer));
        if (strcmp(offset, "0") != 0) text_format(text, " + (%s)", offset);
        text_add(text, cursor->next ? ", " : ");\n");
    }
}

static void print_statements(Text *text, const Unit *unit, const Statement *statements, int depth) {
    for (const Statement *statement = statements; statement; statement = statement->next) {
        text_format(text, "%*s", 4 * depth, "");
        if (statement->pass) {
            print_call(text, unit, statement->pass);
            continue;
        }
        const char *i = variable_name(unit->arena, statement->variable);
        text_format(
            text, "for (ptrdiff_t %s = %s; %s < %s; %s++) {\n", i,
            statement->driven ? "first" : "0", i,
            statement->driven ? "last" : formatted(unit->arena, "%" PRId64, statement->count), i);
        print_statements(text, unit, statement->body, depth + 1);
        text_format(text, "%*s}\n", 4 * depth, "");
    }
}

static bool reads_given_table(const Unit *unit, const Statement *statements) {
    for (const Statement *statement = statements; statement; statement = statement->next) {
        if (reads_given_table(unit, statement->body)) return true;
        const Cursor *cursor = statement->pass ? statement->pass->ir->cursors : NULL;
        for (; cursor; cursor = cursor->next)
            if (cursor->table && is_given(unit, cursor->table)) return true;
    }
    return false;
}

static const char *routine_head(const Unit *unit, const Routine *routine, bool with_types) {
    const char *items[BUFFER_COUNT + 1];
    int count = 0;
    for (Buffer buffer = BUFFER_IN; buffer < BUFFER_COUNT; buffer++)
        if (buffer == BUFFER_TABLES ? reads_given_table(unit, routine->body)
                                    : uses_buffer(routine->body, buffer))
            items[count++] =
                formatted(unit->arena, "%s%s", with_types ? pointer_type(unit, buffer, NULL) : "",
                          buffer_name(buffer));
    if (is_driven(routine))
        items[count++] = with_types ? "ptrdiff_t first, ptrdiff_t last" : "first, last";
    if (!count && with_types) items[count++] = "void";
    return formatted(unit->arena, "%s_routine%d(%s)", unit->name, routine->id,
                     comma_list(unit->arena, items, count));
}

const char *routine_call(const Unit *unit, const Routine *routine) {
    return routine_head(unit, routine, false);
}

static bool needs_preamble(const Program *program) {
    for (const Pass *pass = program->passes; pass; pass = pass->next)
        for (int i = 0; i < pass->ir->count; i++)
            if (pass->ir->nodes[i]->op == OP_SQRT) return true;
    return !program->target.isa->dialect->plain;
}

void print_preamble(Text *text, const Unit *unit) {
    const Dialect *dialect = unit->program->target.isa->dialect;
    for (size_t i = 0; i < COUNT_OF(dialect->preambles) && dialect->preambles[i]; i++)
        expand_template(text, unit, dialect->preambles[i], NULL);
}

void print_unit(Text *text, const Unit *unit) {
    const Program *program = unit->program;
    if (needs_preamble(program)) print_preamble(text, unit);
    print_tables(text, unit);
    for (const Pass *pass = program->passes; pass; pass = pass->next) print_pass(text, unit, pass);
    for (const Routine *routine = program->routines; routine; routine = routine->next) {
        text_format(text, "static void %s {\n", routine_head(unit, routine, true));
        print_statements(text, unit, routine->body, 1);
        text_add(text, "}\n\n");
    }
}
