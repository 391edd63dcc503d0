/* FIR designs in closed form: the window method, frequency sampling and Lagrange interpolation. */
#include "design/fir.h"

#include <stdlib.h>

#include "design/response.h"

/* Longer interpolators gain nothing, and off centre their taps grow as 2^length. */
enum { MAX_LAGRANGE_TAPS = 256 };

static double ideal_lowpass(double cutoff, double time) {
    return time == 0 ? cutoff / M_PI : sin(cutoff * time) / (M_PI * time);
}

static double ideal_tap(fftc_shape shape, const double cutoff[2], double time) {
    double tap = ideal_lowpass(cutoff[0], time);
    if (edge_count(shape) == 2) tap = ideal_lowpass(cutoff[1], time) - tap;
    return passes_nyquist(shape) ? (time == 0) - tap : tap;
}

fftc_status windowed_ideal(fftc_design **design, fftc_shape shape, const double cutoff[2],
                           size_t length, const fftc_window *window) {
    fftc_design *made = new_fir(length);
    if (!made) return FFTC_ERROR_MEMORY;
    double *taps = coefficients_of(made);
    const fftc_status status = fftc_window_values(window, length, taps);
    for (size_t n = 0; 2 * n < length; n++)
        taps[length - 1 - n] = taps[n] *= ideal_tap(shape, cutoff, made->delay - (double)n);
    return deliver(design, made, status);
}

fftc_status check_nyquist_length(fftc_shape shape, size_t length) {
    if (length % 2 == 1 || !passes_nyquist(shape)) return FFTC_OK;
    return report(
        FFTC_ERROR_ARGUMENT,
        "an even symmetric filter is zero at Nyquist, which a %s must pass; use an odd length",
        shape == FFTC_HIGHPASS ? "highpass" : "bandstop");
}

fftc_status fftc_design_windowed(fftc_design **design, const fftc_windowed_spec *spec) {
    RETURN_IF_FAILED(begin_design(design, spec));
    RETURN_IF_FAILED(check_reserved(spec->reserved, sizeof spec->reserved, "fftc_windowed_spec"));
    RETURN_IF_FAILED(check_cutoffs(spec->shape, spec->cutoff, spec->rate));
    RETURN_IF_FAILED(check_design_length(spec->length, FFTC_MAX_DESIGN_TAPS));
    RETURN_IF_FAILED(check_nyquist_length(spec->shape, spec->length));
    const fftc_window window =
        spec->window ? *spec->window : (fftc_window){.kind = FFTC_WINDOW_HAMMING};
    if (window.periodic)
        return report(FFTC_ERROR_ARGUMENT,
                      "linear phase needs a symmetric window, not a periodic one");
    const double cutoff[2] = {to_omega(spec->cutoff[0], spec->rate),
                              to_omega(spec->cutoff[1], spec->rate)};
    RETURN_IF_FAILED(windowed_ideal(design, spec->shape, cutoff, spec->length, &window));

    double centre = passes_zero(spec->shape) ? 0 : M_PI;
    if (spec->shape == FFTC_BANDPASS) centre = (cutoff[0] + cutoff[1]) / 2;
    double *taps = coefficients_of(*design);
    const double gain = amplitude(taps, spec->length, false, centre);
    if (gain == 0)
        return deliver(design, *design,
                       report(FFTC_ERROR_ARGUMENT,
                              "this window leaves nothing of %zu taps; use more", spec->length));
    for (size_t n = 0; n < spec->length; n++) taps[n] /= gain;
    return FFTC_OK;
}

fftc_status add_sampled(double *taps, size_t length, bool antisymmetric, const double *samples) {
    const size_t period = 2 * length;
    double *wave = calloc(period, sizeof *wave);
    if (!wave) return design_out_of_memory();
    for (size_t j = 0; j < period; j++) {
        const double angle = M_PI * (double)j / (double)length;
        wave[j] = antisymmetric ? sin(angle) : cos(angle);
    }
    for (size_t n = 0; 2 * n < length; n++) {
        const size_t step = length - 1 - 2 * n; /* twice the distance from the middle */
        double sum = 0;
        for (size_t k = 0, j = 0; 2 * k <= length; k++) {
            sum += (k == 0 || 2 * k == length ? 1 : 2) * samples[k] * wave[j];
            j += step;
            if (j >= period) j -= period;
        }
        taps[n] += sum / (double)length;
        if (step > 0) taps[length - 1 - n] = antisymmetric ? -taps[n] : taps[n];
    }
    free(wave);
    return FFTC_OK;
}

static double gain_with_gaps_bridged(const fftc_band_spec *spec, double omega) {
    size_t band = 0;
    while (band + 1 < spec->band_count && omega > to_omega(spec->bands[band].high, spec->rate))
        band++;
    const double low = to_omega(spec->bands[band].low, spec->rate);
    const double high = to_omega(spec->bands[band].high, spec->rate);
    const double gain = band_gain(spec, band, fmin(fmax(omega, low), high));
    if (band == 0 || omega >= low) return gain;
    const double before = to_omega(spec->bands[band - 1].high, spec->rate);
    return gain + (band_gain(spec, band - 1, before) - gain) * (low - omega) / (low - before);
}

fftc_status fftc_design_sampled(fftc_design **design, const fftc_band_spec *spec) {
    RETURN_IF_FAILED(begin_design(design, spec));
    RETURN_IF_FAILED(fftc_check_bands(spec));
    RETURN_IF_FAILED(check_design_length(spec->length, FFTC_MAX_REMEZ_TAPS));
    const size_t length = spec->length;
    double *samples = calloc(length / 2 + 1, sizeof *samples);
    if (!samples) return design_out_of_memory();
    for (size_t k = 0; 2 * k <= length; k++)
        samples[k] = gain_with_gaps_bridged(spec, to_omega((double)k, (double)length));
    fftc_design *made = new_fir(length);
    const fftc_status status =
        made ? add_sampled(coefficients_of(made), length, zero_at_zero(spec), samples)
             : FFTC_ERROR_MEMORY;
    free(samples);
    return deliver(design, made, status);
}

fftc_status fftc_design_lagrange(fftc_design **design, size_t length, double delay) {
    RETURN_IF_FAILED(begin_design(design, design));
    RETURN_IF_FAILED(check_design_length(length, MAX_LAGRANGE_TAPS));
    if (!(delay >= 0 && delay <= (double)(length - 1)))
        return report(FFTC_ERROR_ARGUMENT, "%zu taps can delay by 0 to %zu samples, not by %g",
                      length, length - 1, delay);
    fftc_design *made = new_fir(length);
    if (!made) return FFTC_ERROR_MEMORY;
    for (size_t n = 0; n < length; n++) {
        double tap = 1;
        for (size_t k = 0; k < length; k++)
            if (k != n) tap *= (delay - (double)k) / ((double)n - (double)k);
        coefficients_of(made)[n] = tap;
    }
    if (fabs(delay - made->delay) > 1 && delay != floor(delay))
        set_warning(made, "a delay this far from the middle, %g, amplifies high frequencies",
                    made->delay);
    made->delay = delay;
    return deliver(design, made, FFTC_OK);
}
