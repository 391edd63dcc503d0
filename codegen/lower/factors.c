#include "codegen/lower/factors.h"

#include <string.h>

#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "codegen/ir/shuffle.h"
#include "runtime/memory.h"

static const Variables LANE_BIT = (Variables)1 << LANE;

static Wide twiddle_value(void *roots, int64_t a, int64_t b) { return root_at(roots, a * b); }

Factor twiddle_factor(Lowering *low, int64_t n) {
    return (Factor){.wide = twiddle_value, .context = roots_of(low, n)};
}

bool is_twiddle_factor(Factor factor) { return factor.wide == twiddle_value; }

static inline bool same_entry(const Entry *x, const Entry *y) {
    return x->fingerprint == y->fingerprint && !memcmp(&x->layout, &y->layout, sizeof x->layout) &&
           index_follows(&x->a, &y->a, 0) && index_follows(&x->b, &y->b, 0);
}

static bool same_source(const Table *table, Factor factor, Variables variables) {
    return table->factor.value == factor.value && table->factor.wide == factor.wide &&
           table->factor.context == factor.context && table->variables == variables;
}

static Cursor *table_cursor(Lowering *low, Factor factor, Variables variables) {
    for (Cursor *cursor = low->ir->cursors; cursor; cursor = cursor->next)
        if (cursor->table && same_source(cursor->table, factor, variables)) return cursor;
    Table *table = NEW(low->arena, Table, .factor = factor, .variables = variables);
    for (int v = WIDE; v < MAX_VARIABLES; v++)
        table->counts[v] = variables >> v & 1 ? low->counts[v] : 1;
    return ir_table_cursor(low->ir, table);
}

static Entry *add_entry(Arena *arena, Table *table, const Entry *wanted, Entry **bucket) {
    Entry *entry = arena_copy(arena, wanted, 1, sizeof *wanted);
    entry->same_bucket = *bucket;
    *(table->entries ? &table->last_entry->next : &table->entries) = entry;
    table->last_entry = *bucket = entry;
    table->record += entry->layout.scalars;
    return entry;
}

static Address table_entry(Lowering *low, Factor factor, const Index *a, const Index *b,
                           EntryLayout layout) {
    const Cursor *cursor = table_cursor(low, factor, index_variables(a) | index_variables(b));
    Table *table = cursor->table;
    const Entry wanted = {.a = *a,
                          .b = *b,
                          .layout = layout,
                          .offset = table->record,
                          .fingerprint = index_value(a, NULL, 0) + 31 * index_value(b, NULL, 0)};
    Entry **bucket = &table->buckets[(uint64_t)wanted.fingerprint % ENTRY_BUCKETS];
    const Entry *entry = *bucket;
    while (entry && !same_entry(entry, &wanted)) entry = entry->same_bucket;
    if (!entry) entry = add_entry(low->arena, table, &wanted, bucket);
    return (Address){.cursor = cursor, .offset = entry->offset};
}

static Address shifted(Address at, int scalars) {
    at.offset += scalars;
    return at;
}

static Multiplier load_multiplier(Lowering *low, Factor factor, const Index *a, const Index *b) {
    Ir *ir = low->ir;
    const Variables variables = index_variables(a) | index_variables(b);
    const int width = ir->width, granule = ir->packed ? 2 : 1;
    if (!(variables & LANE_BIT)) {
        const Address at = table_entry(low, factor, a, b, (EntryLayout){0, 1, 1, 2, 1, 1, 2});
        Node *re = ir_load_repeated(ir, at, 1);
        return (Multiplier){re, ir_load_repeated(ir, shifted(at, 1), 1)};
    }
    if (!ir->packed || variables == LANE_BIT) {
        /* Twiddles for idle lanes too, so that a partial vector can share the others' table. */
        const int lanes =
            is_twiddle_factor(factor) && !a->lookup && !b->lookup ? width / granule : low->active;
        const EntryLayout split = {0, 1, lanes, granule, granule, width, 2 * width};
        const Address at = table_entry(low, factor, a, b, split);
        Node *re = ir_load(ir, at, width, NULL);
        return (Multiplier){re, ir_load(ir, shifted(at, width), width, NULL)};
    }
    /* Half the bytes. Where loads duplicate even lanes, odd doubles come from one scalar on. */
    const Address at =
        table_entry(low, factor, a, b, (EntryLayout){0, 1, low->active, 2, 1, 1, width});
    const int shift = is_f64(ir) && ir->target.isa->loads_duplicate;
    Node *re = ir_duplicate(ir, ir_load(ir, at, width, NULL), 0);
    return (Multiplier){re, ir_duplicate(ir, ir_load(ir, shifted(at, shift), width, NULL), !shift)};
}

static bool is_zero(const Index *index) { return !index->constant && !index_variables(index); }

