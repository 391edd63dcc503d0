#include "trial.h"

#include <string.h>

#define WORLD MPI_COMM_WORLD

ptrdiff_t element_size(const trial *problem) { return problem->kind >= R2R ? 1 : 2; }

ptrdiff_t stored(const trial *problem, int axis) {
    const bool halved = (problem->kind == R2C || problem->kind == C2R) && axis == problem->rank - 1;
    return halved ? problem->n[axis] / 2 + 1 : problem->n[axis];
}

static bool is_basic(const trial *problem) {
    return problem->howmany == 1 && !problem->in_block && !problem->out_block;
}

static int sign_of(const trial *problem) {
    return problem->kind == BACKWARD ? FFTW_BACKWARD : FFTW_FORWARD;
}

static ptrdiff_t size_alike(const library *with, const trial *problem, const ptrdiff_t *n,
                            ptrdiff_t block, ptrdiff_t *count, ptrdiff_t *start) {
    if (!is_basic(problem))
        return with->mpi_local_size_many(problem->rank, n, problem->howmany, block, WORLD, count,
                                         start);
    switch (problem->rank) {
    case 2: return with->mpi_local_size_2d(n[0], n[1], WORLD, count, start);
    case 3: return with->mpi_local_size_3d(n[0], n[1], n[2], WORLD, count, start);
    default: return with->mpi_local_size(problem->rank, n, WORLD, count, start);
    }
}

static ptrdiff_t size_transposed(const library *with, const trial *problem, const ptrdiff_t *n,
                                 ptrdiff_t *const to[4]) {
    if (!is_basic(problem))
        return with->mpi_local_size_many_transposed(problem->rank, n, problem->howmany,
                                                    problem->in_block, problem->out_block, WORLD,
                                                    to[0], to[1], to[2], to[3]);
    switch (problem->rank) {
    case 2:
        return with->mpi_local_size_2d_transposed(n[0], n[1], WORLD, to[0], to[1], to[2], to[3]);
    case 3:
        return with->mpi_local_size_3d_transposed(n[0], n[1], n[2], WORLD, to[0], to[1], to[2],
                                                  to[3]);
    default:
        return with->mpi_local_size_transposed(problem->rank, n, WORLD, to[0], to[1], to[2], to[3]);
    }
}

local_part local_part_of(const library *with, const trial *problem) {
    local_part part;
    ptrdiff_t *const to[] = {&part.in_count, &part.in_start, &part.out_count, &part.out_start};
    const bool transposes = problem->kind == TRANSPOSE;
    const bool in_swapped = !transposes && problem->flags & FFTW_MPI_TRANSPOSED_IN;
    const bool out_swapped = transposes || problem->flags & FFTW_MPI_TRANSPOSED_OUT;
    ptrdiff_t n[MOST_AXES] = {0};
    for (int axis = 0; axis < problem->rank; axis++)
        n[axis] = stored(problem, in_swapped && axis < 2 ? 1 - axis : axis);

    const bool is_default_line = problem->rank == 1 && !problem->in_block && !problem->out_block;
    if (is_default_line && is_basic(problem)) {
        part.elements = with->mpi_local_size_1d(n[0], WORLD, sign_of(problem), problem->flags,
                                                to[0], to[1], to[2], to[3]);
    } else if (is_default_line) {
        part.elements =
            with->mpi_local_size_many_1d(n[0], problem->howmany, WORLD, sign_of(problem),
                                         problem->flags, to[0], to[1], to[2], to[3]);
    } else if (in_swapped != out_swapped) {
        part.elements = size_transposed(with, problem, n, to);
    } else {
        const ptrdiff_t in = size_alike(with, problem, n, problem->in_block, to[0], to[1]);
        const ptrdiff_t out = size_alike(with, problem, n, problem->out_block, to[2], to[3]);
        part.elements = in > out ? in : out;
    }
    return part;
}

static plan_handle plan_many(const library *with, const trial *problem, void *in, void *out,
                             unsigned flags) {
    const int rank = problem->rank;
    const ptrdiff_t *const n = problem->n, howmany = problem->howmany;
    const ptrdiff_t from = problem->in_block, to = problem->out_block;
    switch (problem->kind) {
    case R2C: return with->mpi_plan_many_dft_r2c(rank, n, howmany, from, to, in, out, WORLD, flags);
    case C2R: return with->mpi_plan_many_dft_c2r(rank, n, howmany, from, to, in, out, WORLD, flags);
    case R2R:
        return with->mpi_plan_many_r2r(rank, n, howmany, from, to, in, out, WORLD, problem->kinds,
                                       flags);
    case TRANSPOSE:
        return with->mpi_plan_many_transpose(n[0], n[1], howmany, from, to, in, out, WORLD, flags);
    default:
        return with->mpi_plan_many_dft(rank, n, howmany, from, to, in, out, WORLD, sign_of(problem),
                                       flags);
    }
}

