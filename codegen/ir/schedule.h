/* Orders a codelet so that few values are alive at once, and drops what no store needs. */
#ifndef FFTC_CODEGEN_IR_SCHEDULE_H
#define FFTC_CODEGEN_IR_SCHEDULE_H

#include "codegen/ir/ir.h"

/* Afterwards `ir->nodes` is in order of execution, and no node can be added. */
void schedule(Ir *ir);

#endif
