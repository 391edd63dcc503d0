/* Listing cases, and reading their text. */
#include "harness/board.h"
#include "harness/support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void append_case(case_list *list, const char *text, size_t kind_length, const char *type) {
    if (list->count == MAX_CASES) die(2, "more than %d cases; run fewer at a time", MAX_CASES);
    race *heat = &list->races[list->count++];
    *heat = (race){.class = list->class};
    if (snprintf(heat->text, CASE_TEXT, "%.*s%s%s", (int)kind_length, text, type,
                 text + kind_length) >= CASE_TEXT)
        die(2, "a case has at most %d characters: %s", CASE_TEXT - 1, text);
    heat->type = strncmp(heat->text + kind_length, ":f32:", 5) == 0 ? FFTC_F32 : FFTC_F64;
}

void add_case(case_list *list, const char *format, ...) {
    char text[2 * CASE_TEXT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const size_t kind_length = strcspn(text, ":");
    if (strncmp(text + kind_length, ":f32:", 5) == 0 ||
        strncmp(text + kind_length, ":f64:", 5) == 0) {
        append_case(list, text, kind_length, "");
    } else {
        append_case(list, text, kind_length, ":f64");
        append_case(list, text, kind_length, ":f32");
    }
}

void add_class(case_list *list, const board_class *class, const settings *with) {
    for (const char *at = class->cases; *at; at += *at == ' ') {
        const size_t length = strcspn(at, " ");
        add_case(list, "%.*s", (int)length, at);
        at += length;
    }
    /* A class draws the same cases whichever others run with it. */
    uint64_t random = with->seed;
    for (const char *at = class->name; *at; at++) random = random * 1000003 + (uint64_t)*at;
    for (size_t i = 0; class->draw && i < with->drawn; i++) class->draw(list, &random);
}

const char *case_details(const race *heat) { return strchr(heat->text, ':') + strlen(":f64"); }

bool skip(const char **at, const char *word) {
    if (strncmp(*at, word, strlen(word)) != 0) return false;
    *at += strlen(word);
    return true;
}

size_t read_after(const char **at, const char *mark, size_t fallback) {
    if (!skip(at, mark)) return fallback;
    char *end;
    const size_t number = strtoul(*at, &end, 10);
    *at = end;
    return number;
}
