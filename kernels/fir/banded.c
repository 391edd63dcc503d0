/* Any ratio as a product with a banded matrix: (banded ROWS periods=N chunk=N)
 *
 * The lanes run across neighbouring outputs, so each has taps of its own, from a table, and all
 * meet the same broadcast sample. Nothing is shuffled. The matrix repeats after `periods`, which
 * make a row, and each vector of taps serves ROWS of those. The price is the band's slant: a
 * vector of outputs spans more samples than one output does.
 */
#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "kernels/fir/sums.h"

enum { MOST_ROWS = 64, MOST_CHUNK = 256, MOST_ENTRIES = 1 << 28 };
enum { MOST_DRIFT = 4 }; /* columns of zeros that cost less than a table of offsets */

typedef struct {
    const Fir *fir;
    int rows;
    int64_t lanes, outputs, vectors; /* of a row */
    /* Unless it is negative, the band is taken to move by this much a vector, which needs no table
     * of offsets. */
    int64_t slope;
    int64_t first, columns, chunk; /* the first column is counted from the line */
    Factor parts[2];
    const View *in;
    const Loop *output;
} Banded;

static int64_t band_line(const void *context, int64_t vector) {
    const Banded *band = context;
    return band->slope >= 0 ? vector * band->slope
                            : vector * band->lanes * band->fir->down / band->fir->up;
}

