/* Files in a test's scratch folder. */
#ifndef TESTS_CLI_SCRATCH_H
#define TESTS_CLI_SCRATCH_H

#include "tests/support/system.h"

/* As folder_leave, and gives back what the command's code holds. */
void leave_scratch(void);

void write_bytes(const char *path, const void *bytes, size_t count);

/* The file's bytes and a zero after them, kept until the test ends. `count` may be null. */
char *read_file(const char *path, size_t *count);

/* The entries of a folder, hidden ones included. */
size_t count_entries(const char *folder);

#endif
