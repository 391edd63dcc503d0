/* The STFT and its inverse, which have one spec and one public call. */
#ifndef FFTC_KERNELS_SPECTRAL_STFT_H
#define FFTC_KERNELS_SPECTRAL_STFT_H

#include "kernels/spectral/segments.h"

typedef struct {
    Spectral kernel;
    Segments segments;
    fftc_stft_values values;
    bool padded;
    Channels channels;
} Stft;

/* The silence before the signal, and at least that after it. */
static inline int64_t margin_of(const Stft *stft) {
    return stft->padded ? stft->segments.length / 2 : 0;
}

/* Makes the problem an inverse, or fails if the spec's STFT has none. */
void invert_stft(Arena *arena, const fftc_stft_spec *spec, Stft *stft);

#endif
