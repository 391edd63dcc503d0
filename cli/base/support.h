/* Messages, resources that last as long as the command, words and the clock.
 *
 * A function that can fail returns false or null after recording the cause, which main prints.
 * Whatever it had acquired is given back by release_all, so callers just pass the failure on. */
#ifndef CLI_BASE_SUPPORT_H
#define CLI_BASE_SUPPORT_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1), nonnull(index)))

enum { EXIT_USAGE = 2 };

void record_failure(int exit_status, const char *format, ...) PRINTF_LIKE(2);
int failure_status(void);
const char *failure_message(void);

static inline bool failed(void) { return false; }

/* Both record a message that names the cause and the way out, and give false. */
#define fail(...) (record_failure(1, __VA_ARGS__), failed())
#define fail_usage(...) (record_failure(EXIT_USAGE, __VA_ARGS__), failed())

/* Tells the user something on standard error, and carries on. */
void note(const char *format, ...) PRINTF_LIKE(1);

/* Zeroed memory for `count` items, or null. */
void *allocate(size_t count, size_t item_bytes);

/* As allocate, aligned to 64 bytes. It cannot be resized or released early. */
void *allocate_aligned(size_t count, size_t item_bytes);

/* Resizes memory from allocate, or null. Added bytes are not zeroed. */
void *reallocate(void *memory, size_t count, size_t item_bytes);

/* Gives memory back before the command ends. Null is allowed. */
void release(void *memory);

/* A formatted string, or null. */
char *format_text(const char *format, ...) PRINTF_LIKE(1);

/* Has release_all call cleanup(resource), latest first. If that fails, calls it at once. */
bool defer(void (*cleanup)(void *resource), void *resource);

void release_all(void);

/* Whether `word` is one of the space-parted `words`, in any case. */
bool is_one_of(const char *word, const char *words);

/* A steady clock. */
double seconds_now(void);

#endif
