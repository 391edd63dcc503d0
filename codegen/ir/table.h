/* Tables lie in the order they are read: one record for each iteration of the loops that their
 * values depend on, and in a record one entry for each load of the codelet. */
#ifndef FFTC_CODEGEN_IR_TABLE_H
#define FFTC_CODEGEN_IR_TABLE_H

#include "codegen/base/exact.h"
#include "codegen/ir/ir.h"

/* A function of two indices, known at plan time. It must accept any index. One that fills long
 * tables gives `wide` in place of `value`. */
typedef struct {
    Exact (*value)(void *context, int64_t a, int64_t b);
    void *context;
    Wide (*wide)(void *context, int64_t a, int64_t b);
} Factor;

static inline Exact factor_at(const Factor *factor, int64_t a, int64_t b) {
    return factor->wide ? exact_of(factor->wide(factor->context, a, b))
                        : factor->value(factor->context, a, b);
}

/* Where the values of one entry go among its scalars. */
typedef struct {
    int first_lane, lane_step, lanes; /* the values of LANE, in order */
    int pitch, copies;                /* scalars from one lane to the next, and how many it fills */
    int imag_at;                      /* where the imaginary parts start; 0 for none */
    int scalars;
} EntryLayout;

typedef struct Entry {
    struct Entry *next, *same_bucket;
    int64_t fingerprint; /* equal for equal entries */
    int64_t offset;
    EntryLayout layout;
    Index a, b;
} Entry;

enum { ENTRY_BUCKETS = 61 }; /* a prime, as fingerprints come in strides */

struct Table {
    Factor factor; /* with no function, the table holds each entry's `a` as an integer */
    bool far;      /* those integers need 64 bits, not 32 */
    Variables variables;
    int64_t counts[MAX_VARIABLES];
    Entry *entries, *last_entry;
    Entry *buckets[ENTRY_BUCKETS]; /* by fingerprint */
    int64_t record, length;        /* in elements */
    size_t offset;                 /* in bytes, among all the program's tables */
    int id;
    Table *next;
};

static inline bool holds_offsets(const Table *table) {
    return !table->factor.value && !table->factor.wide;
}

/* Bytes in one element of what the cursor points at. */
static inline int element_bytes(const Cursor *cursor, Target target) {
    if (!cursor->table || !holds_offsets(cursor->table)) return scalar_bytes(target);
    return cursor->table->far ? 8 : 4;
}

/* The variables of a table from the one that moves fastest, then -1. */
int next_table_variable(const Table *table, int previous);

/* Writes the table's `length` elements. */
void fill_table(const Table *table, fftc_type type, void *memory);

#endif
