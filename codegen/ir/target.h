/* All that the compiler knows of an instruction set. The records are in codegen/targets. */
#ifndef FFTC_CODEGEN_IR_TARGET_H
#define FFTC_CODEGEN_IR_TARGET_H

#include "fftc/core.h"

enum { MAX_WIDTH = 16, BLOCK_BYTES = 16 /* shuffles work within or between such blocks */ };

/* For each lane of the result: a lane of args[0], `width` plus a lane of args[1], or ANY_LANE. */
enum { ANY_LANE = -1 };
typedef struct {
    int8_t lane[MAX_WIDTH];
} Pattern;

/* How a load or store takes only some lanes. */
typedef enum {
    MASKS_NONE,    /* lane by lane */
    MASKS_VECTORS, /* by the signs of a vector; such stores are very slow on some processors */
    MASKS_REGISTERS
} Masks;

/* A constant of the cost model, which Lua finds as host.NAME. A list ends with a null name. */
typedef struct {
    const char *name;
    double value;
} CostWeight;

typedef struct Ir Ir;
typedef struct Dialect Dialect;
typedef struct Encoder Encoder;

typedef struct {
    fftc_isa id;
    const char *name;
    bool (*runs_here)(void);
    int vector_bytes; /* of its widest vectors; 0 if it has only scalars */
    int registers;
    Masks masks;
    bool fuses;           /* has multiply-adds */
    bool permutes_two;    /* any shuffle of two vectors is one instruction */
    bool loads_duplicate; /* a load can copy each even lane over the odd one */

    /* Whether it cannot do this shuffle of two vectors at once. Null if it can do them all. */
    bool (*lacks_shuffle)(const Ir *ir, Pattern pattern);

    const Dialect *dialect;
    const char *compiler_flags; /* that its C needs, separated by spaces */
    const Encoder *encoder;     /* null if it has none */
    const CostWeight *weights;
} Isa;

typedef struct {
    const Isa *isa;
    fftc_type type;
} Target;

static inline int scalar_bytes(Target target) { return target.type == FFTC_F32 ? 4 : 8; }
static inline bool has_fma(Target target) { return target.isa->fuses; }
static inline bool has_mask_registers(Target target) {
    return target.isa->masks == MASKS_REGISTERS;
}
static inline int register_count(Target target) { return target.isa->registers; }

/* Scalars in the target's widest and narrowest vectors. Portable code has vectors of one. */
static inline int widest(Target target) {
    return target.isa->vector_bytes ? target.isa->vector_bytes / scalar_bytes(target) : 1;
}

static inline int narrowest(Target target) {
    return target.isa->vector_bytes ? BLOCK_BYTES / scalar_bytes(target) : 1;
}

#endif
