/* The drop-in and the real FFTW-MPI take the same problems through the same check, and must deal
 * the data alike. Sizes are chosen so that shares are uneven, and late ranks have none. */
#include "check.h"
#include "expect.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const unsigned TRANSPOSED[] = {0, FFTW_MPI_TRANSPOSED_OUT, FFTW_MPI_TRANSPOSED_IN,
                                      FFTW_MPI_TRANSPOSED_IN | FFTW_MPI_TRANSPOSED_OUT};
static const unsigned SCRAMBLED[] = {0, FFTW_MPI_SCRAMBLED_OUT, FFTW_MPI_SCRAMBLED_IN,
                                     FFTW_MPI_SCRAMBLED_IN | FFTW_MPI_SCRAMBLED_OUT};

static library dropin, fftw;

static void name_trial(const char *library_name, const trial *problem) {
    static const char *const kinds[] = {"forward", "backward", "r2c", "c2r", "r2r", "transpose"};
    const ptrdiff_t *const n = problem->n;
    checking("%s: %s %td,%td,%td,%td times %td, blocks %td and %td, flags %#x, %s", library_name,
             kinds[problem->kind], n[0], n[1], n[2], n[3], problem->howmany, problem->in_block,
             problem->out_block, problem->flags, problem->in_place ? "in place" : "out of place");
}

/* The manual fixes the distribution, but in one dimension only where it can be even, or where
 * each rank has a transform in natural order. */
static void expect_same_distribution(const trial *problem) {
    const bool is_line = problem->rank == 1;
    if (is_line && problem->n[0] % (world_size * world_size) &&
        (problem->howmany < world_size || problem->flags))
        return;
    const local_part ours = local_part_of(&dropin, problem), theirs = local_part_of(&fftw, problem);
    EXPECT(ours.in_count == theirs.in_count && ours.in_start == theirs.in_start);
    EXPECT(ours.out_count == theirs.out_count && ours.out_start == theirs.out_start);
    if (is_line && (problem->in_block || problem->out_block)) return;
    EXPECT(ours.elements <= theirs.elements);
}

static void check_alone(trial problem) {
    problem.flags |= FFTW_ESTIMATE;
    name_trial("fftc", &problem);
    check_trial(&dropin, &fftw, &problem);
}

static void check_both(trial problem) {
    check_alone(problem);
    expect_same_distribution(&problem);
    problem.flags |= FFTW_ESTIMATE;
    name_trial("FFTW", &problem);
    check_trial(&fftw, &fftw, &problem);
}

static bool real_side_is_transposed(const trial *problem) {
    return (problem->kind == R2C && problem->flags & FFTW_MPI_TRANSPOSED_IN) ||
           (problem->kind == C2R && problem->flags & FFTW_MPI_TRANSPOSED_OUT);
}

/* FFTW 3.3.10 refuses the first two of these, and gives wrong values for the third. */
static bool is_beyond_fftw(const trial *problem) {
    return real_side_is_transposed(problem) ||
           (problem->rank == 1 && problem->flags &&
            (problem->flags == SCRAMBLED[3] || world_size == 1)) ||
           (problem->kind == C2R && !problem->flags && problem->in_block != problem->out_block);
}

/* Half are in place, and which half changes with the number of ranks. */
static void check_layouts(trial problem) {
    const bool first_in_place = problem.in_place != (world_size % 3 == 0);
    for (size_t i = 0; i < COUNT(TRANSPOSED); i++) {
        problem.flags = (problem.rank == 1 ? SCRAMBLED : TRANSPOSED)[i];
        problem.in_place = first_in_place != (i >= 2);
        if (problem.rank == 2 && real_side_is_transposed(&problem)) continue;
        (is_beyond_fftw(&problem) ? check_alone : check_both)(problem);
    }
}

