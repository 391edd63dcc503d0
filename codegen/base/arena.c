#include "codegen/base/arena.h"

#include <stdlib.h>
#include <string.h>

#include "runtime/memory.h"
#include "runtime/os/os.h"

/* The first is small, as plans keep theirs; the rest stay under malloc's threshold for mmap. */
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

static char *add_chunk(Arena *arena, size_t bytes) {
    Chunk *chunk = calloc(1, sizeof *chunk + bytes);
    if (!chunk)
        fail(arena, FFTC_ERROR_MEMORY, "out of memory: planning needs %zu more bytes", bytes);
    prefer_huge_pages(chunk, bytes);
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    arena->bytes += bytes;
    return (char *)chunk->data;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    if (size && count > SIZE_MAX / 2 / size)
        fail(arena, FFTC_ERROR_LIMIT, "%zu items of %zu bytes overflow memory", count, size);
    const size_t bytes = round_up(count * size + !(count && size), _Alignof(max_align_t));
    if (!arena->next || bytes > (size_t)(arena->end - arena->next)) {
        const size_t size_of_chunk = arena->next ? CHUNK_BYTES : FIRST_CHUNK_BYTES;
        if (bytes > size_of_chunk / 2) return add_chunk(arena, bytes);
        arena->next = add_chunk(arena, size_of_chunk);
        arena->end = arena->next + size_of_chunk;
    }
    arena->next += bytes;
    return arena->next - bytes;
}

void *arena_copy(Arena *arena, const void *source, size_t count, size_t size) {
    void *copy = arena_alloc(arena, count, size);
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
