/* The problems of fftc/spectral.h, with their defaults filled in and their windows computed. */
#ifndef FFTC_KERNELS_SPECTRAL_SPECTRAL_H
#define FFTC_KERNELS_SPECTRAL_SPECTRAL_H

#include "codegen/stream/stream.h"
#include "fftc/spectral.h"
#include "kernels/spectral/phase.h"

/* What they all begin with. */
typedef struct {
    Problem problem;
    bool real; /* the samples */
} Spectral;

static inline int64_t sample_scalars(const Spectral *kernel) { return kernel->real ? 1 : 2; }

/* The bins of a DFT of n samples that are not mirror images of others. */
static inline int64_t distinct_bins(const Spectral *kernel, int64_t n) {
    return kernel->real ? n / 2 + 1 : n;
}

typedef struct {
    Spectral kernel;
    int64_t length, points;
    Phase start, half_step;
    double radius, growth;
} Czt;

/* Frequencies over a rate; without a list, 0, 1, 2 and so on. */
typedef struct {
    int64_t count;
    const double *list;
    double rate;
} Frequencies;

typedef struct {
    Spectral kernel;
    int64_t length, fft_length;
    Frequencies frequencies;
} Bins;

enum { MAX_COSINES = 5 };

typedef struct {
    Spectral kernel;
    int64_t length;
    Frequencies frequencies;
    /* The window is the sum of cosines[m] cos(2 pi m j / period), for m up to `order`. */
    double cosines[MAX_COSINES];
    int64_t order, period;
    Channels channels;
} Sliding;

typedef struct {
    int64_t length, hop, fft_length;
    const double *window;
    long double scale; /* of the bins, before any squaring */
    fftc_detrend detrend;
} Segments;

typedef struct {
    Spectral kernel;
    Segments segments;
    fftc_stft_values values;
    bool padded;
    Channels channels;
} Stft;

typedef struct {
    Spectral kernel;
    Segments segments;
    int64_t averages;
    Channels channels; /* if it streams */
} Welch;

typedef struct {
    Spectral kernel;
    int64_t length;
    Segments lags; /* from 0 up: the later half of the window, and no hop */
} Correlogram;

typedef struct {
    Spectral kernel;
    int64_t length, points;
} FourierResample;

extern const Family CZT_FAMILY, BINS_FAMILY, SLIDING_FAMILY, STFT_FAMILY, ISTFT_FAMILY,
    WELCH_FAMILY, WELCH_STREAM_FAMILY, CORRELOGRAM_FAMILY, FOURIER_RESAMPLE_FAMILY;

/* Fails, naming the samples, if the inverse of this STFT would leave gaps. */
void check_coverage(Arena *arena, const Stft *stft);

#endif
