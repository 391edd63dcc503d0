/* What an MPI plan promises besides its values. It runs on three ranks, with the argument
 * `multiple` at MPI_THREAD_MULTIPLE. */
#include "../precision.h"
#include "expect.h"

#include <fftw3-mpi.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define WORLD MPI_COMM_WORLD

/* The planners touch no array, so these do for plans that never run. */
static complex_number some_in[1], some_out[1];

static plan_handle plan_2d(ptrdiff_t n0, ptrdiff_t n1, unsigned flags) {
    return FFTW(mpi_plan_dft_2d)(n0, n1, some_in, some_in, WORLD, FFTW_FORWARD, flags);
}

static plan_handle plan_line(ptrdiff_t block, unsigned flags) {
    return FFTW(mpi_plan_many_dft)(1, (ptrdiff_t[]){12}, 8, block, block, some_in, some_out, WORLD,
                                   FFTW_FORWARD, flags);
}

static bool planned(plan_handle plan) {
    FFTW(destroy_plan)(plan);
    return plan;
}

/* Whether a forward n0 by n1 plan turns a plane wave into a peak. It uses the new-array call. */
static bool finds_the_peak(plan_handle plan, ptrdiff_t n0, ptrdiff_t n1, MPI_Comm communicator,
                           bool in_place) {
    ptrdiff_t rows, first;
    const size_t count = (size_t)FFTW(mpi_local_size_2d)(n0, n1, communicator, &rows, &first);
    complex_number *const in = FFTW(alloc_complex)(count), *const out =
                                                               in_place
                                                                   ? in
                                                                   : FFTW(alloc_complex)(count);
    const ptrdiff_t peak = (n0 - 1) * n1 + 1;
    for (ptrdiff_t i = 0; i < rows * n1; i++) {
        const ptrdiff_t row = first + i / n1, column = i % n1;
        const long double turns = (long double)column / n1 - (long double)row / n0;
        in[i][0] = (real)cosl(2 * acosl(-1) * turns);
        in[i][1] = (real)sinl(2 * acosl(-1) * turns);
    }
    FFTW(mpi_execute_dft)(plan, in, out);
    bool right = true;
    for (ptrdiff_t i = 0; i < rows * n1; i++) {
        const double height = (double)(n0 * n1), wanted = first * n1 + i == peak ? height : 0;
        right &= hypot(out[i][0] - wanted, out[i][1]) <= 2 * EPSILON * height;
    }
    if (!in_place) FFTW(free)(out);
    FFTW(free)(in);
    return right;
}

static void malformed_problems_are_refused(void) {
    checking("%s", __func__);
    real *const in = some_in[0], *const out = some_out[0];
    const ptrdiff_t n[] = {12, 6};
    const fftw_r2r_kind kinds[] = {FFTW_REDFT00, FFTW_DHT};
    const unsigned flags = FFTW_ESTIMATE;
    EXPECT(!plan_2d(0, 4, flags));
    EXPECT(!plan_2d(4, -1, flags));
    EXPECT(!plan_2d(4, 4, flags | FFTW_MPI_SCRAMBLED_OUT));
    EXPECT(!FFTW(mpi_plan_dft)(0, n, some_in, some_out, WORLD, FFTW_FORWARD, flags));
    EXPECT(!FFTW(mpi_plan_dft)(2, NULL, some_in, some_out, WORLD, FFTW_FORWARD, flags));
    EXPECT(!FFTW(mpi_plan_dft)(2, n, some_in, some_out, MPI_COMM_NULL, FFTW_FORWARD, flags));
    EXPECT(!FFTW(mpi_plan_dft_1d)(36, some_in, some_out, WORLD, FFTW_FORWARD,
                                  flags | FFTW_MPI_TRANSPOSED_IN));
    EXPECT(!FFTW(mpi_plan_dft_r2c)(1, n, in, some_out, WORLD, flags));
    EXPECT(!FFTW(mpi_plan_dft_c2r)(1, n, some_in, out, WORLD, flags));
    EXPECT(!FFTW(mpi_plan_dft_r2c)(2, n, in, some_out, WORLD, flags | FFTW_MPI_TRANSPOSED_IN));
    EXPECT(!FFTW(mpi_plan_dft_c2r)(2, n, some_in, out, WORLD, flags | FFTW_MPI_TRANSPOSED_OUT));
    EXPECT(!FFTW(mpi_plan_r2r)(1, n, in, out, WORLD, kinds, flags | FFTW_MPI_SCRAMBLED_OUT));
    EXPECT(!FFTW(mpi_plan_r2r)(1, n, in, out, WORLD, NULL, flags));
    EXPECT(!plan_line(3, flags));
    EXPECT(!plan_line(5, flags | FFTW_MPI_SCRAMBLED_OUT));
    EXPECT(planned(plan_line(5, flags)));
    EXPECT(!FFTW(mpi_plan_r2r)(2, n, in, out, WORLD, NULL, flags));
    EXPECT(!FFTW(mpi_plan_many_transpose)(12, 6, -1, 0, 0, in, out, WORLD, flags));
    EXPECT(!FFTW(mpi_plan_many_transpose)(12, 6, 1, -4, 0, in, out, WORLD, flags));
    EXPECT(!FFTW(mpi_plan_many_transpose)(12, 6, 1, 3, 2, in, out, WORLD, flags));
    EXPECT(!FFTW(mpi_plan_many_transpose)(12, 6, 1, 4, 1, in, out, WORLD, flags));
    EXPECT(planned(FFTW(mpi_plan_many_transpose)(12, 6, 1, 4, 2, in, out, WORLD, flags)));
}

