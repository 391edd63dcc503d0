/* Reading and writing audio, .npy, raw streams and text, whole or a block at a time.
 *
 * Streaming takes constant memory, except that text and Fortran-order .npy are read whole. Readers
 * and unfinished writers are closed when the command ends, and the latter leave no file. */
#ifndef CLI_FILES_FILES_H
#define CLI_FILES_FILES_H

#include "base/options.h"
#include "files/array.h"

extern const Option file_options[]; /* -i, -o and how to read and write them */

typedef enum { DECIMAL_DETECT, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;

/* What to read. All but `path` may be zero. */
typedef struct {
    const char *path;   /* "-" is standard input */
    const char *format; /* a choice of --format; null goes by the name and the content */
    double rate;        /* overrides the file's */
    size_t channels;    /* of a raw stream */
    /* For text: */
    const char *columns; /* the role of each column, as --columns gives them */
    DecimalMark decimal;
    size_t skip_lines;
    bool real_only; /* the kernel takes no complex samples, so two columns are not re and im */
    bool as_matrix; /* keep rows and columns as they stand, and look for no time column */
    bool are_coefficients; /* --columns and --skip-lines do not apply, so suggest neither */
} Source;

/* What to write. All but `path` may be zero. */
typedef struct {
    const char *path;   /* "-" is standard output */
    const char *format; /* a choice of --output-format; null goes by the name */
    /* For text: */
    const char *axis_name; /* heads a first column of axis_start + frame * axis_step */
    double axis_start, axis_step;
    size_t axis_wrap;          /* if not 0, the later half of this many frames counts as negative */
    const double *axis_values; /* one for each frame, in place of the three above */
    const char *value_name;    /* heads real columns; null is "value" */
    const char *comment;       /* lines to write after "# ", in place of the header */
} Destination;

/* From the command line. Both default to the standard streams. */
Source requested_source(const Arguments *arguments);
Destination requested_destination(const Arguments *arguments);

/* Reads a whole file, which must hold at least one value. */
bool read_array(const Source *source, fftc_type type, Array *array);
bool write_array(const Destination *destination, const Array *array);

enum { SECTION_SIZE = 6 }; /* b0 b1 b2 a0 a1 a2 */

/* Reads finite f64 coefficients, real or complex, from any format. With `width` 1 they come as a
 * vector; otherwise as rows of that many. `arguments` supplies --decimal. */
bool read_coefficients(const char *path, const Arguments *arguments, size_t width, Array *array);

typedef struct Reader Reader;

Reader *open_reader(const Source *source);
const Layout *reader_layout(const Reader *reader);

/* Reads up to `capacity` frames. Fewer than that come only at the end. */
bool read_frames(Reader *reader, fftc_type type, void *data, size_t capacity, size_t *frames);

/* Reads all that is left, which must be at least one frame. */
bool read_remaining(Reader *reader, fftc_type type, Array *array);

typedef struct Writer Writer;

/* Audio takes its rate and sample format from `layout`, so start from a copy of the reader's. */
Writer *open_writer(const Destination *destination, const Layout *layout, fftc_type type);
bool write_frames(Writer *writer, const void *data, size_t frames);

/* Puts the file in place, and notes how many samples were clipped, if any. */
bool finish_writer(Writer *writer);

#endif
