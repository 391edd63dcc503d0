/* Numeric text, in stages: bytes are decoded to plain lines (text_decode.c), cut into cells as a
 * pasted array (text_list.c) or a table (text_table.c), and then each column gets its role
 * (text_columns.c) and each cell its value (text_number.c). Nothing ambiguous is guessed silently.
 */
#ifndef CLI_FILES_TEXT_H
#define CLI_FILES_TEXT_H

#include "base/support.h"
#include "files/formats.h"

enum {
    MAX_TEXT_BYTES = 1 << 28,
    MAX_TEXT_CELLS = 1 << 25,
    MAX_NUMBER_BYTES = 255,
};

typedef struct {
    const char *text; /* trimmed and unquoted */
    size_t line;
} Cell;

typedef struct {
    Cell *cells;
    size_t count, capacity;
} Cells;

typedef enum { ROLE_VALUE, ROLE_RE, ROLE_IM, ROLE_TIME, ROLE_SKIP } Role;

typedef struct {
    const Source *source;
    const char *name;
    char *content; /* ASCII with \n line ends; comments are blanked, so lines keep their numbers */
    char *last_comment;  /* the last one before any content, which may name the columns */
    DecimalMark decimal; /* DETECT until something settles it */
    Cells body;          /* row-major */
    Cells header;        /* empty, or a name for each column */
    size_t columns;
    bool is_list;
    Role *roles; /* for each column; before choose_roles, those of --columns or null */
    size_t role_count;
} Text;

/* Fails with a message about a line. */
#define fail_at(text, line, format, ...)                                                           \
    fail("%s, line %zu: " format, (text)->name, (size_t)(line), __VA_ARGS__)

/* `advice` if it names options that apply to this file, otherwise `plain`. */
static inline const char *way_out(const Text *text, const char *advice, const char *plain) {
    return text->source->are_coefficients ? plain : advice;
}

bool decode_text(Text *text, const unsigned char *bytes, size_t count);

/* Sets `is_list` and fills `body` if the text is an array from C, MATLAB or Python. */
bool split_list(Text *text);
bool split_table(Text *text);
bool add_cell(const Text *text, Cells *cells, const char *cell, size_t line);

bool parse_given_roles(Text *text);
bool choose_roles(Text *text);

/* Whether any name of the header is one that gives a column its role. */
bool has_known_name(const Cells *header);

/* The sampling rate that a time column gives, or 0. Notes uneven steps. */
double rate_from_time(const Text *text);

typedef struct {
    double re, im;
    bool is_complex;
} Number;

/* With DECIMAL_DETECT, either mark will do. */
bool parse_number(const char *cell, DecimalMark decimal, Number *number);

/* Whether a cell is a date or a time of day. */
bool is_timestamp(const char *cell);

/* Settles `decimal` from the cells. */
bool choose_decimal_mark(Text *text);

#endif