static void one_ranks_failure_is_every_ranks(void) {
    checking("%s", __func__);
    EXPECT(!plan_2d(world_rank == 1 ? 0 : 6, 6, FFTW_ESTIMATE));
    EXPECT(!plan_2d(6, world_rank == 2 ? 7 : 6, FFTW_ESTIMATE));
    EXPECT(!plan_2d(6, 6, FFTW_ESTIMATE | (world_rank ? FFTW_MPI_TRANSPOSED_OUT : 0)));
    EXPECT(!plan_line(world_rank == 1 ? 6 : 5, FFTW_ESTIMATE));
    /* A DCT-I of one point is invalid, and only rank 0 has anything to transform. */
    EXPECT(!FFTW(mpi_plan_r2r_2d)(1, 1, some_in[0], some_out[0], WORLD, FFTW_DHT, FFTW_REDFT00,
                                  FFTW_ESTIMATE));
}

static void large_counts_work_or_are_refused(void) {
    checking("%s", __func__);
    const ptrdiff_t mega = 1 << 20;
    ptrdiff_t rows, first;
    EXPECT(FFTW(mpi_local_size_2d)(3 * mega * mega, 3, WORLD, &rows, &first) == 3 * mega * mega);
    EXPECT(rows == mega * mega && first == world_rank * rows);
    EXPECT(FFTW(mpi_local_size_2d)(PTRDIFF_MAX, 3, WORLD, &rows, &first) == 0 && rows == 0);
    EXPECT(!plan_2d(PTRDIFF_MAX, 3, FFTW_ESTIMATE));
    /* A row that MPI cannot count, and a work area that no machine has. */
    EXPECT(!FFTW(mpi_plan_many_transpose)(3, 3, 1024 * mega, 0, 0, some_in[0], some_out[0], WORLD,
                                          FFTW_ESTIMATE));
    EXPECT(!FFTW(mpi_plan_transpose)(mega * 1024 * 16, mega, some_in[0], some_in[0], WORLD,
                                     FFTW_ESTIMATE));
    /* 2^33 points on each rank, in small rounds. */
    EXPECT(planned(FFTW(mpi_plan_dft_3d)(3 * 2048, 2048, 2048, some_in, some_in, WORLD,
                                         FFTW_FORWARD, FFTW_ESTIMATE)));
}

static void no_transforms_touch_nothing(void) {
    checking("%s", __func__);
    plan_handle plan = FFTW(mpi_plan_many_dft)(2, (ptrdiff_t[]){6, 6}, 0, 0, 0, NULL, NULL, WORLD,
                                               FFTW_FORWARD, FFTW_ESTIMATE);
    if (EXPECT(plan)) FFTW(execute)(plan);
    FFTW(destroy_plan)(plan);
}

static void a_rank_with_no_data_needs_no_arrays(void) {
    checking("%s", __func__);
    complex_number in[2] = {{world_rank == 0}}, out[2]; /* an impulse */
    const bool idle = world_rank == 2;
    for (unsigned flags = 0; flags <= FFTW_MPI_TRANSPOSED_OUT; flags += FFTW_MPI_TRANSPOSED_OUT) {
        memset(out, 0, sizeof out);
        plan_handle plan = FFTW(mpi_plan_dft_2d)(2, 2, idle ? NULL : in, idle ? NULL : out, WORLD,
                                                 FFTW_FORWARD, FFTW_ESTIMATE | flags);
        FFTW(execute)(plan);
        EXPECT(idle || (out[0][0] == 1 && out[1][0] == 1));
        FFTW(destroy_plan)(plan);
    }
}

