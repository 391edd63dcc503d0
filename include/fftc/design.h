/* Windows and filter design: numbers in, numbers out.
 *
 * Frequencies are in the unit of the spec's `rate`; a rate of 0 is 1, which makes them cycles a
 * sample. Ripple is peak to peak. A function that makes an fftc_design leaves null on failure.
 */
#ifndef FFTC_DESIGN_H
#define FFTC_DESIGN_H

#include "core.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_DESIGN_TAPS ((size_t)1 << 21)
#define FFTC_MAX_REMEZ_TAPS 16384 /* also for frequency sampling */
#define FFTC_MAX_DESIGN_BANDS 256
#define FFTC_MAX_DESIGN_POLES 256

/* ---- Windows ---- */

typedef enum {
    FFTC_WINDOW_HANN = 0,
    FFTC_WINDOW_RECTANGULAR,
    FFTC_WINDOW_BARTLETT,
    FFTC_WINDOW_HAMMING,
    FFTC_WINDOW_BLACKMAN,
    FFTC_WINDOW_BLACKMAN_HARRIS,
    FFTC_WINDOW_FLAT_TOP,
    FFTC_WINDOW_KAISER
} fftc_window_kind;

typedef struct {
    fftc_window_kind kind;
    bool periodic; /* for spectra; filter design wants the symmetric form */
    double beta;   /* Kaiser's shape, from 0 to 700 */
    uint64_t reserved[2];
} fftc_window;

/* Writes `length` values, those of scipy.signal.get_window. */
FFTC_API fftc_status fftc_window_values(const fftc_window *window, size_t length, double *values);

/* "hann", "rectangular", "bartlett", "hamming", "blackman", "blackman-harris", "flat-top" or
 * "kaiser"; null past the last kind. */
FFTC_API const char *fftc_window_name(fftc_window_kind kind);

/* The kind with that name, or with SciPy's name for it. */
FFTC_API fftc_status fftc_window_from_name(const char *name, fftc_window_kind *kind);

/* ---- Designed filters ---- */

typedef struct {
    size_t length; /* of `taps`; 0 for a recursive filter */
    const double *taps;
    size_t section_count;   /* 0 for an FIR filter */
    const double *sections; /* b0 b1 b2 a0 a1 a2 for each, with a0 = 1 */
    size_t order;           /* taps less one, or poles */
    /* The rest is NaN, or null, where the method has nothing to say. */
    double delay;                     /* in samples; of a recursive filter, in mid-passband */
    double ripple_db, attenuation_db; /* measured against the mask on a dense grid */
    double deviation;                 /* the largest weighted error of an equiripple filter */
    const char *warning;              /* the filter is as asked, but probably not as wanted */
} fftc_design;

/* Null is allowed. */
FFTC_API void fftc_design_free(fftc_design *design);

/* Copies the caller's own coefficients, to measure or transform them. */
FFTC_API fftc_status fftc_design_from_taps(fftc_design **design, const double *taps, size_t length);
FFTC_API fftc_status fftc_design_from_sections(fftc_design **design, const double *sections,
                                               size_t section_count);

/* Factors b(1/z) / a(1/z) into sections. Unstable poles draw a warning. */
FFTC_API fftc_status fftc_design_from_polynomials(fftc_design **design, const double *b,
                                                  size_t b_count, const double *a, size_t a_count);

/* At each of `count` frequencies in cycles a sample, writes the complex gain to `gains` (2 * count
 * reals) and the group delay in samples to `delays`. Either may be null. */
FFTC_API fftc_status fftc_design_response(const fftc_design *design, const double *frequencies,
                                          size_t count, double *gains, double *delays);

/* ---- The smallest filter that meets a mask ---- */

typedef enum { FFTC_LOWPASS = 0, FFTC_HIGHPASS, FFTC_BANDPASS, FFTC_BANDSTOP } fftc_shape;

typedef enum {
    FFTC_DESIGN_REMEZ = 0,
    FFTC_DESIGN_KAISER,
    FFTC_DESIGN_BUTTERWORTH,
    FFTC_DESIGN_CHEBYSHEV1,
    FFTC_DESIGN_CHEBYSHEV2,
    FFTC_DESIGN_ELLIPTIC
} fftc_design_method;

/* An odd length delays by whole samples. */
typedef enum { FFTC_ANY_LENGTH = 0, FFTC_ODD_LENGTH, FFTC_EVEN_LENGTH } fftc_parity;

typedef struct {
    fftc_shape shape;
    fftc_design_method method;
    double rate;
    double pass[2], stop[2]; /* rising edges; lowpass and highpass use the first of each */
    double ripple_db;        /* around a gain of 1 (FIR), or down from it (recursive) */
    double attenuation_db;   /* below a gain of 1; at most 220 */
    size_t order; /* taps less one, or as in fftc_iir_design_spec; 0 finds the smallest */
    fftc_parity parity;
    uint64_t reserved[8];
} fftc_mask;

/* Designs the filter and verifies it on a dense grid. Fails where the mask cannot be met. */
FFTC_API fftc_status fftc_design_to_mask(fftc_design **design, const fftc_mask *mask);

/* The ripple and attenuation that any filter reaches in the mask's bands. The passband's range is
 * taken to include a gain of 1, so a wrong level counts as ripple. */
FFTC_API fftc_status fftc_design_measure(const fftc_design *design, const fftc_mask *mask,
                                         double *ripple_db, double *attenuation_db);

