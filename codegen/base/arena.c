#include "codegen/base/arena.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/memory.h"
#include "runtime/os/os.h"

/* The first are small, as plans keep theirs; all stay under malloc's threshold for mmap. */
enum { FIRST_CHUNK_BYTES = 4 << 10, CHUNK_BYTES = 60 << 10 };

struct Chunk {
    Chunk *previous;
    max_align_t data[];
};

fftc_status arena_try(Arena *arena, void (*work)(Arena *, void *), void *context) {
    jmp_buf here;
    jmp_buf *const outer = arena->on_failure;
    arena->on_failure = &here;
    if (!setjmp(here)) {
        work(arena, context);
        arena->status = FFTC_OK;
    }
    arena->on_failure = outer;
    return arena->status;
}

void fail(Arena *arena, fftc_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    arena->status = report_list(status, format, arguments);
    va_end(arguments);
    longjmp(*arena->on_failure, 1);
}

size_t addressable_bytes(Arena *arena, int64_t count, size_t size) {
    ptrdiff_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        fail(arena, FFTC_ERROR_LIMIT, "the plan needs more memory than this machine can address");
    return (size_t)bytes;
}

/* A large block that is `zeroed` here comes from fresh pages, which need no writing. */
static char *add_chunk(Arena *arena, size_t bytes, bool zeroed) {
    Chunk *chunk = zeroed ? calloc(1, sizeof *chunk + bytes) : malloc(sizeof *chunk + bytes);
    if (!chunk)
        fail(arena, FFTC_ERROR_MEMORY, "out of memory: planning needs %zu more bytes", bytes);
    prefer_huge_pages(chunk, bytes);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    arena->bytes += bytes;
    return (char *)chunk->data;
}

static inline void *take(Arena *arena, size_t count, size_t size, bool zeroed) {
    size_t wanted;
    if (__builtin_mul_overflow(count, size, &wanted) || wanted > SIZE_MAX / 2)
        fail(arena, FFTC_ERROR_LIMIT, "%zu items of %zu bytes overflow memory", count, size);
    const size_t bytes = round_up(wanted + !wanted, _Alignof(max_align_t));
    if (!arena->next || bytes > (size_t)(arena->end - arena->next)) {
        const size_t doubling = arena->bytes + FIRST_CHUNK_BYTES;
        const size_t size_of_chunk = doubling < CHUNK_BYTES ? doubling : CHUNK_BYTES;
        if (bytes > size_of_chunk / 2) return add_chunk(arena, bytes, zeroed);
        arena->next = add_chunk(arena, size_of_chunk, false);
        arena->end = arena->next + size_of_chunk;
    }
    char *block = arena->next;
    arena->next += bytes;
    return zeroed ? memset(block, 0, bytes) : block;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    return take(arena, count, size, true);
}

void *arena_reserve(Arena *arena, size_t count, size_t size) {
    return take(arena, count, size, false);
}

void *arena_copy(Arena *arena, const void *source, size_t count, size_t size) {
    void *copy = arena_reserve(arena, count, size);
    return count ? memcpy(copy, source, count * size) : copy;
}

void arena_free(Arena *arena) {
    while (arena->chunks) {
        Chunk *const previous = arena->chunks->previous;
        free(arena->chunks);
        arena->chunks = previous;
    }
    arena->next = arena->end = NULL;
    arena->bytes = 0;
}
