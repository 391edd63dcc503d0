/* Runs a test in an empty folder of its own. */
#ifndef TESTS_CLI_SCRATCH_H
#define TESTS_CLI_SCRATCH_H

#include <criterion/criterion.h>
#include <string.h>

/* For a suite's .init and .fini. The folder is XDG_CACHE_HOME too. */
void enter_scratch(void);
void leave_scratch(void);

void write_bytes(const char *path, const void *bytes, size_t count);
void write_text(const char *path, const char *text);

/* The file's bytes and a zero after them, kept until the test ends. `count` may be null. */
char *read_file(const char *path, size_t *count);

/* The entries of a folder, hidden ones included. */
size_t count_entries(const char *folder);

#define assert_contains(text, part)                                                                \
    cr_assert_not_null(strstr(text, part), "'%s' is not in: %s", part, text)

#endif
