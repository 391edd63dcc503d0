/* The canvas on cairo, which no other file uses. */
#include "plots/canvas.h"

#include <cairo-svg.h>
#include <cairo.h>
#include <math.h>
#include <string.h>

#include "base/support.h"
#include "base/utf8.h"
#include "files/output.h"
#include "plots/plots.h"

static const double pixels_a_point = 1.5;

struct Canvas {
    Output *output;
    cairo_surface_t *surface;
    cairo_t *cairo;
    bool is_svg;
};

bool check_plot_path(const char *path) {
    return is_one_of(path_extension(path), "png svg") ||
           fail_usage("--plot needs a name that ends in .png or .svg, not %s", path);
}

/* A failed write shows when the output is committed. */
static cairo_status_t write_bytes(void *output, const unsigned char *bytes, unsigned count) {
    FILE *stream = ((Output *)output)->stream;
    if (stream) fwrite(bytes, 1, count, stream);
    return CAIRO_STATUS_SUCCESS;
}

static void destroy_canvas(void *resource) {
    const Canvas *canvas = resource;
    cairo_destroy(canvas->cairo);
    cairo_surface_destroy(canvas->surface);
}

static void set_colour(const Canvas *canvas, Colour colour) {
    cairo_set_source_rgb(canvas->cairo, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0,
                         (colour & 255) / 255.0);
}

Canvas *open_canvas(const char *path, double width, double height) {
    Canvas *canvas = allocate(1, sizeof *canvas);
    if (!canvas || !check_plot_path(path)) return NULL;
    canvas->output = open_output(path);
    if (!canvas->output) return NULL;
    canvas->is_svg = is_one_of(path_extension(path), "svg");
    canvas->surface =
        canvas->is_svg
            ? cairo_svg_surface_create_for_stream(write_bytes, canvas->output, width, height)
            : cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(width * pixels_a_point),
                                         (int)(height * pixels_a_point));
    canvas->cairo = cairo_create(canvas->surface);
    if (!defer(destroy_canvas, canvas)) return NULL;
    if (!canvas->is_svg) cairo_scale(canvas->cairo, pixels_a_point, pixels_a_point);
    cairo_set_line_join(canvas->cairo, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    fill_box(canvas, (Box){0, 0, width, height}, 0xffffff);
    return canvas;
}

bool finish_canvas(Canvas *canvas) {
    cairo_status_t status = cairo_status(canvas->cairo);
    if (status == CAIRO_STATUS_SUCCESS && !canvas->is_svg)
        status = cairo_surface_write_to_png_stream(canvas->surface, write_bytes, canvas->output);
    cairo_surface_finish(canvas->surface);
    if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(canvas->surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return fail("cannot draw %s: %s", canvas->output->name, cairo_status_to_string(status));
    return commit_output(canvas->output);
}

void fill_box(Canvas *canvas, Box box, Colour colour) {
    set_colour(canvas, colour);
    cairo_rectangle(canvas->cairo, box.left, box.top, box.width, box.height);
    cairo_fill(canvas->cairo);
}

void draw_line(Canvas *canvas, const Point *points, size_t count, Colour colour, double width) {
    set_colour(canvas, colour);
    cairo_set_line_width(canvas->cairo, width);
    cairo_new_path(canvas->cairo);
    for (size_t i = 0; i < count; i++) cairo_line_to(canvas->cairo, points[i].x, points[i].y);
    cairo_stroke(canvas->cairo);
}

/* Copies as many whole characters as fit, with ? for any byte that is not one. */
static size_t copy_printable(char *copy, size_t capacity, const char *text) {
    size_t used = 0;
    while (*text && used + 4 < capacity) {
        const size_t bytes = (unsigned char)*text < ' ' ? 0 : utf8_length(text);
        memcpy(copy + used, bytes ? text : "?", bytes ? bytes : 1);
        used += bytes ? bytes : 1;
        text += bytes ? bytes : 1;
    }
    copy[used] = '\0';
    return used;
}

void draw_text(Canvas *canvas, Point anchor, const char *text, TextStyle style) {
    cairo_t *cairo = canvas->cairo;
    const double size = style.is_title ? 15 : 12;
    cairo_save(cairo);
    cairo_select_font_face(cairo, "sans-serif", CAIRO_FONT_SLANT_NORMAL,
                           style.is_title ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, size);
    char shown[256];
    size_t length = copy_printable(shown, sizeof shown - sizeof "...", text);
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, shown, &extents);
    while (style.max_width > 0 && extents.x_advance > style.max_width && length > 0) {
        do length--;
        while (length > 0 && (shown[length] & 0xc0) == 0x80);
        memcpy(shown + length, "...", sizeof "...");
        cairo_text_extents(cairo, shown, &extents);
    }
    cairo_translate(cairo, anchor.x, anchor.y);
    if (style.runs_up) cairo_rotate(cairo, -M_PI / 2);
    cairo_move_to(cairo, -extents.x_advance * style.alignment / 2, 0.36 * size);
    set_colour(canvas, 0x222222);
    cairo_show_text(cairo, shown);
    cairo_restore(cairo);
}

void draw_pixels(Canvas *canvas, Box box, Colour *pixels, size_t columns, size_t rows) {
    cairo_t *cairo = canvas->cairo;
    cairo_surface_t *image = cairo_image_surface_create_for_data(
        (unsigned char *)pixels, CAIRO_FORMAT_RGB24, (int)columns, (int)rows,
        (int)(columns * sizeof *pixels));
    cairo_save(cairo);
    cairo_translate(cairo, box.left, box.top);
    cairo_scale(cairo, box.width / (double)columns, box.height / (double)rows);
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo);
    cairo_restore(cairo);
    cairo_surface_finish(image);
    cairo_surface_destroy(image);
}
