#include "kernels/fir/sums.h"

#include "codegen/ir/access.h"

static Exact imaginary_value(void *context, int64_t a, int64_t b) {
    const Factor *factor = context;
    return (Exact){factor_at(factor, a, b).im, 0};
}

Factor imaginary_part(Lowering *low, Factor factor) {
    return (Factor){imaginary_value, .context = arena_copy(low->arena, &factor, 1, sizeof factor)};
}

Complex total_of_chains(Ir *ir, const Complex chains[MAX_CHAINS]) {
    const Complex half = cadd(ir, chains[0], chains[1]);
    return cadd(ir, half, cadd(ir, chains[2], chains[3]));
}

static Complex add_product(Lowering *low, const Tile *tile, Complex sum, Complex x, int j, int f) {
    const Index tap = index_plus(tile->first_tap, j);
    if (!tile->given) return add_weighted(low, sum, x, tile->weights[f], &tile->output, &tap);
    const int width = low->vectors.width;
    const Index at = index_plus(*tile->given, (int64_t)(j * tile->filters + f) * width);
    const Address taps = address_of(low, BUFFER_PARAMETERS, REGION_READ_ONLY, &at);
    return cmul_add(low->ir, x, ir_load(low->ir, taps, width, NULL), sum);
}

void add_tile(Lowering *low, const Tile *tile, const Complex *x, Sum *sums) {
    typedef Complex Chains[2][MAX_CHAINS];
    Chains *rows = NEW_ARRAY(low->arena, Chains, tile->rows);
    for (int j = 0; j < tile->taps; j++)
        for (int r = 0; r < tile->rows; r++, x++)
            for (int f = 0; f < tile->filters; f++) {
                Complex *chain = &rows[r][f][j % tile->chains];
                *chain = add_product(low, tile, j ? *chain : sums[r].by[f], *x, j, f);
            }
    for (int r = 0; r < tile->rows; r++)
        for (int f = 0; f < tile->filters; f++)
            sums[r].by[f] = total_of_chains(low->ir, rows[r][f]);
}

static void move_sums(Lowering *low, const Fir *fir, const View *memory, Direction direction,
                      Sum *sums, int count) {
    const int parts = fir->complex_taps ? 2 : 1;
    for (int i = 0; i < parts * count; i++) {
        Complex *sum = &sums[i / parts].by[i % parts];
        if (direction == LOAD)
            *sum = load_element(low, memory, index_constant(i));
        else
            store_element(low, memory, index_constant(i), *sum);
    }
}

Complex *sum_in_chunks(Lowering *low, const Fir *fir, int count, int64_t chunks,
                       AddTerms *add_terms, const void *context) {
    Sum *sums = NEW_ARRAY(low->arena, Sum, count);
    if (chunks == 1) {
        pass_begin(low, "products with the taps");
        add_terms(low, context, &(Index){0}, sums);
    } else {
        const View *memory = scratch_view(low, 2 * (int64_t)count, !fir->complex_samples);
        pass_begin(low, "clearing the sums");
        move_sums(low, fir, memory, STORE, sums, count);
        pass_end(low);
        for (Loop chunk = loop_over(chunks); loop_next(low, &chunk);) {
            pass_begin(low, "products with a chunk of the taps");
            move_sums(low, fir, memory, LOAD, sums, count);
            add_terms(low, context, &chunk.index, sums);
            move_sums(low, fir, memory, STORE, sums, count);
            pass_end(low);
        }
        pass_begin(low, "writing the sums");
        move_sums(low, fir, memory, LOAD, sums, count);
    }
    low->ir->timing = WHEN_READY;
    Complex *totals = NEW_ARRAY(low->arena, Complex, count);
    for (int i = 0; i < count; i++) totals[i] = cadd(low->ir, sums[i].by[0], cturn(sums[i].by[1]));
    return totals;
}
