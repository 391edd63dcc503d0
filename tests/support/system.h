/* Scratch folders, other programs, and generated C. Each of these fails the test on an error. */
#ifndef TESTS_SUPPORT_SYSTEM_H
#define TESTS_SUPPORT_SYSTEM_H

#include <criterion/criterion.h>
#include <string.h>

#include "fftc/core.h"

/* For .init and .fini: the test runs in an empty folder, which is TMPDIR and XDG_CACHE_HOME. */
void folder_enter(void);
void folder_leave(void);

void save_text(const char *path, const char *text);

/* The file's bytes and a zero after them, for free(). */
char *load_text(const char *path);

/* Runs a command whose words lie between spaces; no shell reads it. Returns its wait status, or -1
 * if it cannot be started. Both its streams go to `*output`, for free(), unless that is null. */
int run_program(char **output, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Runs a command that must succeed and print nothing. */
void run_silently(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Skips the test aloud unless the program is on PATH. */
void need_program(const char *name);

/* The lines of /proc/self/maps whose permissions hold `part`, such as "wx". */
size_t count_mappings(const char *part);

/* Writes NAME.c and NAME.h into the current folder. */
void save_generated(const fftc_plan *plan, const fftc_generate_options *options);

/* The compiler flags that the top comment of NAME.h asks for. Valid until the next call. */
const char *generated_flags(const char *name);

/* The value of a numeric macro of NAME.h; `suffix` is such as "_WORK_BYTES". */
size_t generated_constant(const char *name, const char *suffix);

/* Compiles NAME.c with `compiler` (such as "cc -O1"), allowing no warning, and dlopens it. */
void *load_generated(const char *name, const char *compiler);

/* A function of a loaded library, to be cast to its type. */
typedef void AnyFunction(void);
AnyFunction *find_function(void *library, const char *name);

#define assert_ok(call) cr_assert_eq(call, FFTC_OK, "%s", fftc_error_message())

#define assert_mentions(text, part)                                                                \
    cr_assert_not_null(strstr(text, part), "'%s' is not in: %.2000s", part, text)

/* The call gives this status, and a message that holds `words`. */
#define assert_refused(call, status, words)                                                        \
    do {                                                                                           \
        const fftc_status refusal = (call);                                                        \
        cr_assert_eq(refusal, status, "status %d for '%s': %s", refusal, words,                    \
                     fftc_error_message());                                                        \
        assert_mentions(fftc_error_message(), words);                                              \
    } while (0)

#endif
