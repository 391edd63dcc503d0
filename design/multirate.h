/* The filters of a resampler's stages. */
#ifndef FFTC_DESIGN_MULTIRATE_H
#define FFTC_DESIGN_MULTIRATE_H

#include "fftc/design.h"

typedef enum { STAGE_KAISER, STAGE_EQUIRIPPLE, STAGE_HALF_BAND } stage_method;

/* A lowpass with a gain of 1. Edges are in cycles a sample. */
typedef struct {
    stage_method method;
    double pass, stop, ripple_db, attenuation_db;
} stage_mask;

/* The shortest filter of odd length that the method finds. */
fftc_status design_stage(fftc_design **design, const stage_mask *mask);

/* About that length, by formula. Not positive for a half-band mask that has no transition. */
double estimated_stage_length(const stage_mask *mask);

/* A filter of that estimated length and with the same zeros, at once: for timing only. */
fftc_status sketch_stage(fftc_design **design, const stage_mask *mask);

#endif
