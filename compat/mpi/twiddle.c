/* A table of all n roots would outgrow a rank's share. So each root is the product of a coarse and
 * a fine one, from two tables of about sqrt(n). The fine one is kept less 1, which makes its
 * rounding error negligible: root = coarse + coarse * fine. */
#include "twiddle.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double re, im;
} unit_root;

struct twiddle_table {
    int fine_bits;
    ptrdiff_t howmany;
    unit_root roots[]; /* the fine ones, then the coarse */
};

static long double angle_of(ptrdiff_t power, const transform *whole) {
    return whole->sign * 2 * acosl(-1) * (long double)power / (long double)whole->lengths[0];
}

twiddle_table *make_twiddles(const transform *whole) {
    const ptrdiff_t n = whole->lengths[0];
    int bits = 0;
    while (n >> 2 * (bits + 1)) bits++;
    const ptrdiff_t fine_count = (ptrdiff_t)1 << bits, coarse_count = divide_up(n, fine_count);
    twiddle_table *table =
        malloc(sizeof *table + (size_t)(fine_count + coarse_count) * sizeof(unit_root));
    if (!table) return NULL;
    table->fine_bits = bits;
    table->howmany = whole->howmany;
    for (ptrdiff_t k = 0; k < fine_count; k++) {
        const long double angle = angle_of(k, whole);
        table->roots[k] = (unit_root){(double)(cosl(angle) - 1), (double)sinl(angle)};
    }
    for (ptrdiff_t k = 0; k < coarse_count; k++) {
        const long double angle = angle_of(k << bits, whole);
        table->roots[fine_count + k] = (unit_root){(double)cosl(angle), (double)sinl(angle)};
    }
    return table;
}

void apply_twiddles(const twiddle_table *table, real *matrix, ptrdiff_t rows, span columns) {
    const int bits = table->fine_bits;
    const ptrdiff_t fine_count = (ptrdiff_t)1 << bits, howmany = table->howmany;
    for (ptrdiff_t row = 1; row < rows; row++) {
        real *value = matrix + 2 * row * columns.count;
        ptrdiff_t power = row * (columns.start / howmany), member = columns.start % howmany;
        for (ptrdiff_t column = 0; column < columns.count; column++, value += 2) {
            const unit_root fine = table->roots[power & (fine_count - 1)];
            const unit_root coarse = table->roots[fine_count + (power >> bits)];
            const double re = coarse.re + (coarse.re * fine.re - coarse.im * fine.im);
            const double im = coarse.im + (coarse.im * fine.re + coarse.re * fine.im);
            const double x = value[0], y = value[1];
            value[0] = (real)(x * re - y * im);
            value[1] = (real)(y * re + x * im);
            if (++member == howmany) {
                member = 0;
                power += row;
            }
        }
    }
}
