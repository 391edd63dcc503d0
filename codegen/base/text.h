/* Growing text and byte buffers. Nothing here depends on the locale. */
#ifndef FFTC_CODEGEN_BASE_TEXT_H
#define FFTC_CODEGEN_BASE_TEXT_H

#include "codegen/base/arena.h"

/* `(Text){.arena = arena}` is empty. Once written to, `data` ends in a zero byte. */
typedef struct {
    Arena *arena;
    char *data;
    size_t length, capacity;
} Text;

/* Moves the text to where it has room for `more` bytes. */
void text_grow(Text *text, size_t more);

/* Makes room for `more` bytes, to spare the copies of growing. */
static inline void text_reserve(Text *text, size_t more) {
    if (text->length + more >= text->capacity) text_grow(text, more);
}

void text_bytes(Text *text, const void *bytes, size_t count);
void text_add(Text *text, const char *string);

/* printf without floating-point conversions, which follow the locale: see real_literal. */
void text_format(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *formatted(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* An exact C literal. Decimal suits readers and C++; only hexadecimal survives libtcc under a
 * decimal-comma locale. */
const char *real_literal(Arena *arena, double value, fftc_type type, bool hexadecimal);

/* Appends `skeleton` with each @KEY@ replaced. `pairs` holds keys and values, then a null. */
void text_expand(Text *text, const char *skeleton, const char *const *pairs);

/* A copy that outlives the arena, for fftc_free. */
char *text_export(const Text *text);

#endif
