/* A problem as a short list of steps. The first reads the input and the rest work on the output. */
#ifndef COMPAT_MPI_SCHEDULE_H
#define COMPAT_MPI_SCHEDULE_H

#include "columns.h"
#include "transpose.h"

typedef struct {
    enum { ROWS_STEP, COLUMNS_STEP, TRANSPOSE_STEP } kind;
    union {
        serial_batch rows;
        columns_step columns;
        transpose_step transpose;
    };
} plan_step;

/* A 1-D transform that is scrambled on both sides has one of each kind. */
enum { MOST_STEPS = 3 };

typedef struct {
    plan_step steps[MOST_STEPS];
    int count;
    twiddle_table *twiddles; /* or null; the schedule's holder frees it */
} schedule;

bool is_well_formed(const mpi_problem *asked);

/* How the first axis of the input and of the output are distributed. */
distribution input_rows(const mpi_problem *asked, int ranks);
distribution output_rows(const mpi_problem *asked, int ranks);

/* For a problem that is well formed. A failure is left in the builder. */
void make_schedule(schedule *steps, plan_builder *builder, const mpi_problem *asked);

void run_schedule(const schedule *steps, const execution *run, real *in, real *out);

#endif