static Exact matrix_entry(void *context, int64_t output, int64_t column) {
    const Banded *band = context;
    const int64_t sample = band_line(band, output / band->lanes) + band->first + column;
    return fir_tap(band->fir, phase_tap(band->fir, output, sample));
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

/* Where the parameters hold a column's vectors, one for each part of taps given at run time. */
static Index column_start(const Lowering *low, const Banded *band, const Index *column) {
    const Index entry = index_add(column, band->columns, &band->output->group);
    return index_times(entry, (int64_t)(1 + band->fir->complex_taps) * low->vectors.width);
}

static void add_terms(Lowering *low, const void *context, const Index *chunk, Sum *sums) {
    const Banded *band = context;
    const int64_t inputs = band->outputs / band->fir->up * band->fir->down;
    const Index first = index_times(*chunk, band->chunk), given = column_start(low, band, &first);
    const Tile tile = {.rows = band->rows,
                       .taps = (int)band->chunk,
                       .filters = 1 + band->fir->complex_taps,
                       .chains = 1,
                       .weights = {band->parts[0], band->parts[1]},
                       .output = band->output->index,
                       .first_tap = first,
                       .given = band->fir->taps ? NULL : &given};
    Complex *x = NEW_ARRAY(low->arena, Complex, band->chunk * band->rows);
    for (int i = 0; i < tile.taps * tile.rows; i++)
        x[i] =
            load_element(low, band->in, index_plus(first, i / tile.rows + i % tile.rows * inputs));
    add_tile(low, &tile, x, sums);
}

static Range choose_line(Banded *band) {
    const Range exact = band_extent(band);
    band->slope = (2 * band->lanes * band->fir->down / band->fir->up + 1) / 2;
    const Range straight = band_extent(band);
    if (straight.most - straight.least <= exact.most - exact.least + MOST_DRIFT) return straight;
    band->slope = -1;
    return exact;
}

static Index line_of(Lowering *low, const Banded *band, const Loop *output) {
    if (band->slope >= 0) return index_times(output->group, band->slope);
    const Range range = {0, band_line(band, band->vectors - 1)};
    return index_mapped(low->arena, band_line, band, range, &output->group);
}

/* Copies the taps between zeros, after the matrix, and gathers the matrix from there. */
static void lower_tap_routine(Lowering *low, Banded *band) {
    const Fir *fir = band->fir;
    const int64_t parts = 1 + fir->complex_taps;
    const int64_t matrix = band->vectors * band->columns * low->vectors.width;
    const int64_t zeros = band->columns * fir->up + band->lanes * fir->down;
    const Index start = index_constant(matrix + zeros);
    const View *taps = array_view(low, stage_array(BUFFER_OUT, !fir->complex_taps, &start, parts));
    stream_taps(low, fir->given_count, fir->complex_taps,
                parts * (matrix + fir->count + 2 * zeros));
    copy_elements(low, given_taps(low, fir), taps, fir->count, "keeping the taps");
    for (Loop i = lanes_over(low, band->outputs, 1); loop_next(low, &i);)
        for (Loop column = loop_over(band->columns); loop_next(low, &column);) {
            Ir *ir = pass_begin(low, "laying out the matrix");
            const Index line = index_plus(line_of(low, band, &i), band->first);
            const Index sample = index_add(&line, 1, &column.index),
                        time = index_times(i.index, fir->down);
            const Multiplier tap =
                multiplier_of(ir, load_element(low, taps, index_add(&time, -fir->up, &sample)));
            band->output = &i;
            Index at = column_start(low, band, &column.index);
            for (int part = 0; part < parts; part++, at.constant += ir->width)
                ir_store(ir, address_of(low, BUFFER_OUT, REGION_OUT, &at), part ? tap.im : tap.re,
                         0, ir->width, NULL);
            pass_end(low);
        }
}

static void lower_banded(Lowering *low, const Plan *plan, const Fir *fir) {
    if (plan->size < 1 || plan->size > MOST_ROWS)
        plan_refuse(low->arena, plan, "needs 1 to 64 rows");
    const int64_t periods = plan_number(low->arena, plan, "periods", 1, 256);
    Banded *band = NEW(low->arena, Banded, .fir = fir, .rows = (int)plan->size,
                       .lanes = lane_capacity(low), .outputs = periods * fir->up, .slope = -1);
    band->vectors = ceiling_ratio(band->outputs, band->lanes);
    band->parts[0] = (Factor){matrix_entry, .context = band};
    band->parts[1] = imaginary_part(low, band->parts[0]);
    const Range extent = choose_line(band);
    const int64_t columns = extent.most - extent.least + 1;
    const int64_t chunks =
        ceiling_ratio(columns, plan_number(low->arena, plan, "chunk", 1, MOST_CHUNK));
    if (columns > MOST_ENTRIES / band->outputs)
        fail(low->arena, FFTC_ERROR_LIMIT, "a banded matrix has at most 2^28 entries");
    band->chunk = ceiling_ratio(columns, chunks);
    band->columns = chunks * band->chunk;
    band->first = extent.most + 1 - band->columns;

    const int64_t last_line = band_line(band, band->vectors - 1),
                  hop_periods = periods * band->rows;
    fir_stage(low, plan, fir, hop_periods, -band->first,
              greater(0, last_line + extent.most + 1 - periods * fir->down));
    for (Loop hop = driven_loop(); loop_next(low, &hop);) {
        const View *in = fir_samples(low, fir, LOAD, &hop.index, hop_periods),
                   *out = fir_samples(low, fir, STORE, &hop.index, hop_periods);
        for (Loop i = lanes_over(low, band->outputs, 1); loop_next(low, &i);) {
            band->in = sliced(low, in, line_of(low, band, &i), 1);
            band->output = &i;
            const Complex *y = sum_in_chunks(low, fir, band->rows, chunks, add_terms, band);
            for (int row = 0; row < band->rows; row++)
                store_element(low, out, index_plus(i.index, row * band->outputs), y[row]);
            pass_end(low);
        }
    }
    if (!fir->taps) lower_tap_routine(low, band);
}

static const Fact FACTS[] = {{.name = "banded_most_chunk", .value = MOST_CHUNK},
                             {.name = "banded_most_entries", .value = MOST_ENTRIES},
                             {0}};

const FirRule BANDED_RULE = {"banded", "wait periods chunk", lower_banded, .facts = FACTS};
