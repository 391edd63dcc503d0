/* A Program as C: its helpers, tables, codelets and routines, all static. */
#ifndef FFTC_CODEGEN_TARGETS_UNIT_H
#define FFTC_CODEGEN_TARGETS_UNIT_H

#include "codegen/ir/program.h"
#include "codegen/targets/dialect.h"

typedef enum {
    TABLES_CONST,  /* arrays in the file */
    TABLES_GIVEN,  /* behind the routines' `tables` argument, each at its offset */
    TABLES_STARTUP /* twiddles given, as NAME_build_tables writes them; the rest const */
} TablePlace;

typedef struct Unit {
    Arena *arena;
    const Program *program;
    const char *name; /* begins every identifier */
    TablePlace tables;
    bool hexadecimal;
    /* Sets the pointer and the offset of a load or store. Null names each by its cursor. */
    void (*spell_address)(const struct Unit *unit, const Address *at, Spelling *spelling);
} Unit;

/* The parts of print_unit: the helpers of the dialect, and the statements of one codelet. */
void print_preamble(Text *text, const Unit *unit);
void print_codelet(Text *text, const Unit *unit, const Ir *ir);

/* Everything but the entry points, which the caller writes with routine_call. */
void print_unit(Text *text, const Unit *unit);

/* A call of one routine. It reads those of these variables that the routine needs: `in`, `out`,
 * `work`, `in_imag`, `out_imag`, `local`, `state` and `parameters` (pointers to the scalar type),
 * `tables` (to char), and `first` and `last`. */
const char *routine_call(const Unit *unit, const Routine *routine);

/* The name of a buffer's variable. */
const char *buffer_name(Buffer buffer);

/* text_expand with @NAME@, @CAPITALS@, @T@ and @BITS@ besides `pairs`, which may be null. */
void expand_template(Text *text, const Unit *unit, const char *skeleton, const char *const *pairs);

/* `constant + step[v] * i2 + ...` in the routines' loop variables. */
const char *linear_expression(Arena *arena, int64_t constant, const int64_t *step);
const char *variable_name(Arena *arena, int variable);

/* In tables.c. */
void print_tables(Text *text, const Unit *unit);
bool is_given(const Unit *unit, const Table *table);
const char *table_expression(const Unit *unit, const Table *table);
size_t given_table_bytes(const Unit *unit);

/* The C type of a table's elements; for null, of the data. */
const char *element_type(const Unit *unit, const Table *table);

#endif
