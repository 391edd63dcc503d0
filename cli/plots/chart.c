#include "plots/chart.h"

#include <math.h>
#include <stdio.h>

static const Colour frame_colour = 0x444444, grid_colour = 0xdddddd;

Scale make_scale(double from, double to, const char *label) {
    const double margin = from == to ? fmax(0.5, 0.01 * fabs(from)) : 0;
    return (Scale){fmin(from, to) - margin, fmax(from, to) + margin, label};
}

static double fraction(const Scale *scale, double value) {
    return fmin(fmax((value - scale->low) / (scale->high - scale->low), 0), 1);
}

Point chart_point(const Chart *chart, double x, double y) {
    return (Point){chart->box.left + chart->box.width * fraction(&chart->x, x),
                   chart->box.top + chart->box.height * (1 - fraction(&chart->y, y))};
}

Box chart_box(const Chart *chart, double x0, double y0, double x1, double y1) {
    const Point a = chart_point(chart, x0, y0), b = chart_point(chart, x1, y1);
    return (Box){fmin(a.x, b.x), fmin(a.y, b.y), fabs(b.x - a.x), fabs(b.y - a.y)};
}

void draw_title(const Chart *chart, const char *title) {
    const double right = chart->box.left + chart->box.width;
    draw_text(chart->canvas, (Point){(right + 60) / 2, 22}, title ? title : "",
              (TextStyle){.alignment = ALIGN_CENTRE, .is_title = true, .max_width = right - 20});
}

/* The least of 1, 2 or 5 times a power of ten that gives at most `most` steps. */
static double tick_step(const Scale *scale, double most) {
    const double least = (scale->high - scale->low) / fmax(most, 2);
    const double power = pow(10, floor(log10(least)));
    if (least <= power) return power;
    if (least <= 2 * power) return 2 * power;
    return (least <= 5 * power ? 5 : 10) * power;
}

/* Returns the most characters in a tick's label. */
static int draw_ticks(const Chart *chart, bool vertical, bool grid) {
    const Scale *scale = vertical ? &chart->y : &chart->x;
    const Box box = chart->box;
    const double step = tick_step(scale, vertical ? box.height / 32 : box.width / 60);
    const double first = ceil(scale->low / step - 1e-9);
    int longest = 0;
    /* The count is bounded for a scale too fine for its magnitude to step along. */
    for (int i = 0; i < 32 && (first + i) * step <= scale->high + 1e-9 * step; i++) {
        const double value = (first + i) * step;
        const Point at = vertical ? chart_point(chart, chart->x.low, value)
                                  : chart_point(chart, value, chart->y.low);
        const Point across = vertical ? (Point){at.x + box.width, at.y} : (Point){at.x, box.top};
        const Point outside = vertical ? (Point){at.x - 4, at.y} : (Point){at.x, at.y + 4};
        if (grid) draw_line(chart->canvas, (Point[]){at, across}, 2, grid_colour, 0.7);
        draw_line(chart->canvas, (Point[]){at, outside}, 2, frame_colour, 1);
        char text[32];
        const int length = snprintf(text, sizeof text, "%.9g", value);
        if (length > longest) longest = length;
        draw_text(chart->canvas, vertical ? (Point){at.x - 8, at.y} : (Point){at.x, at.y + 15},
                  text, (TextStyle){.alignment = vertical ? ALIGN_RIGHT : ALIGN_CENTRE});
    }
    return longest;
}

void draw_scales(const Chart *chart, bool grid) {
    const Box box = chart->box;
    const double right = box.left + box.width, bottom = box.top + box.height;
    if (chart->x.label) {
        draw_ticks(chart, false, grid);
        draw_text(chart->canvas, (Point){box.left + box.width / 2, bottom + 36}, chart->x.label,
                  (TextStyle){.alignment = ALIGN_CENTRE});
    }
    if (chart->y.label) {
        const int characters = draw_ticks(chart, true, grid);
        draw_text(chart->canvas,
                  (Point){fmax(box.left - 24 - 8 * characters, 10), box.top + box.height / 2},
                  chart->y.label, (TextStyle){.alignment = ALIGN_CENTRE, .runs_up = true});
    }
    const Point corners[] = {{box.left, box.top},
                             {right, box.top},
                             {right, bottom},
                             {box.left, bottom},
                             {box.left, box.top}};
    draw_line(chart->canvas, corners, 5, frame_colour, 1);
}
