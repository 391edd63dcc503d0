/* Compilation allocates from one arena, and fails by jumping back to where it began. */
#ifndef FFTC_CODEGEN_BASE_ARENA_H
#define FFTC_CODEGEN_BASE_ARENA_H

#include <setjmp.h>

#include "runtime/error.h"

typedef struct Chunk Chunk;

/* A zeroed Arena is empty and ready. */
typedef struct {
    Chunk *chunks;
    char *next, *end;
    size_t bytes; /* taken from the heap */
    jmp_buf *on_failure;
    fftc_status status;
} Arena;

/* Runs `work`, and returns the status that it gave to fail(), or FFTC_OK. Calls may nest. */
fftc_status arena_try(Arena *arena, void (*work)(Arena *, void *), void *context);

/* Records the message and leaves the innermost arena_try. */
_Noreturn void fail(Arena *arena, fftc_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Passes on the failure of a call that has recorded its own message. */
static inline void insist(Arena *arena, fftc_status status) {
    if (status) fail(arena, status, "%s", fftc_error_message());
}

#define CHECK_RESERVED(arena, spec, name)                                                          \
    insist(arena, check_reserved((spec)->reserved, sizeof(spec)->reserved, name))

/* The bytes that `count` elements take. Fails if this machine could not address them. */
size_t addressable_bytes(Arena *arena, int64_t count, size_t size);

/* Zeroed memory, aligned for any type. Fails instead of returning null. */
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
/* The same, not zeroed. */
void *arena_reserve(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *source, size_t count, size_t size)
    __attribute__((returns_nonnull));
void arena_free(Arena *arena);

#define NEW_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, (size_t)(count), sizeof(Type)))
#define RESERVE(arena, Type, count) ((Type *)arena_reserve(arena, (size_t)(count), sizeof(Type)))
#define NEW(arena, Type, ...) ((Type *)arena_copy(arena, &(Type){__VA_ARGS__}, 1, sizeof(Type)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
