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

/* A filter of about that length and with the same zeros, at once: for timing only. */
fftc_status sketch_stage(fftc_design **design, const stage_mask *mask);

enum { MAX_INTERPOLATOR_POINTS = 48, MAX_INTERPOLATOR_DEGREE = 15 };

/* The weight of each of `points` samples, as a polynomial in the time past the earlier of the two
 * middle ones. Power p of sample i is at p * points + i. */
typedef struct {
    int points, degree;
    double coefficients[(MAX_INTERPOLATOR_DEGREE + 1) * MAX_INTERPOLATOR_POINTS];
} interpolator;

void lagrange_interpolator(interpolator *made, int points);

/* The same interpolation as a filter, for a stage that raises the rate by `up`. */
fftc_status lagrange_stage(fftc_design **design, int points, size_t up);

/* A windowed sinc, for a signal that lies below `band` cycles a sample. False if the band is too
 * wide for the limits above. */
bool sinc_interpolator(interpolator *made, double band, double attenuation_db);

#endif
