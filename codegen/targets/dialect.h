/* How each instruction set spells the nodes of a codelet in C. */
#ifndef FFTC_CODEGEN_TARGETS_DIALECT_H
#define FFTC_CODEGEN_TARGETS_DIALECT_H

#include "codegen/base/text.h"
#include "codegen/ir/ir.h"

/* One node, with its operands already spelled. */
typedef struct {
    Arena *arena;
    const Ir *ir;
    const Node *node;
    const char *prefix; /* of the file's helper functions */
    const char *args[3];
    const char *pointer, *offset; /* of a load or store */
    const char *lanes[MAX_WIDTH]; /* of a constant */
} Spelling;

struct Dialect {
    const char *preambles[2]; /* includes and helpers: templates, of which the second may be null */
    const char *(*vector_type)(const Spelling *spelling);
    const char *(*spell)(const Spelling *spelling); /* an expression */
    bool plain; /* C99 with no intrinsics, which libtcc can compile */
};

/* The first `count` strings, separated by commas. */
const char *comma_list(Arena *arena, const char *const *items, int count);

static inline const char *scalar_type(Target target) {
    return target.type == FFTC_F32 ? "float" : "double";
}

#endif
