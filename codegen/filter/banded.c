/* Any ratio as a product with a banded matrix: (banded ROWS periods=N chunk=N)
 *
 * The lanes run across neighbouring outputs, so each has taps of its own, from a table, and all
 * meet the same broadcast sample. Nothing is shuffled. The matrix repeats after `periods`, which
 * make a row, and each vector of taps serves ROWS of those. The price is the band's slant: a
 * vector of outputs spans more samples than one output does.
 */
#include "codegen/base/number.h"
#include "codegen/filter/fir.h"

enum { MOST_ROWS = 64, MOST_CHUNK = 256, MOST_DRIFT = 4 };
static const int64_t MOST_ENTRIES = (int64_t)1 << 28;

typedef struct {
    const Fir *fir;
    int rows;
    int64_t lanes, outputs, vectors; /* of a row */
    /* Unless it is negative, the band is taken to move by this much a vector, which needs no table
     * of offsets. */
    int64_t slope;
    int64_t first, chunk; /* where the band starts, against its line; columns in a chunk */
    Factor parts[2];
    const View *in;
    const Loop *output;
} Banded;

static int64_t band_line(const void *context, int64_t vector) {
    const Banded *band = context;
    return band->slope >= 0 ? vector * band->slope
                            : vector * band->lanes * band->fir->down / band->fir->up;
}

static int64_t tap_index(const void *context, int64_t output, int64_t column) {
    const Banded *band = context;
    const int64_t sample = band_line(band, output / band->lanes) + band->first + column;
    return output * band->fir->down - sample * band->fir->up;
}

/* The samples that any vector needs, against its line. */
static Range band_extent(const Banded *band) {
    const Fir *fir = band->fir;
    Range extent = {0, 0};
    for (int64_t vector = 0; vector < band->vectors; vector++) {
        const int64_t first = vector * band->lanes, line = band_line(band, vector);
        const int64_t last = lesser(first + band->lanes, band->outputs) - 1;
        const int64_t earliest = first * fir->down - (fir->count - 1);
        extent.least =
            lesser(extent.least, (earliest + modulo(-earliest, fir->up)) / fir->up - line);
        extent.most = greater(extent.most, last * fir->down / fir->up - line);
    }
    return extent;
}

static void add_terms(Lowering *low, const void *context, const Index *chunk, Sum *sums) {
    const Banded *band = context;
    const int64_t inputs = band->outputs / band->fir->up * band->fir->down;
    for (int64_t c = 0; c < band->chunk; c++) {
        const Index column = index_plus(index_times(*chunk, band->chunk), c);
        for (int row = 0; row < band->rows; row++) {
            const Complex x = load_element(low, band->in, index_plus(column, row * inputs));
            for (int part = 0; part <= band->fir->complex_taps; part++)
                sums[row].by[part] = add_weighted(low, sums[row].by[part], x, band->parts[part],
                                                  &band->output->index, &column);
        }
    }
}

static Range choose_line(Banded *band) {
    const Range exact = band_extent(band);
    band->slope = (2 * band->lanes * band->fir->down / band->fir->up + 1) / 2;
    const Range straight = band_extent(band);
    if (straight.most - straight.least <= exact.most - exact.least + MOST_DRIFT) return straight;
    band->slope = -1;
    return exact;
}

void lower_banded(Lowering *low, const Plan *plan, const Fir *fir) {
    if (plan->size < 1 || plan->size > MOST_ROWS)
        plan_refuse(low->arena, plan, "needs 1 to 64 rows");
    const int64_t periods = plan_number(low->arena, plan, "periods", 1, 256);
    Banded *band = NEW(low->arena, Banded, .fir = fir, .rows = (int)plan->size,
                       .lanes = lane_capacity(low), .outputs = periods * fir->up, .slope = -1);
    band->vectors = ceiling_ratio(band->outputs, band->lanes);
    for (int part = 0; part < 2; part++)
        band->parts[part] = tap_factor(low, fir, part, tap_index, band);
    const Range extent = choose_line(band);
    const int64_t columns = extent.most - extent.least + 1;
    const int64_t chunks =
        ceiling_ratio(columns, plan_number(low->arena, plan, "chunk", 1, MOST_CHUNK));
    if (columns > MOST_ENTRIES / band->outputs)
        fail(low->arena, FFTC_ERROR_LIMIT, "a banded matrix has at most 2^28 entries");
    band->chunk = ceiling_ratio(columns, chunks);
    band->first = extent.most + 1 - chunks * band->chunk;

    const int64_t last_line = band_line(band, band->vectors - 1),
                  hop_periods = periods * band->rows;
    fir_stage(low, plan, fir, hop_periods, -band->first,
              greater(0, last_line + extent.most + 1 - periods * fir->down));
    for (Loop hop = driven_loop(); loop_next(low, &hop);) {
        const View *in = fir_samples(low, fir, LOAD, &hop.index, hop_periods),
                   *out = fir_samples(low, fir, STORE, &hop.index, hop_periods);
        for (Loop i = lanes_over(low, band->outputs, 1); loop_next(low, &i);) {
            const Index line = band->slope >= 0 ? index_times(i.group, band->slope)
                                                : index_mapped(low->arena, band_line, band,
                                                               (Range){0, last_line}, &i.group);
            band->in = sliced(low, in, line, 1);
            band->output = &i;
            const Complex *y = sum_in_chunks(low, fir, band->rows, chunks, add_terms, band);
            for (int row = 0; row < band->rows; row++)
                store_element(low, out, index_plus(i.index, row * band->outputs), y[row]);
            pass_end(low);
        }
    }
}
