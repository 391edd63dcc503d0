/* Runs the real command, without a shell. */
#ifndef TESTS_CLI_INVOKE_H
#define TESTS_CLI_INVOKE_H

#include "base/support.h"
#include "files/files.h"
#include "scratch.h"

typedef struct {
    int status; /* 128 plus the signal, if one ended it */
    char *out, *err;
} Outcome;

/* Runs a null-ended list of words, the first a program on PATH. `input` is piped to it. */
Outcome run_words(const char *const *words, const void *input, size_t input_bytes);

/* Runs fftc on a line that is split at spaces outside single quotes. */
Outcome fftc(const char *format, ...) PRINTF_LIKE(1);

/* The same, asserting success. Gives standard output. */
char *fftc_ok(const char *format, ...) PRINTF_LIKE(1);

/* The value of the first JSON member called `key`. */
double json_number_of(const char *json, const char *key);
char *json_text_of(const char *json, const char *key);

/* A file's values as f64. */
Array load(const char *path);

#endif
