#include "check.h"

#include "expect.h"
#include "tests/support/random.h"

#include <stdlib.h>
#include <string.h>

/* Relative L2 distance between two results that each have their own rounding. */
static const double LIMIT = 3 * EPSILON;

enum { GUARD_VALUES = 64 };
static const real UNTOUCHED = 12345;

/* For each real of a rank's array, its index in the whole array in natural order. */
typedef struct {
    ptrdiff_t count, *indices;
} value_map;

static ptrdiff_t whole_values(const trial *problem) {
    ptrdiff_t values = element_size(problem) * problem->howmany;
    for (int axis = 0; axis < problem->rank; axis++) values *= stored(problem, axis);
    return values;
}

static real *filled(ptrdiff_t count) {
    real *const values = malloc((size_t)(count + GUARD_VALUES) * sizeof *values);
    for (ptrdiff_t i = 0; i < count + GUARD_VALUES; i++) values[i] = UNTOUCHED;
    return values;
}

static void release(real *values, ptrdiff_t count) {
    for (ptrdiff_t i = count; i < count + GUARD_VALUES; i++)
        if (!EXPECT(values[i] == UNTOUCHED)) break;
    free(values);
}

static value_map new_map(ptrdiff_t count) {
    return (value_map){count, calloc((size_t)count + 1, sizeof(ptrdiff_t))};
}

static value_map map_slab(const trial *problem, bool output, ptrdiff_t start, ptrdiff_t count) {
    const bool flagged =
        problem->flags & (output ? FFTW_MPI_TRANSPOSED_OUT : FFTW_MPI_TRANSPOSED_IN);
    const bool swapped = problem->kind == TRANSPOSE ? output : flagged;
    const bool by_columns = problem->kind == TRANSPOSE && flagged;
    const ptrdiff_t n1 = stored(problem, 1), columns = stored(problem, !swapped);
    const ptrdiff_t tuple = whole_values(problem) / stored(problem, 0) / n1;
    const value_map map = new_map(count * columns * tuple);
    for (ptrdiff_t i = 0; i < map.count; i++) {
        const ptrdiff_t cell = i / tuple;
        const ptrdiff_t row = start + (by_columns ? cell % count : cell / columns);
        const ptrdiff_t column = by_columns ? cell / count : cell % columns;
        map.indices[i] = (swapped ? column * n1 + row : row * n1 + column) * tuple + i % tuple;
    }
    return map;
}

/* Finds the scrambled order that a sign writes, from the signal whose bin k is k. */
static real *scrambled_bins(const library *with, const library *fftw, const trial *like,
                            trial_kind kind, ptrdiff_t start, ptrdiff_t count) {
    const ptrdiff_t n = like->n[0];
    const trial inverse = {kind == FORWARD ? BACKWARD : FORWARD, 1, {n}, .howmany = 1};
    real *const ramp = calloc(2 * (size_t)n, sizeof *ramp), *const signal = filled(2 * n);
    for (ptrdiff_t k = 0; k < n; k++) ramp[2 * k] = (real)k / (real)n;
    transform_whole(fftw, &inverse, ramp, signal);

    const trial problem = {kind, 1, {n}, 1, .flags = FFTW_ESTIMATE | FFTW_MPI_SCRAMBLED_OUT};
    const local_part part = local_part_of(with, &problem);
    EXPECT(part.out_start == start && part.out_count == count);
    real *const bins = filled(2 * n);
    memcpy(bins, signal + 2 * part.in_start, 2 * (size_t)part.in_count * sizeof *bins);
    plan_handle plan = plan_trial(with, &problem, bins, bins);
    with->execute(plan);
    with->destroy_plan(plan);
    free(ramp);
    free(signal);
    return bins;
}

static value_map map_line(const library *with, const library *fftw, const trial *problem,
                          bool output, ptrdiff_t start, ptrdiff_t count) {
    const bool scrambled =
        problem->flags & (output ? FFTW_MPI_SCRAMBLED_OUT : FFTW_MPI_SCRAMBLED_IN);
    const trial_kind writer = (problem->kind == FORWARD) == output ? FORWARD : BACKWARD;
    real *const bins = scrambled ? scrambled_bins(with, fftw, problem, writer, start, count) : NULL;
    const ptrdiff_t tuple = element_size(problem) * problem->howmany;
    const value_map map = new_map(count * tuple);
    for (ptrdiff_t i = 0; i < map.count; i++) {
        const ptrdiff_t index = bins ? lround(bins[i / tuple * 2]) : start + i / tuple;
        if (!EXPECT(index >= 0 && index < problem->n[0])) break;
        map.indices[i] = index * tuple + i % tuple;
    }
    free(bins);
    return map;
}

static bool is_padding(const trial *problem, ptrdiff_t index) {
    const int last = problem->rank - 1;
    return index / problem->howmany % (2 * stored(problem, last)) >= problem->n[last];
}

