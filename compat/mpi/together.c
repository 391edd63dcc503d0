/* The life of an MPI plan. The ranks agree on the problem, each builds its own part in silence,
 * and then they agree on whether all succeeded. */
#include "schedule.h"
#include "work_area.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
    MPI_Comm communicator;
    plan_builder built;
    schedule steps;
    work_area *work;
    char *text;
    int message_lists[]; /* counts and offsets, sent and received, for each rank */
} distributed_plan;

static void execute(void *self, void *in, void *out) {
    distributed_plan *const plan = self;
    const ptrdiff_t ranks = plan->built.ranks;
    int *const lists = plan->message_lists;
    const execution run = {
        .communicator = plan->communicator,
        .rank = plan->built.rank,
        .ranks = plan->built.ranks,
        .work = plan->work->values,
        .sent = {lists, lists + ranks},
        .received = {lists + 2 * ranks, lists + 3 * ranks},
    };
    run_schedule(&plan->steps, &run, in, out);
}

static void destroy(void *self) {
    distributed_plan *const plan = self;
    if (!plan) return;
    int finalized; /* a C++ destructor may come that late */
    MPI_Finalized(&finalized);
    if (!finalized && plan->communicator != MPI_COMM_NULL) MPI_Comm_free(&plan->communicator);
    for (int i = 0; i < plan->built.serial_count; i++) FFTW(destroy_plan)(plan->built.serial[i]);
    release_work_area(plan->work);
    free(plan->steps.twiddles);
    free(plan->text);
    free(plan);
}

/* A step of the FNV-1a hash, on a whole word. */
static uint64_t mix(uint64_t hash, ptrdiff_t word) {
    return (hash ^ (uint64_t)word) * 0x100000001b3;
}

/* A hash of everything that the messages and the result depend on. */
static uint64_t fingerprint(const mpi_problem *asked, int ranks) {
    const transform *const whole = &asked->whole;
    uint64_t hash = mix(mix(mix(whole->operation, whole->rank), whole->howmany), whole->sign);
    hash = mix(hash, asked->flags & (SCRAMBLED_FLAGS | TRANSPOSED_FLAGS));
    for (int axis = 0; axis < whole->rank; axis++)
        hash = mix(mix(hash, whole->lengths[axis]), whole->kinds ? whole->kinds[axis] : 0);
    return mix(mix(hash, input_rows(asked, ranks).block), output_rows(asked, ranks).block);
}

/* Whether every rank has the same well-formed problem. Also settles the builder's threads. */
static bool agree_on_problem(plan_builder *builder, const mpi_problem *asked,
                             MPI_Comm communicator) {
    const bool well_formed = is_well_formed(asked);
    const int64_t hash =
        well_formed ? (int64_t)(fingerprint(asked, builder->ranks) & INT64_MAX) : 0;
    enum { MALFORMED, HASH, NEGATED_HASH, THREADS, FIELDS };
    int64_t most[FIELDS] = {!well_formed, hash, -hash, FFTW(fftc_thread_settings)()->count};
    MPI_Allreduce(MPI_IN_PLACE, most, FIELDS, MPI_INT64_T, MPI_MAX, communicator);
    builder->threads = (int)most[THREADS];
    return !most[MALFORMED] && most[HASH] == -most[NEGATED_HASH];
}

static bool all_ranks(bool succeeded, MPI_Comm communicator) {
    int all = succeeded;
    MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, communicator);
    return all;
}

/* The plan gets its own communicator, since the program may free the one it gave. */
static bool take_communicator(distributed_plan *plan, MPI_Comm given) {
    MPI_Comm own;
    if (MPI_Comm_dup(given, &own) != MPI_SUCCESS) return false;
    /* Executing has no way to report a lost message, and must not return as if it had worked. */
    MPI_Comm_set_errhandler(own, MPI_ERRORS_ARE_FATAL);
    plan->communicator = own;
    return true;
}

/* This rank's part of the plan, or null. */
static distributed_plan *build(const plan_builder *fresh, const mpi_problem *asked) {
    distributed_plan *const plan = calloc(1, sizeof *plan + 4 * (size_t)fresh->ranks * sizeof(int));
    if (!plan) return NULL;
    plan->communicator = MPI_COMM_NULL;
    plan->built = *fresh;
    plan_builder *const builder = &plan->built;
    size_t text_bytes;
    builder->text = open_memstream(&plan->text, &text_bytes);
    if (builder->text) {
        fprintf(builder->text, "(mpi rank %d of %d", builder->rank, builder->ranks);
        make_schedule(&plan->steps, builder, asked);
        fputc(')', builder->text);
        if (fclose(builder->text) == 0 && plan->text && !builder->failed)
            plan->work = acquire_work_area(builder->work_values);
    }
    if (plan->work) return plan;
    destroy(plan);
    return NULL;
}

/* The operations of all ranks, and the time of the slowest. */
static foreign_plan describe(const distributed_plan *plan) {
    const operation_counts *const own = &plan->built.counts;
    double counts[] = {own->additions, own->multiplications, own->fused};
    double seconds = plan->built.seconds;
    MPI_Allreduce(MPI_IN_PLACE, counts, 3, MPI_DOUBLE, MPI_SUM, plan->communicator);
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, plan->communicator);
    return (foreign_plan){execute, destroy, plan->text, counts[0], counts[1], counts[2], seconds};
}

plan_handle plan_together(const mpi_problem *asked, MPI_Comm communicator) {
    if (communicator == MPI_COMM_NULL) return NULL;
    const double limit = FFTW(fftc_time_limit)();
    plan_builder builder = {
        .flags = asked->flags & ~(SCRAMBLED_FLAGS | TRANSPOSED_FLAGS),
        .deadline = limit > 0 ? MPI_Wtime() + limit : INFINITY,
        .batches_left = MOST_BATCHES,
    };
    MPI_Comm_rank(communicator, &builder.rank);
    MPI_Comm_size(communicator, &builder.ranks);
    if (!agree_on_problem(&builder, asked, communicator)) return NULL;

    distributed_plan *const plan = build(&builder, asked);
    if (!all_ranks(plan, communicator) ||
        !all_ranks(take_communicator(plan, communicator), communicator)) {
        destroy(plan);
        return NULL;
    }

    const foreign_plan how = describe(plan);
    plan_handle handle = FFTW(fftc_wrap_plan)(&how, plan, asked->in, asked->out);
    if (all_ranks(handle, communicator)) return handle;
    if (handle)
        FFTW(destroy_plan)(handle);
    else
        destroy(plan);
    return NULL;
}
