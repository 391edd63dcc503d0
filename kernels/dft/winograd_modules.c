/* A module is additions, one layer of products with real or imaginary constants, and additions.
 * It works on blocks of numbers. Nested, the product of a block is the DFT of the other factors of
 * n, scaled by the constant; so each path from input to output must take exactly one product, if
 * only by 1.
 *
 * With u = 2 pi/n, outputs k and n - k are C + S and C - S, where C sums (x[j] + x[n - j]) cos jku
 * and S sums -i (x[j] - x[n - j]) sin jku. The modules differ in how they share those products.
 */
#include "kernels/dft/winograd_modules.h"

#include <math.h>

#include "codegen/base/number.h"

typedef const Complex *Block;

typedef struct {
    Ir *ir;
    int length; /* of a block */
    bool nested;
    Exact factor; /* from the modules around this one */
} Nest;

static Block transform(const Nest *whole, Block x);

/* Turns a negated difference round, so that no sign is left to cost a multiplication at the end. */
static Value positive(Ir *ir, Value x) {
    return x.node && x.scale == -1 && x.node->op == OP_SUB ? value_of(settle(ir, x)) : x;
}

static Block combine(const Nest *nest, Block a, int sign, Block b) {
    Complex *sum = NEW_ARRAY(nest->ir->arena, Complex, nest->length);
    for (int i = 0; i < nest->length; i++) {
        sum[i] = cadd(nest->ir, a[i], ctimes(b[i], sign));
        sum[i].re = positive(nest->ir, sum[i].re);
        sum[i].im = positive(nest->ir, sum[i].im);
    }
    return sum;
}

static Block plus(const Nest *nest, Block a, Block b) { return combine(nest, a, 1, b); }
static Block minus(const Nest *nest, Block a, Block b) { return combine(nest, a, -1, b); }

/* The two kinds of constant. */
typedef enum { COSINE, SINE } Part;

/* x times `size`, and for a sine times -i. */
static Block product(const Nest *nest, Block x, Part part, long double size) {
    Nest inner = *nest;
    inner.factor = exact_product(nest->factor, part == SINE ? (Exact){0, -size} : (Exact){size, 0});
    return transform(&inner, x);
}

static long double wave(Part part, int k, int n) {
    return part == SINE ? -unit_root(k, n).im : unit_root(k, n).re;
}

static void set_pair(const Nest *nest, Block *y, int n, int k, Block cosines, Block sines) {
    y[k] = plus(nest, cosines, sines);
    y[n - k] = minus(nest, cosines, sines);
}

/* a g + b h and a h - b g, in three products. */
static void reflect(const Nest *nest, Block a, Block b, Part part, long double g, long double h,
                    Block *results) {
    const Block shared = product(nest, plus(nest, a, b), part, h);
    results[0] = plus(nest, shared, product(nest, a, part, g - h));
    results[1] = minus(nest, shared, product(nest, b, part, g + h));
}

/* For 7 and 9 points, multiplying j or k by some g cycles through these three values. */
typedef struct {
    int n, powers[3];
    Block terms[2][3], totals[2]; /* for each part: x[j] and x[n - j] combined, and their sum */
} Cycle;

static Cycle cycle_of(const Nest *nest, const Block *x, int n, int g) {
    Cycle cycle = {.n = n, .powers = {1, g, g * g % n}};
    for (Part part = COSINE; part <= SINE; part++) {
        Block *terms = cycle.terms[part];
        for (int i = 0; i < 3; i++)
            terms[i] =
                combine(nest, x[cycle.powers[i]], part == SINE ? -1 : 1, x[n - cycle.powers[i]]);
        cycle.totals[part] = plus(nest, plus(nest, terms[0], terms[1]), terms[2]);
    }
    return cycle;
}

static long double mean_wave(const Cycle *cycle, Part part) {
    long double sum = 0;
    for (int i = 0; i < 3; i++) sum += wave(part, cycle->powers[i], cycle->n);
    return sum / 3;
}

/* Six outputs. Each part is its `base` plus a cyclic convolution of three terms, whose kernel less
 * its mean sums to zero and so takes three products of differences. */
