/* The real-to-real kinds, by the same reductions as in kernels/transform/real_to_real.c. What are
 * operators on loads and stores there are passes here: strided copies, and products with a table.
 */
#include "kernels/transform/real_to_real.h"

#include <math.h>
#include <stdlib.h>

#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/dft.h"
#include "kernels/transform/prebuilt/tables.h"

/* Reals a stride apart, in each of the rows, which lie a distance apart. */
typedef struct {
    Place place;
    int64_t stride, distance;
} Run;

typedef struct {
    Builder *b;
    const Plan *core;
    RealKind t;
    int64_t rows;
    Run in, out;
} Job;

static Run slice(Run run, int64_t first, int64_t step) {
    return (Run){shifted(run.place, first * run.stride), step * run.stride, run.distance};
}

static Run new_run(const Job *job, int64_t scalars) {
    scalars += scalars % 2;
    return (Run){take_scratch(job->b, job->rows * scalars), 1, scalars};
}

static Run real_parts(Run bins) { return slice(bins, 0, 2); }
static Run imaginary_parts(Run bins) { return slice(bins, 1, 2); }

static Loops loops_of(const Job *job, Run from, Run to, int64_t count) {
    return (Loops){
        count, job->rows, {0, from.stride, from.distance}, .out = {0, to.stride, to.distance}};
}

/* From `a` to `b` for LOAD, and the other way for STORE. */
static void move(const Job *job, Direction direction, Run a, Run b, int64_t count, double weight) {
    const Run from = direction == LOAD ? a : b, to = direction == LOAD ? b : a;
    Loops loops = loops_of(job, from, to, count);
    loops.weight = weight;
    call(job->b, helper(job->b, from.stride == 1 && to.stride == 1 ? SCALE : COPY_REALS),
         from.place, to.place, NO_TABLE, loops);
}

static void clear(const Job *job, Run run, int64_t count) {
    call(job->b, helper(job->b, CLEAR), run.place, run.place, NO_TABLE,
         loops_of(job, run, run, count));
}

static void multiply(const Job *job, CodeletKind kind, Run bins, int64_t count, Place table) {
    call(job->b, helper(job->b, kind), bins.place, bins.place, table,
         loops_of(job, bins, bins, count));
}

static void real_dft(const Job *job, Run from, Run to, bool inverse) {
    add_real_rows(job->b, job->core,
                  (Rows){from.place, to.place, job->rows, from.distance, to.distance}, inverse);
}

static Run bins_of(const Job *job, Run samples) {
    const Run bins = new_run(job, job->core->size + 2);
    real_dft(job, samples, bins, false);
    return bins;
}

/* Between reals k and n - k and the two parts of bin k. */
static void move_halfcomplex(const Job *job, Direction direction, Run reals, Run bins,
                             double scale) {
    const int64_t n = job->t.n;
    move(job, direction, reals, real_parts(bins), n / 2 + 1, scale);
    move(job, direction, slice(reals, n - 1, -1), slice(bins, 3, 2), (n - 1) / 2, scale);
}

static void add_halfcomplex(const Job *job) {
    move_halfcomplex(job, STORE, job->out, bins_of(job, job->in), job->t.scale);
}

static void add_from_halfcomplex(const Job *job) {
    const Run bins = new_run(job, job->t.n + 2);
    move_halfcomplex(job, LOAD, job->in, bins, job->t.scale);
    real_dft(job, bins, job->out, true);
}

static void add_hartley(const Job *job) {
    const Run bins = bins_of(job, job->in);
    multiply(job, MULTIPLY_ROWS, bins, job->t.n / 2 + 1, constant_table(job->b, 1, 1));
    move_halfcomplex(job, STORE, job->out, bins, job->t.scale);
}

static void weigh_ends(const Job *job, Run run, double weight) {
    const Run ends = slice(run, 0, job->t.n - 1);
    if (job->t.orthogonal) move(job, LOAD, ends, ends, 2, weight);
}

