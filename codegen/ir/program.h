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

typedef struct {
    Target target;
    Routine *routines;
    Pass *passes;
    Table *tables;
    struct Streaming *streaming; /* null for a block kernel */
    int routine_count;
    bool encoded; /* will run here by that route, so its tables may be computed by it too */
    bool draft;   /* is only to be timed, so its tables and constants may hold anything */
    size_t table_bytes, work_bytes, local_bytes;
} Program;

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
