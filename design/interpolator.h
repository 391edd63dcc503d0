/* Taps that are polynomials in an output's time between two samples. */
#ifndef FFTC_DESIGN_INTERPOLATOR_H
#define FFTC_DESIGN_INTERPOLATOR_H

#include "fftc/design.h"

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

/* Sets the points and the degree that a signal below `band` cycles a sample needs. False if the
 * band is too wide for the limits above. */
bool size_sinc_interpolator(interpolator *made, double band, double attenuation_db);

/* Then fills in the coefficients, of a windowed sinc. */
void sinc_interpolator(interpolator *made, double attenuation_db);

#endif
