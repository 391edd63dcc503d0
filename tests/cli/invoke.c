#include "invoke.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_WORDS = 64, LONGEST_LINE = 8192 };

static char *take_file(const char *path) {
    char *text = read_file(path, NULL);
    unlink(path);
    return text;
}

Outcome run_words(const char *const *words, const void *input, size_t input_bytes) {
    int ends[2];
    cr_assert_eq(pipe2(ends, O_CLOEXEC), 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, ".out", O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, ".err", O_WRONLY | O_CREAT, 0600);
    pid_t child = 0;
    cr_assert_eq(posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ), 0,
                 "cannot run %s", words[0]);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    if (input_bytes) cr_assert_eq(write(ends[1], input, input_bytes), (ssize_t)input_bytes);
    close(ends[1]);
    int status = 0;
    cr_assert_eq(waitpid(child, &status, 0), child);
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     take_file(".out"), take_file(".err")};
}

static Outcome run_line(const char *line) {
    const char *words[MOST_WORDS] = {FFTC_COMMAND};
    char *out = allocate(strlen(line) + 1, 1);
    for (size_t count = 1; *line; count++, out++) {
        cr_assert_lt(count + 1, MOST_WORDS);
        words[count] = out;
        for (bool quoted = false; *line && (quoted || *line != ' '); line++) {
            if (*line == '\'')
                quoted = !quoted;
            else
                *out++ = *line;
        }
        line += strspn(line, " ");
    }
    return run_words(words, NULL, 0);
}

Outcome fftc(const char *format, ...) {
    char line[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    return run_line(line);
}

char *fftc_ok(const char *format, ...) {
    char line[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    const Outcome outcome = run_line(line);
    cr_assert_eq(outcome.status, 0, "fftc %s: status %d: %s", line, outcome.status, outcome.err);
    return outcome.out;
}

static const char *json_member(const char *json, const char *key) {
    const char *start = format_text("\"%s\": ", key);
    assert_mentions(json, start);
    return strstr(json, start) + strlen(start);
}

double json_number_of(const char *json, const char *key) {
    const char *start = json_member(json, key);
    char *end = NULL;
    const double number = strtod(start, &end);
    cr_assert_neq(end, start, "%s is no number in %s", key, json);
    return number;
}

char *json_text_of(const char *json, const char *key) {
    const char *start = json_member(json, key) + 1;
    return format_text("%.*s", (int)strcspn(start, "\""), start);
}

Array load(const char *path) {
    Array array;
    cr_assert(read_array(&(Source){.path = path}, FFTC_F64, &array), "%s", failure_message());
    return array;
}
