/* A lowered plan: routines of loops around codelets, and the tables that they read. */
#ifndef FFTC_CODEGEN_IR_PROGRAM_H
#define FFTC_CODEGEN_IR_PROGRAM_H

#include "codegen/ir/table.h"

typedef struct Pass {
    const char *label;
    Ir *ir;
    int id;
    int64_t executions; /* for one iteration of a loop whose count the caller gives */
    struct Pass *next;
} Pass;

/* A codelet, or a loop where `pass` is null. */
typedef struct Statement {
    const Pass *pass;
    int variable;
    int64_t count;
    bool driven; /* runs over the caller's [first, last), not [0, count) */
    struct Statement *body, *next;
} Statement;

typedef struct Routine {
    Statement *body;
    int id;
    int64_t iterations; /* of its loop, if threads may share them; otherwise 0 */
    struct Routine *next;
} Routine;

typedef struct Program Program;

/* Compiles a program of one routine, and runs it once with `array` as its BUFFER_OUT. */
typedef void HelperRunner(Arena *arena, const Program *helper, void *array);

struct Program {
    Target target;
    Routine *routines;
    Pass *passes;
    Table *tables;
    struct Streaming *streaming; /* null for a block kernel */
    int routine_count;
    HelperRunner *run_helper; /* for computing long tables; null unless that is quick here */
    bool draft;   /* is only to be timed, so its tables and constants may hold anything */
    bool hurried; /* is wanted soon, so its encoded bytes skip libtcc as a draft's do */
    size_t table_bytes, work_bytes, local_bytes;
};

/* Real operations over all lanes, and instructions that only move data. */
typedef struct {
    uint64_t additions, multiplications, fused, shuffles;
} Operations;

Operations count_operations(const Program *program);

/* Refuses a codelet whose values would not leave room on a thread's stack of 128 KiB. */
void check_frame(Arena *arena, size_t bytes);

/* Whether the routine has a loop over the caller's range. */
bool is_driven(const Routine *routine);

/* Whether a codelet of the statements, or of those inside them, touches the buffer. */
bool uses_buffer(const Statement *statements, Buffer buffer);

#endif
