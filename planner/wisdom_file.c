/* Wisdom in files. Saving merges with what the file holds. */
#include <stdlib.h>

#include "fftc/wisdom.h"
#include "planner/wisdom.h"
#include "runtime/os/os.h"

static const char NOUN[] = "wisdom";

static fftc_status check_path(const char *path) {
    return path && *path ? FFTC_OK
                         : report(FFTC_ERROR_ARGUMENT, "the wisdom's path is null or empty");
}

fftc_status fftc_wisdom_load(const char *path) {
    FileBytes text = {0};
    fftc_status status = check_path(path);
    if (!status) status = read_whole_file(path, NOUN, WISDOM_MOST_BYTES, &text);
    if (!status) status = fftc_wisdom_import(text.data, text.length);
    free(text.data);
    return status;
}

typedef struct {
    Replacement file;
    FileBytes old;
    Wisdom entries;
} Saving;

static void merge_and_write(Arena *arena, void *context) {
    Saving *saving = context;
    FileBytes *old = &saving->old;
    if (saving->file.exists)
        insist(arena, read_whole_file(saving->file.path, NOUN, WISDOM_MOST_BYTES, old));
    if (old->length) wisdom_parse(arena, old->data, old->length, &saving->entries);
    wisdom_copy_into(arena, &saving->entries);
    const Text text = wisdom_print(arena, &saving->entries);
    insist(arena, replacement_commit(&saving->file, text.data, text.length));
}

fftc_status fftc_wisdom_save(const char *path) {
    fftc_status status = check_path(path);
    if (status) return status;
    Saving saving = {.file.noun = NOUN};
    Arena arena = {0};
    status = replacement_begin(&saving.file, path);
    if (!status) status = arena_try(&arena, merge_and_write, &saving);
    replacement_end(&saving.file);
    free(saving.old.data);
    entries_free(&saving.entries);
    arena_free(&arena);
    return status;
}
