#include "kernels/dft/butterfly.h"

#include "codegen/base/number.h"
#include "codegen/ir/access.h"
#include "codegen/targets/list.h"
#include "kernels/dft/exact_dft.h"

static Complex *forward(Ir *ir, const Complex *x, int n);

/* The DFT of the m values x[(first + j * step) mod n]. */
static Complex *forward_of(Ir *ir, const Complex *x, int n, int first, int step, int m) {
    Complex *picked = RESERVE(ir->arena, Complex, m);
    for (int j = 0; j < m; j++) picked[j] = x[modulo(first + j * step, n)];
    return m == 1 ? picked : forward(ir, picked, m);
}

/* With p = a w and q = b conj(w), gives p + q and i (p - q). */
static void rotate_pair(Ir *ir, Complex a, Complex b, Exact w, Complex *sum, Complex *turned) {
    if (!ir->packed) {
        a = crotate(ir, a, w);
        b = crotate(ir, b, exact_conjugate(w));
    }
    const Complex even = cadd(ir, a, b), odd = cturn(csub(ir, a, b));
    /* Packed, each product with i is a shuffle: rotating afterwards needs one, not three. */
    *sum = ir->packed ? cadd(ir, ctimes(even, w.re), ctimes(odd, w.im)) : even;
    *turned = ir->packed ? csub(ir, ctimes(odd, w.re), ctimes(even, w.im)) : odd;
}

/* Conjugate-pair split radix. The two twiddles of a step share their cosine, which so stays
 * pending until the last additions take it in. */
static void split_radix(Ir *ir, const Complex *x, int n, Complex *y) {
    const int quarter = n / 4;
    const Complex *even = forward_of(ir, x, n, 0, 2, 2 * quarter);
    const Complex *above = forward_of(ir, x, n, 1, 4, quarter);
    const Complex *below = forward_of(ir, x, n, -1, 4, quarter);
    for (int k = 0; k < quarter; k++) {
        const Exact w = unit_root(k, n);
        Complex sum, turned;
        rotate_pair(ir, above[k], below[k], w, &sum, &turned);
        y[k] = cadd(ir, even[k], sum);
        y[k + 2 * quarter] = csub(ir, even[k], sum);
        y[k + quarter] = csub(ir, even[k + quarter], turned);
        y[k + 3 * quarter] = cadd(ir, even[k + quarter], turned);
    }
}

/* n = a * b: prime factor where they are coprime, and Cooley-Tukey where not. */
static void two_factors(Ir *ir, const Complex *x, int a, int b, Complex *y) {
    const int n = a * b;
    const bool coprime = gcd(a, b) == 1;
    const Complex **columns = NEW_ARRAY(ir->arena, const Complex *, b);
    for (int j = 0; j < b; j++) columns[j] = forward_of(ir, x, n, coprime ? j * a : j, b, a);
    Complex *row = NEW_ARRAY(ir->arena, Complex, b);
    for (int k = 0; k < a; k++) {
        for (int j = 0; j < b; j++)
            row[j] =
                coprime ? columns[j][k] : crotate(ir, columns[j][k], unit_root((int64_t)j * k, n));
        const Complex *result = forward(ir, row, b);
        for (int q = 0; q < b; q++) y[k + a * q] = result[coprime ? (k + a * q) % b : q];
    }
}

/* Odd n: outputs k and n - k share their cosine and sine sums. */
static void symmetric_sums(Ir *ir, const Complex *x, int n, Complex *y) {
    Complex *pairs = NEW_ARRAY(ir->arena, Complex, n);
    Exact *roots = NEW_ARRAY(ir->arena, Exact, n);
    for (int j = 0; j < n; j++)
        roots[j] = 2 * j < n ? unit_root(j, n) : exact_conjugate(roots[n - j]);
    y[0] = x[0];
    for (int j = 1; 2 * j < n; j++) {
        pairs[j] = cadd(ir, x[j], x[n - j]);
        pairs[n - j] = csub(ir, x[j], x[n - j]);
        y[0] = cadd(ir, y[0], pairs[j]);
    }
    for (int k = 1; 2 * k < n; k++) {
        Complex cosines = x[0], sines = {0};
        for (int j = 1; 2 * j < n; j++) {
            cosines = cadd(ir, cosines, ctimes(pairs[j], roots[j * k % n].re));
            sines = cadd(ir, sines, ctimes(pairs[n - j], roots[j * k % n].im));
        }
        y[k] = cadd(ir, cosines, cturn(sines));
        y[n - k] = csub(ir, cosines, cturn(sines));
    }
}

