/* The direct and polyphase forms: (direct ROWS blocks=N chunk=N skew=N fold=yes)
 *
 * The lanes run across periods. A block keeps ROWS vectors of each output phase in registers, and a
 * hop is `blocks` of them. Taps that lie a vector apart meet the same vector of input in
 * neighbouring rows, so each one is loaded once. The taps are constants, and zeros vanish; with
 * `chunk` they come from a table instead, that many periods of them at a time. `fold` is for
 * symmetric taps: the two samples that equal taps meet are pre-added, and multiplied once.
 *
 * A load that straddles two cache lines takes as long as four products. With `skew`, that many
 * neighbouring taps share one load, and their sums are shifted into place afterwards instead.
 */
#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "codegen/ir/shuffle.h"
#include "kernels/fir/interleave.h"
#include "kernels/fir/sums.h"

enum { MOST_SUMS = 64, MOST_PHASES = 64, MOST_SKEW = 8, MOST_PRODUCTS = 1 << 14 };
enum { WORKING_REGISTERS = 4 }; /* that hold samples, taps and shuffles, and so no sums */

typedef struct {
    const Fir *fir;
    int rows, lanes, skew, symmetry;
    int64_t chunk, chunks;
    int64_t stride, shift;  /* going `stride` periods back is going `shift` rows back */
    int64_t history, pitch; /* periods before the hop; elements from one input phase to the next */
    Factor parts[2];
    const View *phases; /* from the block's first output */
} Direct;

/* The rows whose sums the registers hold at once. Lagging sums start a row early. */
static int64_t rows_at_once(int64_t registers, int64_t sums_in_a_row, int64_t skew) {
    return greater(1, (registers - WORKING_REGISTERS) / (skew * sums_in_a_row) - (skew > 1));
}

/* The fewest periods that are whole vectors, if one block spans them; otherwise a whole chunk. */
static int64_t stride_of(int64_t lanes, int64_t channels, int64_t rows, int64_t chunk) {
    const int64_t common = gcd(lanes, channels);
    return channels / common <= rows ? lanes / common : chunk;
}

static Exact tap_value(void *fir, int64_t k, int64_t unused) {
    (void)unused;
    return fir_tap(fir, k);
}

/* Taps given at run time lie after this many zeros. */
static int64_t zeros_before(const Fir *fir) { return -phase_tap(fir, 0, fir->down - 1); }

static Complex add_product(Lowering *low, const Direct *direct, Complex sum, Complex x,
                           const Index *k, int part) {
    const Fir *fir = direct->fir;
    Ir *ir = low->ir;
    if (direct->chunks == 1 && (k->constant < 0 || k->constant >= fir->count)) return sum;
    if (!fir->taps) {
        const Index at = index_plus(
            index_times(index_plus(*k, zeros_before(fir)), fir->complex_taps ? 2 : 1), part);
        const Address tap = address_of(low, BUFFER_PARAMETERS, REGION_READ_ONLY, &at);
        return cmul_add(ir, x, ir_load_repeated(ir, tap, 1), sum);
    }
    if (direct->chunks > 1) return add_weighted(low, sum, x, direct->parts[part], k, &(Index){0});
    const Exact tap = fir_tap(fir, k->constant);
    const long double weight = part ? tap.im : tap.re;
    return weight == 0 ? sum : cmul_add(ir, x, ir_constant(ir, weight), sum);
}

static Complex load_input(Lowering *low, const Direct *direct, const Index *chunk, int64_t q,
                          int64_t a, int64_t row) {
    const int64_t channels = direct->fir->channels;
    const Index at = index_constant(q * direct->pitch - a * channels + row * direct->lanes);
    return load_element(low, direct->phases, index_add(&at, -direct->chunk * channels, chunk));
}

/* Adds what `x`, from phase q and `a` periods back, gives to the `sums` of a row's phases. */
static void add_input(Lowering *low, const Direct *direct, const Index *chunk, Complex x, int64_t q,
                      int64_t a, int64_t row, Sum *sums) {
    const Fir *fir = direct->fir;
    const int64_t period = fir->up * fir->down;
    if (direct->symmetry) {
        const int64_t k = a * period - q, mirror = fir->count - 1 - k;
        if (k < 0 || k > mirror) return;
        const int64_t back = ceiling_ratio(mirror, period);
        const Complex twin = load_input(low, direct, chunk, back * period - mirror, back, row);
        if (k < mirror) x = cadd(low->ir, x, ctimes(twin, direct->symmetry));
    }
    for (int64_t p = 0; p < fir->up; p++) {
        const Index k = index_plus(index_times(*chunk, direct->chunk * period),
                                   phase_tap(fir, p, q) + a * period);
        Complex *by = sums[p].by;
        for (int part = 0; part <= fir->complex_taps; part++)
            by[part] = add_product(low, direct, by[part], x, &k, part);
    }
}

