/* The vector IR of a codelet: straight-line code on vectors of one width and type.
 *
 * Equal nodes are shared as they are made. A codelet is a parallel assignment: its loads see
 * memory as it was before any of its stores, and its stores do not overlap. Every node is one
 * instruction of the target, or close to it.
 */
#ifndef FFTC_CODEGEN_IR_IR_H
#define FFTC_CODEGEN_IR_IR_H

#include "codegen/ir/index.h"
#include "codegen/ir/target.h"

/* The arrays that a routine is handed: see runtime/kernel.h. */
typedef enum {
    BUFFER_IN,
    BUFFER_OUT,
    BUFFER_WORK,
    BUFFER_TABLES,
    BUFFER_IN_IMAG,
    BUFFER_OUT_IMAG,
    BUFFER_LOCAL,      /* work area of the running thread */
    BUFFER_STATE,      /* kept between calls */
    BUFFER_PARAMETERS, /* read-only values given at run time */
    BUFFER_COUNT,
    BUFFER_REGISTERS /* scratch of an unrolled plan: never reaches a back end */
} Buffer;

typedef struct Table Table;

/* A pointer that moves with the loops. It counts scalars, or the entries of a table of offsets. */
typedef struct Cursor {
    Buffer buffer;
    Table *table;
    int64_t step[MAX_VARIABLES];
    int id;
    struct Cursor *next;
} Cursor;

typedef struct Address {
    const Cursor *cursor;
    int64_t offset;
    const struct Address *lookup; /* a further offset, read from a table */
    int region;                   /* accesses to different regions never overlap; 0 is read-only */
} Address;

typedef enum {
    OP_CONSTANT,
    OP_LOAD,  /* args: mask or null */
    OP_STORE, /* args: mask or null, value */
    OP_PREFETCH,
    OP_SHUFFLE,
    OP_SQRT,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_DIV,
    OP_FMADD,    /* a * b + c */
    OP_FMSUB,    /* a * b - c */
    OP_FNMADD,   /* c - a * b */
    OP_FMADDSUB, /* a * b - c in even lanes, a * b + c in odd ones */
    OP_FMSUBADD  /* the reverse */
} Op;

/* Moves `count` scalars. A load puts them in the low lanes and zeroes the rest, or repeats them.
 * A store takes them from lane `first` up. A mask is a vector; its negative lanes take part. */
typedef struct {
    Address at;
    int first, count;
    bool repeat;
    bool near; /* a prefetch into the first-level cache, not the second */
} Access;

/* When the scheduler places a node. */
typedef enum {
    WHEN_MADE,   /* in the order the builder made them */
    WHEN_NEEDED, /* just before the first use */
    WHEN_READY   /* just after the last operand */
} Timing;

typedef struct Node {
    Op op;
    Timing timing;
    int id; /* order of creation; after scheduling, the position in the codelet */
    struct Node *args[3];
    struct Node *same_hash;
    union {
        const double *constant; /* one value a lane */
        Access access;
        Pattern pattern;
    };
} Node;

struct Ir {
    Arena *arena;
    Target target;
    int width;     /* scalars in a vector */
    bool packed;   /* complex numbers lie interleaved in one vector, not split over two */
    Timing timing; /* of the nodes being made */
    Node **nodes;  /* in order of creation; after scheduling, of execution */
    int count, capacity;
    Node **buckets;
    Cursor *cursors;
};

enum { MAX_NODES = 1 << 17 };

Node *ir_operation(Ir *ir, Op op, Node *a, Node *b, Node *c);
Node *ir_vector(Ir *ir, const double *lanes);
Node *ir_alternating(Ir *ir, long double even, long double odd);
Node *ir_constant(Ir *ir, long double value);

/* A shuffle that is known to be one instruction: see ir_shuffle for any other. */
Node *ir_shuffle_node(Ir *ir, Node *a, Node *b, Pattern pattern);

Node *ir_memory_node(Ir *ir, Op op, Access access, Node *mask, Node *value);

/* The cursor that moves as `index` does. */
Cursor *ir_cursor(Ir *ir, Buffer buffer, const Index *index);

/* Adds a cursor of its own for a table. */
Cursor *ir_table_cursor(Ir *ir, Table *table);

bool is_uniform(const Ir *ir, const Node *constant);
bool may_overlap(const Access *a, const Access *b);

static inline int vector_bytes(const Ir *ir) { return ir->width * scalar_bytes(ir->target); }
static inline bool is_f64(const Ir *ir) { return ir->target.type == FFTC_F64; }
static inline bool is_effect(const Node *node) {
    return node->op == OP_STORE || node->op == OP_PREFETCH;
}

#endif
