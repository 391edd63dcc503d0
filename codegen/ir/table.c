#include "codegen/ir/table.h"

#include <string.h>

int next_table_variable(const Table *table, int previous) {
    if (previous < 0 && table->variables >> WIDE & 1) return WIDE;
    for (int v = previous >= FIRST_LOOP ? previous - 1 : MAX_VARIABLES - 1; v >= FIRST_LOOP; v--)
        if (table->variables >> v & 1) return v;
    return -1;
}

static void put(void *memory, fftc_type type, int64_t at, int copies, WideReal value) {
    for (int copy = 0; copy < copies; copy++) {
        if (type == FFTC_F32)
            ((float *)memory)[at + copy] = as_float(value);
        else
            ((double *)memory)[at + copy] = as_double(value);
    }
}

static Wide wide_at(const Factor *factor, int64_t a, int64_t b) {
    return factor->wide ? factor->wide(factor->context, a, b)
                        : wide_of(factor->value(factor->context, a, b));
}

/* The index in another lane, given its value in lane 0. */
static int64_t in_lane(const Index *index, int64_t base, int64_t *values, int depth, int lane) {
    if (!index->lookup) return base + lane * index->step[LANE];
    values[LANE] = lane;
    const int64_t value = index_value(index, values, depth);
    values[LANE] = 0;
    return value;
}

static void fill_entry(const Table *table, const Entry *entry, int64_t *values, fftc_type type,
                       void *memory, int64_t at) {
    const int depth = 64 - __builtin_clzll(table->variables | 1);
    const int64_t a = index_value(&entry->a, values, depth);
    if (holds_offsets(table)) {
        if (table->far)
            ((int64_t *)memory)[at] = a;
        else
            ((int32_t *)memory)[at] = (int32_t)a;
        return;
    }
    const int64_t b = index_value(&entry->b, values, depth);
    const EntryLayout *layout = &entry->layout;
    for (int i = 0; i < layout->lanes; i++, at += layout->pitch) {
        const int lane = layout->first_lane + i * layout->lane_step;
        const Wide value = wide_at(&table->factor, in_lane(&entry->a, a, values, depth, lane),
                                   in_lane(&entry->b, b, values, depth, lane));
        put(memory, type, at, layout->copies, value.re);
        if (layout->imag_at) put(memory, type, at + layout->imag_at, layout->copies, value.im);
    }
}

void fill_table(const Table *table, fftc_type type, void *memory) {
    const bool narrow = holds_offsets(table) ? !table->far : type == FFTC_F32;
    memset(memory, 0, (size_t)table->length * (narrow ? 4 : 8));
    int64_t values[MAX_VARIABLES] = {0};
    for (int64_t at = 0;; at += table->record) {
        for (const Entry *entry = table->entries; entry; entry = entry->next)
            fill_entry(table, entry, values, type, memory, at + entry->offset);
        int v = next_table_variable(table, -1);
        for (; v >= 0 && ++values[v] == table->counts[v]; v = next_table_variable(table, v))
            values[v] = 0;
        if (v < 0) return;
    }
}