/* The sums of one row for the taps that are `lag` periods further back than their input. */
static Sum *lagging(const Direct *direct, Sum *sums, int64_t row, int64_t lag) {
    return &sums[((row + 1) * direct->skew + lag) * direct->fir->up];
}

/* Some rows, for one input phase and the taps that lie whole vectors from period `start`. */
static void add_aligned_taps(Lowering *low, const Direct *direct, const Index *chunk, int64_t q,
                             int64_t start, Range rows, Sum *sums) {
    const int64_t stride = direct->stride, shift = direct->shift;
    const int64_t last = (direct->chunk - 1 - start) / stride;
    for (int64_t v = rows.least - last * shift; v <= rows.most; v++) {
        const Complex x = load_input(low, direct, chunk, q, start, v);
        for (int64_t i = 0; i <= last; i++) {
            const int64_t row = v + i * shift, a = start + i * stride;
            if (row < rows.least || row > rows.most) continue;
            for (int64_t lag = row < 0; lag < lesser(direct->skew, direct->chunk - a); lag++)
                add_input(low, direct, chunk, x, q, a + lag, row, lagging(direct, sums, row, lag));
        }
    }
}

/* Adds to `sum` the vector that starts `lag` elements before `now`. */
static Complex add_shifted(Ir *ir, Complex sum, Complex before, Complex now, int lag) {
    if (!now.re.node) return sum;
    Pattern pattern = any_pattern();
    for (int lane = 0; lane < ir->width; lane++)
        pattern.lane[lane] = (int8_t)(ir->width + lane - lag * (ir->packed ? 2 : 1));
    Node *shifted = ir_shuffle(ir, settle(ir, before.re), settle(ir, now.re), pattern);
    return cadd(ir, sum, (Complex){.re = value_of(shifted)});
}

static void total_row(Ir *ir, const Direct *direct, Sum *lagged, int64_t row, Sum *totals) {
    for (int64_t p = 0; p < direct->fir->up; p++) {
        totals[p] = lagging(direct, lagged, row, 0)[p];
        for (int lag = 1; lag < direct->skew; lag++)
            for (int part = 0; part < 2; part++)
                totals[p].by[part] = add_shifted(
                    ir, totals[p].by[part], lagging(direct, lagged, row - 1, lag)[p].by[part],
                    lagging(direct, lagged, row, lag)[p].by[part], lag);
    }
}

static void add_terms(Lowering *low, const void *context, const Index *chunk, Sum *sums) {
    const Direct *direct = context;
    const int64_t up = direct->fir->up, parts = 1 + direct->fir->complex_taps;
    const int64_t most = rows_at_once(register_count(low->target), up * parts, direct->skew);
    const int64_t group = ceiling_ratio(direct->rows, ceiling_ratio(direct->rows, most));
    Sum *lagged = NEW_ARRAY(low->arena, Sum, (direct->rows + 1) * up * direct->skew);
    for (int64_t i = 0; i < direct->rows * up; i++)
        lagging(direct, lagged, i / up, 0)[i % up] = sums[i];
    for (int64_t first = 0; first < direct->rows; first += group) {
        const Range rows = {first ? first : -(direct->skew > 1),
                            lesser(first + group, direct->rows) - 1};
        for (int64_t q = 0; q < direct->fir->down; q++)
            for (int64_t a = 0; a < lesser(direct->stride, direct->chunk); a += direct->skew)
                add_aligned_taps(low, direct, chunk, q, a, rows, lagged);
        for (int64_t row = first; row <= rows.most; row++)
            total_row(low->ir, direct, lagged, row, &sums[row * up]);
    }
}

/* Lays each phase of the window out in a row of scratch. */
static const View *split_phases(Lowering *low, const Direct *direct, const View *in) {
    const int count = (int)direct->fir->down, lanes = direct->lanes;
    const View *phases = scratch_view(low, count * direct->pitch, !direct->fir->complex_samples);
    for (Loop m = lanes_over(low, direct->pitch, 1); loop_next(low, &m);) {
        Ir *ir = pass_begin(low, "splitting the input into phases");
        Complex *x = NEW_ARRAY(low->arena, Complex, count);
        const Index start = index_add(&m.index, (int64_t)(count - 1) * lanes, &m.group);
        for (int q = 0; q < count; q++)
            x[q] = load_element(low, in, index_plus(start, (int64_t)q * lanes));
        deinterleave(ir, x, count);
        for (int q = 0; q < count; q++)
            store_element(low, phases, index_plus(m.index, q * direct->pitch), x[q]);
        pass_end(low);
    }
    return phases;
}

