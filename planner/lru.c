#include "planner/lru.h"

#include <stdbool.h>
#include <string.h>

uint64_t hash_bytes(const char *bytes, size_t count) {
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t i = 0; i < count; i++) hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return hash;
}

LruItem *lru_find(const Lru *list, const char *key) {
    const uint64_t hash = hash_bytes(key, strlen(key));
    LruItem *item = list->buckets[hash % LRU_BUCKETS];
    while (item && (item->hash != hash || strcmp(item->key, key) != 0)) item = item->same_bucket;
    return item;
}

void lru_add(Lru *list, LruItem *item) {
    item->hash = hash_bytes(item->key, strlen(item->key));
    LruItem **bucket = &list->buckets[item->hash % LRU_BUCKETS];
    item->same_bucket = *bucket;
    item->older = list->newest;
    item->newer = NULL;
    *(item->older ? &item->older->newer : &list->oldest) = item;
    list->newest = *bucket = item;
    list->count++;
    list->bytes += item->bytes;
}

LruItem *lru_remove(Lru *list, LruItem *item) {
    LruItem **link = &list->buckets[item->hash % LRU_BUCKETS];
    while (*link != item) link = &(*link)->same_bucket;
    *link = item->same_bucket;
    *(item->older ? &item->older->newer : &list->oldest) = item->newer;
    *(item->newer ? &item->newer->older : &list->newest) = item->older;
    list->count--;
    list->bytes -= item->bytes;
    return item;
}

LruItem *lru_excess(Lru *list, size_t most_items, size_t most_bytes) {
    const bool over = list->count > most_items || list->bytes > most_bytes;
    return over ? lru_remove(list, list->oldest) : NULL;
}
