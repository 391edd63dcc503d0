/* Designs to a mask. Each method gets a checked mask, and returns a filter that is measured
 * against it but not yet judged. */
#ifndef FFTC_DESIGN_MASK_H
#define FFTC_DESIGN_MASK_H

#include "design/design.h"

/* How far from 1 an FIR filter's passband gain may stray. */
static inline double pass_deviation(const fftc_mask *mask) {
    return tanh(mask->ripple_db * M_LN10 / 40);
}

/* Fills in the design's ripple and attenuation. */
static inline fftc_status measure_design(fftc_design *design, const fftc_mask *mask) {
    return fftc_design_measure(design, mask, &design->ripple_db, &design->attenuation_db);
}

fftc_status check_ripple(double ripple_db);
fftc_status check_attenuation(double attenuation_db, double ripple_db);
bool meets_mask(const fftc_design *design, const fftc_mask *mask);

fftc_status kaiser_to_mask(fftc_design **design, const fftc_mask *mask);
fftc_status iir_to_mask(fftc_design **design, const fftc_mask *mask);

#endif
