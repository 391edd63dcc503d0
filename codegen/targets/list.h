/* The instruction sets. A new one has a record in a file of its own, and a place in list.c. */
#ifndef FFTC_CODEGEN_TARGETS_LIST_H
#define FFTC_CODEGEN_TARGETS_LIST_H

#include "codegen/ir/target.h"

extern const Isa PORTABLE_ISA, GENERIC_ISA, AVX2_ISA, AVX512_ISA, NEON_ISA;

/* Null for FFTC_ISA_NATIVE, and for a number that names none. */
const Isa *find_isa(fftc_isa id);

/* The best that runs here, or the one that $FFTC_ISA names if that runs too. */
const Isa *native_isa(void);

#endif
