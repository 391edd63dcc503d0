/* The family of channelizers and of trees of two-channel banks. */
#ifndef BENCH_BANKS_H
#define BENCH_BANKS_H

#include "harness/board.h"

enum { TAPS_PER_CHANNEL = 12 };

extern const family bank_family;

/* Enters the peer for `frames` frames of channels, and checks fftc against it. */
void enter_liquid_channelizer(race *heat, size_t frames);

#endif
