/* Tables in generated C: as const arrays, or as code that builds the twiddles at start-up. */
#include <inttypes.h>

#include "codegen/lower/factors.h"
#include "codegen/targets/unit.h"
#include "templates/templates.h"

enum { MAX_CONST_VALUES = 1 << 24, VALUES_PER_LINE = 4 };

bool is_given(const Unit *unit, const Table *table) {
    if (unit->tables != TABLES_STARTUP) return unit->tables == TABLES_GIVEN;
    for (const Entry *entry = table->entries; entry; entry = entry->next)
        if (entry->a.lookup || entry->b.lookup) return false;
    return is_twiddle_factor(table->factor);
}

const char *element_type(const Unit *unit, const Table *table) {
    if (!table || !holds_offsets(table)) return scalar_type(unit->program->target);
    return table->far ? "int64_t" : "int32_t";
}

/* Where a given table starts; for null, where they all end. */
static size_t given_offset(const Unit *unit, const Table *table) {
    size_t offset = 0;
    for (const Table *before = unit->program->tables; before != table; before = before->next)
        if (is_given(unit, before))
            offset +=
                (before->next ? before->next->offset : unit->program->table_bytes) - before->offset;
    return offset;
}

size_t given_table_bytes(const Unit *unit) { return given_offset(unit, NULL); }

const char *table_expression(const Unit *unit, const Table *table) {
    if (!is_given(unit, table)) return formatted(unit->arena, "%s_table%d", unit->name, table->id);
    return formatted(unit->arena, "(const %s *)(const void *)(tables + %zu)",
                     element_type(unit, table), given_offset(unit, table));
}

static void print_const_table(Text *text, const Unit *unit, const Table *table) {
    const fftc_type type = unit->program->target.type;
    void *values = NEW_ARRAY(unit->arena, double, table->length);
    fill_table(table, type, values);
    expand_template(text, unit, "@CAPITALS@_ALIGNED ", NULL);
    text_format(text, "static const %s %s[%" PRId64 "] = {", element_type(unit, table),
                table_expression(unit, table), table->length);
    for (int64_t i = 0; i < table->length; i++) {
        text_add(text, i % VALUES_PER_LINE ? " " : "\n    ");
        if (holds_offsets(table))
            text_format(text, "%" PRId64,
                        table->far ? ((const int64_t *)values)[i] : ((const int32_t *)values)[i]);
        else
            text_add(text, real_literal(unit->arena,
                                        type == FFTC_F32 ? ((const float *)values)[i]
                                                         : ((const double *)values)[i],
                                        type, unit->hexadecimal));
        text_add(text, ",");
    }
    text_add(text, "\n};\n\n");
}

/* Opens the table's loops from the outermost in, and returns the depth reached. */
static int open_loops(Text *text, const Table *table, int variable) {
    if (variable < 0) return 1;
    const int depth = open_loops(text, table, next_table_variable(table, variable));
    const char *i = variable_name(text->arena, variable);
    text_format(text, "%*sfor (long long %s = 0; %s < %" PRId64 "; %s++) {\n", 4 * depth, "", i, i,
                table->counts[variable], i);
    return depth + 1;
}

static void print_builder(Text *text, const Unit *unit, const Table *table) {
    text_format(text, "    at = (%s *)(void *)(tables + %zu);\n", element_type(unit, table),
                given_offset(unit, table));
    int depth = open_loops(text, table, next_table_variable(table, -1));
    for (const Entry *entry = table->entries; entry; entry = entry->next) {
        const EntryLayout *layout = &entry->layout;
        text_format(
            text,
            "%*sat = %s_twiddles(at, %" PRId64 ", %s, %" PRId64 ", %s, %" PRId64
            ", %d, %d, %d, %d, %d);\n",
            4 * depth, "", unit->name, roots_order(table->factor.context),
            linear_expression(unit->arena, entry->a.constant, entry->a.step), entry->a.step[LANE],
            linear_expression(unit->arena, entry->b.constant, entry->b.step), entry->b.step[LANE],
            layout->lanes, layout->pitch, layout->copies, layout->imag_at, layout->scalars);
    }
    while (--depth) text_format(text, "%*s}\n", 4 * depth, "");
}

void print_tables(Text *text, const Unit *unit) {
    if (unit->tables == TABLES_GIVEN) return;
    int64_t values = 0;
    for (const Table *table = unit->program->tables; table; table = table->next)
        values += is_given(unit, table) ? 0 : table->length;
    if (values > MAX_CONST_VALUES)
        fail(unit->arena, FFTC_ERROR_LIMIT,
             "the const tables would hold %" PRId64
             " values, and generated C may have %d; try start-up tables or a smooth length",
             values, MAX_CONST_VALUES);
    if (values) expand_template(text, unit, TEMPLATE_ALIGNED, NULL);
    Text builders = {.arena = unit->arena};
    for (const Table *table = unit->program->tables; table; table = table->next)
        (is_given(unit, table) ? print_builder : print_const_table)(
            is_given(unit, table) ? &builders : text, unit, table);
    if (builders.length)
        expand_template(text, unit, TEMPLATE_STARTUP,
                        (const char *[]){"BUILDERS", builders.data, NULL});
}
