#include "scratch.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support.h"

static char scratch[] = "/tmp/fftc-test-XXXXXX";

void enter_scratch(void) {
    cr_assert_not_null(mkdtemp(scratch));
    cr_assert_eq(chdir(scratch), 0);
    setenv("XDG_CACHE_HOME", scratch, 1);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void leave_scratch(void) {
    release_all();
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

void write_bytes(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    cr_assert_eq(fwrite(bytes, 1, count, file), count);
    cr_assert_eq(fclose(file), 0);
}

void write_text(const char *path, const char *text) { write_bytes(path, text, strlen(text)); }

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
