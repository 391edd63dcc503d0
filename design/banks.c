/* The four filters of a two-channel bank. Phases and signs of the named ones are the usual ones of
 * wavelet software: the lowpasses have a gain of sqrt(2), and the delay is the length less 2. */
#include "fftc/banks.h"

#include <string.h>

#include "design/iir.h"

enum { DEFAULT_QMF_TAPS = 32, BISECTIONS = 50, CDF_9_7_ORDER = 4 };

typedef struct {
    size_t length;
    long double complex c[2 * FFTC_MAX_DAUBECHIES_ORDER];
} Polynomial;

static void add_zero(Polynomial *p, long double complex zero) {
    for (size_t i = p->length++; i; i--) p->c[i] -= zero * p->c[i - 1];
}

static Polynomial zeros_at_nyquist(size_t count) {
    Polynomial p = {1, {1}};
    while (count--) add_zero(&p, -1);
    return p;
}

static void write_lowpass(const Polynomial *p, double *taps) {
    long double sum = 0;
    for (size_t i = 0; i < p->length; i++) sum += creall(p->c[i]);
    for (size_t i = 0; i < p->length; i++) taps[i] = (double)(creall(p->c[i]) * sqrtl(2) / sum);
}

/* The maximally flat half-band filter has 2 * order zeros at Nyquist, and the rest in pairs z and
 * 1/z, one for each root y = (2 - z - 1/z) / 4 of the sum of binomial(order - 1 + k, k) y^k.
 * Writes the order - 1 that lie inside the unit circle. */
static void half_band_zeros(size_t order, long double complex *zeros) {
    const size_t degree = order - 1;
    long double c[FFTC_MAX_DAUBECHIES_ORDER], spoiled[FFTC_MAX_DAUBECHIES_ORDER];
    double complex roots[FFTC_MAX_DAUBECHIES_ORDER];
    c[degree] = 1;
    for (size_t k = 1; k <= degree; k++)
        c[degree - k] = c[degree - k + 1] * (long double)(degree + k) / (long double)k;
    find_roots(memcpy(spoiled, c, order * sizeof *c), degree, roots);
    for (size_t r = 0; r < degree; r++) {
        long double complex y = roots[r], value = 0, slope = 0;
        for (size_t i = 0; i <= degree; i++) {
            slope = slope * y + value;
            value = value * y + c[i];
        }
        y -= value / slope; /* Newton's step wins back the bits that a double lacks */
        const long double complex z = 1 - 2 * y + 2 * csqrtl(y * (y - 1));
        zeros[r] = cabsl(z) < 1 ? z : 1 / z;
    }
}

/* Each highpass mirrors the other side's lowpass, which cancels the aliasing. */
static void add_highpasses(fftc_bank_filters *bank) {
    for (size_t k = 0; k < bank->length; k++) {
        const double sign = k % 2 ? -1 : 1;
        bank->taps[FFTC_ANALYSIS_HIGH][k] = -sign * bank->taps[FFTC_SYNTHESIS_LOW][k];
        bank->taps[FFTC_SYNTHESIS_HIGH][k] = sign * bank->taps[FFTC_ANALYSIS_LOW][k];
    }
}

static void reverse_into(double *to, const double *from, size_t length, double gain) {
    for (size_t k = 0; k < length; k++) to[k] = gain * from[length - 1 - k];
}

static fftc_status daubechies(size_t order, fftc_bank_filters *bank) {
    if (order < 1 || order > FFTC_MAX_DAUBECHIES_ORDER)
        return report(FFTC_ERROR_ARGUMENT, "a Daubechies bank has an order from 1 to %d, not %zu",
                      FFTC_MAX_DAUBECHIES_ORDER, order);
    long double complex zeros[FFTC_MAX_DAUBECHIES_ORDER];
    half_band_zeros(order, zeros);
    Polynomial p = zeros_at_nyquist(order);
    for (size_t r = 0; r + 1 < order; r++) add_zero(&p, zeros[r]);
    bank->length = p.length;
    write_lowpass(&p, bank->taps[FFTC_SYNTHESIS_LOW]);
    reverse_into(bank->taps[FFTC_ANALYSIS_LOW], bank->taps[FFTC_SYNTHESIS_LOW], p.length, 1);
    add_highpasses(bank);
    return FFTC_OK;
}

