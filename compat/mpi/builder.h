/* What the steps of one plan share while it is made and while it runs. Making a step never
 * communicates, so a rank may fail at any point and tell the others afterwards. */
#ifndef COMPAT_MPI_BUILDER_H
#define COMPAT_MPI_BUILDER_H

#include "distribution.h"
#include "problem.h"

/* Two batches, each with a plan for its whole chunks and one for the last. */
enum { MOST_BATCHES = 2, MOST_SERIAL_PLANS = 2 * MOST_BATCHES };

typedef struct {
    double additions, multiplications, fused;
} operation_counts;

typedef struct {
    int rank, ranks;
    int threads;    /* the most of any rank, so that all cut their work alike */
    unsigned flags; /* for the serial planner */
    bool failed;
    double deadline;  /* by MPI_Wtime; infinite with no time limit to share */
    int batches_left; /* to plan by then */

    plan_handle serial[MOST_SERIAL_PLANS];
    int serial_count;
    ptrdiff_t work_values; /* the most that any step needs */
    operation_counts counts;
    double seconds;
    FILE *text;
} plan_builder;

/* One side of an all-to-all: the values for each rank, and where they start. */
typedef struct {
    int *counts, *offsets;
} message_list;

typedef struct {
    MPI_Comm communicator;
    int rank, ranks;
    real *work;
    message_list sent, received;
} execution;

/* The number of values that a rank should take through one round of an exchange. */
ptrdiff_t round_values(const plan_builder *builder);

/* Adds an aligned buffer to a step's part of the work area, and returns where it starts. */
ptrdiff_t reserve_work(plan_builder *builder, ptrdiff_t *used, ptrdiff_t values);

void set_message(message_list list, int peer, ptrdiff_t offset, ptrdiff_t count);

/* Sends and receives what the lists say, but for this rank's own entries, which the caller has
 * copied. Collective. */
void exchange(const execution *run, const real *sent, real *received);

#endif
