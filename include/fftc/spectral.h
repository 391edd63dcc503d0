/* Spectra: the chirp z-transform, chosen bins, the sliding DFT, the short-time transform and its
 * inverse, power spectra, and Fourier resampling.
 *
 * Block kernels run with fftc_execute, on packed arrays that do not overlap. The others are
 * streams: see stream.h, which also explains `channels`, `planar` and `block`. Samples are real
 * unless `complex_samples` is set. Frequencies are in the unit of `rate`. No planning call keeps a
 * pointer into its spec, and on failure `*plan` is null.
 */
#ifndef FFTC_SPECTRAL_H
#define FFTC_SPECTRAL_H

#include "design.h"
#include "stream.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_SPECTRAL_LENGTH ((size_t)1 << 27) /* samples or bins in a block or a segment */
#define FFTC_MAX_SLIDING_LENGTH ((size_t)1 << 22)
#define FFTC_MAX_FREQUENCIES 65536 /* in a list */

/* ---- Chirp z-transform ---- */

/* X[k] is the sum of x[j] z(k)^-j, on z(k) = radius * growth^k * exp(2 pi i f(k) / rate), where
 * f(k) goes from `from` to `to` in equal steps. With both radii at 1 that is scipy.signal.zoom_fft.
 * In the terms of scipy.signal.czt, a = z(0) and w = z(0) / z(1). */
typedef struct {
    size_t length;
    size_t points; /* complex outputs; 0 is `length` */
    fftc_type type;
    bool complex_samples;
    bool endpoint;         /* the last point is at `to`, not one step before it */
    double from, to;       /* both 0 is the whole circle */
    double rate;           /* 0 is 1 */
    double radius, growth; /* 0 is 1 */
    uint64_t reserved[8];
} fftc_czt_spec;

FFTC_API fftc_status fftc_plan_czt(fftc_plan **plan, const fftc_czt_spec *spec,
                                   const fftc_options *options);

/* ---- Chosen bins ---- */

/* Output i is the sum of x[j] exp(-2 pi i j frequencies[i] / rate). Where each frequency is a bin
 * of a DFT of `fft_length`, the planner may use a pruned or a full FFT, and otherwise it uses
 * Goertzel's recursion. The algorithms "goertzel", "pruned" and "full" force its choice. */
typedef struct {
    size_t length;
    size_t fft_length;         /* the samples count as padded with zeros to this; 0 is `length` */
    const double *frequencies; /* in any order; null is the first `count` bins */
    size_t count;              /* 0 is all bins: fft_length/2+1 for real samples */
    double rate;               /* 0 is `fft_length`, which makes the frequencies bin numbers */
    fftc_type type;
    bool complex_samples;
    uint64_t reserved[8];
} fftc_bins_spec;

FFTC_API fftc_status fftc_plan_bins(fftc_plan **plan, const fftc_bins_spec *spec,
                                    const fftc_options *options);

/* ---- Sliding DFT ---- */

/* A stream that gives, for each sample, `count` complex values: the chosen frequencies of the last
 * `length` samples under the window, with the oldest sample at phase zero. No rounding error, NaN
 * or infinity lasts longer than 2 * length + 16 samples. */
typedef struct {
    size_t length;
    const double *frequencies; /* any at all; null is the first `count` bins */
    size_t count;              /* 0 is all bins: length/2+1 for real samples */
    double rate;               /* 0 is `length`, which makes the frequencies bin numbers */
    const fftc_window *window; /* any but Bartlett's and Kaiser's; null is rectangular */
    fftc_type type;
    bool complex_samples;
    bool planar;
    size_t channels, block;
    uint64_t reserved[8];
} fftc_sliding_spec;

FFTC_API fftc_status fftc_plan_sliding(fftc_plan **plan, const fftc_sliding_spec *spec,
                                       const fftc_options *options);

/* ---- Spectra of segments ---- */

typedef enum {
    FFTC_LEVEL_USUAL = 0, /* SPECTRUM for the STFT, and DENSITY for power spectra */
    FFTC_LEVEL_DENSITY,   /* squared, it is power for each unit of frequency */
    FFTC_LEVEL_SPECTRUM,  /* over the window's sum: a tone's level does not depend on the window */
    FFTC_LEVEL_UNSCALED
} fftc_level;

typedef enum {
    FFTC_DETREND_USUAL = 0, /* NONE for the STFT, and MEAN for power spectra */
    FFTC_DETREND_NONE,
    FFTC_DETREND_MEAN,
    FFTC_DETREND_LINEAR
} fftc_detrend;

/* How a signal is cut up. Each segment loses its trend, is windowed, padded and transformed. Real
 * samples give fft_length/2+1 bins, and complex ones all `fft_length`, in the FFT's order. */
typedef struct {
    size_t length;               /* 0 is 256 */
    size_t hop;                  /* `length` less the overlap; 0 is half of it, rounded up */
    size_t fft_length;           /* 0 is `length` */
    const fftc_window *window;   /* null is the periodic Hann window */
    const double *window_values; /* `length` of the caller's own, in place of `window` */
    fftc_level level;
    fftc_detrend detrend;
    double rate; /* for a density; 0 is 1 */
    uint64_t reserved[4];
} fftc_segments;

