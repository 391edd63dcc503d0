/* The polyphase DFT filter bank. */
#ifndef FFTC_KERNELS_BANKS_CHANNELIZER_H
#define FFTC_KERNELS_BANKS_CHANNELIZER_H

#include "codegen/base/number.h"
#include "codegen/stream/stream.h"

typedef struct {
    Problem problem;
    Channels signals;
    int64_t channels, decimation;
    bool synthesis, real, aligned;
    const double *taps;
    int64_t length;
    int64_t kept;            /* channels in a frame */
    const int64_t *selected; /* the channel at each place of a frame; null if that is the place */
    const int64_t *places;   /* the reverse, with `kept` for a channel that has none */
} Channelizer;

extern const Family CHANNELIZER_FAMILY;

static inline int64_t bin_count(const Channelizer *c) {
    return c->real ? c->channels / 2 + 1 : c->channels;
}

/* Frames after which every channel's oscillator is back at its first phase. */
static inline int64_t phase_period(const Channelizer *c) {
    return c->channels / gcd(c->channels, c->decimation);
}

/* All the branch filters of a hop, in scalars. For each frame f and each i under `width`:
 *
 *     out[f * width + i] = the sum over j of weight(j, i) * in[f * step + starts[j] + i]
 */
typedef struct {
    Array in, out;
    int64_t frames, width, step;
    int taps;
    const int64_t *starts;
    Factor weight;
} Branches;

/* Takes (vectors BITS (branches ROWS span=FRAMES)). ROWS rows share the loads of a pass. A row is
 * one frame, or `span` frames end to end where they are too short to fill the lanes. */
void lower_branches(Lowering *low, const Plan *plan, const Branches *branches);

#endif
