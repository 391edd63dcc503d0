/* The spectrum that a convolution multiplies by. It is computed in extended precision, except that
 * a long one for code that runs here comes from a compiled DFT in double, many times sooner. */
#include "codegen/base/number.h"
#include "kernels/dft/dft.h"

enum {
    LONG_FOR_FLOATS = 1 << 14,  /* from here compiling pays, and floats lose nothing by it */
    LONG_FOR_DOUBLES = 1 << 19, /* from here the time matters more than a fifth of the error */
    LARGEST_RADIX = 16
};

typedef struct {
    const Lowering *low;
    int64_t n;
    Sequence *kernel;
    const void *context;
    WideReal scale;
    const Wide *exact;
    double *rounded; /* interleaved */
} Spectrum;

static int64_t largest_divisor(int64_t n, int64_t most) {
    while (n % most) most--;
    return most;
}

static void add_radix_steps(Arena *arena, Plan *parent, int64_t n) {
    const int64_t radix = largest_divisor(n, LARGEST_RADIX);
    if (radix < n) parent = plan_new(arena, parent, "cooley-tukey", n);
    plan_new(arena, parent, "codelet", radix);
    if (radix < n) add_radix_steps(arena, parent, n / radix);
}

static void transform_in_double(Arena *arena, void *context) {
    const Spectrum *spectrum = context;
    const int64_t n = spectrum->n, rows = largest_divisor(n, 1024);
    Plan *plan = plan_new(arena, NULL, "cooley-tukey", n);
    plan_set(arena, plan, "factored", "yes");
    add_radix_steps(arena, plan, rows);
    add_radix_steps(arena, plan, n / rows);

    Lowering *low = lowering_new(arena, (Target){spectrum->low->target.isa, FFTC_F64});
    const View *bins = array_view(low, (Array){.buffer = BUFFER_OUT,
                                               .imag_buffer = BUFFER_OUT,
                                               .region = REGION_OUT,
                                               .stride = 2,
                                               .imag_offset = 1});
    lower_dft(low, plan, (Dft){n, bins, bins, false, NULL});
    low->program->hurried = true;
    spectrum->low->program->run_helper(arena, low->program, spectrum->rounded);
}

static void compute_rounded(Spectrum *spectrum) {
    Arena *arena = spectrum->low->arena, own = {0};
    double *value = spectrum->rounded = NEW_ARRAY(arena, double, 2 * spectrum->n);
    for (int64_t i = 0; i < spectrum->n; i++) {
        const Wide sample = spectrum->kernel(spectrum->context, i);
        *value++ = as_double(sample.re);
        *value++ = as_double(sample.im);
    }
    const fftc_status status = arena_try(&own, transform_in_double, spectrum);
    arena_free(&own);
    insist(arena, status);
}

static void compute(Spectrum *spectrum) {
    const Lowering *low = spectrum->low;
    const int64_t n = spectrum->n;
    const bool is_long = n >= (low->target.type == FFTC_F32 ? LONG_FOR_FLOATS : LONG_FOR_DOUBLES);
    if (is_long && low->program->run_helper && largest_factor(n) <= LARGEST_RADIX)
        compute_rounded(spectrum);
    else
        spectrum->exact = exact_spectrum(low->arena, n, spectrum->kernel, spectrum->context);
}

static Wide spectrum_value(void *context, int64_t k, int64_t unused) {
    (void)unused;
    Spectrum *spectrum = context;
    if (spectrum->low->program->draft) return wide_of((Exact){0.6L, 0.8L});
    if (!spectrum->exact && !spectrum->rounded) compute(spectrum);
    if (spectrum->exact) return wide_scaled(spectrum->exact[k], spectrum->scale);
    return wide_scaled(
        (Wide){of_double(spectrum->rounded[2 * k]), of_double(spectrum->rounded[2 * k + 1])},
        spectrum->scale);
}

const View *convolution_filter(Lowering *low, int64_t n, Sequence *kernel, const void *context) {
    Spectrum *spectrum = NEW(low->arena, Spectrum, .low = low, .n = n, .kernel = kernel,
                             .context = context, .scale = real_quotient(of_double(1), (double)n));
    return multiplied(low, passthrough(), (Factor){.wide = spectrum_value, .context = spectrum},
                      index_constant(0), false);
}
