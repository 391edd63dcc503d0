/* Frequency response and group delay. */
#include "design/response.h"

/* Horner's rule in z^4, as four chains that the processor overlaps. */
double complex taps_response(const double *taps, size_t length, double omega) {
    enum { CHAINS = 4 };
    const double c = cos(CHAINS * omega), s = -sin(CHAINS * omega);
    double re[CHAINS] = {0}, im[CHAINS] = {0};
    size_t n = length - length % CHAINS;
    for (size_t k = 0; n + k < length; k++) re[k] = taps[n + k];
    for (; n > 0; n -= CHAINS)
        for (size_t k = 0; k < CHAINS; k++) {
            const double turned = re[k] * c - im[k] * s + taps[n - CHAINS + k];
            im[k] = re[k] * s + im[k] * c;
            re[k] = turned;
        }
    const double complex z = unit_phasor(-omega);
    double complex sum = 0;
    for (size_t k = CHAINS; k-- > 0;) sum = sum * z + (re[k] + I * im[k]);
    return sum;
}

/* z (c0 + c1/z + c2/z^2), with the cosine written from the nearer of 1 and -1, so that roots close
 * to those points cost no digits. */
static double complex quadratic(const double c[3], double omega) {
    const bool low = cos(omega) > 0;
    const double half = low ? sin(omega / 2) : cos(omega / 2), sign = low ? 1 : -1;
    const double at_end = (c[1] + sign * c[0]) + sign * c[2];
    return at_end - 2 * sign * (c[0] + c[2]) * half * half + I * ((c[0] - c[2]) * sin(omega));
}

double complex design_response(const fftc_design *design, double omega) {
    if (design->taps) return taps_response(design->taps, design->length, omega);
    double complex product = 1;
    for (size_t s = 0; s < design->section_count; s++) {
        const double *section = design->sections + SECTION_SIZE * s;
        product *= quadratic(section, omega) / quadratic(section + 3, omega);
    }
    return product;
}

static double polynomial_delay(const double *c, size_t count, double omega) {
    const double complex z = unit_phasor(-omega);
    double complex value = 0, ramped = 0;
    for (size_t n = count; n-- > 0;) {
        value = value * z + c[n];
        ramped = ramped * z + (double)n * c[n];
    }
    return creal(ramped / value);
}

double group_delay(const fftc_design *design, double omega) {
    if (design->taps) return polynomial_delay(design->taps, design->length, omega);
    double sum = 0;
    for (size_t s = 0; s < design->section_count; s++) {
        const double *section = design->sections + SECTION_SIZE * s;
        sum += polynomial_delay(section, 3, omega) - polynomial_delay(section + 3, 3, omega);
    }
    return sum;
}

double amplitude(const double *taps, size_t length, bool antisymmetric, double omega) {
    const double complex centred =
        taps_response(taps, length, omega) * unit_phasor(omega * (double)(length - 1) / 2);
    return antisymmetric ? cimag(centred) : creal(centred);
}

fftc_status fftc_design_response(const fftc_design *design, const double *frequencies, size_t count,
                                 double *gains, double *delays) {
    if (!design || (count && !frequencies))
        return report(FFTC_ERROR_ARGUMENT, "fftc_design_response needs a design and frequencies");
    RETURN_IF_FAILED(check_coefficients(frequencies, count, "frequencies"));
    for (size_t i = 0; i < count; i++) {
        const double omega = to_omega(frequencies[i], 1);
        if (delays) delays[i] = group_delay(design, omega);
        if (!gains) continue;
        const double complex gain = design_response(design, omega);
        gains[2 * i] = creal(gain);
        gains[2 * i + 1] = cimag(gain);
    }
    return FFTC_OK;
}
