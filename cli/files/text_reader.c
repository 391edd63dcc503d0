/* Runs the stages of text.h, and gathers the cells' values into frames. */
#include <math.h>
#include <string.h>

#include "files/text.h"

/* The bytes end with a zero, which `count` leaves out. */
static unsigned char *read_bytes(const Reader *reader, size_t *count) {
    unsigned char *bytes = NULL;
    *count = 0;
    for (size_t capacity = 1 << 12; capacity <= MAX_TEXT_BYTES; capacity *= 2) {
        bytes = reallocate(bytes, capacity, 1);
        if (!bytes) return NULL;
        *count += fread(bytes + *count, 1, capacity - *count, reader->stream);
        if (!check_input(reader)) return NULL;
        if (*count == capacity) continue;
        bytes[*count] = '\0';
        return bytes;
    }
    record_failure(1,
                   "%s passes the limit of %d MiB for text; use .npy, or raw samples with --format",
                   reader->name, MAX_TEXT_BYTES >> 20);
    return NULL;
}

static bool read_cell(const Text *text, const Cell *cell, Role role, Number *number) {
    if (!*cell->text) return fail_at(text, cell->line, "a value is %s; fill it in", "missing");
    if (parse_number(cell->text, text->decimal, number)) {
        if (number->is_complex && role != ROLE_VALUE)
            return fail_at(text, cell->line, "'%.40s' is complex, in a column of %s parts",
                           cell->text, role == ROLE_RE ? "real" : "imaginary");
        return (isfinite(number->re) && isfinite(number->im)) ||
               fail_at(text, cell->line, "'%.40s' is not a finite number", cell->text);
    }
    if (parse_number(cell->text, DECIMAL_DETECT, number))
        return fail_at(text, cell->line,
                       "'%.40s' does not have the decimal %s of the rest; correct it, or add "
                       "--decimal",
                       cell->text, text->decimal == DECIMAL_COMMA ? "comma" : "point");
    return fail_at(text, cell->line, "'%.40s' is not a number; correct it%s", cell->text,
                   text->columns > 1 && !text->is_list
                       ? way_out(text, ", or pass over its column with --columns", "")
                       : "");
}

static bool gather(const Text *text, Reader *reader) {
    double *values = allocate(text->body.count, 2 * sizeof(double));
    if (!values) return false;
    size_t count = 0;
    bool is_complex = false, awaits_other_part = false;
    for (size_t i = 0; i < text->body.count; i++) {
        const Role role = text->roles[i % text->columns];
        if (role >= ROLE_TIME) continue;
        Number number;
        if (!read_cell(text, &text->body.cells[i], role, &number)) return false;
        is_complex = is_complex || number.is_complex || role != ROLE_VALUE;
        values[2 * count + (role == ROLE_IM)] = number.re;
        if (role == ROLE_VALUE) values[2 * count + 1] = number.im;
        awaits_other_part = role != ROLE_VALUE && !awaits_other_part;
        count += !awaits_other_part;
    }
    for (size_t i = 0; !is_complex && i < count; i++) values[i] = values[2 * i];

    /* One row without a header is a vector that was written across. */
    const size_t rows = text->body.count / text->columns;
    const size_t frames = rows == 1 && text->header.count == 0 ? count : rows;
    reader->layout = recording_layout(frames, count / frames, is_complex);
    reader->layout.rate = reader->source.rate > 0 ? 0 : rate_from_time(text);
    reader->state = values;
    reader->read = read_stored;
    return true;
}

/* One section could pass for six taps, so the label that `fftc design` writes is believed. */
static bool check_label(const Text *text, const char *bytes) {
    char content[sizeof "sections"], format[8];
    if (!text->source->are_coefficients ||
        sscanf(bytes, "# fftc %8[a-z], format %7[0-9]", content, format) != 2)
        return true;
    if (strcmp(format, "1") != 0)
        return fail("%s has format %s, which needs a newer fftc", text->name, format);
    const char *wanted = text->source->as_matrix ? "sections" : "taps";
    return !strcmp(content, wanted) ||
           fail("%s holds %s, not %s; fir takes taps, and iir takes sections", text->name, content,
                wanted);
}

bool start_text_reader(Reader *reader) {
    Text text = {
        .source = &reader->source, .name = reader->name, .decimal = reader->source.decimal};
    if (!parse_given_roles(&text)) return false;
    size_t count = 0;
    unsigned char *bytes = read_bytes(reader, &count);
    if (!bytes || !check_label(&text, (const char *)bytes) || !decode_text(&text, bytes, count))
        return false;
    release(bytes);
    if (!split_list(&text) || (!text.is_list && !split_table(&text)) ||
        !choose_decimal_mark(&text) || !choose_roles(&text) || !gather(&text, reader))
        return false;
    release(text.body.cells);
    release(text.content);
    return true;
}
