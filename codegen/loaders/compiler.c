/* Compiles a unit with the system's compiler, in a private temporary folder, and dlopens it. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "codegen/loaders/jit.h"

enum { MAX_ARGUMENTS = 24 };

typedef struct {
    const char *source, *flags;
    char *source_path, *library_path, *log_path;
    Kernel *kernel;
} Job;

static const char *setting(const char *name, const char *otherwise) {
    const char *value = secure_getenv(name);
    return value && *value ? value : otherwise;
}

static void write_source(Arena *arena, const Job *job) {
    FILE *file = fopen(job->source_path, "wxe");
    const bool written = file && fputs(job->source, file) >= 0;
    if ((file && fclose(file)) || !written)
        fail(arena, FFTC_ERROR_SYSTEM, "cannot write %s: %s", job->source_path, strerror(errno));
}

static _Noreturn void report_compiler(Arena *arena, const Job *job, const char *compiler) {
    char line[200] = "";
    FILE *log = fopen(job->log_path, "re");
    if (log && fgets(line, sizeof line, log)) line[strcspn(line, "\n")] = 0;
    if (log) (void)fclose(log);
    fail(arena, FFTC_ERROR_SYSTEM, "the compiler '%s' failed: %s", compiler, line);
}

static void run_compiler(Arena *arena, const Job *job) {
    char *compiler = (char *)setting("FFTC_CC", "cc");
    char *arguments[MAX_ARGUMENTS] = {
        compiler, "-std=c99", "-O2", "-fPIC", "-shared", "-o", job->library_path, job->source_path};
    char *rest = arena_copy(arena, job->flags, strlen(job->flags) + 1, 1);
    for (int count = 8; rest && *rest; count++) arguments[count] = strsep(&rest, " ");
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int error = posix_spawn_file_actions_init(&actions), status = 0;
    if (!error) {
        error = posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, job->log_path,
                                                 O_WRONLY | O_CREAT, 0600);
        if (!error)
            error = posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        if (!error) error = posix_spawnp(&child, compiler, &actions, NULL, arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
    }
    if (error)
        fail(arena, FFTC_ERROR_SYSTEM, "cannot run the compiler '%s': %s; set FFTC_CC to one",
             compiler, strerror(error));
    /* A host that ignores SIGCHLD leaves no status to collect; the library then tells. */
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    if (status || access(job->library_path, R_OK)) report_compiler(arena, job, compiler);
}

static void close_library(void *library) { dlclose(library); }

static void build_and_open(Arena *arena, void *context) {
    const Job *job = context;
    Kernel *kernel = job->kernel;
    write_source(arena, job);
    run_compiler(arena, job);
    struct stat file;
    if (!stat(job->library_path, &file)) kernel->code_bytes = (size_t)file.st_size;
    kernel->owner = dlopen(job->library_path, RTLD_NOW | RTLD_LOCAL);
    kernel->unload = close_library;
    for (int i = 0; i < kernel->routine_count; i++) {
        const void *address = kernel->owner ? dlsym(kernel->owner, routine_symbol(arena, i)) : NULL;
        if (!address)
            fail(arena, FFTC_ERROR_SYSTEM, "cannot load the compiled code: %s", dlerror());
        memcpy(&kernel->routines[i].code, &address, sizeof address);
    }
}

void load_with_compiler(Arena *arena, const char *source, const char *flags, Kernel *kernel) {
    const char *pattern = formatted(arena, "%s/fftc-XXXXXX", setting("TMPDIR", "/tmp"));
    char *folder = (char *)pattern;
    Job job = {source,
               flags,
               (char *)formatted(arena, "%s/unit.c", pattern),
               (char *)formatted(arena, "%s/unit.so", pattern),
               (char *)formatted(arena, "%s/log", pattern),
               kernel};
    if (!mkdtemp(folder))
        fail(arena, FFTC_ERROR_SYSTEM, "cannot make %s: %s; set TMPDIR", folder, strerror(errno));
    char *const paths[] = {job.source_path, job.library_path, job.log_path};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        memmove(paths[i], folder, (size_t)(strchr(folder, 0) - folder));
    const fftc_status status = arena_try(arena, build_and_open, &job);
    for (size_t i = 0; i < COUNT_OF(paths); i++) unlink(paths[i]);
    rmdir(folder);
    insist(arena, status);
}
