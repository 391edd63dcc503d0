#include "base/support.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Precedes each allocation, in a ring of them all. */
typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
} Block;

typedef struct Deferred {
    void (*cleanup)(void *resource);
    void *resource;
    struct Deferred *earlier;
} Deferred;

static Block blocks = {&blocks, &blocks};
static Deferred *deferred;
static char message[2048];
static int status = EXIT_FAILURE;

/* Messages quote files and arguments, whose control characters must not reach the terminal. */
static void make_printable(char *text) {
    for (; *text; text++)
        if (((unsigned char)*text < ' ' && *text != '\n') || *text == '\x7f') *text = ' ';
}

void record_failure(int exit_status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    make_printable(message);
    status = exit_status;
}

int failure_status(void) { return status; }

const char *failure_message(void) { return message; }

void note(const char *format, ...) {
    char text[sizeof message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    make_printable(text);
    fprintf(stderr, "fftc: %s\n", text);
}

static bool fits(size_t count, size_t item_bytes) {
    return item_bytes == 0 || count <= PTRDIFF_MAX / 2 / item_bytes;
}

static void *out_of_memory(size_t count, size_t item_bytes) {
    record_failure(EXIT_FAILURE, "out of memory: cannot allocate %.0f bytes",
                   (double)count * (double)item_bytes);
    return NULL;
}

/* Points the block's neighbours at it. */
static void *attach(Block *block) {
    block->previous->next = block;
    block->next->previous = block;
    return block + 1;
}

void *allocate(size_t count, size_t item_bytes) {
    Block *block = fits(count, item_bytes) ? calloc(1, sizeof *block + count * item_bytes) : NULL;
    if (!block) return out_of_memory(count, item_bytes);
    *block = (Block){&blocks, blocks.next};
    return attach(block);
}

void *allocate_aligned(size_t count, size_t item_bytes) {
    if (!fits(count, item_bytes)) return out_of_memory(count, item_bytes);
    char *memory = allocate(count * item_bytes + 63, 1);
    return memory ? memory + (-(uintptr_t)memory & 63) : NULL;
}

void *reallocate(void *memory, size_t count, size_t item_bytes) {
    if (!memory) return allocate(count, item_bytes);
    if (!fits(count, item_bytes)) return out_of_memory(count, item_bytes);
    Block *block = realloc((Block *)memory - 1, sizeof *block + count * item_bytes);
    return block ? attach(block) : out_of_memory(count, item_bytes);
}

void release(void *memory) {
    if (!memory) return;
    Block *block = (Block *)memory - 1;
    block->previous->next = block->next;
    block->next->previous = block->previous;
    free(block);
}

char *format_text(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t bytes = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(bytes, 1);
    if (!text) return NULL;
    va_start(arguments, format);
    vsnprintf(text, bytes, format, arguments);
    va_end(arguments);
    return text;
}

bool defer(void (*cleanup)(void *resource), void *resource) {
    Deferred *entry = allocate(1, sizeof *entry);
    if (!entry) {
        cleanup(resource);
        return false;
    }
    *entry = (Deferred){cleanup, resource, deferred};
    deferred = entry;
    return true;
}

void release_all(void) {
    for (; deferred; deferred = deferred->earlier) deferred->cleanup(deferred->resource);
    for (Block *block = blocks.next, *next = NULL; block != &blocks; block = next) {
        next = block->next;
        free(block);
    }
    blocks = (Block){&blocks, &blocks};
}

bool is_one_of(const char *word, const char *words) {
    while (*words) {
        const size_t length = strcspn(words, " ");
        if (strlen(word) == length && strncasecmp(word, words, length) == 0) return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