static plan_handle plan_basic(const library *with, const trial *problem, void *in, void *out,
                              unsigned flags) {
    const int rank = problem->rank, sign = sign_of(problem);
    const ptrdiff_t *const n = problem->n;
    const fftw_r2r_kind *const kinds = problem->kinds;
    switch (problem->kind) {
    case R2C:
        if (rank == 2) return with->mpi_plan_dft_r2c_2d(n[0], n[1], in, out, WORLD, flags);
        if (rank == 3) return with->mpi_plan_dft_r2c_3d(n[0], n[1], n[2], in, out, WORLD, flags);
        return with->mpi_plan_dft_r2c(rank, n, in, out, WORLD, flags);
    case C2R:
        if (rank == 2) return with->mpi_plan_dft_c2r_2d(n[0], n[1], in, out, WORLD, flags);
        if (rank == 3) return with->mpi_plan_dft_c2r_3d(n[0], n[1], n[2], in, out, WORLD, flags);
        return with->mpi_plan_dft_c2r(rank, n, in, out, WORLD, flags);
    case R2R:
        if (rank == 2)
            return with->mpi_plan_r2r_2d(n[0], n[1], in, out, WORLD, kinds[0], kinds[1], flags);
        if (rank == 3)
            return with->mpi_plan_r2r_3d(n[0], n[1], n[2], in, out, WORLD, kinds[0], kinds[1],
                                         kinds[2], flags);
        return with->mpi_plan_r2r(rank, n, in, out, WORLD, kinds, flags);
    case TRANSPOSE: return with->mpi_plan_transpose(n[0], n[1], in, out, WORLD, flags);
    default:
        if (rank == 1) return with->mpi_plan_dft_1d(n[0], in, out, WORLD, sign, flags);
        if (rank == 2) return with->mpi_plan_dft_2d(n[0], n[1], in, out, WORLD, sign, flags);
        if (rank == 3) return with->mpi_plan_dft_3d(n[0], n[1], n[2], in, out, WORLD, sign, flags);
        return with->mpi_plan_dft(rank, n, in, out, WORLD, sign, flags);
    }
}

plan_handle plan_trial(const library *with, const trial *problem, real *in, real *out) {
    return (is_basic(problem) ? plan_basic : plan_many)(with, problem, in, out, problem->flags);
}

void execute_on(const library *with, const trial *problem, plan_handle plan, real *in, real *out) {
    complex_number *const complex_in = (complex_number *)in, *const complex_out =
                                                                 (complex_number *)out;
    switch (problem->kind) {
    case R2C: with->mpi_execute_dft_r2c(plan, in, complex_out); break;
    case C2R: with->mpi_execute_dft_c2r(plan, complex_in, out); break;
    case R2R:
    case TRANSPOSE: with->mpi_execute_r2r(plan, in, out); break;
    default: with->mpi_execute_dft(plan, complex_in, complex_out);
    }
}

void transform_whole(const library *with, const trial *problem, real *in, real *out) {
    const int rank = problem->rank, count = (int)problem->howmany;
    if (problem->kind == TRANSPOSE) {
        memcpy(out, in, (size_t)(problem->n[0] * problem->n[1] * count) * sizeof *in);
        return;
    }
    int n[MOST_AXES], padded[MOST_AXES];
    for (int axis = 0; axis < rank; axis++) n[axis] = padded[axis] = (int)problem->n[axis];
    padded[rank - 1] = 2 * (int)stored(problem, rank - 1);
    complex_number *const complex_in = (complex_number *)in, *const complex_out =
                                                                 (complex_number *)out;
    plan_handle plan;
    switch (problem->kind) {
    case R2C:
        plan = with->plan_many_dft_r2c(rank, n, count, in, padded, count, 1, complex_out, NULL,
                                       count, 1, FFTW_ESTIMATE);
        break;
    case C2R:
        plan = with->plan_many_dft_c2r(rank, n, count, complex_in, NULL, count, 1, out, padded,
                                       count, 1, FFTW_ESTIMATE);
        break;
    case R2R:
        plan = with->plan_many_r2r(rank, n, count, in, NULL, count, 1, out, NULL, count, 1,
                                   problem->kinds, FFTW_ESTIMATE);
        break;
    default:
        plan = with->plan_many_dft(rank, n, count, complex_in, NULL, count, 1, complex_out, NULL,
                                   count, 1, sign_of(problem), FFTW_ESTIMATE);
    }
    with->execute(plan);
    with->destroy_plan(plan);
}
