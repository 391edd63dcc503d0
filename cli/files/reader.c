/* Opens an input, tells its format, and delivers its frames in the caller's type. */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/support.h"
#include "files/formats.h"

enum { NPY_FIRST_BYTE = 0x93 };

bool check_input(const Reader *reader) {
    return !ferror(reader->stream) || fail("cannot read %s: %s", reader->name, strerror(errno));
}

bool read_encoded(Reader *reader, double *values, size_t wanted, size_t *frames) {
    const size_t scalars = frame_scalars(&reader->layout), size = reader->encoding.bytes;
    unsigned char block[1 << 15];
    size_t done = 0, bytes = 0;
    while (done < wanted * scalars && !feof(reader->stream)) {
        const size_t left = wanted * scalars - done;
        const size_t count = left < sizeof block / size ? left : sizeof block / size;
        bytes = fread(block, 1, count * size, reader->stream);
        if (!check_input(reader)) return false;
        decode_numbers(&reader->encoding, block, values + done, bytes / size);
        done += bytes / size;
    }
    *frames = done / scalars;
    if (*frames < wanted && reader->layout.shape[0] != UNKNOWN_LENGTH)
        return fail("%s is cut short: it ends after %zu of its %zu numbers", reader->name,
                    reader->frames_read * scalars + done, total_scalars(&reader->layout));
    if (done % scalars != 0 || bytes % size != 0)
        return fail("%s ends inside a frame of %zu bytes; check --format and --input-channels",
                    reader->name, scalars * size);
    return true;
}

bool read_stored(Reader *reader, double *values, size_t wanted, size_t *frames) {
    const size_t scalars = frame_scalars(&reader->layout);
    const double *stored = reader->state;
    memcpy(values, stored + reader->frames_read * scalars, wanted * scalars * sizeof(double));
    *frames = wanted;
    return true;
}

static bool is_regular(FILE *stream) {
    struct stat file;
    return fstat(fileno(stream), &file) == 0 && S_ISREG(file.st_mode);
}

/* The format that the name and the first bytes point to, or null. */
static const char *detect_format(Reader *reader) {
    const char *extension = path_extension(reader->source.path);
    bool is_complex = false;
    if (find_raw_format(extension, &reader->encoding, &is_complex)) return extension;
    if (is_one_of(extension, "raw pcm iq")) return NULL;
    if (audio_container(extension)) return "audio";
    const int first = getc(reader->stream);
    if (first != EOF) ungetc(first, reader->stream);
    if (first == NPY_FIRST_BYTE || is_one_of(extension, "npy")) return "npy";
    /* The mark that starts UTF-16 text would pass for MPEG audio. */
    if (first == 0xff || is_one_of(extension, "txt csv tsv")) return "text";
    return is_regular(reader->stream) && holds_audio(reader->stream) ? "audio" : "text";
}

static bool start_reader(Reader *reader) {
    const Source *source = &reader->source;
    const char *format = source->format ? source->format : detect_format(reader);
    if (!format)
        return fail_usage("%s does not say how its samples are stored; add --format " RAW_FORMATS,
                          reader->name);
    if (!check_input(reader)) return false;
    if (source->columns && strcmp(format, "text") != 0)
        return fail_usage("--columns is for text, but %s is %s", reader->name, format);
    bool is_complex = false;
    if (find_raw_format(format, &reader->encoding, &is_complex)) {
        if (source->channels > MAX_STREAMED_CHANNELS)
            return fail_usage("--input-channels can be at most %d", MAX_STREAMED_CHANNELS);
        reader->layout =
            recording_layout(UNKNOWN_LENGTH, source->channels ? source->channels : 1, is_complex);
        reader->read = read_encoded;
        return true;
    }
    if (source->channels)
        return fail_usage("--input-channels is for raw samples, but %s is %s", reader->name,
                          format);
    if (strcmp(format, "npy") == 0) return start_npy_reader(reader);
    return strcmp(format, "audio") == 0 ? start_audio_reader(reader) : start_text_reader(reader);
}

static void close_stream(void *stream) { fclose(stream); }

