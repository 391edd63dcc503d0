#include "scratch.h"

#include <dirent.h>
#include <stdio.h>

#include "base/support.h"

void leave_scratch(void) {
    release_all();
    folder_leave();
}

void write_bytes(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    cr_assert_eq(fwrite(bytes, 1, count, file), count);
    cr_assert_eq(fclose(file), 0);
}

char *read_file(const char *path, size_t *count) {
    FILE *file = fopen(path, "rb");
    cr_assert_not_null(file, "%s is missing", path);
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    fseek(file, 0, SEEK_SET);
    char *bytes = allocate(size + 1, 1);
    cr_assert_eq(fread(bytes, 1, size, file), size);
    fclose(file);
    if (count) *count = size;
    return bytes;
}

size_t count_entries(const char *folder) {
    DIR *entries = opendir(folder);
    cr_assert_not_null(entries);
    size_t count = 0;
    while (readdir(entries)) count++;
    closedir(entries);
    return count - 2;
}
