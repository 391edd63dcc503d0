/* Stands in for the plots in a build without cairo. */
#include "base/support.h"
#include "plots/plots.h"

bool check_plot_path(const char *path) {
    return fail("cannot draw %s: this fftc was built without cairo; install libcairo2-dev and "
                "build it again",
                path);
}

bool plot_spectrogram(const char *path, const Array *frames, const SpectrumView *view,
                      double first_time, double time_step) {
    (void)frames, (void)view, (void)first_time, (void)time_step;
    return check_plot_path(path);
}

bool plot_response(const char *path, const Array *response, const SpectrumView *view,
                   const MaskBand *bands, size_t band_count) {
    (void)response, (void)view, (void)bands, (void)band_count;
    return check_plot_path(path);
}

bool plot_times(const char *path, const char *title, const TimeBar *bars, size_t count) {
    (void)title, (void)bars, (void)count;
    return check_plot_path(path);
}