static void check_every_kind_in_two_to_four_dimensions(void) {
    for (trial_kind kind = FORWARD; kind <= R2R; kind++) {
        check_layouts((trial){kind, 2, {7, 6}, 1, .kinds = {FFTW_REDFT10, FFTW_RODFT00}});
        check_layouts((trial){
            kind, 3, {3, 4, 5}, 1, .kinds = {FFTW_R2HC, FFTW_DHT, FFTW_REDFT11}, .in_place = true});
        check_both((trial){kind,
                           4,
                           {2, 3, 2, 4},
                           1,
                           .kinds = {FFTW_REDFT00, FFTW_HC2R, FFTW_RODFT01, FFTW_RODFT11}});
    }
}

static void check_tuples_with_chosen_blocks(void) {
    const ptrdiff_t in_block = world_size == 1 ? 9 : 5, out_block = world_size == 1 ? 8 : 6;
    for (trial_kind kind = BACKWARD; kind <= R2R; kind++)
        check_layouts((trial){kind,
                              3,
                              {7, 8, 4},
                              3,
                              .kinds = {FFTW_REDFT01, FFTW_RODFT10, FFTW_DHT},
                              .in_block = in_block,
                              .out_block = out_block,
                              .in_place = kind % 2});
    check_both((trial){C2R, 3, {7, 8, 4}, 3, .in_block = in_block, .out_block = in_block});
    check_layouts((trial){R2C, 2, {4, 9}, 2, .in_place = true});
    check_layouts((trial){C2R, 2, {4, 9}, 2, .in_place = false});
}

static void check_transposes(void) {
    for (int in_place = 0; in_place < 2; in_place++) {
        check_layouts((trial){TRANSPOSE, 2, {23, 11}, 1, .in_place = in_place});
        check_layouts((trial){TRANSPOSE, 2, {2, 19}, 2, .in_place = in_place});
        check_layouts((trial){TRANSPOSE,
                              2,
                              {9, 3},
                              5,
                              .in_block = 9,
                              .out_block = world_size > 1 ? 2 : 3,
                              .in_place = in_place});
        check_both((trial){TRANSPOSE,
                           2,
                           {world_size, world_size},
                           7,
                           .in_block = 1,
                           .out_block = 1,
                           .in_place = in_place});
    }
}

static void check_one_dimension(void) {
    check_layouts((trial){FORWARD, 1, {900}, .howmany = 1});
    check_layouts((trial){BACKWARD, 1, {42}, 3, .in_place = true});
    check_both((trial){FORWARD, 1, {10}, .howmany = 8});
    check_alone((trial){FORWARD, 1, {13}, .howmany = 1});
    check_alone((trial){BACKWARD, 1, {13}, 2, .flags = FFTW_MPI_SCRAMBLED_IN});
    check_alone((trial){FORWARD, 1, {1}, .howmany = 1});
}

static void check_one_dimension_with_chosen_blocks(void) {
    for (ptrdiff_t n = 10; n <= 16; n += 6) {
        const ptrdiff_t even = (n + world_size - 1) / world_size;
        check_both((trial){FORWARD, 1, {n}, 8, .in_block = even, .out_block = even});
        check_both((trial){
            BACKWARD, 1, {n}, 8, .in_block = even + 2, .out_block = even + 2, .in_place = true});
        check_both((trial){
            R2R, 1, {n}, 8, .kinds = {FFTW_REDFT10}, .in_block = even + 2, .out_block = even + 2});
        check_alone((trial){FORWARD, 1, {n}, 8, .out_block = even + 1, .in_place = true});
        check_alone((trial){BACKWARD, 1, {n + 1}, 1, .in_block = even + 1, .out_block = n + 1});
    }
}

static void check_one_real_dimension(void) {
    check_both((trial){R2R, 1, {16}, 8, .kinds = {FFTW_RODFT11}});
    check_both((trial){R2R, 1, {42}, 7, .kinds = {FFTW_R2HC}, .in_place = true});
    check_alone((trial){R2R, 1, {14}, 1, .kinds = {FFTW_REDFT00}});
}

/* The plans are checked by local_size_many_1d. The query that takes no sign must say the same, or
 * give 0 where the layout depends on the sign. */
