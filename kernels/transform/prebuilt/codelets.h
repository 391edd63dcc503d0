/* The prebuilt codelets. While the library is built, write_codelets.c has our own compiler write a
 * set of them for each instruction set and type. Unlike the JIT's, they take their strides and
 * counts at run time. Complex numbers are interleaved. */
#ifndef FFTC_KERNELS_TRANSFORM_PREBUILT_CODELETS_H
#define FFTC_KERNELS_TRANSFORM_PREBUILT_CODELETS_H

#include "fftc/transform.h"

/* In scalars: from one element of a DFT to the next, from one of the `count` to the next where they
 * are not side by side, and from one repeat to the next. */
typedef struct {
    ptrdiff_t element, lane, repeat;
} Strides;

/* A codelet does `count` things, as many at once as it has lanes, and repeats all that. */
typedef struct {
    ptrdiff_t count, repeats;
    Strides in, out;
    ptrdiff_t table_repeat;
    /* Added to the address of each input element but the first. With a negated stride it reverses
     * them, which makes a DFT its inverse. */
    ptrdiff_t in_turn;
    double weight;
} Loops;

typedef void CodeletCode(const void *in, void *out, const void *table, const void *second_table,
                         const Loops *loops);

typedef enum {
    /* DFTs. Those with lanes need a count of at least that, and their last vector overlaps the one
     * before. So they run in place only on whole vectors. */
    DFT_COLUMNS,     /* side by side */
    DFT_TWIDDLED,    /* the same, then bin k times entry k - 1 of the repeat's table */
    DFT_TRANSPOSING, /* the same with a table for each vector, and each DFT stored as a row */

    /* These DFTs do not repeat. */
    DFT_ROWS,         /* each a row, on whole vectors */
    DFT_INVERSE_ROWS, /* since a row cannot be reversed for nothing */
    DFT_SINGLE,       /* one at a time, with any strides */
    DFT_REAL,         /* one row at a time; so are the next two */
    DFT_INVERSE_REAL,
    DFT_REAL_TO_REAL, /* the first of a kind for each from FFTC_DCT1 on, with no scaling */

    /* The rest have the size 1. These overlap their last vector too. */
    TWIDDLE_TILES = DFT_REAL_TO_REAL + FFTC_FROM_HALFCOMPLEX - FFTC_DCT1 + 1,
    UNTANGLE,
    TANGLE,

    /* These take any count, and may run in place. */
    UNTANGLE_ENDS,
    TANGLE_ENDS,
    MULTIPLY,                /* each number by its own from the table */
    MULTIPLY_CONJUGATE,      /* its conjugate by that */
    MULTIPLY_ROWS,           /* the numbers of a repeat by one from the table */
    MULTIPLY_CONJUGATE_ROWS, /* their conjugates by that */
    PAIR,                    /* element 0 plus i times element 1 */
    SCALE,                   /* reals that lie side by side, by the weight */
    WIDEN,                   /* reals to complex numbers, both side by side */
    NARROW,                  /* and back */
    CLEAR,                   /* reals that lie side by side */
    COPY_REALS,              /* with any strides, times the weight */
    COPY_COMPLEX,            /* with any strides */
    MIRROR,                  /* conjugates, stored backwards */
    CODELET_KINDS
} CodeletKind;

enum { LARGEST_PREBUILT = 32 };

typedef struct {
    CodeletCode *code;
    int16_t lanes;
    /* For one vector: instructions of any kind, and those that fftc_plan_info counts. */
    int16_t instructions, additions, multiplications, fused, shuffles;
    int16_t width; /* scalars in its vectors */
} Codelet;

/* A codelet with no `code` is left to a narrower set. */
typedef struct {
    fftc_isa isa;
    int registers;
    const Codelet *by_size[CODELET_KINDS]; /* from size 1 */
    uint8_t largest[CODELET_KINDS];
} CodeletSet;

/* The sets that suit an instruction set, from the widest. A null ends them. */
const CodeletSet *const *codelet_sets(fftc_isa isa, fftc_type type);

/* The widest codelet with at most so many lanes, or null. */
const Codelet *find_codelet(const CodeletSet *const *sets, CodeletKind kind, int64_t size,
                            int64_t lanes);

static inline CodeletKind real_to_real_codelets(fftc_kind kind) {
    return DFT_REAL_TO_REAL + kind - FFTC_DCT1;
}

/* exp(-2 pi i k/COARSE_ROOTS) as the sum of two doubles, which the build writes too. */
enum { COARSE_ROOTS = 256 };
typedef struct {
    double re, im, re_rest, im_rest;
} CoarseRoot;
extern const CoarseRoot COARSE_ROOT_TABLE[COARSE_ROOTS + 1];

#endif