static void add_dct1(const Job *job) {
    const int64_t n = job->t.n;
    const Run samples = new_run(job, 2 * n - 2);
    move(job, LOAD, job->in, samples, n, 1);
    move(job, LOAD, slice(job->in, n - 2, -1), slice(samples, n, 1), n - 2, 1);
    weigh_ends(job, samples, M_SQRT2);
    move(job, STORE, job->out, real_parts(bins_of(job, samples)), n, job->t.scale);
    weigh_ends(job, job->out, 1 / M_SQRT2); /* whose rounding undoes that of the first weight */
}

static void add_dst1(const Job *job) {
    const int64_t n = job->t.n;
    const Run samples = new_run(job, 2 * n + 2);
    clear(job, samples, 2 * n + 2);
    move(job, LOAD, job->in, slice(samples, 1, 1), n, 1);
    move(job, STORE, job->out, slice(bins_of(job, samples), 3, 2), n, -2 * job->t.scale);
}

/* The even samples, and the odd ones backwards. */
static void sort(const Job *job, Direction direction, Run samples, Run even, Run odd,
                 double odd_sign) {
    const int64_t n = job->t.n;
    move(job, direction, slice(samples, 0, 2), even, (n + 1) / 2, 1);
    move(job, direction, slice(samples, n / 2 * 2 - 1, -2), odd, n / 2, odd_sign);
}

static void add_types_2_and_3(const Job *job) {
    const int64_t n = job->t.n;
    const fftc_kind kind = job->t.kind;
    const bool inverse = kind == FFTC_DCT3 || kind == FFTC_DST3, sine = kind >= FFTC_DST1;
    const Direction to_spectrum = inverse ? LOAD : STORE, to_samples = inverse ? STORE : LOAD;
    const Run given = inverse ? job->in : job->out,
              spectrum = sine ? slice(given, n - 1, -1) : given;
    const Run sorted = new_run(job, n), odd = slice(sorted, (n + 1) / 2, 1),
              bins = new_run(job, n + 2);
    const int sense = inverse ? -1 : 1;
    const Place rotations = rotation_table(job->b, n / 2 + 1, 4 * n, -sense * n, sense,
                                           job->t.scale * (inverse ? 1 : 2),
                                           !job->t.orthogonal ? 1
                                           : inverse          ? M_SQRT2
                                                              : M_SQRT1_2);
    if (inverse) {
        clear(job, bins, 1);
    } else {
        sort(job, to_samples, job->in, sorted, odd, sine ? -1 : 1);
        real_dft(job, sorted, bins, false);
        multiply(job, MULTIPLY, bins, n / 2 + 1, rotations);
    }
    move(job, to_spectrum, spectrum, imaginary_parts(bins), n / 2 + 1, 1);
    move(job, to_spectrum, slice(spectrum, n - 1, -1), slice(bins, 2, 2), (n - !inverse) / 2, 1);
    if (!inverse) return;
    multiply(job, MULTIPLY, bins, n / 2 + 1, rotations);
    real_dft(job, bins, sorted, true);
    sort(job, to_samples, job->out, sorted, odd, sine ? -1 : 1);
}

static void add_even_type_4(const Job *job) {
    const int64_t n = job->t.n;
    const bool sine = job->t.kind == FFTC_DST4;
    const Run z = new_run(job, n), parts[] = {real_parts(z), imaginary_parts(z)};
    sort(job, LOAD, job->in, parts[sine], parts[!sine], 1);
    multiply(job, MULTIPLY, z, n / 2, rotation_table(job->b, n / 2, 8 * n, 1, 4, 1, 1));
    add_complex_rows(job->b, job->core, (Rows){z.place, z.place, job->rows, n, n}, false);
    multiply(job, MULTIPLY, z, n / 2,
             rotation_table(job->b, n / 2, 8 * n, sine ? 0 : -2 * n, 4, 2 * job->t.scale, 1));
    sort(job, STORE, job->out, parts[!sine], parts[sine], 1);
}