static void convolve(const Nest *nest, const Cycle *cycle, const Block *bases, Block *y) {
    Block sums[2][3];
    for (Part part = COSINE; part <= SINE; part++) {
        const Block *terms = cycle->terms[part];
        Block products[3];
        for (int i = 0; i < 3; i++)
            products[i] = product(nest, minus(nest, terms[2 * i % 3], terms[(2 * i + 1) % 3]), part,
                                  wave(part, cycle->powers[i], cycle->n) - mean_wave(cycle, part));
        for (int i = 0; i < 3; i++)
            sums[part][i] = minus(nest, plus(nest, bases[part], products[2 * i % 3]),
                                  products[(2 * i + 2) % 3]);
    }
    for (int i = 0; i < 3; i++)
        set_pair(nest, y, cycle->n, cycle->powers[i], sums[COSINE][i], sums[SINE][i]);
}

/* Outputs 0, n/3 and 2n/3. */
static void thirds(const Nest *nest, Block first, Block sum, Block difference, int n, Block *y) {
    y[0] = product(nest, plus(nest, first, sum), COSINE, 1);
    const Block cosines = plus(nest, y[0], product(nest, sum, COSINE, -1.5L));
    set_pair(nest, y, n, n / 3, cosines, product(nest, difference, SINE, wave(SINE, 1, 3)));
}

static void module_3(const Nest *nest, const Block *x, Block *y) {
    const Block sum = plus(nest, x[1], x[2]);
    thirds(nest, x[0], sum, minus(nest, x[1], x[2]), 3, y);
}

static void module_5(const Nest *nest, const Block *x, Block *y) {
    const Block outer = plus(nest, x[1], x[4]), inner = plus(nest, x[2], x[3]);
    const Block total = plus(nest, outer, inner), first = minus(nest, x[1], x[4]);
    y[0] = product(nest, plus(nest, x[0], total), COSINE, 1);
    const Block base = plus(nest, y[0], product(nest, total, COSINE, -1.25L));
    const Block swing = product(nest, minus(nest, outer, inner), COSINE, sqrtl(5) / 4);
    Block sines[2];
    reflect(nest, first, minus(nest, x[2], x[3]), SINE, wave(SINE, 1, 5), wave(SINE, 2, 5), sines);
    set_pair(nest, y, 5, 1, plus(nest, base, swing), sines[0]);
    set_pair(nest, y, 5, 2, minus(nest, base, swing), sines[1]);
}

static void module_7(const Nest *nest, const Block *x, Block *y) {
    const Cycle cycle = cycle_of(nest, x, 7, 2);
    y[0] = product(nest, plus(nest, x[0], cycle.totals[COSINE]), COSINE, 1);
    Block bases[2];
    bases[COSINE] = plus(
        nest, y[0], product(nest, cycle.totals[COSINE], COSINE, mean_wave(&cycle, COSINE) - 1));
    bases[SINE] = product(nest, cycle.totals[SINE], SINE, mean_wave(&cycle, SINE));
    convolve(nest, &cycle, bases, y);
}

static void module_9(const Nest *nest, const Block *x, Block *y) {
    const Cycle cycle = cycle_of(nest, x, 9, 4);
    const Block sum = plus(nest, x[3], x[6]);
    thirds(nest, plus(nest, x[0], sum), cycle.totals[COSINE], cycle.totals[SINE], 9, y);
    Block bases[2];
    /* x[0] - sum/2. Nested, one more addition spares x[0] a product of its own. */
    bases[COSINE] = nest->nested
                        ? product(nest, plus(nest, minus(nest, x[0], sum), x[0]), COSINE, 0.5L)
                        : plus(nest, x[0], product(nest, sum, COSINE, -0.5L));
    bases[SINE] = product(nest, minus(nest, x[3], x[6]), SINE, wave(SINE, 1, 3));
    convolve(nest, &cycle, bases, y);
}

/* The odd outputs of n = 2, 4, 8 or 16 points, from d[j] = x[j] - x[j + n/2]. Term j of a part is
 * d[j] and d[n/2 - j] combined. Doubling n adds terms at odd j, which change sign between outputs
 * k and n/2 - k: the new ones for cosines, and the old ones for sines. */
