#include "codegen/base/text.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_grow(Text *text, size_t more) {
    text->capacity = 2 * text->length + more + 64;
    char *data = arena_reserve(text->arena, text->capacity, 1);
    data[text->length] = 0;
    text->data = text->length ? memcpy(data, text->data, text->length) : data;
}

void text_bytes(Text *text, const void *bytes, size_t count) {
    text_reserve(text, count);
    if (count) memcpy(text->data + text->length, bytes, count);
    text->length += count;
    text->data[text->length] = 0;
}

void text_add(Text *text, const char *string) { text_bytes(text, string, strlen(string)); }

static __attribute__((format(printf, 2, 0))) void add_list(Text *text, const char *format,
                                                           va_list arguments) {
    char line[256];
    va_list again;
    va_copy(again, arguments);
    const size_t length = (size_t)vsnprintf(line, sizeof line, format, again);
    va_end(again);
    if (length < sizeof line) {
        text_bytes(text, line, length);
        return;
    }
    text_reserve(text, length);
    text->length += (size_t)vsnprintf(text->data + text->length, length + 1, format, arguments);
}

void text_format(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_list(text, format, arguments);
    va_end(arguments);
}

const char *formatted(Arena *arena, const char *format, ...) {
    Text text = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    add_list(&text, format, arguments);
    va_end(arguments);
    return text.data;
}

const char *real_literal(Arena *arena, double value, fftc_type type, bool hexadecimal) {
    const bool single = type == FFTC_F32;
    if (single) value = (float)value;
    if (hexadecimal) {
        int exponent;
        const long long mantissa = (long long)ldexp(frexp(fabs(value), &exponent), DBL_MANT_DIG);
        return formatted(arena, "%s0x%llxp%d%s", value < 0 ? "-" : "", mantissa,
                         exponent - DBL_MANT_DIG, single ? "f" : "");
    }
    /* One digit, the locale's radix mark of any length, then the rest. */
    char digits[64];
    (void)snprintf(digits, sizeof digits, "%.*e", (single ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG) - 1,
                   fabs(value));
    const char *fraction = digits + 1;
    while (*fraction && !isdigit((unsigned char)*fraction)) fraction++;
    return formatted(arena, "%s%c.%s%s", value < 0 ? "-" : "", digits[0], fraction,
                     single ? "f" : "");
}

void text_expand(Text *text, const char *skeleton, const char *const *pairs) {
    for (const char *mark; (mark = strchr(skeleton, '@'));) {
        text_bytes(text, skeleton, (size_t)(mark - skeleton));
        const size_t length = strcspn(++mark, "@");
        const char *const *pair = pairs;
        while (*pair && (strlen(*pair) != length || strncmp(*pair, mark, length) != 0)) pair += 2;
        if (!*pair)
            fail(text->arena, FFTC_ERROR_ARGUMENT, "no value for @%.*s@", (int)length, mark);
        text_add(text, pair[1] ? pair[1] : "");
        skeleton = mark + length + 1;
    }
    text_add(text, skeleton);
}

char *text_export(const Text *text) {
    char *copy = strdup(text->data ? text->data : "");
    if (!copy)
        fail(text->arena, FFTC_ERROR_MEMORY, "out of memory for %zu bytes of text", text->length);
    return copy;
}