Complex times_factor(Lowering *low, Complex x, Factor factor, const Index *a, const Index *b,
                     bool conjugate) {
    if (!x.re.node && !x.im.node) return x;
    if (is_twiddle_factor(factor) && (is_zero(a) || is_zero(b))) return x;
    if (index_variables(a) | index_variables(b))
        return cmul(low->ir, x, load_multiplier(low, factor, a, b), conjugate);
    const Exact w = factor_at(&factor, a->constant, b->constant);
    return crotate(low->ir, x, conjugate ? exact_conjugate(w) : w);
}

static Node *load_real(Lowering *low, Factor factor, const Index *a, const Index *b) {
    return ir_load_repeated(low->ir,
                            table_entry(low, factor, a, b, (EntryLayout){0, 1, 1, 1, 1, 0, 1}), 1);
}

static Node *load_reals(Lowering *low, Factor factor, const Index *a, const Index *b, LaneRun run) {
    const int width = low->ir->width;
    const EntryLayout layout = {run.first, run.step, run.count, run.granule, run.granule, 0, width};
    return ir_load(low->ir, table_entry(low, factor, a, b, layout), width, NULL);
}

Complex add_weighted(Lowering *low, Complex addend, Complex x, Factor factor, const Index *a,
                     const Index *b) {
    Ir *ir = low->ir;
    const Variables variables = index_variables(a) | index_variables(b);
    if (!x.re.node && !x.im.node) return addend;
    if (!variables)
        return cadd(ir, addend, ctimes(x, factor_at(&factor, a->constant, b->constant).re));
    Node *weight =
        variables & LANE_BIT
            ? load_reals(low, factor, a, b, (LaneRun){0, 1, low->active, ir->packed ? 2 : 1})
            : load_real(low, factor, a, b);
    return cmul_add(ir, x, weight, addend);
}

static Exact mask_value(void *context, int64_t guard, int64_t unused) {
    (void)context, (void)unused;
    return (Exact){guard ? 0 : -1, 0};
}

Node *guard_mask(Lowering *low, const Index *guard, LaneRun run) {
    const Index zero = {0};
    const Factor factor = {.value = mask_value};
    if (index_uses(guard, LANE)) return load_reals(low, factor, guard, &zero, run);
    Ir *ir = low->ir;
    Node *mask = load_real(low, factor, guard, &zero);
    double idle[MAX_WIDTH] = {0}; /* adding 1 turns a lane off */
    for (int lane = run.count * run.granule; lane < ir->width; lane++) idle[lane] = 1;
    return idle[ir->width - 1] ? ir_operation(ir, OP_ADD, mask, ir_vector(ir, idle), NULL) : mask;
}

Address address_of(Lowering *low, Buffer buffer, int region, const Index *index) {
    Address at = {
        .cursor = ir_cursor(low->ir, buffer, index), .offset = index->constant, .region = region};
    if (!index->lookup) return at;
    const Index part = index_lookup_part(index), zero = {0};
    const Range range = index_range(&part, low->counts);
    const Address entry = table_entry(low, (Factor){0}, &part, &zero, (EntryLayout){.scalars = 1});
    entry.cursor->table->far |= range.least < INT32_MIN || range.most > INT32_MAX;
    at.lookup = arena_copy(low->arena, &entry, 1, sizeof entry);
    return at;
}

static bool same_table(const Table *x, const Table *y) {
    if (!same_source(x, y->factor, y->variables) || x->far != y->far ||
        memcmp(x->counts, y->counts, sizeof x->counts) != 0)
        return false;
    const Entry *a = x->entries, *b = y->entries;
    while (a && b && same_entry(a, b)) a = a->next, b = b->next;
    return !a && !b;
}

void place_tables(Program *program, Ir *ir) {
    for (Cursor *cursor = ir->cursors; cursor; cursor = cursor->next) {
        Table *table = cursor->table;
        if (!table) continue;
        int64_t length = table->record;
        for (int v = next_table_variable(table, -1); v >= 0; v = next_table_variable(table, v)) {
            cursor->step[v] = length;
            if (__builtin_mul_overflow(length, table->counts[v], &length) || length >> 40)
                fail(ir->arena, FFTC_ERROR_LIMIT, "a table would have more than 2^40 values");
        }
        Table **link = &program->tables;
        for (; *link && !same_table(*link, table); link = &(*link)->next) table->id++;
        if (!*link) {
            *link = table;
            table->length = length + 1; /* load_multiplier may read one scalar further */
            table->offset = program->table_bytes;
            const int64_t end =
                (int64_t)table->offset + table->length * element_bytes(cursor, ir->target);
            program->table_bytes =
                addressable_bytes(ir->arena, ceiling_ratio(end, CACHE_LINE), CACHE_LINE);
        }
        cursor->table = *link;
    }
}
