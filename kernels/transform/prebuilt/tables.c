#include "kernels/transform/prebuilt/tables.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "codegen/base/number.h"
#include "kernels/dft/exact_dft.h"
#include "kernels/transform/prebuilt/dft.h"
#include "runtime/memory.h"

/* Up to this prime, FFTW sums a DFT directly. To be as accurate, a chirp's spectrum must then come
 * from more than double precision; and from LONG_SPECTRUM points that takes too long. */
enum { SUMMED_PRIME = 173, LONG_SPECTRUM = 1 << 19 };

typedef struct {
    double re, im;
} Root;

typedef struct {
    int64_t n;
    double coarse_steps, fine_angle; /* for each step of k; for each of COARSE_ROOTS * k */
} Circle;

static Circle circle_of(int64_t n) {
    return (Circle){n, (double)COARSE_ROOTS / (double)n, -2 * M_PI / COARSE_ROOTS / (double)n};
}

/* exp(-2 pi i k/n) for k in [0, n], within a hair of half an ulp: the nearest coarse root, turned
 * by the small angle that is left. That angle is found in integers, so no digit of it is lost. */
static inline Root root_of(const Circle *circle, int64_t k) {
    const int64_t nearest = (int64_t)((double)k * circle->coarse_steps + 0.5);
    const double t = (double)(COARSE_ROOTS * k - nearest * circle->n) * circle->fine_angle;
    const double square = t * t;
    const double sine = t + t * square * (-1.0 / 6 + square * (1.0 / 120));
    const double versine = square * (0.5 + square * (-1.0 / 24 + square * (1.0 / 720)));
    const CoarseRoot *w = &COARSE_ROOT_TABLE[nearest];
    return (Root){w->re + (w->re_rest - (w->re * versine + w->im * sine)),
                  w->im + (w->im_rest + (w->re * sine - w->im * versine))};
}

static inline void put(fftc_type type, void *memory, int64_t at, double re, double im) {
    if (type == FFTC_F32) {
        ((float *)memory)[2 * at] = (float)re;
        ((float *)memory)[2 * at + 1] = (float)im;
    } else {
        ((double *)memory)[2 * at] = re;
        ((double *)memory)[2 * at + 1] = im;
    }
}

static void fill_twiddles(const Builder *b, const TableRecipe *recipe, void *memory) {
    const Circle circle = circle_of(recipe->order);
    const int64_t *numbers = recipe->numbers;
    const Twiddles t = {recipe->order, numbers[0], numbers[1], numbers[2],
                        numbers[3],    numbers[4], false};
    const double sign = recipe->weights[0];
    const fftc_type type = b->target.type;
    for (int64_t at = 0, column = 0; at < recipe->count; column = lesser(column + t.pitch, t.last))
        for (int64_t k = t.first_row; k < t.first_row + t.rows; k++)
            for (int64_t j = column; j < column + t.lanes; j++) {
                const Root w = root_of(&circle, k * j);
                put(type, memory, at++, w.re, sign * w.im);
            }
}

Place twiddle_table(Builder *b, Twiddles t) {
    const int64_t groups = ceiling_ratio(t.last, t.pitch) + 1;
    return table_of(b, &(TableRecipe){fill_twiddles,
                                      groups * t.rows * t.lanes,
                                      t.order,
                                      {t.first_row, t.rows, t.lanes, t.pitch, t.last},
                                      .weights = {t.inverse ? -1 : 1}});
}

static void fill_constant(const Builder *b, const TableRecipe *recipe, void *memory) {
    put(b->target.type, memory, 0, recipe->weights[0], recipe->weights[1]);
}

Place constant_table(Builder *b, double re, double im) {
    return table_of(b, &(TableRecipe){fill_constant, 1, .weights = {re, im}});
}

static void fill_rotations(const Builder *b, const TableRecipe *recipe, void *memory) {
    const Circle circle = circle_of(recipe->order);
    const int64_t step = modulo(recipe->numbers[1], circle.n);
    double scale = recipe->weights[0] * recipe->weights[1];
    for (int64_t k = 0, turn = modulo(recipe->numbers[0], circle.n); k < recipe->count; k++) {
        const Root w = root_of(&circle, turn);
        put(b->target.type, memory, k, scale * w.re, scale * w.im);
        turn += turn + step < circle.n ? step : step - circle.n;
        scale = recipe->weights[0];
    }
}

Place rotation_table(Builder *b, int64_t count, int64_t order, int64_t first, int64_t step,
                     double scale, double first_weight) {
    return table_of(
        b, &(TableRecipe){
               fill_rotations, count, order, {first, step}, .weights = {scale, first_weight}});
}

static void fill_untangling(const Builder *b, const TableRecipe *recipe, void *memory) {
    const Circle circle = circle_of(recipe->order);
    for (int64_t k = 1; k <= recipe->count; k++) {
        const Root w = root_of(&circle, k);
        put(b->target.type, memory, k - 1, (1 + w.im) / 2, -w.re / 2);
    }
}

Place untangling_table(Builder *b, int64_t n) {
    return table_of(b, &(TableRecipe){fill_untangling, n / 4, .order = n});
}

