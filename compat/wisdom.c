/* FFTW's wisdom calls. Programs may treat its wisdom as LISP-like ASCII that survives any change
 * of white space, and may put other data after it. So fftc's text travels in an envelope,
 *
 *     (fftc-1 fftw_wisdom TEXT)
 *
 * in which spaces are written ~, other awkward bytes %XX, and white space means nothing. */
#include "plan.h"

#include <stdlib.h>
#include <string.h>

#ifdef SINGLE
#define OPENING "(fftc-1 fftwf_wisdom\n"
#define SYSTEM_WISDOM "/etc/fftw/wisdomf"
#else
#define OPENING "(fftc-1 fftw_wisdom\n"
#define SYSTEM_WISDOM "/etc/fftw/wisdom"
#endif

enum { MAX_WISDOM_BYTES = 64 << 20 };
static const char HEX[] = "0123456789ABCDEF";

static bool needs_escape(unsigned char byte) {
    return byte < ' ' || byte >= '~' || strchr("%()", byte);
}

char *FFTW(export_wisdom_to_string)(void) {
    char *text;
    if (fftc_wisdom_export(&text) != FFTC_OK) return NULL;
    char *wrapped = malloc(strlen(text) * strlen("%0A\n") + sizeof OPENING ")\n");
    if (wrapped) {
        char *end = stpcpy(wrapped, OPENING);
        for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
            if (needs_escape(*at))
                end = stpcpy(end, (char[]){'%', HEX[*at / 16], HEX[*at % 16], '\0'});
            else
                *end++ = (char)(*at == ' ' ? '~' : *at);
            if (*at == '\n') *end++ = '\n';
        }
        stpcpy(end, ")\n");
    }
    fftc_free(text);
    return wrapped;
}

void FFTW(export_wisdom)(void (*write_char)(char character, void *context), void *context) {
    char *text = FFTW(export_wisdom_to_string)();
    for (const char *at = text; at && *at; at++) write_char(*at, context);
    free(text);
}

void FFTW(export_wisdom_to_file)(FILE *file) {
    char *text = FFTW(export_wisdom_to_string)();
    if (text) fputs(text, file);
    free(text);
}

int FFTW(export_wisdom_to_filename)(const char *path) {
    char *text = FFTW(export_wisdom_to_string)();
    FILE *file = text ? fopen(path, "we") : NULL;
    bool written = file && fputs(text, file) >= 0;
    if (file && fclose(file) != 0) written = false;
    free(text);
    return written;
}

typedef struct {
    int (*read_char)(void *context);
    void *context;
    size_t allowance; /* so that an endless stream ends */
} reader;

static bool is_space(int character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
}

/* The next character that is not white space, or EOF. */
static int next(reader *source) {
    while (source->allowance > 0) {
        source->allowance--;
        const int character = source->read_char(source->context);
        if (!is_space(character)) return character > 0 ? character : EOF;
    }
    return EOF;
}

static int next_hex_digit(reader *source) {
    const int character = next(source);
    const char *digit = character == EOF ? NULL : strchr(HEX, character);
    return digit ? (int)(digit - HEX) : EOF;
}

/* Reads up to the closing parenthesis, and no further. */
static bool unwrap(reader *source, FILE *text) {
    for (int character; (character = next(source)) != ')';) {
        if (character == '%') {
            const int high = next_hex_digit(source);
            const int low = high == EOF ? EOF : next_hex_digit(source);
            character = low == EOF ? EOF : 16 * high + low;
        } else if (character == '~') {
            character = ' ';
        }
        if (character == EOF || fputc(character, text) == EOF) return false;
    }
    return true;
}

int FFTW(import_wisdom)(int (*read_char)(void *context), void *context) {
    reader source = {read_char, context, MAX_WISDOM_BYTES};
    for (const char *expected = OPENING; *expected; expected++)
        if (!is_space(*expected) && next(&source) != *expected) return 0;
    char *text = NULL;
    size_t bytes = 0;
    FILE *stream = open_memstream(&text, &bytes);
    if (!stream) return 0;
    const bool whole = unwrap(&source, stream);
    const bool imported =
        fclose(stream) == 0 && whole && text && fftc_wisdom_import(text, bytes) == FFTC_OK;
    free(text);
    return imported;
}

static int read_from_string(void *context) {
    const unsigned char **at = context;
    return **at ? *(*at)++ : EOF;
}

static int read_from_file(void *file) { return fgetc(file); }

int FFTW(import_wisdom_from_string)(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    return text && FFTW(import_wisdom)(read_from_string, &at);
}

int FFTW(import_wisdom_from_file)(FILE *file) { return FFTW(import_wisdom)(read_from_file, file); }

int FFTW(import_wisdom_from_filename)(const char *path) {
    FILE *file = fopen(path, "re");
    if (!file) return 0;
    const int imported = FFTW(import_wisdom_from_file)(file);
    fclose(file);
    return imported;
}

int FFTW(import_system_wisdom)(void) { return FFTW(import_wisdom_from_filename)(SYSTEM_WISDOM); }

void FFTW(forget_wisdom)(void) { fftc_wisdom_forget(); }
