/* Writes one JSON value to standard output. `key` is null outside an object. */
#ifndef CLI_BASE_JSON_H
#define CLI_BASE_JSON_H

#include <stdbool.h>
#include <stdint.h>

/* Starts as all zeros. */
typedef struct {
    int depth;
    bool follows_value;
} Json;

/* `bracket` is { or [ to open, and } or ] to close. */
void json_open(Json *json, const char *key, char bracket);
void json_close(Json *json, char bracket);

void json_text(Json *json, const char *key, const char *text);
void json_count(Json *json, const char *key, uint64_t count);
void json_bool(Json *json, const char *key, bool value);

/* A number that is not finite is written as null. */
void json_number(Json *json, const char *key, double number);

#endif
