/* Runs the system's compiler in a private temporary folder, and dlopens what it makes. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runtime/error.h"
#include "runtime/os/os.h"

enum { MAX_ARGUMENTS = 24, LINE_BYTES = 200 };
enum { SOURCE, LIBRARY, LOG, FILE_COUNT };
typedef char Path[PATH_MAX + sizeof "/unit.so"];

static fftc_status write_source(const char *path, const char *source) {
    FILE *file = fopen(path, "wxe");
    const bool written = file && fputs(source, file) >= 0;
    if ((file && fclose(file)) || !written)
        return report(FFTC_ERROR_SYSTEM, "cannot write %s: %s", path, strerror(errno));
    return FFTC_OK;
}

static fftc_status report_compiler(const char *compiler, const char *log_path) {
    char line[LINE_BYTES] = "";
    FILE *log = fopen(log_path, "re");
    if (log && fgets(line, sizeof line, log)) line[strcspn(line, "\n")] = 0;
    if (log) (void)fclose(log);
    return report(FFTC_ERROR_SYSTEM, "the compiler '%s' failed: %s", compiler, line);
}

static fftc_status run_compiler(Path *paths, const char *flags) {
    char *compiler = (char *)environment_or("FFTC_CC", "cc"), words[LINE_BYTES], *rest = words;
    char *arguments[MAX_ARGUMENTS] = {compiler, "-o", paths[LIBRARY], paths[SOURCE]};
    (void)snprintf(words, sizeof words, "-std=c99 -O2 -fPIC -shared %s", flags);
    for (int count = 4; rest && *rest; count++) arguments[count] = strsep(&rest, " ");
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int error = posix_spawn_file_actions_init(&actions), status = 0;
    if (!error) {
        error = posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, paths[LOG],
                                                 O_WRONLY | O_CREAT, 0600);
        if (!error)
            error = posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        if (!error) error = posix_spawnp(&child, compiler, &actions, NULL, arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    if (error)
        return report(FFTC_ERROR_SYSTEM, "cannot run the compiler '%s': %s; set FFTC_CC to one",
                      compiler, strerror(error));
    /* A host that ignores SIGCHLD leaves no status to collect; the library then tells. */
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return status || access(paths[LIBRARY], R_OK) ? report_compiler(compiler, paths[LOG]) : FFTC_OK;
}

static fftc_status open_library(const char *path, void **library, size_t *bytes) {
    struct stat file;
    if (!stat(path, &file)) *bytes = (size_t)file.st_size;
    *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    return *library ? FFTC_OK
                    : report(FFTC_ERROR_SYSTEM, "cannot load the compiled code: %s", dlerror());
}

fftc_status compile_library(const char *source, const char *flags, void **library, size_t *bytes) {
    static const char *const NAMES[FILE_COUNT] = {"unit.c", "unit.so", "log"};
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%s/fftc-XXXXXX", environment_or("TMPDIR", "/tmp"));
    if (!mkdtemp(folder))
        return report(FFTC_ERROR_SYSTEM, "cannot make %s: %s; set TMPDIR", folder, strerror(errno));
    Path paths[FILE_COUNT];
    for (int i = 0; i < FILE_COUNT; i++)
        (void)snprintf(paths[i], sizeof *paths, "%s/%s", folder, NAMES[i]);
    fftc_status status = write_source(paths[SOURCE], source);
    if (!status) status = run_compiler(paths, flags);
    if (!status) status = open_library(paths[LIBRARY], library, bytes);
    for (int i = 0; i < FILE_COUNT; i++) unlink(paths[i]);
    rmdir(folder);
    return status;
}

const void *library_symbol(void *library, const char *name) { return dlsym(library, name); }

void close_library(void *library) { dlclose(library); }
