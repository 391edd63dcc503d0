/* The times of plans, as bars. */
#include <math.h>
#include <stdio.h>

#include "plots/chart.h"
#include "plots/plots.h"

enum { MOST_BARS = 24, ROW_HEIGHT = 24, LABEL_WIDTH = 760, BARS_WIDTH = 360 };
static const Colour measured_colour = 0x0072b2, modelled_colour = 0xb3d4e8;

/* Plans start alike and differ later, so labels lose the outer steps that all of them share. */
static size_t shared_prefix(const TimeBar *bars, size_t count) {
    size_t prefix = 0;
    for (size_t length = 0; count > 1 && bars[0].label[length]; length++) {
        for (size_t i = 1; i < count; i++)
            if (bars[i].label[length] != bars[0].label[length]) return prefix;
        if (bars[0].label[length] == '(') prefix = length;
    }
    return prefix;
}

bool plot_times(const char *path, const char *title, const TimeBar *bars, size_t count) {
    static const char *const labels[] = {"Time (ns)", "Time (\xc2\xb5s)", "Time (ms)", "Time (s)"};
    if (count > MOST_BARS) count = MOST_BARS;
    double longest = 0;
    for (size_t i = 0; i < count; i++) longest = fmax(longest, bars[i].seconds);
    size_t unit = 0;
    double per_second = 1e9;
    for (; unit < 3 && longest * per_second >= 1000; unit++) per_second /= 1000;

    const double height = ROW_HEIGHT * (double)count;
    const Chart chart = {open_canvas(path, LABEL_WIDTH + BARS_WIDTH + 50, height + 100),
                         {LABEL_WIDTH + 20, 44, BARS_WIDTH, height},
                         make_scale(0, 1.3 * longest * per_second, labels[unit]),
                         {0, (double)count, NULL}};
    if (!chart.canvas) return false;
    draw_title(&chart, title);
    draw_scales(&chart, true);
    const size_t prefix = shared_prefix(bars, count);
    for (size_t i = 0; i < count; i++) {
        const double centre = (double)(count - i) - 0.5, length = bars[i].seconds * per_second;
        fill_box(chart.canvas, chart_box(&chart, 0, centre - 0.35, length, centre + 0.35),
                 bars[i].measured ? measured_colour : modelled_colour);
        const Point end = chart_point(&chart, length, centre);
        draw_text(chart.canvas, (Point){12, end.y}, bars[i].label + prefix,
                  (TextStyle){.max_width = LABEL_WIDTH});
        char value[48];
        snprintf(value, sizeof value, "%.3g%s", length, bars[i].measured ? "" : " (model)");
        draw_text(chart.canvas, (Point){end.x + 5, end.y}, value, (TextStyle){0});
    }
    return finish_canvas(chart.canvas);
}
