/* Load and store operators. Each wraps a view and works in both directions. */
#ifndef FFTC_CODEGEN_LOWER_OPERATORS_H
#define FFTC_CODEGEN_LOWER_OPERATORS_H

#include "codegen/lower/factors.h"
#include "codegen/lower/view.h"

/* The head of an operator that changes values only (`keeps_indices`), or indices too. */
View operator_over(const View *parent,
                   void (*move)(Lowering *, const View *, Direction, Element *, int),
                   bool keeps_indices);

/* Moves the elements through the view's parent at other indices: change `at` and `guard` in a
 * copy_of_elements, and hand both to this. */
void move_in_parent(Lowering *low, const View *view, Direction direction, Element *elements,
                    Element *changed, int count);

/* The base for apply_operators: loading from it leaves the elements' values as they came. */
const View *passthrough(void);

/* Element i is parent[first + i * step]. */
const View *sliced(Lowering *low, const View *parent, Index first, int64_t step);

/* Element i is parent[map(i)], which lies in [0, limit): a gather or a scatter. A map that keeps
 * 0 in place must send nothing else there. */
const View *permuted(Lowering *low, const View *parent, IndexMap *map, const void *context,
                     int64_t limit);

/* Elements outside [first, limit) load as zero and are not stored. */
const View *limited(Lowering *low, const View *parent, int64_t first, int64_t limit);

/* Elements under `count` are those of `head`; the rest are tail[i - count]. */
const View *joined(Lowering *low, const View *head, int64_t count, const View *tail);

const View *scaled(Lowering *low, const View *parent, long double scale);
const View *conjugated(Lowering *low, const View *parent);

/* Multiplies element i by factor(i, other), or by its conjugate. */
const View *multiplied(Lowering *low, const View *parent, Factor factor, Index other,
                       bool conjugate);

/* Multiplies element i by the real part of factor(i, other): a window. */
const View *weighted(Lowering *low, const View *parent, Factor factor, Index other);

/* For loads: element i has no imaginary part, whatever the parent holds there, NaN included. With
 * a `where`, that is so only where it is nonzero. */
const View *real_at(Lowering *low, const View *parent, int64_t i, const Index *where);

/* The same for the bins of n points that are their own mirror image: 0, and n/2 if n is even. */
const View *real_at_ends(Lowering *low, const View *parent, int64_t n, const Index *where);

/* All n bins of a real signal, over a parent that holds bins 0 to n/2. */
const View *hermitian(Lowering *low, const View *parent, int64_t n);

/* Complex element i is re[i] + i im[i], for two real views of one region. A null part loads as
 * zero and is not stored. */
const View *composed(Lowering *low, const View *re, const View *im);

/* Complex element i is the reals 2i and 2i + 1 of the parent. */
const View *paired(Lowering *low, const View *parent);

#endif
