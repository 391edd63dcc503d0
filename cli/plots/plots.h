/* The pictures of --plot, as PNG or SVG by the file's name. */
#ifndef CLI_PLOTS_PLOTS_H
#define CLI_PLOTS_PLOTS_H

#include "files/array.h"

/* Fails if the name or this build rules out a picture. The command checks --plot before it starts
 * any work. */
bool check_plot_path(const char *path);

/* How to read an array of spectral values, and what to call them. */
typedef struct {
    const char *title;
    const char *level_label; /* null is "Magnitude (dB)" or "Power (dB)" */
    bool is_power;           /* the values are squared magnitudes already */
    /* Bin k lies at first + k * step. With `in_hertz` false the unit is cycles a sample. */
    double first, step;
    bool in_hertz;
    bool wraps; /* the later half of the bins are negative frequencies, as an FFT leaves them */
} SpectrumView;

/* Frames along axis 0 and bins along the rest. Frame m lies at first_time + m * time_step, in
 * seconds, or in samples without `in_hertz`. */
bool plot_spectrogram(const char *path, const Array *frames, const SpectrumView *view,
                      double first_time, double time_step);

/* Between two frequencies the gain must stay within these levels. A stopband's lowest is
 * -INFINITY. */
typedef struct {
    double from, to, lowest_db, highest_db;
} MaskBand;

/* A filter's frequency response, with what a mask forbids shaded. `band_count` may be 0. */
bool plot_response(const char *path, const Array *response, const SpectrumView *view,
                   const MaskBand *bands, size_t band_count);

/* Bins along axis 0, real or complex, with a line for each of the first eight channels. */
static inline bool plot_spectrum(const char *path, const Array *bins, const SpectrumView *view) {
    return plot_response(path, bins, view, NULL, 0);
}

typedef struct {
    const char *label;
    double seconds;
    bool measured; /* otherwise the cost model's guess, drawn paler */
} TimeBar;

/* A bar for each time, in order, up to 24. */
bool plot_times(const char *path, const char *title, const TimeBar *bars, size_t count);

#endif