typedef enum { FFTC_STFT_COMPLEX = 0, FFTC_STFT_MAGNITUDE, FFTC_STFT_POWER } fftc_stft_values;

/* A stream from samples to spectra, the columns of scipy.signal.stft, or back, as istft goes. */
typedef struct {
    fftc_segments segments;
    fftc_stft_values values; /* the inverse takes only complex ones */
    fftc_type type;
    bool complex_samples;
    bool inverse;
    /* Only whole segments of the signal. Otherwise the first is centred on sample 0, and zeros
     * complete the last. */
    bool unpadded;
    /* The inverse writes zeros for samples that no window covers. Otherwise it is refused, with a
     * message that names them. */
    bool allow_gaps;
    bool planar;
    size_t channels, block;
    uint64_t reserved[8];
} fftc_stft_spec;

FFTC_API fftc_status fftc_plan_stft(fftc_plan **plan, const fftc_stft_spec *spec,
                                    const fftc_options *options);

/* The mean power of the segments, as scipy.signal.welch gives it: one-sided for real samples. Give
 * `length` for a block kernel, or `averages` for a stream. */
typedef struct {
    size_t length;   /* samples; those after the last whole segment are not read */
    size_t averages; /* the stream gives one spectrum for each so many segments */
    fftc_segments segments;
    fftc_type type;
    bool complex_samples;
    bool planar;
    size_t channels, block;
    uint64_t reserved[8];
} fftc_welch_spec;

FFTC_API fftc_status fftc_plan_welch(fftc_plan **plan, const fftc_welch_spec *spec,
                                     const fftc_options *options);

/* scipy.signal.periodogram: the same, but by default the block is one segment and the window is
 * rectangular. */
FFTC_API fftc_status fftc_plan_periodogram(fftc_plan **plan, const fftc_welch_spec *spec,
                                           const fftc_options *options);

/* scipy.signal.welch of a whole recording, of any length, in one call that plans and allocates.
 * The spec's `length` and `averages` are 0. `power` gets each channel's bins, in the spec's type:
 * as rows if the channels are planar, and otherwise interleaved as the samples are. A recording
 * shorter than the default segment is the segment; one shorter than a given segment is refused. */
FFTC_API fftc_status fftc_welch(const fftc_welch_spec *spec, const void *samples, size_t frames,
                                void *power, const fftc_options *options);

/* The same for a recording that comes in blocks, in memory that does not grow with its length. An
 * estimator belongs to one thread at a time. Unlike a stream, it plans as it goes: adding and
 * estimating may allocate, call the callbacks of `options`, and fail as planning does. */
typedef struct fftc_welch_estimator fftc_welch_estimator;

FFTC_API fftc_status fftc_welch_new(fftc_welch_estimator **estimator, const fftc_welch_spec *spec,
                                    const fftc_options *options);

/* Planar channels start `frames` apart. If this fails, it may have taken some of the frames. */
FFTC_API fftc_status fftc_welch_add(fftc_welch_estimator *estimator, const void *samples,
                                    size_t frames);

/* Writes what fftc_welch would for the frames so far. More may be added afterwards. */
FFTC_API fftc_status fftc_welch_estimate(fftc_welch_estimator *estimator, void *power);

/* The block kernel that ran last, or null. It is valid until the next add, estimate or free. */
FFTC_API const fftc_plan *fftc_welch_plan(const fftc_welch_estimator *estimator);

/* Null is allowed. */
FFTC_API void fftc_welch_free(fftc_welch_estimator *estimator);

/* Blackman and Tukey's power density: the DFT of the biased autocorrelation, under a window that
 * spans the lags from -`lags` to `lags`. One-sided for real samples. */
typedef struct {
    size_t length;
    size_t lags;               /* under `length`; 0 is a tenth of it */
    size_t fft_length;         /* over `lags`; 0 is twice that */
    const fftc_window *window; /* symmetric; null is Bartlett's, which gives no negative power */
    fftc_detrend detrend;
    double rate; /* 0 is 1 */
    fftc_type type;
    bool complex_samples;
    uint64_t reserved[8];
} fftc_correlogram_spec;

FFTC_API fftc_status fftc_plan_correlogram(fftc_plan **plan, const fftc_correlogram_spec *spec,
                                           const fftc_options *options);

/* ---- Fourier resampling ---- */

/* scipy.signal.resample: one period of a signal, from `length` samples to `points`. */
typedef struct {
    size_t length, points;
    fftc_type type;
    bool complex_samples;
    uint64_t reserved[8];
} fftc_fourier_resample_spec;

FFTC_API fftc_status fftc_plan_fourier_resample(fftc_plan **plan,
                                                const fftc_fourier_resample_spec *spec,
                                                const fftc_options *options);

#ifdef __cplusplus
}
#endif

#endif
