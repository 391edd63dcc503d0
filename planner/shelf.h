/* Items by key, oldest first, within limits of count and bytes. It allocates and locks nothing, so
 * that filling it cannot fail half way. */
#ifndef FFTC_PLANNER_SHELF_H
#define FFTC_PLANNER_SHELF_H

#include <stddef.h>
#include <stdint.h>

enum { SHELF_BUCKETS = 256 };

/* The first member of whatever is shelved. Its owner sets `key` and `bytes`. */
typedef struct Item {
    const char *key;
    size_t bytes;
    uint64_t hash;
    struct Item *older, *newer, *same_bucket;
} Item;

/* A zeroed Shelf is empty. */
typedef struct {
    Item *oldest, *newest, *buckets[SHELF_BUCKETS];
    size_t count, bytes;
} Shelf;

/* 64-bit FNV-1a. Stored wisdom depends on it. */
uint64_t hash_bytes(const char *bytes, size_t count);

Item *shelf_find(const Shelf *shelf, const char *key);

/* Adds an item, whose key is not there yet, as the newest. */
void shelf_add(Shelf *shelf, Item *item);
Item *shelf_remove(Shelf *shelf, Item *item);

/* Removes the oldest item if the shelf is over either limit; null once it is not. */
Item *shelf_excess(Shelf *shelf, size_t most_items, size_t most_bytes);

#endif