static void a_copy_outlives_the_plan_and_its_communicator(void) {
    checking("%s", __func__);
    MPI_Comm given, alike; /* ranks 2 and 0 in that order, and rank 1 alone */
    MPI_Comm_split(WORLD, world_rank % 2, -world_rank, &given);
    MPI_Comm_dup(given, &alike);
    plan_handle plan =
        FFTW(mpi_plan_dft_2d)(5, 8, some_in, some_in, given, FFTW_FORWARD, FFTW_ESTIMATE);
    MPI_Comm_free(&given);
    plan_handle copy = FFTW(copy_plan)(plan);
    FFTW(destroy_plan)(plan);
    EXPECT(finds_the_peak(copy, 5, 8, alike, true));
    FFTW(destroy_plan)(copy);
    MPI_Comm_free(&alike);
}

static void a_plan_survives_the_growth_and_release_of_others(void) {
    checking("%s", __func__);
    plan_handle small = plan_2d(5, 8, FFTW_ESTIMATE), large = plan_2d(128, 256, FFTW_ESTIMATE);
    EXPECT(finds_the_peak(small, 5, 8, WORLD, true));
    EXPECT(finds_the_peak(large, 128, 256, WORLD, false));
    FFTW(destroy_plan)(large);
    EXPECT(finds_the_peak(small, 5, 8, WORLD, false));
    FFTW(destroy_plan)(small);
}

static double operations(plan_handle plan) {
    double additions, multiplications, fused;
    FFTW(flops)(plan, &additions, &multiplications, &fused);
    return additions + multiplications + 2 * fused;
}

static void a_plan_describes_the_whole_job(void) {
    checking("%s", __func__);
    plan_handle plan = plan_2d(64, 64, FFTW_ESTIMATE);
    const double usual = 5 * 4096 * log2(4096); /* a third of it would be one rank's */
    EXPECT(operations(plan) > 0.6 * usual && operations(plan) < 1.5 * usual);
    double own[] = {operations(plan), FFTW(cost)(plan)}, most[2];
    MPI_Allreduce(own, most, 2, MPI_DOUBLE, MPI_MAX, WORLD);
    EXPECT(own[0] == most[0] && own[1] == most[1] && own[1] > 0);
    char *const text = FFTW(sprint_plan)(plan);
    EXPECT(strstr(text, "(mpi rank") == text && strstr(text, "(columns"));
    free(text);
    FFTW(destroy_plan)(plan);
}

static void wisdom_reaches_every_rank(void) {
    checking("%s", __func__);
    FFTW(forget_wisdom)();
    EXPECT(!plan_2d(7, 4, FFTW_WISDOM_ONLY)); /* each rank has a problem of its own in this */
    EXPECT(planned(plan_2d(7, 4, FFTW_MEASURE)));
    EXPECT(
        planned(FFTW(plan_dft_1d)(10 + world_rank, some_in, some_out, FFTW_FORWARD, FFTW_MEASURE)));
    FFTW(mpi_gather_wisdom)(WORLD);
    char *const saved = FFTW(export_wisdom_to_string)();
    FFTW(mpi_cleanup)();
    FFTW(mpi_init)();

    if (world_rank == 0) EXPECT(FFTW(import_wisdom_from_string)(saved));
    EXPECT(!plan_2d(7, 4, FFTW_WISDOM_ONLY));
    FFTW(mpi_broadcast_wisdom)(WORLD);
    plan_handle plan = plan_2d(7, 4, FFTW_WISDOM_ONLY);
    if (EXPECT(plan)) EXPECT(finds_the_peak(plan, 7, 4, WORLD, true));
    FFTW(destroy_plan)(plan);
    for (int rank = 0; rank < world_size; rank++)
        EXPECT(planned(
            FFTW(plan_dft_1d)(10 + rank, some_in, some_out, FFTW_FORWARD, FFTW_WISDOM_ONLY)));
    free(saved);
}

static void count_jobs(void *(*work)(char *job), char *jobs, size_t job_bytes, int count,
                       void *total) {
    *(int *)total += count;
    for (int i = 0; i < count; i++) work(jobs + (size_t)i * job_bytes);
}

static void ranks_use_their_own_numbers_of_threads(void) {
    checking("%s", __func__);
    int jobs = 0;
    FFTW(plan_with_nthreads)(1 + world_rank);
    if (world_rank < 2) FFTW(threads_set_callback)(count_jobs, &jobs);
    plan_handle plan = plan_2d(512, 1024, FFTW_ESTIMATE);
    EXPECT(finds_the_peak(plan, 512, 1024, WORLD, true));
    EXPECT((jobs > 0) == (world_rank == 1));
    FFTW(destroy_plan)(plan);
    FFTW(threads_set_callback)(NULL, NULL);
    FFTW(plan_with_nthreads)(1);
}

