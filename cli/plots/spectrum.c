/* Levels against frequency: spectra, filter responses and spectrograms. */
#include <math.h>
#include <stdio.h>

#include "base/support.h"
#include "plots/chart.h"
#include "plots/plots.h"

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const Colour line_colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                      0xe69f00, 0x56b4e9, 0x000000, 0x999999};
static const Colour mask_colour = 0xf6d5d0;

/* Beyond these, several bins share a column of a line, or a pixel of a spectrogram. */
enum { LINE_COLUMNS = 1200, IMAGE_COLUMNS = 1000, IMAGE_ROWS = 600 };

/* How far below the peak a picture reaches, in dB. */
static const double line_depth = 160, image_depth = 100;

typedef struct {
    const Array *values;
    const SpectrumView *view;
    size_t bins;
} Spectrum;

/* In dB; minus infinity for zero and for what is not finite. */
static double level_at(const Spectrum *spectrum, size_t index) {
    const Array *values = spectrum->values;
    const bool is_complex = values->layout.is_complex;
    const double re = get_scalar(values->type, values->data, index << is_complex);
    const double im = is_complex ? get_scalar(values->type, values->data, 2 * index + 1) : 0;
    const double size = hypot(re, im);
    return isfinite(size) ? (spectrum->view->is_power ? 10 : 20) * log10(size) : -INFINITY;
}

/* Positions count the bins in order of frequency. */
static size_t bin_at(const Spectrum *spectrum, size_t position) {
    if (!spectrum->view->wraps) return position;
    return (position + (spectrum->bins + 1) / 2) % spectrum->bins;
}

static double frequency_at(const Spectrum *spectrum, double position) {
    const size_t negative_bins = spectrum->view->wraps ? spectrum->bins / 2 : 0;
    return spectrum->view->first + (position - (double)negative_bins) * spectrum->view->step;
}

static Scale frequency_scale(const Spectrum *spectrum) {
    return make_scale(frequency_at(spectrum, 0), frequency_at(spectrum, (double)spectrum->bins - 1),
                      spectrum->view->in_hertz ? "Frequency (Hz)" : "Frequency (cycles a sample)");
}

/* Whole tens of dB that hold the levels, down to `depth` below the highest. */
static Scale level_scale(const Spectrum *spectrum, double depth) {
    const Layout *layout = &spectrum->values->layout;
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0, count = layout->shape[0] * channel_count(layout); i < count; i++) {
        const double level = level_at(spectrum, i);
        lowest = fmin(lowest, level);
        highest = fmax(highest, level);
    }
    if (!isfinite(highest)) highest = 0;
    const SpectrumView *view = spectrum->view;
    const char *label = view->is_power ? "Power (dB)" : "Magnitude (dB)";
    return make_scale(10 * floor(fmax(lowest - 1, highest - depth) / 10),
                      10 * ceil((highest + 1) / 10), view->level_label ? view->level_label : label);
}

/* Where bins crowd, a column shows both their least and their greatest, so no peak is lost. */
static void draw_levels(const Chart *chart, const Spectrum *spectrum, size_t channel) {
    const size_t channels = channel_count(&spectrum->values->layout), bins = spectrum->bins;
    const size_t columns = bins < LINE_COLUMNS ? bins : LINE_COLUMNS;
    Point points[2 * LINE_COLUMNS];
    for (size_t column = 0; column < columns; column++) {
        const size_t from = column * bins / columns, to = (column + 1) * bins / columns;
        double lowest = INFINITY, highest = -INFINITY;
        bool falls = false;
        for (size_t position = from; position < to; position++) {
            const double level =
                level_at(spectrum, bin_at(spectrum, position) * channels + channel);
            if (level < lowest || level > highest) falls = level < lowest;
            lowest = fmin(lowest, level);
            highest = fmax(highest, level);
        }
        points[2 * column] =
            chart_point(chart, frequency_at(spectrum, (double)from), falls ? highest : lowest);
        points[2 * column + 1] =
            chart_point(chart, frequency_at(spectrum, (double)to - 1), falls ? lowest : highest);
    }
    /* What lies below the chart is left out, not drawn along its edge. */
    const double edge = chart_point(chart, 0, -INFINITY).y;
    for (size_t start = 0, end = 1; end <= 2 * columns; end++) {
        if (end < 2 * columns && (points[end - 1].y < edge || points[end].y < edge)) continue;
        draw_line(chart->canvas, points + start, end - start, line_colours[channel],
                  bins > 4000 ? 0.8 : 1.3);
        start = end;
    }
}