typedef struct {
    int64_t prime, generator;
} Group;

static Wide rader_kernel(const void *context, int64_t q) {
    const Group *group = context;
    return wide_of(unit_root(power_modulo(group->generator, group->prime - 1 - q, group->prime),
                             group->prime));
}

/* Prime n: in the order of a generator's powers, the DFT is a cyclic convolution. */
static void rader(Ir *ir, const Complex *x, int n, Complex *y) {
    const int m = n - 1;
    const Group group = {n, primitive_root(n)};
    const Wide *kernel = exact_spectrum(ir->arena, m, rader_kernel, &group);
    Complex *z = NEW_ARRAY(ir->arena, Complex, m);
    for (int q = 0; q < m; q++) z[q] = x[power_modulo(group.generator, q, n)];
    z = forward(ir, z, m);
    y[0] = cadd(ir, x[0], z[0]);
    z[0] = cadd(ir, x[0], ctimes(z[0], -1.0L / m));
    for (int k = 1; k < m; k++) z[k] = crotate(ir, z[k], exact_of(wide_quotient(kernel[k], m)));
    z = forward(ir, z, m);
    for (int q = 0; q < m; q++) y[power_modulo(group.generator, q, n)] = z[q];
}

/* Direct sums take about n^2 fused operations, or twice that unfused. */
static bool rader_pays(const Ir *ir, int n) {
    return n > 100 || (n > (has_fma(ir->target) ? 23 : 13) && largest_factor(n - 1) <= 7);
}

static Complex *forward(Ir *ir, const Complex *x, int n) {
    Complex *y = RESERVE(ir->arena, Complex, n);
    const int prime = (int)largest_factor(n);
    int power = prime;
    while (n > 1 && n / power % prime == 0) power *= prime;
    if (n == 1) {
        y[0] = x[0];
    } else if (n == 2) {
        y[0] = cadd(ir, x[0], x[1]);
        y[1] = csub(ir, x[0], x[1]);
    } else if (prime == 2) {
        split_radix(ir, x, n, y);
    } else if (n == prime) {
        (rader_pays(ir, n) ? rader : symmetric_sums)(ir, x, n, y);
    } else if (n == power) {
        two_factors(ir, x, n / prime, prime, y);
    } else {
        two_factors(ir, x, n / power, power, y);
    }
    return y;
}

Complex *butterfly(Ir *ir, const Complex *x, int n, bool inverse) {
    return forward_of(ir, x, n, 0, inverse ? -1 : 1, n);
}

/* Sends `weight` times the derivative of a linear node on to its operands. */
static void pull_back(Ir *ir, const Node *node, Value weight, Value *sums) {
    Node *const *args = node->args;
    if (node->op == OP_ADD || node->op == OP_SUB) {
        sums[args[0]->id] = add(ir, sums[args[0]->id], weight);
        sums[args[1]->id] = add(ir, sums[args[1]->id], times(weight, node->op == OP_SUB ? -1 : 1));
    } else if (node->op == OP_MUL) {
        const int constant = args[1]->op == OP_CONSTANT;
        Value *sum = &sums[args[!constant]->id];
        *sum = add(ir, *sum, times(weight, args[constant]->constant[0]));
    }
}

/* The inverse is the transpose of the real-input DFT, so build that on the side and run its
 * graph backwards: it keeps the savings that the zero imaginary parts gave. */
Value *real_inverse_butterfly(Ir *ir, const Complex *x, int n) {
    Ir side = {.arena = ir->arena, .target = {&PORTABLE_ISA, FFTC_F64}, .width = 1};
    Complex *inputs = NEW_ARRAY(ir->arena, Complex, n);
    for (int j = 0; j < n; j++)
        inputs[j].re = value_of(ir_load(&side, (Address){.offset = j}, 1, NULL));
    const Complex *bins = forward(&side, inputs, n);
    Value *sums = NEW_ARRAY(ir->arena, Value, side.count);
    for (int k = 0; 2 * k <= n; k++) {
        const long double weight = 2 * k % n ? 2 : 1;
        const Value parts[] = {bins[k].re, bins[k].im}, given[] = {x[k].re, x[k].im};
        for (int p = 0; p < (2 * k % n ? 2 : 1); p++) {
            Value *sum = &sums[parts[p].node->id];
            *sum = add(ir, *sum, times(given[p], weight * parts[p].scale));
        }
    }
    for (int i = side.count; i-- > n;) pull_back(ir, side.nodes[i], sums[i], sums);
    return sums;
}