/* The order's odd numbers move by 8 in every `period` positions, until they pass 0 or an end. So a
 * few strided copies make the whole permutation. */
static void move_in_odd_order(const Job *job, Direction direction, Run samples, Run ordered) {
    const int64_t n = job->t.n;
    const OddOrder order = odd_order(job->t.kind, n, direction);
    const int64_t period = 8 / llabs(order.multiplier), change = period * order.multiplier;
    for (int64_t first = 0; first < period; first++)
        for (int64_t i = first, count; i < n; i += count * period) {
            const int64_t odd = odd_number_at(&order, i);
            const bool grows = (odd > 0) == (change > 0);
            count = lesser((grows ? 2 * n - llabs(odd) : llabs(odd)) / 8 + 1,
                           ceiling_ratio(n - i, period));
            move(job, direction,
                 slice(samples, odd_position(&order, i), grows != order.backwards ? 4 : -4),
                 slice(ordered, i, period), count, odd_sign_at(&order, i));
        }
}

static void add_odd_type_4(const Job *job) {
    Job hartley = *job;
    hartley.in = hartley.out = new_run(job, job->t.n);
    hartley.t.scale *= M_SQRT2 * octant_sign(job->t.n);
    move_in_odd_order(job, LOAD, job->in, hartley.in);
    add_hartley(&hartley);
    move_in_odd_order(job, STORE, job->out, hartley.out);
}

static void add_type_4(const Job *job) { (job->t.n % 2 ? add_odd_type_4 : add_even_type_4)(job); }

/* Whether the orthogonal form is more than a multiple of the plain one. */
static bool has_weighted_ends(fftc_kind kind) {
    return kind <= FFTC_DCT3 || kind == FFTC_DST2 || kind == FFTC_DST3;
}

static void add_codelet(const Job *job, const Codelet *codelet) {
    call(job->b, codelet, job->in.place, job->out.place, NO_TABLE,
         (Loops){job->rows, 1, {.lane = job->in.distance}, .out = {.lane = job->out.distance}});
    if (job->t.scale != 1) move(job, STORE, job->out, job->out, job->t.n, job->t.scale);
}

void add_real_to_real_rows(Builder *b, const Plan *core, Rows rows, RealKind kind) {
    static void (*const KINDS[])(const Job *job) = {[FFTC_DCT1] = add_dct1,
                                                    [FFTC_DCT2] = add_types_2_and_3,
                                                    [FFTC_DCT3] = add_types_2_and_3,
                                                    [FFTC_DCT4] = add_type_4,
                                                    [FFTC_DST1] = add_dst1,
                                                    [FFTC_DST2] = add_types_2_and_3,
                                                    [FFTC_DST3] = add_types_2_and_3,
                                                    [FFTC_DST4] = add_type_4,
                                                    [FFTC_HARTLEY] = add_hartley,
                                                    [FFTC_HALFCOMPLEX] = add_halfcomplex,
                                                    [FFTC_FROM_HALFCOMPLEX] = add_from_halfcomplex};
    const Codelet *codelet = find_codelet(b->sets, real_to_real_codelets(kind.kind), kind.n, 1);
    for (Blocks k = blocks_of(rows.count, greater(1, complex_in(b, GROUP_BYTES) / kind.n), 1);
         next_block(b, &k);) {
        const Run in = {moving(b, &k, rows.in, rows.in_distance), 1, rows.in_distance};
        const Run out = {moving(b, &k, rows.out, rows.out_distance), 1, rows.out_distance};
        const Job job = {b, core, kind, k.size, in, out};
        if (codelet && !(kind.orthogonal && has_weighted_ends(kind.kind)))
            add_codelet(&job, codelet);
        else
            KINDS[kind.kind](&job);
    }
}