/* Cohen, Daubechies and Feauveau share out the same zeros, but keep z with 1/z. Analysis takes all
 * of them in the 5/3 pair, and the complex ones in the 9/7. */
static fftc_status biorthogonal(size_t order, fftc_bank_filters *bank) {
    long double complex zeros[CDF_9_7_ORDER];
    half_band_zeros(order, zeros);
    Polynomial analysis = zeros_at_nyquist(order), synthesis = analysis;
    for (size_t r = 0; r + 1 < order; r++) {
        const bool real = fabsl(cimagl(zeros[r])) < 1e-9L;
        Polynomial *owner = real && order == CDF_9_7_ORDER ? &synthesis : &analysis;
        add_zero(owner, zeros[r]);
        add_zero(owner, 1 / zeros[r]);
    }
    bank->length = analysis.length + 1;
    write_lowpass(&analysis, bank->taps[FFTC_ANALYSIS_LOW] + 1);
    write_lowpass(&synthesis, bank->taps[FFTC_SYNTHESIS_LOW] + 1);
    add_highpasses(bank);
    return FFTC_OK;
}

/* A windowed lowpass whose cutoff is moved until half the power passes at a quarter of the rate. */
static fftc_status half_power_lowpass(size_t length, double *taps) {
    const fftc_window window = {.kind = FFTC_WINDOW_KAISER, .beta = 9};
    double low = 0.1, high = 0.49;
    for (int step = 0; step < BISECTIONS; step++) {
        const fftc_windowed_spec spec = {
            .length = length, .cutoff = {(low + high) / 2}, .window = &window};
        fftc_design *design;
        RETURN_IF_FAILED(fftc_design_windowed(&design, &spec));
        double complex gain = 0;
        for (size_t k = 0; k < length; k++) {
            taps[k] = M_SQRT2 * design->taps[k];
            gain += taps[k] * unit_phasor(M_PI_2 * (double)(k % 4));
        }
        fftc_design_free(design);
        *(cabs(gain) < 1 ? &low : &high) = spec.cutoff[0];
    }
    return FFTC_OK;
}

/* The synthesis lowpass is the analysis one, or for an orthogonal bank its reverse, at the gain
 * that makes the round trip's largest tap 1. */
static fftc_status mirrored(size_t length, bool orthogonal, fftc_bank_filters *bank) {
    const double *low = bank->taps[FFTC_ANALYSIS_LOW];
    if (length % 2)
        return report(FFTC_ERROR_ARGUMENT,
                      "a bank from one lowpass needs an even number of taps, not %zu: an odd one "
                      "cannot reconstruct a quarter of the rate",
                      length);
    long double peak = 0;
    for (size_t k = 0; k < length; k++)
        peak += (long double)low[k] * low[orthogonal ? k : length - 1 - k];
    if (!isnormal((double)peak))
        return report(FFTC_ERROR_ARGUMENT,
                      "the lowpass gives the round trip no gain; check its taps");
    bank->length = length;
    for (size_t k = 0; k < length; k++)
        bank->taps[FFTC_SYNTHESIS_LOW][k] = (double)(low[orthogonal ? length - 1 - k : k] / peak);
    add_highpasses(bank);
    for (size_t k = 0; k < length; k++) { /* a highpass has the gain of its own side's lowpass */
        bank->taps[FFTC_ANALYSIS_HIGH][k] = (double)(bank->taps[FFTC_ANALYSIS_HIGH][k] * peak);
        bank->taps[FFTC_SYNTHESIS_HIGH][k] = (double)(bank->taps[FFTC_SYNTHESIS_HIGH][k] / peak);
    }
    return FFTC_OK;
}

static fftc_status check_length(size_t length) {
    if (length <= FFTC_MAX_BANK_TAPS) return FFTC_OK;
    return report(FFTC_ERROR_LIMIT, "a bank's filter may have at most %d taps, not %zu",
                  FFTC_MAX_BANK_TAPS, length);
}

