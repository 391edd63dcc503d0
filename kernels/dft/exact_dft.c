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
    Wide *cached, turns[LARGEST_RADIX];
    const struct Level *below;
} Level;

static const Level *levels_for(Arena *arena, int64_t n, int64_t whole) {
    Level *level = NEW(arena, Level, .n = n, .radix = n % 4 ? smallest_factor(n) : 4,
                       .roots = roots_new(arena, n));
    for (int64_t q = 0; q < level->radix; q++)
        level->turns[q] = wide_of(unit_root(q, level->radix));
    const int64_t m = n / level->radix;
    if (n < whole && m <= CACHED_ROOTS) level->cached = NEW_ARRAY(arena, Wide, m);
    for (int64_t k = 0; level->cached && k < m; k++) level->cached[k] = root_at(level->roots, k);
    if (m > 1) level->below = levels_for(arena, m, whole);
    return level;
}

/* A butterfly of radix 4, in place, on four values times the powers of a root. Storing a wide
 * number costs more than multiplying it, so the products go straight into the sums. */
static void twiddled_radix_4(Wide *x, int64_t stride, const Wide *root) {
    const Wide square = wide_product(*root, *root);
    const Wide third = wide_product(x[3 * stride], wide_product(square, *root));
    const Wide first = wide_product(x[stride], *root);
    const Wide odd_sum = wide_sum(first, third);
    const Wide odd_turned = wide_turned(wide_difference(first, third));
    const Wide second = wide_product(x[2 * stride], square);
    const Wide even_sum = wide_sum(x[0], second), even_rest = wide_difference(x[0], second);
    x[0] = wide_sum(even_sum, odd_sum);
    x[2 * stride] = wide_difference(even_sum, odd_sum);
    x[stride] = wide_sum(even_rest, odd_turned);
    x[3 * stride] = wide_difference(even_rest, odd_turned);
}

static void butterfly(const Level *level, const Wide *x, Wide *out, int64_t stride) {
    if (level->radix == 4) {
        const Wide a = wide_sum(x[0], x[2]), c = wide_sum(x[1], x[3]);
        out[0] = wide_sum(a, c);
        out[2 * stride] = wide_difference(a, c);
        const Wide b = wide_difference(x[0], x[2]), d = wide_turned(wide_difference(x[1], x[3]));
        out[stride] = wide_sum(b, d);
        out[3 * stride] = wide_difference(b, d);
        return;
    }
    if (level->radix == 2) {
        out[0] = wide_sum(x[0], x[1]);
        out[stride] = wide_difference(x[0], x[1]);
        return;
    }
    for (int64_t k = 0; k < level->radix; k++) {
        Wide sum = x[0];
        for (int64_t q = 1, turn = k; q < level->radix; q++) {
            sum = wide_sum(sum, wide_product(x[q], level->turns[turn]));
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
                     Wide *out) {
    const int64_t radix = level->radix, m = level->n / radix;
    Wide x[LARGEST_RADIX];
    for (int64_t q = 0; q < radix; q++) {
        if (level->below)
            decimate(level->below, samples, first + q * stride, stride * radix, out + q * m);
        x[q] = level->below ? out[q * m] : samples->sequence(samples->context, first + q * stride);
    }
    butterfly(level, x, out, m);
    for (int64_t k = 1; k < m; k++) {
        const Wide root = level->cached ? level->cached[k] : root_at(level->roots, k);
        if (radix == 4) {
            twiddled_radix_4(out + k, m, &root);
            continue;
        }
        Wide power = root;
        x[0] = out[k];
        for (int64_t q = 1; q < radix; q++) {
            x[q] = wide_product(out[k + q * m], power);
            power = wide_product(power, root);
        }
        butterfly(level, x, out + k, m);
    }
}

/* A length with a large prime factor, as a convolution of a power-of-two length. */
typedef struct {
    Samples samples;
    int64_t n, padded;
    Roots *roots;
    const Wide *left, *right;
} Chirped;

static Wide chirped_sample(const void *context, int64_t i) {
    const Chirped *c = context;
    if (i >= c->n) return (Wide){0};
    return wide_product(c->samples.sequence(c->samples.context, i), root_at(c->roots, i * i));
}

static Wide chirp_kernel(const void *context, int64_t i) {
    const Chirped *c = context;
    i = lesser(i, c->padded - i);
    return i < c->n ? root_at(c->roots, -i * i) : (Wide){0};
}

static Wide spectral_product(const void *context, int64_t i) {
    const Chirped *c = context;
    const Wide product = wide_product(c->left[i], c->right[i]);
    return wide_conjugate(wide_quotient(product, (double)c->padded));
}

Wide *exact_spectrum(Arena *arena, int64_t n, Sequence *sequence, const void *context) {
    const Samples samples = {sequence, context};
    if (largest_factor(n) <= LARGEST_RADIX) {
        Wide *out = NEW_ARRAY(arena, Wide, n);
        decimate(levels_for(arena, n, n), &samples, 0, 1, out);
        return out;
    }
    Chirped c = {.samples = samples, .n = n, .padded = 1, .roots = roots_new(arena, 2 * n)};
    while (c.padded < 2 * n) c.padded *= 2;
    c.left = exact_spectrum(arena, c.padded, chirped_sample, &c);
    c.right = exact_spectrum(arena, c.padded, chirp_kernel, &c);
    Wide *out = exact_spectrum(arena, c.padded, spectral_product, &c);
    for (int64_t k = 0; k < n; k++)
        out[k] = wide_product(wide_conjugate(out[k]), root_at(c.roots, k * k));
    return out;
}
