/* Wisdom in files. Saving writes PATH.fftc-new and renames it, so a reader sees a whole file and
 * needs no lock. PATH.fftc-new is also what savers lock, so nothing is left beside the file. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fftc/wisdom.h"
#include "planner/wisdom.h"
#include "runtime/error.h"

typedef struct {
    const char *path;
    char *resolved;
    int file, draft;        /* open descriptors, or -1 */
    const char *draft_path; /* while the draft is ours to remove */
    Wisdom entries;
} Visit;

static _Noreturn void cannot(Arena *arena, const char *action) {
    fail(arena, errno == ENOMEM ? FFTC_ERROR_MEMORY : FFTC_ERROR_SYSTEM, "cannot %s wisdom: %s",
         action, strerror(errno));
}

/* Stops just past the limit, which the parser then reports. */
static Text read_all(Arena *arena, int file) {
    Text text = {.arena = arena};
    text_add(&text, "");
    while (text.length <= WISDOM_MOST_BYTES) {
        char block[4096];
        const ssize_t count = read(file, block, sizeof block);
        if (!count) break;
        if (count < 0 && errno != EINTR) cannot(arena, "read");
        if (count > 0) text_bytes(&text, block, (size_t)count);
    }
    return text;
}

static void load(Arena *arena, void *context) {
    Visit *visit = context;
    visit->file = open(visit->path, O_RDONLY | O_CLOEXEC);
    if (visit->file < 0) cannot(arena, "read");
    const Text text = read_all(arena, visit->file);
    const fftc_status status = fftc_wisdom_import(text.data, text.length);
    insist(arena, status);
}

/* Whoever held the lock before may have renamed or removed the draft: then open it again. */
static void lock_draft(Arena *arena, Visit *visit, const char *path) {
    while (!visit->draft_path) {
        if (visit->draft >= 0) close(visit->draft);
        visit->draft = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (visit->draft < 0) cannot(arena, "write");
        while (flock(visit->draft, LOCK_EX))
            if (errno != EINTR) cannot(arena, "lock");
        struct stat held, named;
        if (fstat(visit->draft, &held)) cannot(arena, "lock");
        if (!stat(path, &named) && named.st_ino == held.st_ino && named.st_dev == held.st_dev)
            visit->draft_path = path;
    }
}

static void read_saved(Arena *arena, Visit *visit, const char *path) {
    visit->file = open(path, O_RDONLY | O_CLOEXEC);
    if (visit->file < 0 && errno == ENOENT) return;
    struct stat saved;
    if (visit->file < 0 || fstat(visit->file, &saved)) cannot(arena, "read");
    (void)fchmod(visit->draft, saved.st_mode & 0777);
    const Text text = read_all(arena, visit->file);
    if (text.length) wisdom_parse(arena, text.data, text.length, &visit->entries);
}

static void save(Arena *arena, void *context) {
    Visit *visit = context;
    struct stat existing;
    if (!stat(visit->path, &existing)) {
        if (!S_ISREG(existing.st_mode))
            fail(arena, FFTC_ERROR_SYSTEM, "wisdom can be saved only to a regular file");
        visit->resolved = realpath(visit->path, NULL); /* a link stays a link */
        if (!visit->resolved) cannot(arena, "find");
    }
    const char *path = visit->resolved ? visit->resolved : visit->path;
    lock_draft(arena, visit, formatted(arena, "%s.fftc-new", path));
    read_saved(arena, visit, path);
    wisdom_copy_into(arena, &visit->entries);
    const Text text = wisdom_print(arena, &visit->entries);
    for (size_t done = 0; done < text.length;) {
        const ssize_t count = write(visit->draft, text.data + done, text.length - done);
        if (count < 0 && errno != EINTR) cannot(arena, "write");
        if (count > 0) done += (size_t)count;
    }
    if (ftruncate(visit->draft, (off_t)text.length) || fsync(visit->draft) ||
        rename(visit->draft_path, path))
        cannot(arena, "write");
    visit->draft_path = NULL;
}

static fftc_status with_file(const char *path, void (*work)(Arena *, void *)) {
    if (!path || !*path) return report(FFTC_ERROR_ARGUMENT, "the wisdom's path is null or empty");
    Visit visit = {.path = path, .file = -1, .draft = -1};
    Arena arena = {0};
    const fftc_status status = arena_try(&arena, work, &visit);
    if (visit.draft_path) unlink(visit.draft_path);
    if (visit.draft >= 0) {
        flock(visit.draft, LOCK_UN); /* closing would not, if a fork has copied the descriptor */
        close(visit.draft);
    }
    if (visit.file >= 0) close(visit.file);
    entries_free(&visit.entries);
    free(visit.resolved);
    arena_free(&arena);
    return status;
}

fftc_status fftc_wisdom_load(const char *path) { return with_file(path, load); }

fftc_status fftc_wisdom_save(const char *path) { return with_file(path, save); }
