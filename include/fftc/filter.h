/* FIR filters, rate changers, resamplers and convolution. Run their plans through stream.h. */
#ifndef FFTC_FILTER_H
#define FFTC_FILTER_H

#include "stream.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_TAPS ((size_t)1 << 25)
#define FFTC_MAX_RATE_FACTOR ((size_t)1 << 22) /* `up` and `down`, once reduced */
#define FFTC_MAX_RESAMPLE_RATIO 65536          /* either way */

/* Which outputs of a convolution are kept, as in scipy.signal.convolve. */
typedef enum {
    FFTC_FULL = 0, /* all that any tap reaches */
    FFTC_SAME,     /* as many as the input has, from the middle */
    FFTC_VALID,    /* those that every tap reaches */
    FFTC_CIRCULAR  /* the input wraps around; not for streams */
} fftc_convolution_mode;

typedef struct {
    const double *taps; /* real and imaginary parts in turn, if they are complex */
    size_t tap_count;
    size_t up, down; /* 0 is 1 */
    fftc_type type;
    fftc_convolution_mode mode;         /* any but FFTC_FULL needs `up` and `down` of 1 */
    bool complex_samples, complex_taps; /* the output is complex if either is */
    bool runtime_taps; /* `taps` is null, and each stream gets its own by fftc_stream_set_taps */
    bool planar;
    size_t channels; /* 0 is 1 */
    size_t block;    /* the input frames of a usual call, to tune for; 0 is 4096 */
    /* Input frames that the stream may hold back to work in longer hops. With 0, each call gives
     * every output that its input settles. */
    size_t latency;
    uint64_t reserved[8];
} fftc_fir_spec;

/* Plans a stream with the values of scipy.signal.upfirdn. `options->algorithm` may force "direct",
 * "banded", "overlap-save", "overlap-add" or "partitioned". Keeps no pointer into `spec`. */
FFTC_API fftc_status fftc_plan_fir(fftc_plan **plan, const fftc_fir_spec *spec,
                                   const fftc_options *options);

/* The frames that such a stream gives for `frames`, flush included. 0 for a spec that has none. */
FFTC_API uint64_t fftc_fir_output_length(const fftc_fir_spec *spec, uint64_t frames);

/* Plans the circular convolution of `length` samples of one channel with the taps, for
 * fftc_execute. Taps past `length` wrap around too. `mode` is FFTC_CIRCULAR. */
FFTC_API fftc_status fftc_plan_circular(fftc_plan **plan, const fftc_fir_spec *spec, size_t length,
                                        const fftc_options *options);

/* Writes the taps that a filter or a circular convolution needs in order to correlate with `taps`:
 * their conjugates, backwards. For a filter, `length` is 0 and `out` gets `count` taps. For a
 * circular convolution of `length` samples it gets `length`, and lag 0 is the first output. Both
 * arrays hold numbers of `type`, and must not overlap. Fails on a null array or a count of 0. */
FFTC_API fftc_status fftc_correlation_taps(fftc_type type, bool complex_taps, const void *taps,
                                           size_t count, size_t length, void *out);

typedef struct {
    fftc_type type;
    fftc_convolution_mode mode;
    bool complex_samples; /* all three arrays */
    bool correlate;       /* scipy.signal.correlate; if circular, the sum of a[n + k] conj(b[n]) */
    uint64_t reserved[8];
} fftc_convolution_spec;

/* The length of the result. FFTC_SAME and FFTC_CIRCULAR give that of `a`. */
FFTC_API size_t fftc_convolution_length(fftc_convolution_mode mode, size_t a_length,
                                        size_t b_length);

/* Convolves two finite arrays in one call, which plans and allocates. Null `options` plan by
 * FFTC_ADAPTIVE. The plan depends on the lengths alone, so later calls find it in the cache. */
FFTC_API fftc_status fftc_convolve(const fftc_convolution_spec *spec, const void *a,
                                   size_t a_length, const void *b, size_t b_length, void *out,
                                   const fftc_options *options);

/* The first three are flat within 0.01 dB up to 91% of the lower Nyquist frequency, and reject
 * everything from that frequency up. The last two filter nothing. */
typedef enum {
    FFTC_QUALITY_HIGH = 0,  /* 120 dB */
    FFTC_QUALITY_MEDIUM,    /* 96 dB */
    FFTC_QUALITY_VERY_HIGH, /* 168 dB; needs FFTC_F64 */
    FFTC_QUALITY_LINEAR,    /* between two samples */
    FFTC_QUALITY_LAGRANGE   /* a polynomial through `points` samples */
} fftc_quality;

typedef struct {
    double from, to; /* rates, in any one unit */
    fftc_type type;
    fftc_quality quality;
    /* Each replaces the quality's own, unless it is 0. The edges are fractions of the lower Nyquist
     * frequency, so a stopband under 1 makes a lowpass filter, even between equal rates. */
    double passband, stopband;
    double attenuation_db; /* 20 to 200; in f32 to 135, but rounding adds noise near -132 */
    double variation; /* fftc_stream_set_ratio may stray from to / from by this share, to 0.5 */
    size_t points;    /* Lagrange: even, from 2 to 16; 0 is 4 */
    bool complex_samples, planar;
    size_t channels, block; /* as for fftc_fir_spec */
    uint64_t reserved[8];
} fftc_resample_spec;

/* Plans a stream whose output j is the input at time j * from / to: n frames give
 * ceil(n * to / from) once flushed. Plans differ in their filters, within the quality. */
FFTC_API fftc_status fftc_plan_resample(fftc_plan **plan, const fftc_resample_spec *spec,
                                        const fftc_options *options);

#ifdef __cplusplus
}
#endif

#endif
