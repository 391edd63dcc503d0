/* Chirp-z, as in kernels/dft/chirp_z.c. The convolution's second DFT is forward too, between two
 * conjugations, so that both share their twiddles. */
#include "codegen/base/number.h"
#include "kernels/transform/prebuilt/dft.h"
#include "kernels/transform/prebuilt/tables.h"
#include "runtime/memory.h"

/* A chirp-z within the convolution would lose digits for nothing. */
static const Plan *convolution_of(const Builder *b, const Plan *plan) {
    if (!is_rule(b, plan, "chirp-z", 1) || plan->size < 2) refuse_shape(b, plan);
    const int64_t padded = plan->children->size;
    if (padded < 2 * plan->size - 2 || padded > 4 * plan->size ||
        largest_factor(padded) > LARGEST_PREBUILT)
        refuse_shape(b, plan->children);
    return plan->children;
}

static void clear(Builder *b, Place place, int64_t scalars) {
    call(b, helper(b, CLEAR), place, place, NO_TABLE, (Loops){.count = scalars});
}

void add_chirp_z_row(Builder *b, const Plan *plan, Place in, Place out, bool inverse) {
    const Plan *convolution = convolution_of(b, plan);
    const int64_t n = plan->size, padded = convolution->size;
    const Place chirp = chirp_table(b, n, inverse), x = take_scratch(b, 2 * padded);
    call(b, helper(b, MULTIPLY), in, x, chirp, (Loops){.count = n});
    clear(b, shifted(x, 2 * n), 2 * (padded - n));
    add_complex_rows(b, convolution, (Rows){x, x, 1, 0, 0}, false);
    call(b, helper(b, MULTIPLY_CONJUGATE), x, x, chirp_spectrum_table(b, n, inverse, convolution),
         (Loops){.count = padded});
    add_complex_rows(b, convolution, (Rows){x, x, 1, 0, 0}, false);
    call(b, helper(b, MULTIPLY_CONJUGATE), x, out, chirp, (Loops){.count = n});
}

void add_chirp_z_columns(Builder *b, const Plan *plan, Columns c, bool inverse) {
    const Plan *convolution = convolution_of(b, plan);
    const int64_t n = plan->size, padded = convolution->size, width = complex_in(b, CACHE_LINE);
    const Place chirp = chirp_table(b, n, inverse);
    for (Blocks k = blocks_of(c.count, width, width / 2); next_block(b, &k);) {
        const int64_t row = 2 * k.size;
        const Place x = take_scratch(b, padded * row);
        const Columns own = {x, x, k.size, row, row, false};
        multiply_rows(b, MULTIPLY_ROWS,
                      (Columns){moving(b, &k, c.in, 2), x, k.size, c.in_stride, row, true}, n,
                      chirp);
        clear(b, shifted(x, n * row), (padded - n) * row);
        add_columns(b, convolution, own, false);
        multiply_rows(b, MULTIPLY_CONJUGATE_ROWS, own, padded,
                      chirp_spectrum_table(b, n, inverse, convolution));
        add_columns(b, convolution, own, false);
        multiply_rows(b, MULTIPLY_CONJUGATE_ROWS,
                      (Columns){x, moving(b, &k, c.out, 2), k.size, row, c.out_stride, true}, n,
                      chirp);
    }
}
