/* A replacement writes PATH.fftc-new and renames it, so a reader needs no lock. PATH.fftc-new is
 * also what writers lock, so nothing is left beside the file. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/error.h"
#include "runtime/os/os.h"

static const char NEW_SUFFIX[] = ".fftc-new";

static fftc_status cannot(const char *action, const char *noun) {
    return report(errno == ENOMEM ? FFTC_ERROR_MEMORY : FFTC_ERROR_SYSTEM, "cannot %s %s: %s",
                  action, noun, strerror(errno));
}

static bool read_into(int file, size_t most, FileBytes *bytes) {
    for (size_t capacity = 0; bytes->length <= most;) {
        if (bytes->length == capacity) {
            capacity += capacity / 2 + BUFSIZ;
            char *grown = realloc(bytes->data, capacity);
            if (!grown) return false;
            bytes->data = grown;
        }
        const ssize_t count = read(file, bytes->data + bytes->length, capacity - bytes->length);
        if (count > 0)
            bytes->length += (size_t)count;
        else if (!count || errno != EINTR)
            return !count;
    }
    return true;
}

fftc_status read_whole_file(const char *path, const char *noun, size_t most, FileBytes *bytes) {
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const fftc_status status =
        file >= 0 && read_into(file, most, bytes) ? FFTC_OK : cannot("read", noun);
    if (file >= 0) close(file);
    return status;
}

/* Whoever held the lock before may have renamed or removed the new file: then open it again. */
static fftc_status lock_new_file(Replacement *file) {
    while (!file->locked) {
        if (file->new_file >= 0) close(file->new_file);
        file->new_file = open(file->new_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
        if (file->new_file < 0) return cannot("write", file->noun);
        while (flock(file->new_file, LOCK_EX))
            if (errno != EINTR) return cannot("lock", file->noun);
        struct stat held, named;
        if (fstat(file->new_file, &held)) return cannot("lock", file->noun);
        file->locked = !stat(file->new_path, &named) && named.st_ino == held.st_ino &&
                       named.st_dev == held.st_dev;
    }
    return FFTC_OK;
}

fftc_status replacement_begin(Replacement *file, const char *path) {
    char resolved[PATH_MAX];
    struct stat old;
    file->new_file = -1;
    if (!stat(path, &old)) {
        if (!S_ISREG(old.st_mode))
            return report(FFTC_ERROR_SYSTEM, "%s can be saved only to a regular file", file->noun);
        path = realpath(path, resolved); /* a link stays a link */
        if (!path) return cannot("find", file->noun);
    }
    file->path = strdup(path);
    file->new_path = file->path ? malloc(strlen(path) + sizeof NEW_SUFFIX) : NULL;
    if (!file->new_path) return cannot("write", file->noun);
    memcpy(stpcpy(file->new_path, path), NEW_SUFFIX, sizeof NEW_SUFFIX);
    const fftc_status status = lock_new_file(file);
    if (status) return status;
    file->exists = !stat(path, &old);
    if (file->exists) (void)fchmod(file->new_file, old.st_mode & 0777);
    return file->exists || errno == ENOENT ? FFTC_OK : cannot("read", file->noun);
}

fftc_status replacement_commit(Replacement *file, const char *bytes, size_t count) {
    for (size_t done = 0; done < count;) {
        const ssize_t written = write(file->new_file, bytes + done, count - done);
        if (written < 0 && errno != EINTR) return cannot("write", file->noun);
        if (written > 0) done += (size_t)written;
    }
    file->renamed = !ftruncate(file->new_file, (off_t)count) && !fsync(file->new_file) &&
                    !rename(file->new_path, file->path);
    return file->renamed ? FFTC_OK : cannot("write", file->noun);
}

void replacement_end(Replacement *file) {
    if (file->locked && !file->renamed) unlink(file->new_path);
    if (file->new_file >= 0) {
        flock(file->new_file, LOCK_UN); /* closing would not, if a fork has copied the descriptor */
        close(file->new_file);
    }
    free(file->path);
    free(file->new_path);
}

void add_to_perf_map(const void *code, size_t bytes, const char *name) {
    char path[64], *line;
    (void)snprintf(path, sizeof path, "/tmp/perf-%ld.map", (long)getpid());
    const int length = asprintf(&line, "%" PRIxPTR " %zx fftc %s\n", (uintptr_t)code, bytes, name);
    if (length < 0) return;
    const int file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    if (file >= 0) {
        (void)!write(file, line, (size_t)length); /* at once, as other threads append too */
        close(file);
    }
    free(line);
}
