/* Filter banks: streams that split a signal into bands (analysis) or join them (synthesis).
 *
 * Analysis turns each run of `down` samples into a frame of bands, as soon as the run is complete.
 * Synthesis turns each frame into `up` samples. The two specs of a pair differ only in `synthesis`,
 * and their fftc_stream_info delays add up to that of the round trip.
 */
#ifndef FFTC_BANKS_H
#define FFTC_BANKS_H

#include "stream.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The channelizer: a polyphase DFT bank ---- */

#define FFTC_MAX_CHANNELIZER_CHANNELS ((size_t)1 << 20)
#define FFTC_MAX_CHANNELIZER_TAPS ((size_t)1 << 24)
#define FFTC_MAX_BRANCH_TAPS 1024 /* taps over the decimation */

/* With M channels, decimation D and a prototype h of L taps, channel k lies at k / M cycles a
 * sample, so the upper half are the negative frequencies, as in an FFT:
 *
 *     analysis   y[m][k] = sum over t of x[t] exp(-2 pi i k t / M) h[m D + D - 1 - t]
 *     synthesis  x[t] = D sum over m and k of y[m][k] exp(2 pi i k (t - L + D) / M) h[t - m D]
 */
typedef struct {
    size_t channels;
    size_t decimation;  /* from 1 to `channels`; 0 is `channels`, which is critical sampling */
    const double *taps; /* a lowpass with a gain of 1, copied; null designs one */
    size_t tap_count;   /* 0 designs 12 a channel */
    /* The channels that a frame holds, in this order; null is all. The others are silent. */
    const size_t *selected;
    size_t selected_count;
    fftc_type type;
    bool synthesis;
    bool real_samples; /* the wide signal is real, and has only channels 0 to M / 2 */
    bool aligned;      /* synthesis drops the round trip's delay of L - D samples */
    bool planar;       /* each signal is a row of its own */
    size_t signals;    /* independent wide signals: the stream's channels; 0 is 1 */
    size_t block;      /* input frames in the calls to tune for; 0 is about 4096 samples' worth */
    uint64_t reserved[8];
} fftc_channelizer_spec;

FFTC_API fftc_status fftc_plan_channelizer(fftc_plan **plan, const fftc_channelizer_spec *spec,
                                           const fftc_options *options);

/* Writes the prototype's length to `*count`, and the prototype to `taps` unless that is null. */
FFTC_API fftc_status fftc_channelizer_taps(const fftc_channelizer_spec *spec, double *taps,
                                           size_t *count);

/* ---- Two-channel banks, and trees of them ---- */

#define FFTC_MAX_BANK_LEVELS 12
#define FFTC_MAX_BANK_TAPS 512
#define FFTC_MAX_DAUBECHIES_ORDER 20

typedef enum {
    FFTC_BANK_GIVEN = 0, /* all four `filters`, or the first alone for an orthogonal bank */
    FFTC_BANK_HAAR,
    FFTC_BANK_DAUBECHIES, /* `order` vanishing moments, in twice as many taps */
    FFTC_BANK_CDF_5_3,    /* biorthogonal, with linear phase */
    FFTC_BANK_CDF_9_7,
    /* The classic mirror pair, which cancels aliasing but has some ripple: from the first of
     * `filters`, or else from a designed lowpass of `order` taps (0 is 32). Even lengths only. */
    FFTC_BANK_QMF
} fftc_bank_kind;

typedef enum {
    /* Splits the low band again. A frame is the lowest band's sample, then the details from coarse
     * to fine: 1, 2, 4, ... samples of each. */
    FFTC_WAVELET_TREE = 0,
    FFTC_FULL_TREE /* splits every band. A frame is a sample of each, by rising frequency. */
} fftc_tree;

enum { FFTC_ANALYSIS_LOW, FFTC_ANALYSIS_HIGH, FFTC_SYNTHESIS_LOW, FFTC_SYNTHESIS_HIGH };

/* A frame of bands holds 2^levels values. One level, with analysis filters h and synthesis g, is
 *
 *     analysis   y[m][s] = sum over t of x[t] h[s][2 m + 1 - t]
 *     synthesis  x[t] = sum over m and s of y[m][s] g[s][t - 2 m]
 */
typedef struct {
    fftc_bank_kind kind;
    size_t order;
    const double *filters[4]; /* from FFTC_ANALYSIS_LOW on; copied */
    size_t tap_counts[4];
    size_t levels; /* 0 is 1 */
    fftc_tree tree;
    fftc_type type;
    bool synthesis;
    bool aligned; /* synthesis drops the round trip's delay */
    bool complex_samples;
    bool planar;     /* each channel is a row of its own */
    size_t channels; /* independent signals; 0 is 1 */
    size_t block;    /* input frames in the calls to tune for; 0 is about 4096 samples' worth */
    uint64_t reserved[8];
} fftc_bank_spec;

FFTC_API fftc_status fftc_plan_bank(fftc_plan **plan, const fftc_bank_spec *spec,
                                    const fftc_options *options);

/* The four filters, with zeros after them up to one even length. */
typedef struct {
    size_t length;
    double taps[4][FFTC_MAX_BANK_TAPS];
    size_t delay; /* of one level's round trip, in samples */
    double error; /* no sample of that round trip is further off, for a signal within 1 of 0 */
    uint64_t reserved[8];
} fftc_bank_filters;

FFTC_API fftc_status fftc_design_bank(const fftc_bank_spec *spec, fftc_bank_filters *filters);

#ifdef __cplusplus
}
#endif

#endif
