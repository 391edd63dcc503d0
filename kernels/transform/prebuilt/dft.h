/* One-dimensional transforms from prebuilt codelets. Each reads all its input before it writes any
 * output, so the two may be the same memory. */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_DFT_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_DFT_H

#include "kernels/transform/prebuilt/builder.h"

enum { GROUP_BYTES = 4 << 10 /* of short rows that share their calls, in a first-level cache */ };

/* `count` transforms, each of whose elements lie side by side, a distance apart. */
typedef struct {
    Place in, out;
    int64_t count, in_distance, out_distance;
} Rows;

/* `count` transforms that lie side by side, each of whose elements are a stride apart. */
typedef struct {
    Place in, out;
    int64_t count, in_stride, out_stride;
    bool disjoint; /* the output is known not to be the input */
} Columns;

/* A DFT codelet's loops, with its input turned for an inverse. */
static inline Loops turned(Loops loops, int64_t size, bool inverse) {
    loops.in_turn = inverse ? size * loops.in.element : 0;
    loops.in.element *= inverse ? -1 : 1;
    return loops;
}

/* Checks the node's size and children, and that it has no option. */
bool is_rule(const Builder *b, const Plan *plan, const char *rule, int children);

/* columns.c: two or more columns. The plan's leaves are codelets, but the last may be chirp-z. */
void add_columns(Builder *b, const Plan *plan, Columns columns, bool inverse);

/* Multiplies each of so many rows by its entry of the table, with a codelet of that kind. */
void multiply_rows(Builder *b, CodeletKind kind, Columns c, int64_t rows, Place table);

/* rows.c. The first step of Cooley-Tukey on one row gives the columns of the second, but for their
 * `out`. */
Columns add_first_step(Builder *b, const Plan *plan, Place in, bool inverse);
void add_complex_rows(Builder *b, const Plan *plan, Rows rows, bool inverse);

/* chirp_z.c: one row, or two or more columns. */
void add_chirp_z_row(Builder *b, const Plan *plan, Place in, Place out, bool inverse);
void add_chirp_z_columns(Builder *b, const Plan *plan, Columns columns, bool inverse);

/* real.c: the other side holds bins 0 to n/2. */
void add_real_rows(Builder *b, const Plan *plan, Rows rows, bool inverse);

/* real_to_real.c */
typedef struct {
    fftc_kind kind;
    int64_t n;
    double scale;
    bool orthogonal;
} RealKind;

void add_real_to_real_rows(Builder *b, const Plan *core, Rows rows, RealKind kind);

#endif
