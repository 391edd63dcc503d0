/* Loads and stores of any extent, broken into the ones that the target has. */
#ifndef FFTC_CODEGEN_IR_ACCESS_H
#define FFTC_CODEGEN_IR_ACCESS_H

#include "codegen/ir/ir.h"

/* `count` scalars into the low lanes, and zeros above. `mask` may be null. */
Node *ir_load(Ir *ir, Address at, int count, Node *mask);

/* `count` scalars, a power of two, repeated through the vector. */
Node *ir_load_repeated(Ir *ir, Address at, int count);

/* Stores `count` scalars of `value` from lane `first` up. A mask applies to the stored lanes,
 * counted from zero. */
void ir_store(Ir *ir, Address at, Node *value, int first, int count, Node *mask);

/* Whether an access needs neither a mask nor a mask register. */
bool is_plain_access(const Ir *ir, const Node *node);

#endif
