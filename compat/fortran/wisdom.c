/* Wisdom travels through the program's own subroutines, a character at a time:
 *
 *     subroutine write_char(c, data)    character c
 *     subroutine read_char(code, data)  integer code: set to ichar(c), or negative at the end
 */
#include "legacy.h"

/* A character argument has a hidden length, which `character*(*) c` reads. */
typedef void fortran_writer(char *character, void *context, size_t length);
typedef void fortran_reader(int *code, void *context);

typedef struct {
    fortran_writer *write_char;
    void *context;
} writer;

typedef struct {
    fortran_reader *read_char;
    void *context;
} reader;

static void write_to_fortran(char character, void *context) {
    const writer *sink = context;
    sink->write_char(&character, sink->context, 1);
}

static int read_from_fortran(void *context) {
    const reader *source = context;
    int code = EOF;
    source->read_char(&code, source->context);
    return code < 0 ? EOF : code;
}

SUBROUTINE(export_wisdom, fortran_writer *write_char, void *context) {
    FFTW(export_wisdom)(write_to_fortran, &(writer){write_char, context});
}

SUBROUTINE(import_wisdom, int *success, fortran_reader *read_char, void *context) {
    *success = FFTW(import_wisdom)(read_from_fortran, &(reader){read_char, context});
}

SUBROUTINE(import_system_wisdom, int *success) { *success = FFTW(import_system_wisdom)(); }

SUBROUTINE(forget_wisdom, void) { FFTW(forget_wisdom)(); }
