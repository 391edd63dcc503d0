/* The pictures, checked by where their colours fall. */
#include <cairo.h>
#include <math.h>

#include "base/support.h"
#include "plots/plots.h"
#include "scratch.h"

TestSuite(plots, .init = folder_enter, .fini = leave_scratch);

/* The bounds of the pixels of one colour, as fractions of the picture from its top left. */
typedef struct {
    double left, right, top, bottom;
    double top_x; /* where the highest of them lies */
} Bounds;

/* Only the leftmost `part` of the picture is searched. */
static Bounds find_colour(const char *path, uint32_t colour, double part) {
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);
    cr_assert_eq(cairo_surface_status(image), CAIRO_STATUS_SUCCESS);
    const int width = cairo_image_surface_get_width(image);
    const int height = cairo_image_surface_get_height(image);
    const uint32_t *pixels = (const void *)cairo_image_surface_get_data(image);
    Bounds bounds = {1, 0, 1, 0, 0};
    for (int row = 0; row < height; row++) {
        for (int column = 0; column < part * width; column++) {
            if ((pixels[row * width + column] & 0xf8f8f8) != (colour & 0xf8f8f8)) continue;
            const double x = (double)column / width, y = (double)row / height;
            bounds = (Bounds){fmin(bounds.left, x), fmax(bounds.right, x), fmin(bounds.top, y), y,
                              y < bounds.top ? x : bounds.top_x};
        }
    }
    cairo_surface_destroy(image);
    cr_assert_leq(bounds.left, bounds.right, "%s has no %06x", path, colour);
    return bounds;
}

enum { BLUE = 0x0072b2, PINK = 0xf6d5d0, PALE_BLUE = 0xb3d4e8, COLDEST = 0x000008 };

static Array filled(size_t frames, size_t channels, double value) {
    const Layout layout = recording_layout(frames, channels, false);
    Array array;
    cr_assert(allocate_array(&array, &layout, FFTC_F64));
    for (size_t i = 0; i < frames * channels; i++) set_scalar(FFTC_F64, array.data, i, value);
    return array;
}

Test(plots, a_negative_frequency_peaks_left_of_the_middle) {
    const Array bins = filled(2000, 1, 1e-3);
    set_scalar(FFTC_F64, bins.data, 1500, 1);
    cr_assert(plot_spectrum("x.png", &bins, &(SpectrumView){.step = 1, .wraps = true}));
    const Bounds line = find_colour("x.png", BLUE, 1);
    cr_assert_float_eq((line.top_x - line.left) / (line.right - line.left), 0.25, 0.01);
}

Test(plots, a_mask_shades_its_bands_alone) {
    const Array response = filled(101, 1, 1);
    const MaskBand stopband = {50, 100, -INFINITY, -60};
    cr_assert(plot_response("x.png", &response, &(SpectrumView){.step = 1}, &stopband, 1));
    const Bounds line = find_colour("x.png", BLUE, 1), mask = find_colour("x.png", PINK, 1);
    cr_assert_float_eq(mask.left, (line.left + line.right) / 2, 0.01);
}

Test(plots, a_spectrogram_puts_a_late_high_gap_top_right) {
    const Array frames = filled(10, 8, 1);
    set_scalar(FFTC_F64, frames.data, 8 * 8 + 7, 0);
    cr_assert(plot_spectrogram("x.png", &frames, &(SpectrumView){.step = 1}, 0, 1));
    const Bounds gap = find_colour("x.png", COLDEST, 0.9);
    cr_assert(gap.left > 0.6 && gap.bottom < 0.25);
}

Test(plots, bars_are_as_long_as_their_times) {
    const TimeBar bars[] = {{"timed", 1e-6, true}, {"modelled", 3e-6, false}};
    cr_assert(plot_times("x.png", "times", bars, 2));
    const Bounds timed = find_colour("x.png", BLUE, 1);
    const Bounds modelled = find_colour("x.png", PALE_BLUE, 1);
    cr_assert_float_eq((modelled.right - timed.left) / (timed.right - timed.left), 3, 0.05);
}

Test(plots, silence_and_odd_titles_still_draw) {
    const Array bins = filled(1, 2, 0);
    cr_assert(plot_spectrum("x.svg", &bins, &(SpectrumView){.title = "<b>&\xff\n"}));
    const char *svg = read_file("x.svg", NULL);
    assert_mentions(svg, "</svg>");
    cr_assert_null(strstr(svg, "<b>"));
    cr_assert_not(plot_spectrum("x.jpg", &bins, &(SpectrumView){0}));
    cr_assert_eq(failure_status(), EXIT_USAGE);
}