static void lower_block(Lowering *low, Direct direct, const View *out) {
    const int up = (int)direct.fir->up, count = direct.rows * up;
    for (Loop lane = lanes_over(low, direct.lanes, 1); loop_next(low, &lane);) {
        direct.phases = sliced(low, direct.phases, lane.index, 1);
        Complex *y = sum_in_chunks(low, direct.fir, count, direct.chunks, add_terms, &direct);
        for (int i = 0; i < count; i++) {
            low->ir->timing = WHEN_READY;
            if (i % up == 0) interleave(low->ir, y + i, up);
            store_element(low, out, index_plus(lane.index, (int64_t)i * direct.lanes), y[i]);
        }
        pass_end(low);
    }
}

static void lower_tap_routine(Lowering *low, const Direct *direct) {
    const Fir *fir = direct->fir;
    const int64_t padded = (direct->chunk * direct->chunks + 2) * fir->up * fir->down;
    stream_taps(low, fir->given_count, fir->complex_taps, 2 * padded);
    const Index start = index_constant(zeros_before(fir));
    const Array kept = stage_array(BUFFER_OUT, !fir->complex_taps, &start, 1 + fir->complex_taps);
    copy_elements(low, given_taps(low, fir), array_view(low, kept), fir->count, "keeping the taps");
}

/* How taps share loads and products, as far as the plan's wishes suit the filter. */
static void choose_sharing(Lowering *low, const Plan *plan, Direct *direct) {
    const Fir *fir = direct->fir;
    const int64_t skew = plan_number(low->arena, plan, "skew", 1, MOST_SKEW);
    direct->shift = fir->channels / gcd(direct->lanes, fir->channels);
    direct->stride = stride_of(direct->lanes, fir->channels, direct->rows, direct->chunk);
    direct->skew = fir->channels == 1 ? (int)gcd(skew, direct->lanes) : 1;
    if (plan_flag(low->arena, plan, "fold") && direct->chunks * fir->up * direct->skew == 1)
        direct->symmetry = fir_symmetry(fir);
}

static void lower_direct(Lowering *low, const Plan *plan, const Fir *fir) {
    if (plan->size < 1 || plan->size > MOST_SUMS / fir->up || fir->down > MOST_PHASES)
        plan_refuse(low->arena, plan, "needs 1 to 64 vectors of output, and `down` of at most 64");
    const int64_t steps = fir_reach(fir) + 1;
    const int64_t chunk = plan_number(low->arena, plan, "chunk", 0, MOST_PRODUCTS);
    const Factor taps = {tap_value, .context = (void *)fir};
    Direct direct = {.fir = fir,
                     .rows = (int)plan->size,
                     .lanes = fir->complex_samples ? lane_capacity(low) : low->vectors.width,
                     .chunks = chunk ? ceiling_ratio(steps, chunk) : 1,
                     .parts = {taps, imaginary_part(low, taps)}};
    direct.chunk = ceiling_ratio(steps, direct.chunks);
    if (direct.chunk * fir->up * fir->down * direct.rows > MOST_PRODUCTS)
        fail(low->arena, FFTC_ERROR_LIMIT, "direct takes at most %d products in a chunk",
             MOST_PRODUCTS);
    choose_sharing(low, plan, &direct);

    const int64_t block = (int64_t)direct.rows * direct.lanes;
    const int64_t blocks = plan_number(low->arena, plan, "blocks", 1, 1 << 16) * fir->channels /
                           gcd(block, fir->channels);
    const int64_t periods = blocks * block / fir->channels;
    direct.history = direct.chunk * direct.chunks - 1 + (direct.skew > 1 ? direct.lanes : 0);
    if (fir->channels == 1) direct.history += modulo(-direct.history, direct.lanes);
    direct.pitch = direct.history + periods;
    fir_stage(low, plan, fir, periods, direct.history * fir->down, 0);
    for (Loop hop = driven_loop(); loop_next(low, &hop);) {
        const View *in = fir_samples(low, fir, LOAD, &hop.index, periods),
                   *out = fir_samples(low, fir, STORE, &hop.index, periods);
        if (fir->down > 1) in = split_phases(low, &direct, in);
        for (Loop b = loop_over(blocks); loop_next(low, &b);) {
            const Index first = index_times(b.index, block);
            direct.phases = sliced(low, in, index_plus(first, direct.history * fir->channels), 1);
            lower_block(low, direct, sliced(low, out, index_times(first, fir->up), 1));
        }
    }
    if (!fir->taps) lower_tap_routine(low, &direct);
}

static double rows_fact(const Problem *problem, const double *x) {
    (void)problem;
    return (double)rows_at_once((int64_t)x[0], (int64_t)x[1], (int64_t)x[2]);
}

static double stride_fact(const Problem *problem, const double *x) {
    (void)problem;
    return (double)stride_of((int64_t)x[0], (int64_t)x[1], (int64_t)x[2], (int64_t)x[3]);
}

static const Fact FACTS[] = {{.name = "direct_rows_at_once", .function = rows_fact},
                             {.name = "direct_stride", .function = stride_fact},
                             {0}};

const FirRule DIRECT_RULE = {"direct", "wait blocks chunk skew fold", lower_direct, FACTS,
                             .takes_channels = true};