static void draw_lines(const Chart *chart, const Spectrum *spectrum, const MaskBand *bands,
                       size_t band_count) {
    for (const MaskBand *band = bands; band_count-- > 0; band++) {
        fill_box(chart->canvas, chart_box(chart, band->from, band->highest_db, band->to, INFINITY),
                 mask_colour);
        fill_box(chart->canvas, chart_box(chart, band->from, -INFINITY, band->to, band->lowest_db),
                 mask_colour);
    }
    draw_scales(chart, true);
    const size_t channels = channel_count(&spectrum->values->layout);
    for (size_t i = 0; i < channels && i < COUNT_OF(line_colours); i++)
        draw_levels(chart, spectrum, i);
}

static void draw_legend(const Chart *chart, size_t channels) {
    for (size_t i = 0; channels > 1 && i < channels && i < COUNT_OF(line_colours); i++) {
        const Point at = {chart->box.left + chart->box.width - 96,
                          chart->box.top + 14 + 17 * (double)i};
        fill_box(chart->canvas, (Box){at.x - 4, at.y - 8.5, 96, 17}, 0xffffff);
        draw_line(chart->canvas, (Point[]){at, {at.x + 16, at.y}}, 2, line_colours[i], 2.5);
        char name[32];
        snprintf(name, sizeof name, "channel %zu", i + 1);
        draw_text(chart->canvas, (Point){at.x + 22, at.y}, name, (TextStyle){0});
    }
}

/* A passband's ripple is too small to see beside the stopband, so it gets a chart of its own. */
static bool find_passband_scale(const MaskBand *bands, size_t band_count, Scale *scale) {
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < band_count; i++) {
        if (!isfinite(bands[i].lowest_db) || !isfinite(bands[i].highest_db)) continue;
        lowest = fmin(lowest, bands[i].lowest_db);
        highest = fmax(highest, bands[i].highest_db);
    }
    const double margin = (highest - lowest) / 2;
    *scale = make_scale(lowest - margin, highest + margin, "Passband (dB)");
    return lowest < highest;
}

bool plot_response(const char *path, const Array *response, const SpectrumView *view,
                   const MaskBand *bands, size_t band_count) {
    const Spectrum spectrum = {response, view, response->layout.shape[0]};
    Scale passband;
    const bool has_passband = find_passband_scale(bands, band_count, &passband);
    /* With a mask, the picture reaches a little below its deepest stopband. */
    double deepest = 0;
    for (size_t i = 0; i < band_count; i++) deepest = fmin(deepest, bands[i].highest_db);
    Chart chart = {open_canvas(path, PAGE_WIDTH, PAGE_HEIGHT + (has_passband ? 190 : 0)),
                   {80, 44, PAGE_WIDTH - 116, PAGE_HEIGHT - 100},
                   frequency_scale(&spectrum),
                   level_scale(&spectrum, line_depth)};
    if (!chart.canvas) return false;
    if (deepest < 0 && isfinite(deepest))
        chart.y = make_scale(10 * floor(deepest / 10) - 30, chart.y.high, chart.y.label);
    draw_title(&chart, view->title);
    draw_lines(&chart, &spectrum, bands, band_count);
    draw_legend(&chart, channel_count(&response->layout));
    if (has_passband) {
        chart.box.top = PAGE_HEIGHT + 4;
        chart.box.height = 130;
        chart.y = passband;
        draw_lines(&chart, &spectrum, bands, band_count);
    }
    return finish_canvas(chart.canvas);
}

