/* Moving values between lanes. A granule is a run of neighbouring lanes that moves as one. */
#ifndef FFTC_CODEGEN_IR_SHUFFLE_H
#define FFTC_CODEGEN_IR_SHUFFLE_H

#include "codegen/ir/ir.h"

Pattern any_pattern(void);

/* Any shuffle, in as few instructions as the target allows. A null source, and a null result,
 * stand for a vector whose contents do not matter. */
Node *ir_shuffle(Ir *ir, Node *a, Node *b, Pattern pattern);

Node *ir_swap_pairs(Ir *ir, Node *a);

/* Fills each pair of lanes with its first (0) or second (1) member. */
Node *ir_duplicate(Ir *ir, Node *a, int member);

/* Reverses the order of the first `count` granules. */
Node *ir_reverse(Ir *ir, Node *a, int count, int granule);

/* a0 a1 a2 a3, b0 b1 b2 b3 -> a0 b0 a1 b1 (half 0) or a2 b2 a3 b3 (half 1), and back. */
Node *ir_zip(Ir *ir, Node *a, Node *b, int half);
Node *ir_unzip(Ir *ir, Node *low, Node *high, int member);

/* Transposes a square of width / granule rows, any of which may be null. */
void ir_transpose(Ir *ir, Node **rows, int granule);

/* Joins `count` vectors, each repeating one granule, into one that holds them in order. */
Node *ir_merge(Ir *ir, Node **repeated, int count, int granule);

#endif
