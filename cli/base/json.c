#include "base/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/utf8.h"

static void print_string(const char *text) {
    putchar('"');
    while (*text) {
        const size_t bytes = utf8_length(text);
        if (bytes == 0)
            fputs("\\ufffd", stdout);
        else if (*text == '"' || *text == '\\')
            printf("\\%c", *text);
        else if ((unsigned char)*text < ' ')
            printf("\\u%04x", (unsigned)*text);
        else
            fwrite(text, 1, bytes, stdout);
        text += bytes ? bytes : 1;
    }
    putchar('"');
}

static void start_value(Json *json, const char *key) {
    if (json->depth > 0) printf("%s\n%*s", json->follows_value ? "," : "", 2 * json->depth, "");
    if (key) {
        print_string(key);
        fputs(": ", stdout);
    }
    json->follows_value = true;
}

void json_open(Json *json, const char *key, char bracket) {
    start_value(json, key);
    putchar(bracket);
    json->depth++;
    json->follows_value = false;
}

void json_close(Json *json, char bracket) {
    json->depth--;
    if (json->follows_value) printf("\n%*s", 2 * json->depth, "");
    putchar(bracket);
    if (json->depth == 0) putchar('\n');
    json->follows_value = true;
}

void json_text(Json *json, const char *key, const char *text) {
    start_value(json, key);
    print_string(text);
}

void json_count(Json *json, const char *key, uint64_t count) {
    start_value(json, key);
    printf("%" PRIu64, count);
}

void json_bool(Json *json, const char *key, bool value) {
    start_value(json, key);
    fputs(value ? "true" : "false", stdout);
}

void json_number(Json *json, const char *key, double number) {
    start_value(json, key);
    char text[32];
    snprintf(text, sizeof text, "%.15g", number);
    if (strtod(text, NULL) != number) snprintf(text, sizeof text, "%.17g", number);
    fputs(isfinite(number) ? text : "null", stdout);
}