/* From black through purple and orange to pale yellow: lightness rises all the way. */
static Colour heat_colour(const Scale *scale, double level) {
    static const Colour stops[] = {0x000008, 0x3a1070, 0x922a78, 0xe0524c, 0xfca636, 0xfcfcb8};
    const size_t spans = COUNT_OF(stops) - 1;
    const double along =
        fmin(fmax((level - scale->low) / (scale->high - scale->low), 0), 0.99999) * (double)spans;
    const size_t stop = (size_t)along;
    Colour colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const double from = stops[stop] >> shift & 255, to = stops[stop + 1] >> shift & 255;
        colour |= (Colour)(from + (to - from) * (along - (double)stop)) << shift;
    }
    return colour;
}

static void draw_colour_key(Canvas *canvas, Box box, const Scale *levels) {
    Colour ramp[256];
    for (size_t i = 0; i < COUNT_OF(ramp); i++)
        ramp[i] =
            heat_colour(levels, levels->high - (levels->high - levels->low) * (double)i / 255);
    draw_pixels(canvas, box, ramp, 1, COUNT_OF(ramp));
    draw_scales(&(Chart){canvas, box, {0, 1, NULL}, *levels}, false);
}

/* Each pixel shows the greatest of the values that it covers. */
static void paint_frames(const Spectrum *spectrum, const Scale *levels, Colour *pixels,
                         size_t columns, size_t rows) {
    const size_t frames = spectrum->values->layout.shape[0], bins = spectrum->bins;
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < rows; row++) {
            double highest = -INFINITY;
            for (size_t m = column * frames / columns; m < (column + 1) * frames / columns; m++)
                for (size_t k = row * bins / rows; k < (row + 1) * bins / rows; k++)
                    highest = fmax(highest, level_at(spectrum, m * bins + bin_at(spectrum, k)));
            pixels[(rows - 1 - row) * columns + column] = heat_colour(levels, highest);
        }
    }
}

bool plot_spectrogram(const char *path, const Array *frames, const SpectrumView *view,
                      double first_time, double time_step) {
    const Spectrum spectrum = {frames, view, channel_count(&frames->layout)};
    const size_t count = frames->layout.shape[0];
    if (count == 0) return fail("cannot draw %s: the input is too short for one frame", path);
    const size_t columns = count < IMAGE_COLUMNS ? count : IMAGE_COLUMNS;
    const size_t rows = spectrum.bins < IMAGE_ROWS ? spectrum.bins : IMAGE_ROWS;
    Colour *pixels = allocate(columns * rows, sizeof *pixels);
    /* Each frame and bin is centred on its own time and frequency. */
    const Chart chart = {open_canvas(path, PAGE_WIDTH, PAGE_HEIGHT),
                         {88, 44, PAGE_WIDTH - 200, PAGE_HEIGHT - 100},
                         make_scale(first_time - time_step / 2,
                                    first_time + ((double)count - 0.5) * time_step,
                                    view->in_hertz ? "Time (s)" : "Time (samples)"),
                         make_scale(frequency_at(&spectrum, -0.5),
                                    frequency_at(&spectrum, (double)spectrum.bins - 0.5),
                                    frequency_scale(&spectrum).label)};
    if (!pixels || !chart.canvas) return false;
    const Scale levels = level_scale(&spectrum, image_depth);
    paint_frames(&spectrum, &levels, pixels, columns, rows);
    draw_title(&chart, view->title);
    draw_pixels(chart.canvas, chart.box, pixels, columns, rows);
    draw_scales(&chart, false);
    draw_colour_key(chart.canvas, (Box){PAGE_WIDTH - 32, chart.box.top, 16, chart.box.height},
                    &levels);
    return finish_canvas(chart.canvas);
}
