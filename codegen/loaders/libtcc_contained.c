/* A private copy of libtcc, whose calls for memory the build has sent here. When one fails, we
 * jump out of libtcc, free all that it holds, and zero its variables as they were at start-up. */
#include <stdlib.h>
#include <string.h>

#include "codegen/loaders/jit.h"

void *libtcc_malloc(size_t bytes);
void *libtcc_calloc(size_t count, size_t size);
void *libtcc_realloc(void *memory, size_t bytes);
void libtcc_free(void *memory);
int libtcc_mprotect(void *pages, size_t bytes, int protection);

/* From libtcc.ld. */
extern __attribute__((visibility("hidden"))) char libtcc_variables[], libtcc_variables_end[];

/* The head of each allocation, in a ring of them all. */
typedef struct Block {
    _Alignas(max_align_t) struct Block *previous;
    struct Block *next;
} Block;

static Block ring = {&ring, &ring};
static Arena *caller;

void *libtcc_realloc(void *memory, size_t bytes) {
    Block *block = realloc(memory ? (Block *)memory - 1 : NULL, sizeof *block + bytes);
    if (!block) fail(caller, FFTC_ERROR_MEMORY, "out of memory for libtcc");
    if (!memory) *block = (Block){&ring, ring.next};
    block->previous->next = block->next->previous = block;
    return block + 1;
}

void *libtcc_malloc(size_t bytes) { return libtcc_realloc(NULL, bytes); }

void *libtcc_calloc(size_t count, size_t size) {
    return memset(libtcc_malloc(count * size), 0, count * size);
}

void libtcc_free(void *memory) {
    if (!memory) return;
    Block *block = (Block *)memory - 1;
    block->previous->next = block->next;
    block->next->previous = block->previous;
    free(block);
}

/* libtcc would make its pages writable and executable; the loader protects them itself. */
int libtcc_mprotect(void *pages, size_t bytes, int protection) {
    (void)pages, (void)bytes, (void)protection;
    return 0;
}

const LibtccKind LIBTCC_KIND = LIBTCC_CONTAINED;

fftc_status libtcc_try(Arena *arena, const char *source, void (*work)(Arena *, void *),
                       void *context) {
    (void)source;
    caller = arena;
    const fftc_status status = arena_try(arena, work, context);
    if (!status) return FFTC_OK;
    while (ring.next != &ring) libtcc_free(ring.next + 1);
    memset(libtcc_variables, 0, (uintptr_t)libtcc_variables_end - (uintptr_t)libtcc_variables);
    return status;
}
