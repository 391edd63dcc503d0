/* File names and files may hold any bytes; JSON and pictures need valid UTF-8. */
#ifndef CLI_BASE_UTF8_H
#define CLI_BASE_UTF8_H

#include <stddef.h>

/* The bytes in the character that starts `text`, or 0 if it is not valid UTF-8. */
static inline size_t utf8_length(const char *text) {
    static const unsigned long least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80) return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4) return 0;
    const size_t length = 2U + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    unsigned long code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const int is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code < least_code[length] || code > 0x10ffff || is_surrogate ? 0 : length;
}

#endif
