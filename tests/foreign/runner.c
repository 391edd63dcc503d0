/* Runs each test of criterion/criterion.h in a forked process.
 *
 *     PROGRAM [--filter PATTERN]
 *
 * PATTERN matches SUITE/TEST. It is a shell pattern that may hold @(THIS|THAT), or !(PATTERN). */
#include <criterion/criterion.h>
#include <criterion/redirect.h>
#include <fnmatch.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { NAME_BYTES = 1024, EMULATION_SLOWDOWN = 10, MESON_SKIP = 77 };

/* A test's exit status. None is 0 or 1, so a stray exit() is no verdict. */
typedef enum { PASSED = 100, SKIPPED, FAILED } Verdict;

static RunnerEntry *entries, **end_of_entries = &entries;
static void (*finishers[2])(void);
static atomic_bool has_failed;

void runner_add(RunnerEntry *entry) {
    *end_of_entries = entry;
    end_of_entries = &entry->next;
}

static void print_line(const char *format, va_list arguments) {
    vprintf(format, arguments);
    putchar('\n');
}

void runner_fail(const char *file, int line, const char *condition, const char *format, ...) {
    has_failed = true;
    printf("%s:%d: %s is false. ", file, line, condition);
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
}

static _Noreturn void finish(Verdict verdict) {
    for (size_t i = 0; i < 2; i++) {
        void (*finisher)(void) = finishers[i];
        finishers[i] = NULL; /* it may fail an assertion itself */
        if (finisher) finisher();
    }
    _Exit((int)(has_failed ? FAILED : verdict));
}

void runner_end_test(void) { finish(FAILED); }

void runner_skip(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_line(format, arguments);
    va_end(arguments);
    finish(SKIPPED);
}

void cr_redirect_stderr(void) { cr_assert(freopen("/dev/null", "w", stderr)); }

static const RunnerEntry *suite_of(const RunnerEntry *test) {
    static const RunnerEntry NO_SETTINGS;
    for (const RunnerEntry *entry = entries; entry; entry = entry->next)
        if (!entry->body && !strcmp(entry->suite, test->suite)) return entry;
    return &NO_SETTINGS;
}

static _Noreturn void enter(const RunnerEntry *test) {
    const RunnerEntry *suite = suite_of(test);
    alarm(test->timeout * EMULATION_SLOWDOWN);
    if (suite->init) suite->init();
    finishers[1] = suite->fini;
    if (test->init) test->init();
    finishers[0] = test->fini;
    test->body();
    cr_assert_eq(test->signal, 0, "no signal came");
    finish(PASSED);
}

static Verdict run(const RunnerEntry *test) {
    const pid_t child = fork();
    if (child == 0) enter(test);
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child) return FAILED;
    if (WIFSIGNALED(status)) {
        if (WTERMSIG(status) == test->signal) return PASSED;
        puts(strsignal(WTERMSIG(status)));
        return FAILED;
    }
    const int verdict = WEXITSTATUS(status);
    return verdict == PASSED || verdict == SKIPPED ? (Verdict)verdict : FAILED;
}

/* Only glibc's fnmatch knows @(...) and !(...). */
static bool matches(const char *pattern, const char *name) {
    char simpler[NAME_BYTES];
    if (!strncmp(pattern, "!(", 2)) {
        snprintf(simpler, sizeof simpler, "%.*s", (int)strlen(pattern) - 3, pattern + 2);
        return !matches(simpler, name);
    }
    const char *open = strstr(pattern, "@("), *close = open ? strchr(open, ')') : NULL;
    if (!close) return !fnmatch(pattern, name, 0);
    for (const char *choice = open + 2; choice <= close; choice += strcspn(choice, "|)") + 1) {
        snprintf(simpler, sizeof simpler, "%.*s%.*s%s", (int)(open - pattern), pattern,
                 (int)strcspn(choice, "|)"), choice, close + 1);
        if (matches(simpler, name)) return true;
    }
    return false;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int argc, char **argv) {
    static const char *const WORDS[] = {"PASS", "SKIP", "FAIL"};
    const char *pattern = "*";
    for (int i = 1; i < argc; i += 2) {
        pattern = argv[i + 1];
        if (pattern && !strcmp(argv[i], "--filter")) continue;
        fprintf(stderr, "usage: %s [--filter PATTERN]\n", argv[0]);
        return EXIT_FAILURE;
    }
    setvbuf(stdout, NULL, _IONBF, 0);
    int passed = 0, skipped = 0, failed = 0;
    for (const RunnerEntry *test = entries; test; test = test->next) {
        if (!test->body) continue;
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "%s/%s", test->suite, test->name);
        if (!matches(pattern, name)) continue;
        const double start = seconds_now();
        const Verdict verdict = run(test);
        printf("%s %6.1f s  %s\n", WORDS[verdict - PASSED], seconds_now() - start, name);
        passed += verdict == PASSED, skipped += verdict == SKIPPED, failed += verdict == FAILED;
    }
    printf("%d passed, %d skipped, %d failed\n", passed, skipped, failed);
    if (failed || passed + skipped == 0) return EXIT_FAILURE;
    return passed ? EXIT_SUCCESS : MESON_SKIP;
}