typedef struct {
    plan_handle plan;
    bool right;
} thread_job;

static void *run_often(void *argument) {
    thread_job *const job = argument;
    for (int i = 0; i < 30; i++) job->right &= finds_the_peak(job->plan, 32, 64, WORLD, true);
    return NULL;
}

static void two_plans_run_at_once(void) {
    checking("%s", __func__);
    thread_job jobs[2];
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) jobs[i] = (thread_job){plan_2d(32, 64, FFTW_ESTIMATE), true};
    for (int i = 0; i < 2; i++) EXPECT(pthread_create(&threads[i], NULL, run_often, &jobs[i]) == 0);
    for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
    for (int i = 0; i < 2; i++) EXPECT(jobs[i].right && planned(jobs[i].plan));
}

/* Each of the job's four serial plans could search for longer than this. */
static const double LIMIT_SECONDS = 0.2;

typedef struct {
    MPI_Comm communicator;
    ptrdiff_t n0;
    double seconds;
} planning_job;

static void *time_planning(void *argument) {
    planning_job *const job = argument;
    MPI_Barrier(job->communicator);
    const double start = MPI_Wtime();
    const bool made = planned(FFTW(mpi_plan_dft_3d)(job->n0, 60, 45, some_in, some_out,
                                                    job->communicator, FFTW_FORWARD, FFTW_PATIENT));
    job->seconds = made ? MPI_Wtime() - start : INFINITY;
    return NULL;
}

/* The slowest of all ranks, each of which makes one plan, or two at once. */
static double seconds_to_plan(bool two_threads) {
    planning_job first = {WORLD, .n0 = 70}, second = {.n0 = 100};
    MPI_Comm_dup(WORLD, &second.communicator);
    FFTW(forget_wisdom)();
    pthread_t thread;
    const bool started =
        two_threads && EXPECT(pthread_create(&thread, NULL, time_planning, &second) == 0);
    time_planning(&first);
    if (started) pthread_join(thread, NULL);
    MPI_Comm_free(&second.communicator);
    double seconds = fmax(first.seconds, second.seconds);
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, WORLD);
    return seconds;
}

static void the_time_limit_is_for_the_whole_plan(bool two_threads) {
    checking("%s", __func__);
    FFTW(set_timelimit)(LIMIT_SECONDS);
    bool in_time = false; /* a busy machine may delay any one attempt */
    for (int attempt = 0; attempt < 10 && !in_time; attempt++)
        in_time = seconds_to_plan(two_threads) < 2 * LIMIT_SECONDS;
    EXPECT(in_time);

    /* A plan with no time at all still leaves wisdom, and its limit does not outlive it. */
    FFTW(set_timelimit)(1e-9);
    EXPECT(planned(plan_2d(9, 10, FFTW_MEASURE)) && planned(plan_2d(9, 10, FFTW_WISDOM_ONLY)));
    FFTW(set_timelimit)(0);
    EXPECT(planned(FFTW(plan_dft_1d)(22, some_in, some_out, FFTW_FORWARD, FFTW_MEASURE)));
    EXPECT(!FFTW(plan_dft_1d)(22, some_in, some_out, FFTW_FORWARD, FFTW_WISDOM_ONLY));
    FFTW(set_timelimit)(FFTW_NO_TIMELIMIT);
}

int main(int count, char **arguments) {
    const bool multiple = count > 1 && strcmp(arguments[1], "multiple") == 0;
    start_checks(multiple ? MPI_THREAD_MULTIPLE : MPI_THREAD_FUNNELED);
    if (!EXPECT(world_size == 3 && strstr(FFTW(version), "fftc"))) return finish_checks();
    FFTW(init_threads)();
    FFTW(mpi_init)();
    malformed_problems_are_refused();
    one_ranks_failure_is_every_ranks();
    large_counts_work_or_are_refused();
    no_transforms_touch_nothing();
    a_rank_with_no_data_needs_no_arrays();
    a_copy_outlives_the_plan_and_its_communicator();
    a_plan_survives_the_growth_and_release_of_others();
    a_plan_describes_the_whole_job();
    wisdom_reaches_every_rank();
    ranks_use_their_own_numbers_of_threads();
    if (multiple) two_plans_run_at_once();
    the_time_limit_is_for_the_whole_plan(multiple);

    plan_handle late = plan_2d(5, 8, FFTW_ESTIMATE);
    const int status = finish_checks();
    FFTW(destroy_plan)(late); /* after MPI_Finalize, as a static object's destructor would */
    return status;
}