/* The same on every rank. A c2r transform gets the spectrum of real noise. */
static real *whole_input(const library *fftw, const trial *problem) {
    const ptrdiff_t count = whole_values(problem);
    Random random = {(uint64_t)count};
    real *const noise = filled(count);
    for (ptrdiff_t i = 0; i < count; i++) noise[i] = (real)random_value(&random, FFTC_F64);
    if (problem->kind != C2R) return noise;
    trial forward = *problem;
    forward.kind = R2C;
    real *const spectrum = filled(count);
    transform_whole(fftw, &forward, noise, spectrum);
    free(noise);
    return spectrum;
}

static bool is_own_mirror_image(const trial *problem, ptrdiff_t element) {
    ptrdiff_t rest = element / problem->howmany;
    for (int axis = problem->rank - 1; axis >= 0; rest /= stored(problem, axis--))
        if (2 * (rest % stored(problem, axis)) % problem->n[axis]) return false;
    return true;
}

/* Fills the imaginary parts that a c2r transform must ignore. */
static void spoil_real_bins(const trial *problem, real *spectrum) {
    for (ptrdiff_t element = 0; element < whole_values(problem) / 2; element++)
        if (is_own_mirror_image(problem, element))
            spectrum[2 * element + 1] = element % 3 ? (real)1e18 : NAN;
}

static void expect_output(const trial *problem, const real *out, value_map map, const real *whole) {
    enum { ERROR, NORM, VALUES, SUMS };
    double sums[SUMS] = {[VALUES] = (double)map.count};
    for (ptrdiff_t i = 0; i < map.count; i++) {
        if (problem->kind == C2R && is_padding(problem, map.indices[i])) continue;
        const double wanted = whole[map.indices[i]];
        sums[ERROR] += (out[i] - wanted) * (out[i] - wanted);
        sums[NORM] += wanted * wanted;
    }
    MPI_Allreduce(MPI_IN_PLACE, sums, SUMS, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    EXPECT(sums[VALUES] == (double)whole_values(problem));
    if (!EXPECT(sqrt(sums[ERROR] / sums[NORM]) <= (problem->kind == TRANSPOSE ? 0 : LIMIT)))
        fprintf(stderr, "the error is %g epsilons\n", sqrt(sums[ERROR] / sums[NORM]) / EPSILON);
}

typedef struct {
    value_map from, to;
    const real *input, *output; /* whole */
} expectation;

/* On the plan's own arrays, or else by the new-array call. */
static void check_run(const library *with, const trial *problem, plan_handle plan, bool own_arrays,
                      real *in, real *out, const expectation *wanted) {
    const value_map from = wanted->from;
    for (ptrdiff_t i = 0; i < from.count; i++) in[i] = wanted->input[from.indices[i]];
    if (own_arrays)
        with->execute(plan);
    else
        execute_on(with, problem, plan, in, out);
    expect_output(problem, out, wanted->to, wanted->output);
    const bool keeps_input = in != out && strstr(with->version, "fftc");
    for (ptrdiff_t i = 0; keeps_input && i < from.count; i++) {
        const real given = wanted->input[from.indices[i]];
        if (!EXPECT(in[i] == given || (isnan(in[i]) && isnan(given)))) break;
    }
}

void check_trial(const library *with, const library *fftw, const trial *problem) {
    real *const input = whole_input(fftw, problem), *const spoilt = whole_input(fftw, problem);
    real *const output = filled(whole_values(problem));
    transform_whole(fftw, problem, spoilt, output);
    if (problem->kind == C2R && with != fftw) spoil_real_bins(problem, input);

    const local_part part = local_part_of(with, problem);
    expectation wanted = {.input = input, .output = output};
    if (problem->rank == 1) {
        wanted.from = map_line(with, fftw, problem, false, part.in_start, part.in_count);
        wanted.to = map_line(with, fftw, problem, true, part.out_start, part.out_count);
    } else {
        wanted.from = map_slab(problem, false, part.in_start, part.in_count);
        wanted.to = map_slab(problem, true, part.out_start, part.out_count);
    }
    const ptrdiff_t values = part.elements * element_size(problem);
    EXPECT(values > 0 && values >= wanted.from.count && values >= wanted.to.count);

    plan_handle plan = NULL;
    for (int run = 0; run < 2; run++) {
        real *const in = filled(values), *const out = problem->in_place ? in : filled(values);
        if (run == 0) plan = plan_trial(with, problem, in, out);
        if (EXPECT(plan)) check_run(with, problem, plan, run == 0, in, out, &wanted);
        if (out != in) release(out, values);
        release(in, values);
    }
    with->destroy_plan(plan);
    free(wanted.from.indices);
    free(wanted.to.indices);
    free(input);
    free(spoilt);
    free(output);
}
