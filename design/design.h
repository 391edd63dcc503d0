/* What the design methods share. Inside this folder, `omega` is in radians a sample. */
#ifndef FFTC_DESIGN_DESIGN_H
#define FFTC_DESIGN_DESIGN_H

#include <complex.h>
#include <math.h>

#include "fftc/design.h"
#include "runtime/error.h"

enum { SECTION_SIZE = 6 };

/* Returns from the calling function, which must hold nothing to free, when `call` fails. */
#define RETURN_IF_FAILED(call)                                                                     \
    do {                                                                                           \
        const fftc_status failure = (call);                                                        \
        if (failure != FFTC_OK) return failure;                                                    \
    } while (0)

static inline double rate_or_one(double rate) { return rate == 0 ? 1 : rate; }
static inline double to_omega(double frequency, double rate) {
    return 2 * M_PI * (frequency / rate_or_one(rate));
}
static inline double to_db(double gain) { return 20 * log10(gain); }
static inline double from_db(double db) { return pow(10, db / 20); }
static inline double complex unit_phasor(double angle) { return cos(angle) + I * sin(angle); }

/* The modified Bessel function that shapes Kaiser's window. */
double bessel_i0(double x);

/* Kaiser's empirical formulas, for a transition `width` cycles a sample wide. That for beta is the
 * one that holds past 50 dB. */
static inline double kaiser_beta(double attenuation_db) { return 0.1102 * (attenuation_db - 8.7); }
static inline double kaiser_length(double width, double attenuation_db) {
    return fmax(attenuation_db - 7.95, 13) / (14.36 * width) + 1;
}

/* The weight of cos(pi k t), where t runs from -1 to 1 across a window of a known kind. It is zero
 * past the last term, and for all k if the window is no sum of cosines. */
double window_cosine(fftc_window_kind kind, int k);

/* A design with zeroed coefficients, or null with the message set. A new FIR filter is taken to
 * have linear phase. */
fftc_design *new_fir(size_t length);
fftc_design *new_iir(size_t section_count);
double *coefficients_of(fftc_design *design);
void set_warning(fftc_design *design, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Hands `made` to the caller if `status` is FFTC_OK, and frees it otherwise. */
fftc_status deliver(fftc_design **design, fftc_design *made, fftc_status status);

static inline fftc_status design_out_of_memory(void) {
    report(FFTC_ERROR_MEMORY, "out of memory while designing a filter");
    return FFTC_ERROR_MEMORY;
}

/* Checks that neither pointer is null, and clears `*design`. */
fftc_status begin_design(fftc_design **design, const void *input);
fftc_status check_design_rate(double rate);
fftc_status check_design_length(size_t length, size_t limit);
fftc_status check_coefficients(const double *values, size_t count, const char *what);

/* Checks that edges are finite and rise strictly between 0 and Nyquist. `order` names them. */
fftc_status check_edges(const double *edges, size_t count, double rate, const char *order);

static inline size_t edge_count(fftc_shape shape) { return shape >= FFTC_BANDPASS ? 2 : 1; }
static inline bool passes_zero(fftc_shape shape) {
    return shape == FFTC_LOWPASS || shape == FFTC_BANDSTOP;
}
static inline bool passes_nyquist(fftc_shape shape) {
    return shape == FFTC_HIGHPASS || shape == FFTC_BANDSTOP;
}

/* Checks a shape and its one or two cutoffs. */
fftc_status check_cutoffs(fftc_shape shape, const double cutoff[2], double rate);

#endif
