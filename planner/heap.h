/* Memory for one Lua state. A search makes and drops thousands of small tables, and lists of free
 * blocks by size serve those several times sooner than malloc. */
#ifndef FFTC_PLANNER_HEAP_H
#define FFTC_PLANNER_HEAP_H

#include <stddef.h>

enum { HEAP_CLASSES = 80 };

typedef struct HeapLink HeapLink;

/* A zeroed Heap is empty and ready. */
typedef struct {
    HeapLink *chunks, *unused[HEAP_CLASSES];
    char *next;
    size_t left;  /* bytes at `next` */
    size_t bytes; /* taken from malloc */
} Heap;

/* A lua_Alloc, whose context is a Heap. */
void *heap_reallocate(void *context, void *block, size_t old_bytes, size_t bytes);

/* Frees every block at once. */
void heap_free(Heap *heap);

#endif
