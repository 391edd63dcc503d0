/* Items by key, oldest first, within limits of count and bytes. It allocates and locks nothing, so
 * that adding to it cannot fail half way. */
#ifndef FFTC_PLANNER_LRU_H
#define FFTC_PLANNER_LRU_H

#include <stddef.h>
#include <stdint.h>

enum { LRU_BUCKETS = 256 };

/* The first member of each struct in the list. Its owner sets `key` and `bytes`. */
typedef struct LruItem {
    const char *key;
    size_t bytes;
    uint64_t hash;
    struct LruItem *older, *newer, *same_bucket;
} LruItem;

/* A zeroed Lru is empty. */
typedef struct {
    LruItem *oldest, *newest, *buckets[LRU_BUCKETS];
    size_t count, bytes;
} Lru;

/* 64-bit FNV-1a. Stored wisdom depends on it. */
uint64_t hash_bytes(const char *bytes, size_t count);

LruItem *lru_find(const Lru *list, const char *key);

/* Adds an item, whose key is not there yet, as the newest. */
void lru_add(Lru *list, LruItem *item);
LruItem *lru_remove(Lru *list, LruItem *item);

/* Removes the oldest item if the list is over either limit; null once it is not. */
LruItem *lru_excess(Lru *list, size_t most_items, size_t most_bytes);

#endif
