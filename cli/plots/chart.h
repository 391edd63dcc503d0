/* A box on a canvas with a labelled scale along each side. */
#ifndef CLI_PLOTS_CHART_H
#define CLI_PLOTS_CHART_H

#include "plots/canvas.h"

enum { PAGE_WIDTH = 900, PAGE_HEIGHT = 500 };

typedef struct {
    double low, high;
    const char *label; /* null draws no scale */
} Scale;

typedef struct {
    Canvas *canvas;
    Box box;
    Scale x, y;
} Chart;

/* A scale over the two values, in either order, widened if they are equal. */
Scale make_scale(double from, double to, const char *label);

/* Where a value lies on the canvas. One outside the scales is brought to the box's edge. */
Point chart_point(const Chart *chart, double x, double y);

/* The box between two corners, given as values. */
Box chart_box(const Chart *chart, double x0, double y0, double x1, double y1);

void draw_title(const Chart *chart, const char *title);

/* The frame, ticks and labels, and with `grid` a faint line at each tick. */
void draw_scales(const Chart *chart, bool grid);

#endif
