/* Segments of a signal, each detrended, windowed and padded for a DFT. */
#ifndef FFTC_KERNELS_SPECTRAL_SEGMENTS_H
#define FFTC_KERNELS_SPECTRAL_SEGMENTS_H

#include "kernels/spectral/operators.h"

typedef struct {
    int64_t length, hop, fft_length;
    const double *window;
    long double scale; /* of the bins, before any squaring */
    fftc_detrend detrend;
} Segments;

/* What a kernel makes of the zeros in an fftc_segments. */
typedef struct {
    int64_t length;
    fftc_window_kind window;
    fftc_level level;
    fftc_detrend detrend;
} SegmentDefaults;

enum { USUAL_SEGMENT = 256 }; /* as in SciPy */
static const SegmentDefaults WELCH_DEFAULTS = {USUAL_SEGMENT, FFTC_WINDOW_HANN, FFTC_LEVEL_DENSITY,
                                               FFTC_DETREND_MEAN};

Segments checked_segments(Arena *arena, const fftc_segments *given, SegmentDefaults usual);
fftc_detrend checked_detrend(Arena *arena, fftc_detrend given, fftc_detrend usual);
const double *window_values(Arena *arena, const fftc_window *window, int64_t length);
void describe_segments(Arena *arena, Plan *description, const Segments *segments);

/* Loads the first `length` samples less their trend, which passes emitted here find. */
const View *detrended(Lowering *low, const View *samples, int64_t length, fftc_detrend detrend,
                      bool real);

/* The segments' window times `scale`, which is zero past its ends. */
Factor window_factor(Lowering *low, const Segments *segments, long double scale);

/* Loads the `fft_length` inputs of a segment's DFT, under a window from window_factor. */
const View *segment_view(Lowering *low, const Segments *segments, Factor window, Array samples);

#endif
