/* Between the readers and writers of files.h and each file format. Formats deal in doubles, whole
 * frames at a time. */
#ifndef CLI_FILES_FORMATS_H
#define CLI_FILES_FORMATS_H

#include <stdio.h>

#include "files/encoding.h"
#include "files/files.h"
#include "files/output.h"

enum { MAX_STREAMED_CHANNELS = 1 << 16 };

struct Reader {
    Source source;
    const char *name; /* for messages */
    FILE *stream;
    Layout layout;
    size_t frames_read;
    /* Gives fewer than `wanted` frames only at the end. */
    bool (*read)(Reader *reader, double *values, size_t wanted, size_t *frames);
    Encoding encoding; /* of .npy and raw streams */
    void *state;
};

/* Each fills in `layout` and `read`, given `source`, `name` and `stream`. */
bool start_npy_reader(Reader *reader);
bool start_text_reader(Reader *reader);
bool start_audio_reader(Reader *reader);

/* Whether libsndfile knows the content of a regular file. Leaves it at its start. */
bool holds_audio(FILE *stream);

/* libsndfile's code for the container that an extension stands for, or 0. */
int audio_container(const char *extension);

/* Two ways to `read`: numbers of `encoding` from `stream`, and the doubles at `state`. */
bool read_encoded(Reader *reader, double *values, size_t wanted, size_t *frames);
bool read_stored(Reader *reader, double *values, size_t wanted, size_t *frames);

/* Fails with the cause if reading `stream` has. */
bool check_input(const Reader *reader);

struct Writer {
    Destination destination;
    Output *output;
    Layout layout;
    fftc_type type;
    size_t frames_written, clipped;
    bool (*write)(Writer *writer, const double *values, size_t frames);
    bool (*finish)(Writer *writer); /* may be null */
    Encoding encoding;              /* of .npy and raw streams */
    char separator;                 /* of text */
    void *state;
};

/* Each fills in `write` and `finish`, given the first four members. */
bool start_npy_writer(Writer *writer);
bool start_text_writer(Writer *writer, char separator);
bool start_audio_writer(Writer *writer, int container);

bool write_encoded(Writer *writer, const double *values, size_t frames);

/* Frames that make a block of convenient size, at least 1. */
static inline size_t block_frames(const Layout *layout) { return 8192 / frame_scalars(layout) + 1; }

#endif
