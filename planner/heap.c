#include "planner/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Blocks come in multiples of the grain while they are small, and then in powers of two. */
enum { GRAIN = 16, SMALL_CLASSES = 16, SMALL_BYTES = GRAIN * SMALL_CLASSES };

/* A chunk stays under malloc's threshold for mmap. A large block has one to itself, so that little
 * is left over at the end of the others. */
enum { CHUNK_BYTES = 32 << 10, LARGE_BYTES = CHUNK_BYTES / 8 };

struct HeapLink {
    _Alignas(GRAIN) HeapLink *next;
};

static size_t bytes_of(size_t size_class) {
    return size_class < SMALL_CLASSES ? GRAIN * (size_class + 1)
                                      : (size_t)SMALL_BYTES << (size_class + 1 - SMALL_CLASSES);
}

static size_t class_of(size_t bytes) {
    if (bytes <= SMALL_BYTES) return (bytes - 1) / GRAIN;
    size_t size_class = SMALL_CLASSES;
    while (bytes_of(size_class) < bytes) size_class++;
    return size_class;
}

static void push(HeapLink **list, HeapLink *link) {
    link->next = *list;
    *list = link;
}

static void *add_chunk(Heap *heap, size_t bytes) {
    HeapLink *chunk = malloc(sizeof *chunk + bytes);
    if (!chunk) return NULL;
    push(&heap->chunks, chunk);
    heap->bytes += bytes;
    return chunk + 1;
}

static void *carve(Heap *heap, size_t bytes) {
    if (bytes >= LARGE_BYTES) return add_chunk(heap, bytes);
    if (bytes > heap->left) {
        char *chunk = add_chunk(heap, CHUNK_BYTES);
        if (!chunk) return NULL;
        heap->next = chunk;
        heap->left = CHUNK_BYTES;
    }
    heap->left -= bytes;
    heap->next += bytes;
    return heap->next - bytes;
}

static void *take(Heap *heap, size_t size_class) {
    HeapLink *block = heap->unused[size_class];
    if (!block) return carve(heap, bytes_of(size_class));
    heap->unused[size_class] = block->next;
    return block;
}

void *heap_reallocate(void *context, void *block, size_t old_bytes, size_t bytes) {
    Heap *heap = context;
    if (bytes > SIZE_MAX / 4) return NULL;
    void *moved = bytes ? take(heap, class_of(bytes)) : NULL;
    if (!block || (bytes && !moved)) return moved;
    if (moved) memcpy(moved, block, bytes < old_bytes ? bytes : old_bytes);
    push(&heap->unused[class_of(old_bytes)], block);
    return moved;
}

void heap_free(Heap *heap) {
    while (heap->chunks) {
        HeapLink *const next = heap->chunks->next;
        free(heap->chunks);
        heap->chunks = next;
    }
    *heap = (Heap){0};
}
