/* Output files that appear whole or not at all: written under a temporary name, then renamed.
 * Standard output ("-"), pipes and devices are written directly. */
#ifndef CLI_FILES_OUTPUT_H
#define CLI_FILES_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct Output {
    FILE *stream;
    const char *name; /* for messages */
    const char *target;
    char *temporary; /* null when written directly, and once committed */
    struct Output *earlier;
} Output;

Output *open_output(const char *path);

/* Fails if any write so far has. */
bool check_output(const Output *output);

/* Goes back to the start of a file, to correct its header. */
bool rewind_output(Output *output);

/* Gets every byte to the disk. To replace several files together, close all, then commit all. */
bool close_output(Output *output);

/* Closes the file if it is open, and gives it its name. */
bool commit_output(Output *output);

/* Makes a folder and any missing parents. Sets errno and records no message. */
bool make_folders(const char *path);

/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);

#endif
