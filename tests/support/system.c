#include "tests/support/system.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LINE_BYTES = 4096, MOST_WORDS = 256 };

static char folder[] = "/tmp/fftc-test-XXXXXX";

void folder_enter(void) {
    cr_assert_not_null(mkdtemp(folder));
    cr_assert_eq(chdir(folder), 0);
    setenv("TMPDIR", folder, 1);
    setenv("XDG_CACHE_HOME", folder, 1);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

void folder_leave(void) { nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS); }

void save_text(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    cr_assert(file && fputs(text, file) >= 0 && !fclose(file), "cannot write %s", path);
}

static char *read_and_close(FILE *file) {
    char *text = NULL, block[LINE_BYTES];
    size_t bytes = 0, count = 0;
    FILE *stream = open_memstream(&text, &bytes);
    while ((count = fread(block, 1, sizeof block, file))) fwrite(block, 1, count, stream);
    fclose(stream);
    fclose(file);
    return text;
}

char *load_text(const char *path) {
    FILE *file = fopen(path, "r");
    cr_assert_not_null(file, "%s is missing", path);
    return read_and_close(file);
}

static int run_line(char **output, char *line) {
    char *words[MOST_WORDS] = {0}, *rest = NULL;
    for (size_t i = 0; (words[i] = strtok_r(i ? NULL : line, " ", &rest)); i++)
        cr_assert_lt(i + 1, MOST_WORDS);
    int ends[2], status = -1;
    cr_assert_eq(pipe2(ends, O_CLOEXEC), 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
    pid_t child = 0;
    const bool started = !posix_spawnp(&child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    char *printed = read_and_close(fdopen(ends[0], "r"));
    if (started) waitpid(child, &status, 0);
    if (output)
        *output = printed;
    else
        free(printed);
    return status;
}

#define FORMAT_INTO(line, format)                                                                  \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    cr_assert_lt(vsnprintf(line, LINE_BYTES, format, arguments), LINE_BYTES);                      \
    va_end(arguments)

int run_program(char **output, const char *format, ...) {
    char line[LINE_BYTES];
    FORMAT_INTO(line, format);
    return run_line(output, line);
}

void run_silently(const char *format, ...) {
    char line[LINE_BYTES], *output = NULL;
    FORMAT_INTO(line, format);
    const int status = run_program(&output, "%s", line);
    cr_assert(!status && !*output, "%s: status %d\n%.3000s", line, status, output);
    free(output);
}

void need_program(const char *name) {
    if (run_program(NULL, "%s --version", name) < 0) cr_skip_test("%s is not installed", name);
}

size_t count_mappings(const char *part) {
    char *maps = load_text("/proc/self/maps"), *rest = NULL, permissions[5];
    size_t count = 0;
    for (char *line = strtok_r(maps, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        count += sscanf(line, "%*s %4s", permissions) == 1 && strstr(permissions, part);
    free(maps);
    return count;
}

static const char *file_name(char path[LINE_BYTES], const char *name, const char *ending) {
    snprintf(path, LINE_BYTES, "./%s%s", name, ending);
    return path;
}

void save_generated(const fftc_plan *plan, const fftc_generate_options *options) {
    char *source = NULL, *header = NULL, path[LINE_BYTES];
    assert_ok(fftc_generate(plan, options, &source, &header));
    save_text(file_name(path, options->name, ".c"), source);
    save_text(file_name(path, options->name, ".h"), header);
    fftc_free(source);
    fftc_free(header);
}

/* The rest of the header's first line that holds `words`. */
static const char *header_line(char line[LINE_BYTES], const char *name, const char *words) {
    char *header = load_text(file_name(line, name, ".h"));
    assert_mentions(header, words);
    const char *rest = strstr(header, words) + strlen(words);
    snprintf(line, LINE_BYTES, "%.*s", (int)strcspn(rest, "\n"), rest);
    free(header);
    return line;
}

const char *generated_flags(const char *name) {
    static char line[LINE_BYTES];
    return *header_line(line, name, "Compiler flags needed: ") == '-' ? line : "";
}

size_t generated_constant(const char *name, const char *suffix) {
    char line[LINE_BYTES];
    return strtoull(header_line(line, name, suffix), NULL, 10);
}

void *load_generated(const char *name, const char *compiler) {
    run_silently("%s -Wall -Wextra -pedantic %s -fPIC -shared -o %s.so %s.c", compiler,
                 generated_flags(name), name, name);
    char path[LINE_BYTES];
    void *library = dlopen(file_name(path, name, ".so"), RTLD_NOW | RTLD_LOCAL);
    cr_assert_not_null(library, "%s", dlerror());
    return library;
}

AnyFunction *find_function(void *library, const char *name) {
    const void *address = dlsym(library, name);
    cr_assert_not_null(address, "there is no function %s", name);
    AnyFunction *function = NULL;
    memcpy(&function, &address, sizeof address);
    return function;
}