static void check_that_the_sizes_of_a_line_agree(void) {
    for (ptrdiff_t n = 1; n <= 50; n++)
        for (ptrdiff_t howmany = 1; howmany <= 6; howmany++) {
            checking("the local sizes of %td times %td", n, howmany);
            ptrdiff_t count, start;
            const ptrdiff_t elements =
                dropin.mpi_local_size_many(1, &n, howmany, 0, MPI_COMM_WORLD, &count, &start);
            EXPECT(elements || (howmany < world_size && n % (world_size * world_size)));
            for (trial_kind kind = FORWARD; elements && kind <= BACKWARD; kind++) {
                const local_part part =
                    local_part_of(&dropin, &(trial){kind, 1, {n}, .howmany = howmany});
                EXPECT(part.in_count == count && part.in_start == start);
                EXPECT(part.out_count == count && part.out_start == start);
                EXPECT(part.elements == elements);
            }
        }
}

/* At these lengths, a complex pass mixes the imaginary part of bin 0 or N/2 into real parts. */
static void check_that_real_bins_have_no_imaginary_part(void) {
    const ptrdiff_t lengths[] = {70, 98, 179, 256};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        const bool in_place = i % 2;
        check_alone((trial){C2R, 2, {lengths[i], 8}, 1, .in_place = in_place});
        check_alone(
            (trial){C2R, 2, {lengths[i], 8}, 1, FFTW_MPI_TRANSPOSED_IN, .in_place = !in_place});
    }
    check_layouts((trial){C2R, 3, {70, 98, 4}, .howmany = 2});
}

/* FFTW-MPI drops such an axis from the first two, and then departs from its manual's layout. */
static void check_axes_of_one_point(void) {
    check_alone((trial){FORWARD, 3, {6, 1, 4}, 1, .flags = FFTW_MPI_TRANSPOSED_OUT});
    check_both((trial){BACKWARD, 3, {7, 6, 1}, 3, .flags = FFTW_MPI_TRANSPOSED_IN});
    check_alone((trial){FORWARD, 2, {1, 6}, 1, .flags = FFTW_MPI_TRANSPOSED_OUT});
    check_alone((trial){R2C, 2, {6, 1}, .howmany = 1});
    check_alone((trial){FORWARD, 3, {1, 1, 1}, .howmany = 1});
    for (size_t i = 0; i < COUNT(TRANSPOSED); i++) {
        check_alone((trial){TRANSPOSE, 2, {1, 7}, 2, .flags = TRANSPOSED[i]});
        check_alone((trial){TRANSPOSE, 2, {7, 1}, 2, .flags = TRANSPOSED[i]});
    }
}

/* Each rank's share is over a round's size, and the last round is short. */
static void check_many_rounds(void) {
    const ptrdiff_t rows = 6 * world_size + 1, size = 8 / sizeof(real);
    check_both((trial){FORWARD, 3, {rows, 60, 120 * size}, 1, .in_place = true});
    check_both((trial){
        C2R, 3, {60, rows, 250 * size}, 1, .flags = FFTW_MPI_TRANSPOSED_IN, .in_place = true});
    check_both(
        (trial){R2C, 2, {40 * world_size + 2, 2000 * size}, 1, .flags = FFTW_MPI_TRANSPOSED_OUT});
    check_both((trial){FORWARD, 1, {42000 * size * world_size}, .howmany = 1});
    check_both((trial){TRANSPOSE,
                       2,
                       {70 * world_size + 1, 1100 * size},
                       1,
                       .flags = FFTW_MPI_TRANSPOSED_IN,
                       .in_place = true});
}

int main(void) {
    start_checks(MPI_THREAD_SINGLE);
    load_libraries(&dropin, &fftw);
    check_every_kind_in_two_to_four_dimensions();
    check_tuples_with_chosen_blocks();
    check_transposes();
    check_one_dimension();
    check_one_dimension_with_chosen_blocks();
    check_one_real_dimension();
    check_that_the_sizes_of_a_line_agree();
    check_that_real_bins_have_no_imaginary_part();
    check_axes_of_one_point();
    check_many_rounds();
    return finish_checks();
}
