#include "kernels/fir/spectra.h"

#include "codegen/base/number.h"
#include "kernels/dft/dft.h"

enum { PRODUCTS_IN_A_PASS = 8, MOST_BINS = 1 << 27 };

const Fact SPECTRA_FACTS[] = {{.name = "most_bins", .value = MOST_BINS}, {0}};

Spectra *spectra_new(Lowering *low, const Plan *plan, const Fir *fir, bool partitioned) {
    if (plan->size < 1 || plan->size > MOST_BINS || (partitioned && plan->size % 2))
        plan_refuse(low->arena, plan, "needs 1 to 2^27 points, and an even number to partition");
    const bool right_angle = !has_complex_output(fir);
    const int64_t n = plan->size, span = right_angle ? 2 * n : n, steps = fir_reach(fir) + 1;
    const int64_t length = partitioned ? span / 2 : steps, parts = ceiling_ratio(steps, length);
    if (fir->up * fir->down > MOST_BINS / n / parts)
        fail(low->arena, FFTC_ERROR_LIMIT, "the taps' spectra may have at most 2^27 bins");
    return NEW(low->arena, Spectra, low, fir, plan->children, n, span, parts, length, right_angle,
               NEW_ARRAY(low->arena, Wide *, fir->up * parts * fir->down));
}

/* The DFT's n elements, over `span` samples. */
static const View *as_points(const Spectra *spectra, const View *samples, Direction direction) {
    Lowering *low = spectra->low;
    if (!spectra->right_angle) return samples;
    const View *upper = sliced(low, samples, index_constant(spectra->n), 1);
    return multiplied(low, composed(low, samples, upper), twiddle_factor(low, 4 * spectra->n),
                      index_constant(1), direction == LOAD);
}

/* Rows of n bins in memory, laid out to suit the vectors. */
static const View *bin_rows(const Spectra *spectra, Array memory, Index row) {
    const bool packed = spectra->low->vectors.packed;
    memory.offset = index_add(&memory.offset, 2 * spectra->n, &row);
    memory.stride = packed ? 2 : 1;
    memory.imag_offset = packed ? 1 : spectra->n;
    memory.real = false;
    return array_view(spectra->low, memory);
}

/* The tap that meets input phase q of part t, for output phase p, in its latest period. */
static int64_t first_tap(const Spectra *spectra, int64_t p, int64_t t, int64_t q) {
    const Fir *fir = spectra->fir;
    return phase_tap(fir, p, q) +
           (spectra->parts - 1 - t) * spectra->part_length * fir->up * fir->down;
}

typedef struct {
    const Spectra *spectra;
    int64_t first;
} Row;

static Exact row_tap(const Row *row, int64_t a) {
    const Fir *fir = row->spectra->fir;
    return fir_tap(fir, a < row->spectra->part_length ? row->first + a * fir->up * fir->down : -1);
}

static Wide row_point(const void *context, int64_t j) {
    const Row *row = context;
    const int64_t n = row->spectra->n;
    if (!row->spectra->right_angle) return wide_of(row_tap(row, j));
    return wide_product(wide_of((Exact){row_tap(row, j).re, row_tap(row, j + n).re}),
                        root_at(roots_of(row->spectra->low, 4 * n), -j));
}

static Wide spectrum_bin(void *context, int64_t k, int64_t row) {
    Spectra *spectra = context;
    const int64_t down = spectra->fir->down, parts = spectra->parts;
    if (spectra->low->program->draft) return wide_of((Exact){0.6L, 0.8L});
    if (!spectra->rows[row])
        spectra->rows[row] =
            exact_spectrum(spectra->low->arena, spectra->n, row_point,
                           &(Row){spectra, first_tap(spectra, row / down / parts,
                                                     row / down % parts, row % down)});
    return wide_quotient(spectra->rows[row][k], (double)spectra->n);
}

typedef struct {
    View view;
    const View *factors;
} Product;

static void load_product(Lowering *low, const View *view, Direction direction, Element *elements,
                         int count) {
    Element *factors = copy_of_elements(low, elements, count);
    view_move(low, view->parent, direction, elements, count);
    view_move(low, ((const Product *)view)->factors, LOAD, factors, count);
    for (int i = 0; i < count; i++)
        elements[i].value =
            cmul(low->ir, elements[i].value, multiplier_of(low->ir, factors[i].value), false);
}

/* Multiplies element k by bin k of a row of the taps' spectra, over n. */
static const View *times_spectrum(Spectra *spectra, const View *parent, Index row) {
    Lowering *low = spectra->low;
    if (spectra->fir->taps)
        return multiplied(low, parent, (Factor){.wide = spectrum_bin, .context = spectra}, row,
                          false);
    const Array parameters = stage_array(BUFFER_PARAMETERS, false, &row, 0);
    return &NEW(low->arena, Product, operator_over(parent, load_product, true),
                bin_rows(spectra, parameters, row))
                ->view;
}

