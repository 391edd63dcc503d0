/* A filter's response at one frequency, and its extremes over a band. */
#ifndef FFTC_DESIGN_RESPONSE_H
#define FFTC_DESIGN_RESPONSE_H

#include "design/design.h"

double complex taps_response(const double *taps, size_t length, double omega);
double complex design_response(const fftc_design *design, double omega);
double group_delay(const fftc_design *design, double omega);

/* The signed gain of a linear-phase filter: its response without the delay and the factor i. */
double amplitude(const double *taps, size_t length, bool antisymmetric, double omega);

/* Where the parabola through three points turns; not finite if they lie on a line. */
double parabola_vertex(const double x[3], const double y[3]);

/* The magnitude of an FIR filter's response at `steps` + 1 even places from 0 to pi. */
typedef struct {
    const fftc_design *design;
    double *gains; /* null for a recursive filter, which is cheap to evaluate anywhere */
    size_t steps;
} gain_grid;

typedef struct {
    double least, most;
} gain_range;

fftc_status open_gain_grid(gain_grid *grid, const fftc_design *design);
void close_gain_grid(gain_grid *grid);
gain_range gain_over(const gain_grid *grid, double low, double high);

#endif
