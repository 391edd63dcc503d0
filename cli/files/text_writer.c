/* Text output: a header that names the columns, then a frame a line, with every digit. */
#include <string.h>

#include "files/formats.h"

static bool has_axis(const Writer *writer) { return writer->destination.axis_name != NULL; }

static double axis_value(const Destination *destination, size_t frame) {
    if (destination->axis_values) return destination->axis_values[frame];
    const bool negative = destination->axis_wrap && 2 * frame >= destination->axis_wrap;
    const double index = (double)frame - (negative ? (double)destination->axis_wrap : 0);
    return destination->axis_start + index * destination->axis_step;
}

static bool write_rows(Writer *writer, const double *values, size_t frames) {
    FILE *stream = writer->output->stream;
    const size_t columns = frame_scalars(&writer->layout);
    const int digits = writer->type == FFTC_F32 ? 9 : 17; /* enough to read back the same bits */
    for (size_t frame = 0; frame < frames; frame++) {
        if (has_axis(writer))
            fprintf(stream, "%.12g%c",
                    axis_value(&writer->destination, writer->frames_written + frame),
                    writer->separator);
        for (size_t column = 0; column < columns; column++)
            fprintf(stream, "%.*g%c", digits, *values++,
                    column + 1 < columns ? writer->separator : '\n');
    }
    return true;
}

static void write_comment(FILE *stream, const char *comment) {
    while (*comment) {
        const size_t length = strcspn(comment, "\r\n");
        fprintf(stream, "# %.*s\n", (int)length, comment);
        comment += length + (comment[length] != '\0');
    }
}

static void write_header(const Writer *writer) {
    FILE *stream = writer->output->stream;
    const Destination *destination = &writer->destination;
    /* Spreadsheets want a plain header; numpy.loadtxt and gnuplot want a comment. */
    if (writer->separator == ' ') fputs("# ", stream);
    if (has_axis(writer)) fprintf(stream, "%s%c", destination->axis_name, writer->separator);
    const size_t columns = frame_scalars(&writer->layout);
    for (size_t column = 0; column < columns; column++) {
        if (writer->layout.is_complex)
            fputs(column % 2 ? "im" : "re", stream);
        else
            fputs(destination->value_name ? destination->value_name : "value", stream);
        if (channel_count(&writer->layout) > 1)
            fprintf(stream, "%zu", (column >> writer->layout.is_complex) + 1);
        fputc(column + 1 < columns ? writer->separator : '\n', stream);
    }
}

bool start_text_writer(Writer *writer, char separator) {
    writer->separator = separator;
    writer->write = write_rows;
    if (writer->destination.comment)
        write_comment(writer->output->stream, writer->destination.comment);
    else
        write_header(writer);
    return true;
}