/* Copies the caller's filters, and sets a bit in `*given` for each. */
static fftc_status copy_filters(const fftc_bank_spec *spec, fftc_bank_filters *bank, int *given) {
    for (int f = 0; f < 4; f++) {
        const size_t length = spec->tap_counts[f];
        if (!spec->filters[f] && !length) continue;
        if (!spec->filters[f] || !length)
            return report(FFTC_ERROR_ARGUMENT, "filter %d of the bank has no taps", f);
        RETURN_IF_FAILED(check_length(length));
        RETURN_IF_FAILED(check_coefficients(spec->filters[f], length, "taps"));
        memcpy(bank->taps[f], spec->filters[f], length * sizeof(double));
        if (bank->length < length) bank->length = length + length % 2;
        *given |= 1 << f;
    }
    return FFTC_OK;
}

static fftc_status make_filters(const fftc_bank_spec *spec, fftc_bank_filters *bank) {
    enum { LOW_ALONE = 1, ALL_FOUR = 15 };
    int given = 0;
    RETURN_IF_FAILED(copy_filters(spec, bank, &given));
    const bool qmf = spec->kind == FFTC_BANK_QMF;
    if (spec->order && spec->kind != FFTC_BANK_DAUBECHIES && (!qmf || given))
        return report(FFTC_ERROR_ARGUMENT,
                      "only Daubechies and designed QMF banks have an order; leave it out");
    if (given == LOW_ALONE && (qmf || spec->kind == FFTC_BANK_GIVEN))
        return mirrored(spec->tap_counts[FFTC_ANALYSIS_LOW], !qmf, bank);
    if (spec->kind == FFTC_BANK_GIVEN)
        return given == ALL_FOUR ? FFTC_OK
                                 : report(FFTC_ERROR_ARGUMENT,
                                          "the bank needs a built-in kind, all four filters, or "
                                          "the analysis lowpass alone");
    if (given)
        return report(FFTC_ERROR_ARGUMENT, "a built-in bank takes no filters, but for the analysis "
                                           "lowpass of a QMF bank; leave them out");
    const size_t length = spec->order ? spec->order : DEFAULT_QMF_TAPS;
    switch (spec->kind) {
    case FFTC_BANK_HAAR: return daubechies(1, bank);
    case FFTC_BANK_DAUBECHIES: return daubechies(spec->order, bank);
    case FFTC_BANK_CDF_5_3: return biorthogonal(2, bank);
    case FFTC_BANK_CDF_9_7: return biorthogonal(CDF_9_7_ORDER, bank);
    case FFTC_BANK_QMF:
        RETURN_IF_FAILED(check_length(length));
        RETURN_IF_FAILED(half_power_lowpass(length, bank->taps[FFTC_ANALYSIS_LOW]));
        return mirrored(length, false, bank);
    default: return report(FFTC_ERROR_ARGUMENT, "the bank has an unknown kind");
    }
}

/* An output of the round trip sees one of two filters, by the parity of its time. */
static void measure_round_trip(fftc_bank_filters *bank) {
    long double paths[2][2 * FFTC_MAX_BANK_TAPS] = {0};
    for (int s = 0; s < 2; s++)
        for (size_t i = 0; i < bank->length; i++)
            for (size_t k = 0; k < bank->length; k++)
                paths[i % 2][i + k] += (long double)bank->taps[FFTC_SYNTHESIS_LOW + s][i] *
                                       bank->taps[FFTC_ANALYSIS_LOW + s][k];
    size_t peak = 1;
    for (size_t n = 2; n < 2 * bank->length; n++)
        if (fabsl(paths[0][n] + paths[1][n]) > fabsl(paths[0][peak] + paths[1][peak])) peak = n;
    bank->delay = peak - 1;
    for (int parity = 0; parity < 2; parity++) {
        long double error = 0;
        for (size_t n = 0; n < 2 * bank->length; n++)
            error += fabsl(paths[parity][n] - (n == peak));
        bank->error = fmax(bank->error, (double)error);
    }
}

fftc_status fftc_design_bank(const fftc_bank_spec *spec, fftc_bank_filters *filters) {
    if (!spec || !filters)
        return report(FFTC_ERROR_ARGUMENT, "a bank needs a spec and a place for its filters");
    RETURN_IF_FAILED(check_reserved(spec->reserved, sizeof spec->reserved, "fftc_bank_spec"));
    memset(filters, 0, sizeof *filters);
    RETURN_IF_FAILED(make_filters(spec, filters));
    measure_round_trip(filters);
    return FFTC_OK;
}
