#include "kernels/dft/exact_dft.h"

#include "codegen/base/number.h"

enum {
    LARGEST_RADIX = 61,    /* past it, a chirp costs less than direct sums */
    CACHED_ROOTS = 1 << 14 /* a level that runs more than once keeps up to this many */
};

/* One level of a decimation in time. */
typedef struct Level {
    int64_t n, radix;
    Roots *roots;
    Exact *cached, turns[LARGEST_RADIX];
    const struct Level *below;
} Level;

static const Level *levels_for(Arena *arena, int64_t n, int64_t whole) {
    Level *level = NEW(arena, Level, .n = n, .radix = n % 4 ? smallest_factor(n) : 4,
                       .roots = roots_new(arena, n));
    for (int64_t q = 0; q < level->radix; q++) level->turns[q] = unit_root(q, level->radix);
    const int64_t m = n / level->radix;
    if (n < whole && m <= CACHED_ROOTS) level->cached = NEW_ARRAY(arena, Exact, m);
    for (int64_t k = 0; level->cached && k < m; k++) level->cached[k] = root_at(level->roots, k);
    if (m > 1) level->below = levels_for(arena, m, whole);
    return level;
}

static inline Exact exact_sum(Exact a, Exact b) { return (Exact){a.re + b.re, a.im + b.im}; }
static inline Exact exact_difference(Exact a, Exact b) { return (Exact){a.re - b.re, a.im - b.im}; }

/* A butterfly of radix 4, in place, on four values times the powers of a root. Storing a long
 * double costs more than multiplying it, so the products go straight into the sums. */
static void twiddled_radix_4(Exact *x, int64_t stride, const Exact *root) {
    const Exact square = exact_product(*root, *root);
    const Exact third = exact_product(x[3 * stride], exact_product(square, *root));
    const Exact first = exact_product(x[stride], *root);
    const Exact odd_sum = exact_sum(first, third);
    const Exact odd_turned = {first.im - third.im, third.re - first.re};
    const Exact second = exact_product(x[2 * stride], square);
    const Exact even_sum = exact_sum(x[0], second), even_rest = exact_difference(x[0], second);
    x[0] = exact_sum(even_sum, odd_sum);
    x[2 * stride] = exact_difference(even_sum, odd_sum);
    x[stride] = exact_sum(even_rest, odd_turned);
    x[3 * stride] = exact_difference(even_rest, odd_turned);
}

static void butterfly(const Level *level, const Exact *x, Exact *out, int64_t stride) {
    if (level->radix == 4) {
        const Exact a = {x[0].re + x[2].re, x[0].im + x[2].im};
        const Exact c = {x[1].re + x[3].re, x[1].im + x[3].im};
        out[0] = (Exact){a.re + c.re, a.im + c.im};
        out[2 * stride] = (Exact){a.re - c.re, a.im - c.im};
        const Exact b = {x[0].re - x[2].re, x[0].im - x[2].im};
        const Exact d = {x[1].im - x[3].im, x[3].re - x[1].re};
        out[stride] = (Exact){b.re + d.re, b.im + d.im};
        out[3 * stride] = (Exact){b.re - d.re, b.im - d.im};
        return;
    }
    if (level->radix == 2) {
        out[0] = (Exact){x[0].re + x[1].re, x[0].im + x[1].im};
        out[stride] = (Exact){x[0].re - x[1].re, x[0].im - x[1].im};
        return;
    }
    for (int64_t k = 0; k < level->radix; k++) {
        Exact sum = x[0];
        for (int64_t q = 1, turn = k; q < level->radix; q++) {
            const Exact term = exact_product(x[q], level->turns[turn]);
            sum = (Exact){sum.re + term.re, sum.im + term.im};
            turn += turn + k < level->radix ? k : k - level->radix;
        }
        out[k * stride] = sum;
    }
}

typedef struct {
    Sequence *sequence;
    const void *context;
} Samples;

static void decimate(const Level *level, const Samples *samples, int64_t first, int64_t stride,
                     Exact *out) {
    const int64_t radix = level->radix, m = level->n / radix;
    Exact x[LARGEST_RADIX];
    for (int64_t q = 0; q < radix; q++) {
        if (level->below)
            decimate(level->below, samples, first + q * stride, stride * radix, out + q * m);
        x[q] = level->below ? out[q * m] : samples->sequence(samples->context, first + q * stride);
    }
    butterfly(level, x, out, m);
    for (int64_t k = 1; k < m; k++) {
        const Exact root = level->cached ? level->cached[k] : root_at(level->roots, k);
        if (radix == 4) {
            twiddled_radix_4(out + k, m, &root);
            continue;
        }
        Exact power = root;
        x[0] = out[k];
        for (int64_t q = 1; q < radix; q++) {
            x[q] = exact_product(out[k + q * m], power);
            power = exact_product(power, root);
        }
        butterfly(level, x, out + k, m);
    }
}

/* A length with a large prime factor, as a convolution of a power-of-two length. */
typedef struct {
    Samples samples;
    int64_t n, padded;
    Roots *roots;
    const Exact *left, *right;
} Chirped;

static Exact chirped_sample(const void *context, int64_t i) {
    const Chirped *c = context;
    if (i >= c->n) return (Exact){0, 0};
    return exact_product(c->samples.sequence(c->samples.context, i), root_at(c->roots, i * i));
}

static Exact chirp_kernel(const void *context, int64_t i) {
    const Chirped *c = context;
    i = lesser(i, c->padded - i);
    return i < c->n ? root_at(c->roots, -i * i) : (Exact){0, 0};
}

static Exact spectral_product(const void *context, int64_t i) {
    const Chirped *c = context;
    const Exact product = exact_product(c->left[i], c->right[i]);
    return (Exact){product.re / (long double)c->padded, -product.im / (long double)c->padded};
}

Exact *exact_spectrum(Arena *arena, int64_t n, Sequence *sequence, const void *context) {
    const Samples samples = {sequence, context};
    if (largest_factor(n) <= LARGEST_RADIX) {
        Exact *out = NEW_ARRAY(arena, Exact, n);
        decimate(levels_for(arena, n, n), &samples, 0, 1, out);
        return out;
    }
    Chirped c = {.samples = samples, .n = n, .padded = 1, .roots = roots_new(arena, 2 * n)};
    while (c.padded < 2 * n) c.padded *= 2;
    c.left = exact_spectrum(arena, c.padded, chirped_sample, &c);
    c.right = exact_spectrum(arena, c.padded, chirp_kernel, &c);
    Exact *out = exact_spectrum(arena, c.padded, spectral_product, &c);
    for (int64_t k = 0; k < n; k++)
        out[k] = exact_product(exact_conjugate(out[k]), root_at(c.roots, k * k));
    return out;
}
