/* What an instruction set supplies to have machine code. The rest is shared: loops, pointers and
 * constants in machine.c, and the allocation of vector registers in registers.c. */
#ifndef FFTC_CODEGEN_TARGETS_ENCODER_H
#define FFTC_CODEGEN_TARGETS_ENCODER_H

#include "codegen/base/text.h"
#include "codegen/ir/program.h"
#include "codegen/targets/pool.h"

/* A register, or the memory at reg + index * scale + displacement. */
typedef struct {
    bool memory;
    bool broadcast; /* one element of it, repeated */
    int reg;
    int index, scale; /* a zero scale means no index */
    int32_t displacement;
} Operand;

static inline Operand in_register(int reg) { return (Operand){.reg = reg}; }
static inline Operand in_memory(int base, int32_t displacement) {
    return (Operand){.memory = true, .reg = base, .displacement = displacement};
}

/* The 64-bit integer arithmetic of loops. The last two may change `spare_index`. */
typedef enum {
    INTEGER_LOAD,        /* reg = operand */
    INTEGER_STORE,       /* operand = reg */
    INTEGER_SUBTRACT,    /* reg -= operand */
    INTEGER_COMPARE,     /* reg with operand, for IF_LESS and IF_NOT_LESS */
    INTEGER_CLEAR,       /* operand = 0 */
    INTEGER_SET,         /* reg = value */
    INTEGER_ADD,         /* operand += value, whose result IF_NOT_ZERO tests */
    INTEGER_ADD_MULTIPLE /* reg += operand * value */
} IntegerOp;

typedef enum { IF_NOT_ZERO, IF_LESS, IF_NOT_LESS } Condition;

enum { MAX_INTEGER_REGISTERS = 32 };

typedef struct {
    int count, numbers[MAX_INTEGER_REGISTERS];
} RegisterList;

typedef struct Registers Registers;

typedef struct {
    size_t bytes;              /* on the stack */
    uint32_t vector_registers; /* a bit for each that is written */
} FrameNeeds;

struct Encoder {
    /* The integer registers. */
    int arguments[BUFFER_TABLES + 1], extras; /* of RoutineCode */
    int frame_pointer, constants, spare_base, spare_index;
    RegisterList caller_saved, callee_saved; /* the others, which hold pointers and counts */
    bool reaches_forward;                    /* its displacements reach much further up than down */

    /* Loops. A jump and an address return a handle, by which set_distance aims them. */
    void (*integer)(Text *code, IntegerOp op, int reg, Operand operand, int64_t value);
    size_t (*jump)(Text *code, Condition condition);
    size_t (*address_in_code)(Text *code, int reg);
    void (*set_distance)(Text *code, size_t handle, size_t destination);

    /* The frame has words below `frame_pointer`, and spilled vectors above the stack pointer. */
    void (*enter)(Text *code, FrameNeeds needs);
    void (*leave)(Text *code, FrameNeeds needs);
    uint8_t padding; /* a byte that traps */

    /* Codelets. `select`, unless it is null, first rewrites one to suit the instructions.
     * `encode_node` returns the register of the node's value, or NOWHERE. */
    const Ir *(*select)(const Ir *ir);
    int (*encode_node)(Registers *r, const Node *node);
    void (*reload)(Registers *r, const Node *node, int reg); /* from its slot, or else its source */
    void (*spill)(Registers *r, const Node *node, int reg);  /* to its slot */
    size_t state_bytes;                                      /* see Registers */
};

/* A cursor at run time: a register or a stack slot that points `bias` bytes past its start. */
typedef struct {
    Operand holder;
    int64_t bias;
} Pointer;

/* They lie on both sides of the register `constants`, within reach of short displacements. */
typedef struct {
    ConstantPool *scalars; /* below, from the top down */
    ConstantPool *vectors;
} Constants;

/* The body of a routine, as it is encoded. */
typedef struct {
    const Encoder *encoder;
    Text code;
    Constants *constants;
    const Pointer *pointers; /* of the current codelet, by cursor id */
    size_t spill_bytes;      /* the most that any codelet needs */
    uint32_t used_registers;
    bool uses_constants;
} Assembly;

#endif
