#include "real_bins.h"

static ptrdiff_t middle_of(ptrdiff_t length) { return length % 2 ? 0 : length / 2; }

real_bins find_real_bins(const mpi_problem *asked) {
    const transform *const whole = &asked->whole;
    if (whole->operation != COMPLEX_TO_REAL) return (real_bins){0};
    const bool swapped = asked->flags & FFTW_MPI_TRANSPOSED_IN;
    real_bins bins = {whole->howmany, .middle_row = middle_of(whole->lengths[swapped])};
    ptrdiff_t stride = whole->howmany;
    for (int place = whole->rank - 1; place > 0; place--) {
        const int axis = swapped && place == 1 ? 0 : place;
        const ptrdiff_t middle = middle_of(whole->lengths[axis]);
        if (middle) bins.middle_columns[bins.even_axes++] = middle * stride;
        stride *= stored_length(whole, axis);
    }
    return bins;
}

static bool contains(span range, ptrdiff_t index) {
    return index >= range.start && index < range.start + range.count;
}

bool has_real_bins(const real_bins *bins, span rows) {
    return bins->tuple && (contains(rows, 0) || contains(rows, bins->middle_row));
}

/* Each bit of `choice` takes one even axis at N/2 and not at 0. */
static void clear_row(const real_bins *bins, real *row, span columns) {
    for (size_t choice = 0; choice < (size_t)1 << bins->even_axes; choice++) {
        ptrdiff_t first = -columns.start;
        for (int axis = 0; axis < bins->even_axes; axis++)
            if (choice >> axis & 1) first += bins->middle_columns[axis];
        const ptrdiff_t end = lesser(first + bins->tuple, columns.count);
        for (ptrdiff_t column = greater(first, 0); column < end; column++) row[2 * column + 1] = 0;
    }
}

void clear_imaginary_parts(const real_bins *bins, real *part, span rows, span columns) {
    if (!bins->tuple) return;
    if (contains(rows, 0)) clear_row(bins, part, columns);
    if (bins->middle_row && contains(rows, bins->middle_row))
        clear_row(bins, part + 2 * (bins->middle_row - rows.start) * columns.count, columns);
}