void lower_convolution(Spectra *spectra, const View *in, const View *out) {
    lower_dft(spectra->low, spectra->dft,
              (Dft){.n = spectra->n,
                    .in = as_points(spectra, in, LOAD),
                    .out = as_points(spectra, out, STORE),
                    .filter = times_spectrum(spectra, passthrough(), (Index){0})});
}

int64_t overlap_of(const Spectra *spectra, const Plan *plan) {
    const int64_t reach = spectra->part_length - 1;
    const int64_t whole = reach + modulo(-reach, spectra->low->vectors.width);
    if (reach >= spectra->span) plan_refuse(spectra->low->arena, plan, "is shorter than the taps");
    return whole < spectra->span ? whole : reach;
}

void lower_forward(const Spectra *spectra, const View *in, Array bins) {
    Lowering *low = spectra->low;
    const int64_t down = spectra->fir->down;
    for (Loop q = loop_over(down); loop_next(low, &q);)
        lower_dft(low, spectra->dft,
                  (Dft){.n = spectra->n,
                        .in = as_points(spectra, sliced(low, in, q.index, down), LOAD),
                        .out = bin_rows(spectra, bins, q.index)});
}

/* Sums the products of `count` rows, from `first`, onto `sum`; or into it, if they are the first.
 */
static void add_products(Spectra *spectra, Array bins, const Index *taps, Index first,
                         int64_t count, const View *sum) {
    Lowering *low = spectra->low;
    for (Loop k = sweep_over(low, spectra->n); loop_next(low, &k);) {
        Ir *ir = pass_begin(low, "spectral products");
        Complex total = first.constant ? load_element(low, sum, k.index) : (Complex){0};
        for (int64_t i = 0; i < count; i++) {
            const Index row = index_plus(first, i);
            const View *product =
                times_spectrum(spectra, bin_rows(spectra, bins, row), index_add(taps, 1, &row));
            total = cadd(ir, total, load_element(low, product, k.index));
        }
        store_element(low, sum, k.index, total);
        pass_end(low);
    }
}

const View *kept_periods(Lowering *low, const View *out, Index start, int64_t step, int64_t first,
                         int64_t limit) {
    return limited(low, sliced(low, out, index_plus(start, -first * step), step), first, limit);
}

void lower_backward(Spectra *spectra, Array bins, const View *out, int64_t history) {
    Lowering *low = spectra->low;
    const int64_t rows = spectra->parts * spectra->fir->down, up = spectra->fir->up;
    const int64_t head = (rows - 1) % PRODUCTS_IN_A_PASS + 1;
    for (Loop p = loop_over(up); loop_next(low, &p);) {
        const Index taps = index_times(p.index, rows);
        const View *sum =
            bin_rows(spectra, *plain_array(scratch_view(low, spectra->n, false)), (Index){0});
        add_products(spectra, bins, &taps, (Index){0}, head, sum);
        for (Loop i = loop_over((rows - head) / PRODUCTS_IN_A_PASS); loop_next(low, &i);)
            add_products(spectra, bins, &taps,
                         index_plus(index_times(i.index, PRODUCTS_IN_A_PASS), head),
                         PRODUCTS_IN_A_PASS, sum);
        const View *phase = kept_periods(low, out, p.index, up, history, spectra->span);
        lower_dft(low, spectra->dft,
                  (Dft){.n = spectra->n,
                        .in = sum,
                        .out = as_points(spectra, phase, STORE),
                        .inverse = true});
    }
}

static void lower_tap_row(const Spectra *spectra, const Index *p, const Index *t, const Index *q) {
    Lowering *low = spectra->low;
    const Fir *fir = spectra->fir;
    const int64_t period = fir->up * fir->down;
    Index first = index_constant(first_tap(spectra, 0, 0, 0));
    first = index_add(&first, fir->down, p);
    first = index_add(&first, -spectra->part_length * period, t);
    first = index_add(&first, -fir->up, q);
    const Index part = index_add(t, spectra->parts, p), row = index_add(q, fir->down, &part);
    const View *taps =
        limited(low, sliced(low, given_taps(low, fir), first, period), 0, spectra->part_length);
    const View *bins = bin_rows(spectra, stage_array(BUFFER_OUT, false, &row, 0), row);
    lower_dft(low, spectra->dft,
              (Dft){.n = spectra->n,
                    .in = as_points(spectra, taps, LOAD),
                    .out = scaled(low, bins, 1 / (long double)spectra->n)});
}

void lower_tap_spectra(const Spectra *spectra) {
    Lowering *low = spectra->low;
    const Fir *fir = spectra->fir;
    if (fir->taps) return;
    stream_taps(low, fir->given_count, fir->complex_taps,
                2 * spectra->n * fir->up * spectra->parts * fir->down);
    for (Loop p = loop_over(fir->up); loop_next(low, &p);)
        for (Loop t = loop_over(spectra->parts); loop_next(low, &t);)
            for (Loop q = loop_over(fir->down); loop_next(low, &q);)
                lower_tap_row(spectra, &p.index, &t.index, &q.index);
}