static void odd_outputs(const Nest *nest, const Block *d, int n, Block *y) {
    if (n == 2) {
        y[1] = product(nest, d[0], COSINE, 1);
        return;
    }
    Block sums[2][4]; /* for outputs 1, 3, ..., n/2 - 1 */
    for (Part part = COSINE; part <= SINE; part++) {
        const int sign = part == SINE ? 1 : -1;
        sums[part][0] = product(nest, d[part == SINE ? n / 4 : 0], part, 1);
        for (int size = 8; size <= n; size *= 2) {
            const int step = n / size;
            const Block first = combine(nest, d[step], sign, d[n / 2 - step]);
            Block fresh[2];
            if (size == 8)
                fresh[0] = product(nest, first, part, sqrtl(0.5L));
            else
                reflect(nest, first, combine(nest, d[3], sign, d[5]), part, wave(part, 1, 16),
                        wave(part, 3, 16), fresh);
            for (int i = 0; i < size / 8; i++) {
                const Block old = sums[part][i];
                sums[part][i] = plus(nest, old, fresh[i]);
                sums[part][size / 4 - 1 - i] =
                    part == SINE ? minus(nest, fresh[i], old) : minus(nest, old, fresh[i]);
            }
        }
    }
    for (int i = 0; i < n / 4; i++) set_pair(nest, y, n, 2 * i + 1, sums[COSINE][i], sums[SINE][i]);
}

enum { LARGEST_MODULE = 16 };

/* The even outputs are the module of half the size. */
static void power_of_two(const Nest *nest, const Block *x, int n, Block *y) {
    if (n == 1) {
        y[0] = product(nest, x[0], COSINE, 1);
        return;
    }
    Block sums[LARGEST_MODULE / 2] = {0}, differences[LARGEST_MODULE / 2] = {0},
                                even[LARGEST_MODULE / 2] = {0};
    for (int j = 0; j < n / 2; j++) {
        sums[j] = plus(nest, x[j], x[j + n / 2]);
        differences[j] = minus(nest, x[j], x[j + n / 2]);
    }
    power_of_two(nest, sums, n / 2, even);
    for (int k = 0; k < n; k += 2) y[k] = even[k / 2];
    odd_outputs(nest, differences, n, y);
}

static void module(const Nest *nest, const Block *x, int n, Block *y) {
    if (is_power_of_two(n))
        power_of_two(nest, x, n, y);
    else
        (n == 3 ? module_3 : n == 5 ? module_5 : n == 7 ? module_7 : module_9)(nest, x, y);
}

/* Extra products multiply the additions of the modules inside, so those with the fewest for each
 * addition of their own go outside. */
static int outermost_module(int n) {
    static const int SIZES[] = {2, 3, 4, 8, 16, 9, 7, 5};
    const int *size = SIZES;
    while (n % *size || gcd(*size, n / *size) != 1) size++;
    return *size;
}

static Value multiplied_now(Ir *ir, Value x) {
    return x.node && fabsl(x.scale) != 1 ? value_of(settle(ir, x)) : x;
}

/* The DFT of one block, times the factor. */
static Block transform(const Nest *whole, Block x) {
    Ir *ir = whole->ir;
    const int n = whole->length;
    Complex *y = NEW_ARRAY(ir->arena, Complex, n);
    if (n == 1) {
        *y = crotate(ir, *x, whole->factor);
        y->re = multiplied_now(ir, y->re);
        y->im = multiplied_now(ir, y->im);
        return y;
    }
    const int a = outermost_module(n), b = n / a;
    Nest rest = *whole, single = *whole;
    rest.length = b;
    single.length = 1;
    Block rows[LARGEST_MODULE] = {0}, results[LARGEST_MODULE] = {0};
    for (int j = 0; j < a; j++) {
        Complex *row = NEW_ARRAY(ir->arena, Complex, b);
        for (int i = 0; i < b; i++) row[i] = x[(j * b + i * a) % n];
        rows[j] = whole->nested ? row : transform(&rest, row);
    }
    if (whole->nested) module(&rest, rows, a, results);
    for (int i = 0; i < b; i++) {
        Block column[LARGEST_MODULE] = {0};
        for (int j = 0; j < a; j++) column[j] = rows[j] + i;
        if (!whole->nested) module(&single, column, a, results);
        for (int k = i; k < n; k += b) y[k] = results[k % a][whole->nested ? i : 0];
    }
    return y;
}

Complex *winograd_butterfly(Ir *ir, const Complex *x, int n, bool inverse, bool nested) {
    Complex *y = NEW_ARRAY(ir->arena, Complex, n);
    const Block bins = transform(&(Nest){ir, n, nested, {1, 0}}, x);
    for (int k = 0; k < n; k++) y[k] = bins[inverse ? (n - k) % n : k];
    return y;
}
