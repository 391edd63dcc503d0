/* Races the MPI drop-in against the real FFTW-MPI, in alternating rounds of one run.
 *
 * usage: mpiexec -n 2 fftw3-mpi-race CASE...
 * A case is KIND:SHAPE[:transposed], such as fft:256x256x256; the kinds are fft, r2c and c2r.
 *
 * Both plan with FFTW_MEASURE and may destroy their input. A time is that of the slowest rank, in
 * the best round. Each library is timed in and out of place, and the ratio is of the best of each.
 */
#include "tests/compat/mpi/trial.h"
#include "tests/support/random.h"

#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 9, ALIGNMENT = 4096 };

/* Small cases repeat within a round, to hide the barrier and the clock. */
static const double ROUND_SECONDS = 0.01;

typedef struct {
    const library *with;
    trial problem;
    real *in, *out;
    size_t values;
    plan_handle plan;
    double planning_seconds, seconds;
} entrant;

_Noreturn static void fail(const char *reason, const char *text) {
    fprintf(stderr, "%s: %s\n", reason, text);
    MPI_Abort(MPI_COMM_WORLD, 2);
    abort();
}

static trial parse_case(const char *text) {
    trial problem = {.howmany = 1, .flags = FFTW_MEASURE | FFTW_DESTROY_INPUT};
    if (strncmp(text, "r2c:", 4) == 0)
        problem.kind = R2C;
    else if (strncmp(text, "c2r:", 4) == 0)
        problem.kind = C2R;
    else if (strncmp(text, "fft:", 4) != 0)
        fail("a case starts with fft:, r2c: or c2r:", text);
    const char *at = strchr(text, ':');
    do {
        char *end;
        problem.n[problem.rank] = strtol(at + 1, &end, 10);
        if (problem.n[problem.rank++] < 2) fail("a length is at least 2", text);
        at = end;
    } while (*at == 'x' && problem.rank < MOST_AXES);
    if (strcmp(at, ":transposed") == 0)
        problem.flags |= problem.kind == C2R ? FFTW_MPI_TRANSPOSED_IN : FFTW_MPI_TRANSPOSED_OUT;
    else if (*at)
        fail("a case is KIND:SHAPE[:transposed]", text);
    return problem;
}

static real *allocate(size_t values, const char *text) {
    const size_t bytes = (values * sizeof(real) / ALIGNMENT + 1) * ALIGNMENT;
    void *const memory = aligned_alloc(ALIGNMENT, bytes);
    if (!memory) fail("out of memory", text);
    return memset(memory, 0, bytes);
}

static entrant enter(const library *with, const char *text, bool in_place) {
    entrant own = {with, parse_case(text), .seconds = INFINITY};
    own.values = (size_t)(local_part_of(with, &own.problem).elements * element_size(&own.problem));
    own.in = allocate(own.values, text);
    own.out = in_place ? own.in : allocate(own.values, text);
    const double start = MPI_Wtime();
    own.plan = plan_trial(with, &own.problem, own.in, own.out);
    own.planning_seconds = MPI_Wtime() - start;
    if (!own.plan) fail("no plan", text);
    return own;
}

/* One call gets noise. Repeated calls get zeros, which do not overflow and take as long. */
static void run_round(entrant *own) {
    const int calls = 1 + (int)(ROUND_SECONDS / own->seconds);
    Random random = {1};
    for (size_t i = 0; i < own->values; i++)
        own->in[i] = calls > 1 ? 0 : (real)random_value(&random, FFTC_F64);
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    for (int call = 0; call < calls; call++) own->with->execute(own->plan);
    double seconds = (MPI_Wtime() - start) / calls;
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    own->seconds = fmin(own->seconds, seconds);
}

static void race(const library *dropin, const library *fftw, const char *text, bool prints) {
    enum { OURS_IN, OURS_OUT, THEIRS_IN, THEIRS_OUT, ENTRANTS };
    entrant all[ENTRANTS];
    for (int i = 0; i < ENTRANTS; i++)
        all[i] = enter(i < THEIRS_IN ? dropin : fftw, text, i == OURS_IN || i == THEIRS_IN);
    for (int round = 0; round < ROUNDS; round++)
        for (int i = 0; i < ENTRANTS; i++) run_round(&all[i]);
    if (prints) {
        printf("%-30s", text);
        for (int i = 0; i < ENTRANTS; i++) printf(" %9.3f", 1e3 * all[i].seconds);
        printf(" %6.2f %9.2f %9.2f\n",
               fmin(all[THEIRS_IN].seconds, all[THEIRS_OUT].seconds) /
                   fmin(all[OURS_IN].seconds, all[OURS_OUT].seconds),
               all[OURS_IN].planning_seconds, all[THEIRS_IN].planning_seconds);
        fflush(stdout);
    }
    for (int i = 0; i < ENTRANTS; i++) {
        all[i].with->destroy_plan(all[i].plan);
        if (all[i].out != all[i].in) free(all[i].out);
        free(all[i].in);
    }
}

int main(int count, char **arguments) {
    MPI_Init(&count, &arguments);
    if (count < 2) fail("name a case, such as", "fft:256x256x256");
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    library dropin, fftw;
    load_libraries(&dropin, &fftw);
    if (rank == 0)
        printf("%-30s %19s %19s %6s %19s\n%-30s %9s %9s %9s %9s %6s %9s %9s\n", "", "fftc, ms",
               "FFTW, ms", "", "planning, s", "case", "in place", "out", "in place", "out", "ratio",
               "fftc", "FFTW");
    for (int i = 1; i < count; i++) race(&dropin, &fftw, arguments[i], rank == 0);
    MPI_Finalize();
    return 0;
}
