/* Recursive filters: a cascade of second-order sections, compiled with its coefficients. */
#ifndef FFTC_IIR_H
#define FFTC_IIR_H

#include "stream.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FFTC_MAX_SECTIONS 256

typedef struct {
    const double *sections; /* b0 b1 b2 a0 a1 a2 for each, as in fftc_design; copied */
    size_t section_count;
    fftc_type type;
    bool complex_samples;
    bool planar;     /* each channel is a row of its own */
    size_t channels; /* 0 is 1 */
    size_t block;    /* frames in the calls to tune for; 0 is 4096 */
    uint64_t reserved[8];
} fftc_iir_spec;

/* Plans a stream with the values of scipy.signal.sosfilt. It gives each frame back at once, may run
 * in place, and has nothing to flush. Refuses a section that is unstable, or whose poles the type
 * cannot keep apart from the unit circle. */
FFTC_API fftc_status fftc_plan_iir(fftc_plan **plan, const fftc_iir_spec *spec,
                                   const fftc_options *options);

#ifdef __cplusplus
}
#endif

#endif