/* Entry n - k is entry k, negated if n is odd. */
static void write_chirp(fftc_type type, void *memory, int64_t n, double sign) {
    const Circle circle = circle_of(2 * n);
    const double mirror = n % 2 ? -1 : 1;
    for (int64_t k = 0, square = 0; 2 * k <= n; k++) {
        const Root w = root_of(&circle, square);
        put(type, memory, k, w.re, sign * w.im);
        if (k && 2 * k < n) put(type, memory, n - k, mirror * w.re, mirror * sign * w.im);
        square += 2 * k + 1;
        if (square >= circle.n) square -= circle.n;
    }
}

static void fill_chirp(const Builder *b, const TableRecipe *recipe, void *memory) {
    write_chirp(b->target.type, memory, recipe->count, recipe->weights[0]);
}

Place chirp_table(Builder *b, int64_t n, bool inverse) {
    return table_of(b, &(TableRecipe){fill_chirp, n, .weights = {inverse ? -1 : 1}});
}

/* The chirp is even, so the conjugate of its conjugate's spectrum is its own spectrum. */
typedef struct {
    const Builder *builder;
    const TableRecipe *recipe;
    void *memory;
    Roots *roots;
    Kernel kernel;
    double *samples;
    void *work;
} Spectrum;

static Wide exact_chirp(const void *context, int64_t j) {
    const Spectrum *spectrum = context;
    j = lesser(j, spectrum->recipe->count - j);
    const int64_t sign = (int64_t)spectrum->recipe->weights[0];
    return j < spectrum->recipe->order ? root_at(spectrum->roots, sign * j * j) : (Wide){0};
}

static void transform_exactly(Arena *arena, void *context) {
    Spectrum *spectrum = context;
    const int64_t padded = spectrum->recipe->count;
    spectrum->roots = roots_new(arena, 2 * spectrum->recipe->order);
    const Wide *bins = exact_spectrum(arena, padded, exact_chirp, spectrum);
    const WideReal scale = real_quotient(of_double(1), (double)padded);
    for (int64_t k = 0; k < padded; k++)
        put(spectrum->builder->target.type, spectrum->memory, k,
            as_double(real_product(bins[k].re, scale)), as_double(real_product(bins[k].im, scale)));
}

/* Bins k and padded - k are equal but for their rounding, so their mean has less of that. */
static void transform_in_double(Arena *arena, void *context) {
    Spectrum *spectrum = context;
    const fftc_type type = spectrum->builder->target.type;
    const int64_t n = spectrum->recipe->order, padded = spectrum->recipe->count;
    Builder b = builder_new(arena, (Target){spectrum->builder->target.isa, FFTC_F64}, false);
    const Place out = {SLOT_OUT, 0};
    add_complex_rows(&b, spectrum->recipe->plan, (Rows){out, out, 1, 0, 0}, false);
    finish_program(&b, &spectrum->kernel, false);
    spectrum->work = fftc_alloc(spectrum->kernel.work_bytes);
    if (type == FFTC_F32) spectrum->samples = fftc_alloc((size_t)padded * 2 * sizeof(double));
    double *x = type == FFTC_F32 ? spectrum->samples : spectrum->memory;
    if (!spectrum->work || !x)
        fail(arena, FFTC_ERROR_MEMORY, "out of memory for a chirp's spectrum");

    memset(x + 2 * n, 0, (size_t)(padded - n) * 2 * sizeof *x);
    write_chirp(FFTC_F64, x, n, spectrum->recipe->weights[0]);
    for (int64_t j = 1; j < n; j++) put(FFTC_F64, x, padded - j, x[2 * j], x[2 * j + 1]);
    run_calls(x, x, spectrum->work, spectrum->kernel.tables, NULL);
    for (int64_t k = 0; 2 * k <= padded; k++) {
        const int64_t mirror = k ? padded - k : 0;
        const double re = (x[2 * k] + x[2 * mirror]) / (double)(2 * padded);
        const double im = (x[2 * k + 1] + x[2 * mirror + 1]) / (double)(2 * padded);
        put(type, spectrum->memory, k, re, im);
        put(type, spectrum->memory, mirror, re, im);
    }
}

static void fill_chirp_spectrum(const Builder *b, const TableRecipe *recipe, void *memory) {
    const bool exact = b->target.type == FFTC_F64 && recipe->count < LONG_SPECTRUM &&
                       largest_factor(recipe->order) <= SUMMED_PRIME;
    Spectrum spectrum = {b, recipe, .memory = memory};
    Arena own = {0};
    const fftc_status status =
        arena_try(&own, exact ? transform_exactly : transform_in_double, &spectrum);
    kernel_release(&spectrum.kernel);
    free(spectrum.samples);
    free(spectrum.work);
    arena_free(&own);
    insist(b->arena, status);
}

Place chirp_spectrum_table(Builder *b, int64_t n, bool inverse, const Plan *convolution) {
    return table_of(b, &(TableRecipe){fill_chirp_spectrum, convolution->size, n,
                                      .weights = {inverse ? -1 : 1}, .plan = convolution});
}
