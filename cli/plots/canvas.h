/* The few drawing operations that the plots need. Coordinates are points from the top left. */
#ifndef CLI_PLOTS_CANVAS_H
#define CLI_PLOTS_CANVAS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Canvas Canvas;
typedef uint32_t Colour; /* 0xRRGGBB */

typedef struct {
    double x, y;
} Point;

typedef struct {
    double left, top, width, height;
} Box;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

typedef struct {
    Alignment alignment;
    bool is_title, runs_up;
    double max_width; /* longer text loses its end; 0 is no limit */
} TextStyle;

/* A white canvas, or null. The file appears only with finish_canvas. */
Canvas *open_canvas(const char *path, double width, double height);
bool finish_canvas(Canvas *canvas);

void fill_box(Canvas *canvas, Box box, Colour colour);
void draw_line(Canvas *canvas, const Point *points, size_t count, Colour colour, double width);

/* `anchor` is level with the middle of the text, which may hold any bytes. */
void draw_text(Canvas *canvas, Point anchor, const char *text, TextStyle style);

/* Stretches rows of pixels, top first, over a box. */
void draw_pixels(Canvas *canvas, Box box, Colour *pixels, size_t columns, size_t rows);

#endif