/* ---- FIR filters ---- */

typedef struct {
    fftc_shape shape;
    size_t length;
    double rate;
    double cutoff[2];          /* where the gain is a half; the second for band filters only */
    const fftc_window *window; /* null is Hamming */
    uint64_t reserved[8];
} fftc_windowed_spec;

/* The window method, with the values of scipy.signal.firwin. */
FFTC_API fftc_status fftc_design_windowed(fftc_design **design, const fftc_windowed_spec *spec);

typedef enum {
    FFTC_SYMMETRIC = 0, /* types I and II: the response is the gain, delayed */
    FFTC_ANTISYMMETRIC, /* types III and IV: i times the gain, so -1 is a Hilbert transformer */
    FFTC_DIFFERENTIATOR /* i times the gain times cycles a sample, with relative error */
} fftc_symmetry;

typedef struct {
    double low, high;
    double gain;   /* at `low` */
    double rise;   /* the gain at `high`, less that at `low` */
    double weight; /* of this band's error; 0 is 1 */
} fftc_band;

typedef struct {
    size_t length;
    double rate;
    size_t band_count;
    const fftc_band *bands; /* in rising order; the gaps between them do not matter */
    fftc_symmetry symmetry;
    /* Remez with a length of 0: the shortest filter of this parity and weighted error. */
    fftc_parity parity;
    double tolerance;
    uint64_t reserved[8];
} fftc_band_spec;

/* Checks the bands and the rate, as every design from bands does first. */
FFTC_API fftc_status fftc_check_bands(const fftc_band_spec *spec);

/* Parks-McClellan: the least largest weighted error, as scipy.signal.remez. */
FFTC_API fftc_status fftc_design_remez(fftc_design **design, const fftc_band_spec *spec);

/* Frequency sampling: the filter whose gain is exact at the multiples of rate / length. Across a
 * gap the wanted gain is a straight line, and beyond the outer bands it is level. */
FFTC_API fftc_status fftc_design_sampled(fftc_design **design, const fftc_band_spec *spec);

typedef struct {
    double rate;
    double pass;           /* below rate / 4; the stopband starts at rate / 2 - pass */
    size_t length;         /* 3, 7, 11, ...; 0 is the shortest that reaches the attenuation */
    double attenuation_db; /* may be 0 when the length is given */
    uint64_t reserved[8];
} fftc_half_band_spec;

/* An equiripple lowpass whose middle tap is exactly 1/2, and every second one from it exactly 0. */
FFTC_API fftc_status fftc_design_half_band(fftc_design **design, const fftc_half_band_spec *spec);

/* Lagrange interpolation: delays by `delay` samples, best near (length - 1) / 2. */
FFTC_API fftc_status fftc_design_lagrange(fftc_design **design, size_t length, double delay);

/* ---- Recursive filters ---- */

typedef struct {
    fftc_shape shape;
    fftc_design_method method; /* one of the four recursive ones */
    size_t order;              /* of the lowpass prototype: band filters have twice the poles */
    double rate;
    /* Butterworth: 3 dB down. Chebyshev II: the stopband's edge. Otherwise the passband's. */
    double cutoff[2];
    double ripple_db;      /* Chebyshev I and elliptic */
    double attenuation_db; /* Chebyshev II and elliptic */
    /* Samples the analogue impulse response, in place of the bilinear transform. For Butterworth
     * and Chebyshev I lowpass and bandpass filters; refused where round-off would spoil it. */
    bool impulse_invariant;
    uint64_t reserved[8];
} fftc_iir_design_spec;

/* A classic filter of a given order, with the response of scipy.signal.iirfilter. */
FFTC_API fftc_status fftc_design_iir(fftc_design **design, const fftc_iir_design_spec *spec);

typedef struct {
    fftc_shape shape;
    double rate;
    double edge;      /* a frequency of the lowpass filter, usually its passband's edge */
    double cutoff[2]; /* where that frequency goes; the second for band filters only */
    uint64_t reserved[8];
} fftc_retune_spec;

/* Replaces each delay of a recursive lowpass by an all-pass filter, which moves its edge or makes
 * another shape of it, and keeps its ripple and attenuation. */
FFTC_API fftc_status fftc_design_retune(fftc_design **design, const fftc_design *lowpass,
                                        const fftc_retune_spec *spec);

/* Levinson's recursion on lags 0 to `order`. Writes the `order` + 1 coefficients of the
 * prediction-error filter, a[0] = 1, and to `*error`, unless it is null, the error's power. */
FFTC_API fftc_status fftc_levinson(const double *autocorrelation, size_t order, double *a,
                                   double *error);

/* As fftc_levinson, on the biased autocorrelation of a signal. The model 1 / a is stable. */
FFTC_API fftc_status fftc_linear_prediction(const double *samples, size_t count, size_t order,
                                            double *a, double *error);

/* ---- Bandpass sampling ---- */

typedef struct {
    double lowest, highest; /* the first range has no end: its `highest` is infinite */
    bool inverted;          /* the band arrives with its spectrum reversed */
} fftc_rate_range;

/* The rates that sample a real signal between `low` and `high` without aliasing, fastest first.
 * Writes the first `capacity` ranges, and to `*count` the number that exist. */
FFTC_API fftc_status fftc_bandpass_rates(double low, double high, fftc_rate_range *ranges,
                                         size_t capacity, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