static bool open_stream(Reader *reader) {
    if (strcmp(reader->source.path, "-") == 0) {
        reader->name = "standard input";
        reader->stream = stdin;
        return !isatty(STDIN_FILENO) || fail_usage("no input; add -i FILE, or pipe samples in");
    }
    reader->name = reader->source.path;
    reader->stream = fopen(reader->name, "rb");
    if (!reader->stream) return fail("cannot read %s: %s", reader->name, strerror(errno));
    return defer(close_stream, reader->stream);
}

Reader *open_reader(const Source *source) {
    Reader *reader = allocate(1, sizeof *reader);
    if (!reader) return NULL;
    reader->source = *source;
    if (!open_stream(reader) || !start_reader(reader)) return NULL;
    if (source->rate > 0) reader->layout.rate = source->rate;
    return reader;
}

const Layout *reader_layout(const Reader *reader) { return &reader->layout; }

static bool read_doubles(Reader *reader, double *values, size_t wanted, size_t *frames) {
    const size_t left = reader->layout.shape[0] - reader->frames_read;
    if (!reader->read(reader, values, wanted < left ? wanted : left, frames)) return false;
    reader->frames_read += *frames;
    return true;
}

bool read_frames(Reader *reader, fftc_type type, void *data, size_t capacity, size_t *frames) {
    if (type == FFTC_F64) return read_doubles(reader, data, capacity, frames);
    const size_t scalars = frame_scalars(&reader->layout), step = block_frames(&reader->layout);
    double *block = reallocate(NULL, step * scalars, sizeof(double));
    if (!block) return false;
    *frames = 0;
    for (size_t got = step; got == step; *frames += got) {
        const size_t left = capacity - *frames;
        if (!read_doubles(reader, block, left < step ? left : step, &got)) return false;
        for (size_t i = 0; i < got * scalars; i++)
            set_scalar(type, data, *frames * scalars + i, block[i]);
    }
    release(block);
    return true;
}

bool read_remaining(Reader *reader, fftc_type type, Array *array) {
    *array = (Array){reader->layout, type, NULL};
    const size_t frame_bytes = frame_scalars(&reader->layout) * scalar_bytes(type);
    const size_t promised = reader->layout.shape[0] - reader->frames_read;
    /* Memory grows with what really arrives, as a header may promise anything. */
    size_t count = 0;
    for (size_t capacity = 0; count == capacity && count < promised;) {
        capacity = capacity ? 2 * capacity : block_frames(&reader->layout);
        if (capacity > promised) capacity = promised;
        char *data = reallocate(array->data, capacity, frame_bytes);
        size_t got = 0;
        if (!data || !read_frames(reader, type, data + count * frame_bytes, capacity - count, &got))
            return false;
        array->data = data;
        count += got;
    }
    array->layout.shape[0] = count;
    return count > 0 || fail("%s holds no samples", reader->name);
}

bool read_array(const Source *source, fftc_type type, Array *array) {
    Reader *reader = open_reader(source);
    return reader && read_remaining(reader, type, array);
}

bool read_coefficients(const char *path, const Arguments *arguments, size_t width, Array *array) {
    const Source source = {
        .path = path,
        .decimal = (DecimalMark)option_choice(arguments, "decimal", DECIMAL_DETECT),
        .as_matrix = width > 1,
        .are_coefficients = true,
    };
    if (!read_array(&source, FFTC_F64, array)) return false;
    Layout *layout = &array->layout;
    const size_t columns = channel_count(layout), count = layout->shape[0] * columns;
    if (width == 1 && columns != 1 && layout->shape[0] != 1)
        return fail("%s has %zu columns; write one coefficient a line", path, columns);
    if (width > 1 && ((columns != 1 && columns != width) || count % width != 0))
        return fail("%s must have %zu numbers a line; it has %zu in all, in %zu columns", path,
                    width, count, columns);
    *layout = recording_layout(count / width, width, layout->is_complex);
    for (size_t i = 0; i < total_scalars(layout); i++)
        if (!isfinite(get_scalar(FFTC_F64, array->data, i)))
            return fail("%s: coefficient %zu is not finite", path, (i >> layout->is_complex) + 1);
    return true;
}
